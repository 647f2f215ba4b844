package jobs

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
)

// This file has pushes that meet a rival, a late request or an odd answer at the worst moment.

func TestMergeDoesNotOverwriteAChangeThatWasNotShown(t *testing.T) {
	w := onSQLite(t, fixtures.V4)
	w.allowWrites()
	w.addEntry("update", id(1), `{"Name":"ours"}`)
	w.put(1, "theirs", 0, record{"Stock": 99})
	w.run()

	w.resolve(1, Resolution{Ours: true, Payload: new(`{"Name":"merged","Stock":2}`)})
	w.run()
	expect.Equal(t, "outcome", w.statuses()+" "+w.inSource(1, "Stock"), "conflict 99")

	w.resolve(1, Resolution{Ours: true})
	w.run()
	expect.Equal(t, "outcome once it was shown", w.statuses()+" "+w.inSource(1, "Stock"), "applied 2")
}

func TestUpdateWhoseFirstTryMayHaveArrivedLateIsNotSentUnderANewVersion(t *testing.T) {
	w := onSQLite(t, fixtures.V4)
	w.allowWrites()

	tries := 0

	w.onWrites(func(rw http.ResponseWriter, r *http.Request, next http.Handler) {
		tries++

		switch tries {
		case 1:
			rw.WriteHeader(http.StatusGatewayTimeout)
			return
		case 2:
			// The first try arrives just before its repeat, and a rival undoes it.
			w.put(1, "ours", 0)
			w.put(1, "item 1", 0)
		}

		next.ServeHTTP(rw, r)
	})

	w.addEntry("update", id(1), `{"Name":"ours"}`)
	w.run()

	expect.Equal(t, "outcome", w.statuses()+" "+w.inSource(1, "Name"), "unknown item 1")
}

func TestDeleteThatAlwaysFailsIsRejectedAlsoWhereThereAreNoVersions(t *testing.T) {
	w := onSQLite(t, fixtures.V4)
	w.allowWrites()
	w.service.Writes.NoVersions = true
	w.onWrites(func(rw http.ResponseWriter, _ *http.Request, _ http.Handler) {
		rw.WriteHeader(http.StatusInternalServerError)
	})

	w.addEntry("delete", id(1), "")
	w.fails(Request{}, "500")
	expect.Equal(t, "writes of one push", w.writes(), "DELETE")

	for range 3 {
		w.try(Request{})
	}

	expect.Equal(t, "statuses", w.statuses(), "rejected")
}

func TestServiceThatIgnoresFiltersHasNoOtherRecordTakenForAnEntrys(t *testing.T) {
	w := onSQLite(t, fixtures.ERPNet)
	w.allowWrites("ExternalId Edm.String")
	w.intercept(func(_ int, _ http.ResponseWriter, r *http.Request, _ http.Handler) bool {
		params := r.URL.Query()
		params.Del("$filter")
		r.URL.RawQuery = params.Encode()

		return false
	})

	w.addEntry("update", id(1), `{"Name":"ours"}`)
	w.addEntry("create", "", `{"Name":"new","ExternalId":"17"}`)
	serviceSource{w.service}.remove(id(1))
	serviceSource{w.service}.remove(id(2))
	w.do(Request{Kind: Push})

	expect.Equal(t, "outcome", w.statuses()+" "+w.writes(), "conflict applied POST")
	expect.Says(t, *w.outbox()[0].Detail, "does not have the record")
}

// losePush has a gateway answer the next push, which arrives or does not. Later ones go through.
func (w *world) losePush(arrives bool, meanwhile func()) {
	isLost := false

	w.onPushes(func(_ string, rw http.ResponseWriter, r *http.Request, next http.Handler) bool {
		if isLost {
			return false
		}

		isLost = true

		if arrives {
			next.ServeHTTP(httptest.NewRecorder(), r)
		}

		meanwhile()
		rw.WriteHeader(http.StatusGatewayTimeout)

		return true
	})
}

func TestSequenceRepeatDoesNotUndoAChangeToAnExcludedValue(t *testing.T) {
	w, source := pushingFeed(t, "sequence", "sync", settings{"exclude": []string{"Phone"}})

	w.losePush(false, func() { source.put("1", record{"Phone": "a rival's"}) })
	w.addEntry("update", "item,1", `{"Name":"ours"}`)
	w.run()

	expect.Equal(t, "the record", fmt.Sprint(source.get("1")), "map[Name:ours Phone:a rival's id:1]")
}

func TestSequenceCreateWhoseEchoWasCompactedAwayRevivesNothing(t *testing.T) {
	w, source := pushingFeed(t, "sequence", "sync", nil)

	// The answer is lost, and so is the feed until the next push.
	isDown := false

	w.intercept(func(_ int, rw http.ResponseWriter, r *http.Request, next http.Handler) bool {
		if strings.HasSuffix(r.URL.Path, "/push") {
			next.ServeHTTP(httptest.NewRecorder(), r)

			isDown = true
		}

		if isDown {
			rw.WriteHeader(http.StatusInternalServerError)
		}

		return isDown
	})

	w.addEntry("create", "item,3", `{"Name":"three"}`)
	w.fails(Request{Kind: Push})

	w.onPushes(func(string, http.ResponseWriter, *http.Request, http.Handler) bool { return false })
	source.remove("3")
	w.stage.Advance(8 * 24 * time.Hour)
	w.feed.CompactSuperseded()
	w.feed.ForgetPushes()

	// The job's own cursor is too old as well, so a push has to wait for the reload.
	w.try(Request{})
	w.run()

	expect.Equal(t, "statuses", w.statuses(), "unknown")
	expect.Equal(t, "the record's members", len(source.get("3")), 0)
}

// refuseResolutions has a lamport feed answer each resolution with a status.
func (w *world) refuseResolutions(status int) {
	w.intercept(func(_ int, rw http.ResponseWriter, r *http.Request, _ http.Handler) bool {
		isResolution := strings.HasSuffix(r.URL.Path, "/resolve-conflict")
		if isResolution {
			rw.WriteHeader(status)
		}

		return isResolution
	})
}

func TestLamportConflictThatCannotBeConcededHoldsNothingBack(t *testing.T) {
	w, _ := pushingFeed(t, "lamport", "sync/v1", nil)
	w.addEntry("create", "item,1", `{"Name":"ours"}`)
	w.run()

	w.refuseResolutions(http.StatusForbidden)
	w.resolve(1, Resolution{})
	w.addEntry("update", "item,2", `{"Name":"ours"}`)
	w.fails(Request{}, "entry 1 is discarded", "403")

	expect.Equal(t, "statuses", w.statuses(), "discarded applied")
}

func TestLamportEntryWhoseConflictTheFeedForgotCanStillBeSent(t *testing.T) {
	w, source := pushingFeed(t, "lamport", "sync/v1", nil)
	w.addEntry("create", "item,1", `{"Name":"ours"}`)
	w.run()

	source.remove("1")
	w.refuseResolutions(http.StatusNotFound)

	for _, want := range []string{"rejected", "applied"} {
		w.resolve(1, Resolution{Ours: true})
		w.run()
		expect.Equal(t, "statuses", w.statuses(), want)
	}
}

func TestERPNetMergeIntoARecordGoesUnderItsVersion(t *testing.T) {
	w := onSQLite(t, fixtures.ERPNet)
	w.allowWrites("ExternalId Edm.String", "ObjectVersion Edm.Int32")
	w.addEntry("create", "", `{"Stock":1,"ExternalId":"17"}`)
	w.addEntry("create", "", `{"Stock":2,"ExternalId":"17"}`)
	w.run()

	var body []byte

	w.onWrites(func(rw http.ResponseWriter, r *http.Request, next http.Handler) {
		body, _ = io.ReadAll(r.Body)
		r.Body = io.NopCloser(strings.NewReader(string(body)))

		next.ServeHTTP(rw, r)
	})

	w.resolve(2, Resolution{Ours: true})
	w.run()

	expect.Equal(t, "statuses", w.statuses(), "applied applied")
	expect.Says(t, string(body), `"merge"`, `"ObjectVersion":1`)
}

func TestMaskedExternalIDIsNotInTheDebugLog(t *testing.T) {
	w := onSQLite(t, fixtures.ERPNet)
	w.job["mask"] = []string{"ExternalId"}
	w.allowWrites("ExternalId Edm.String")
	w.addEntry("create", "", `{"Stock":1,"ExternalId":"secret1"}`)
	w.run()

	expect.Equal(t, "statuses", w.statuses(), "applied")
	expect.Says(t, w.log.String(), "method=POST")
	expect.Omits(t, w.log.String(), "secret1")
}
