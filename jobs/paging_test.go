package jobs

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/internal/testdb"
	"github.com/tidemark-sync/tidemark/upsert"
)

const nextLink = "@odata.nextLink"

func TestBadAnswersNeverEndARunWell(t *testing.T) {
	t.Parallel()
	for body, says := range map[string]string{
		`{"error":{"message":"Timeout expired"}}`:            "Timeout expired",
		`{"value":[],"error":{"message":"Failed half way"}}`: "Failed half way",
		`<!DOCTYPE html><html><title>Sign in</title>`:        "login page",
		`{"message":"maintenance"}`:                          "not a page of records",
		`{"value":null}`:                                     "not a page of records",
		`{"value":[{"Name":"x"}`:                             "ends early",
		``:                                                   "ends early",
		`{"value":[]} {"error":1}`:                           "more follows",
		`{"value":[` + strings.Repeat("[", 99) + strings.Repeat("]", 99) + `]}`: "100 levels",
	} {
		t.Run(says, func(t *testing.T) {
			w := onSQLite(t, fixtures.ERPNet)
			w.fill(30)
			w.refuse(2, forever, http.StatusOK, body)
			w.fails(Request{}, "page 2", says)
			expect.Equal(w, "rows and watermark", fmt.Sprint(w.liveRows(), w.watermark()), "10")
		})
	}
}

func TestHalfAPageInAWholeResponseIsAskedForAgain(t *testing.T) {
	w := onSQLite(t, fixtures.ERPNet)
	w.fill(30)
	w.source["retry_for"] = "5s"
	w.refuse(2, 2, http.StatusOK, `{"value":[{"Id":"`+id(99)+`"}`)
	w.run()
	w.inSync()
}

func TestShortReadIsTriedOnceMoreAndThenFails(t *testing.T) {
	w := onSQLite(t, fixtures.ERPNet)
	w.fill(30)
	w.rewrite(func(_ int, page record) { delete(page, nextLink) })
	expect.Equal(w, "read", w.fails(Request{}, "ended early, after 10 of 30").Read, 20)
	expect.Equal(w, "watermark", w.watermark(), "")
	w.rewrite(func(n int, page record) {
		if n == 1 {
			delete(page, nextLink)
		}
	})
	expect.Equal(w, "read, with no position kept", w.run().Read, 40)
	w.inSync()
}

func TestDeletesDuringTheReadExplainAShortfall(t *testing.T) {
	w := onSQLite(t, fixtures.ERPNet)
	w.fill(30)
	w.before(2, func() {
		w.remove(25)
		w.put(0, "behind the page", 0)
	})
	expect.Equal(w, "read", w.run().Read, 29)
}

func TestUnderOffsetsNoShortfallIsExplained(t *testing.T) {
	w := onSQLite(t, fixtures.ERPNet)
	w.service.OffsetLinks = true
	w.fill(30)
	w.before(2, func() { w.remove(1) })
	w.run()
	expect.Says(w, &w.log, "offsets", "once more")
	expect.Equal(w, "the row that shifted", w.value("name", 11), "item 11")
}

func TestCountCanBeTurnedOff(t *testing.T) {
	w := onSQLite(t, fixtures.ERPNet)
	w.fill(5)
	w.source["count"] = false
	w.run()
	expect.Omits(w, w.requests()[0].URL.RawQuery, "count")
}

func TestPagingThatGoesNowhereFails(t *testing.T) {
	t.Parallel()
	const first = "Items?$top=10&$select=Id"
	for name, change := range map[string]func(int, record){
		"one link":    func(_ int, page record) { page[nextLink] = first },
		"one page":    func(n int, page record) { page[nextLink] = fmt.Sprint(first, "&turn=", n) },
		"empty pages": func(n int, page record) { page[nextLink], page["value"] = fmt.Sprint(first, "&turn=", n), []record{} },
	} {
		t.Run(name, func(t *testing.T) {
			w := onSQLite(t, fixtures.ERPNet)
			w.fill(30)
			w.rewrite(change)
			w.fails(Request{}, "cannot be trusted", "paging")
			expect.Equal(w, "watermark", w.watermark(), "")
		})
	}
}

func TestOtherOriginsGetNoRequest(t *testing.T) {
	w := onSQLite(t, fixtures.ERPNet)
	var strays atomic.Int32
	other := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { strays.Add(1) }))
	defer other.Close()
	w.fill(30)
	w.intercept(func(_ int, rw http.ResponseWriter, r *http.Request, _ http.Handler) bool {
		http.Redirect(rw, r, other.URL, http.StatusFound)
		return true
	})
	w.fails(Request{}, "redirects to another origin")
	w.rewrite(func(_ int, page record) {
		if link, ok := page[nextLink].(string); ok {
			_, rest, _ := strings.Cut(link, fixtures.Root)
			page[nextLink] = other.URL + fixtures.Root + rest
		}
	})
	w.fails(Request{}, "rebase_links")
	w.source["rebase_links"] = true
	w.run()
	w.inSync()
	expect.Equal(w, "requests to the other origin", strays.Load(), 0)
}

func TestOffsetLinksGiveWayToPagingByKey(t *testing.T) {
	t.Parallel()
	for _, flavor := range []fixtures.Flavor{fixtures.V4, fixtures.V2} {
		w := serviceWorld(t, testdb.SQLite(t), flavor)
		w.service.OffsetLinks = true
		w.fill(45)
		w.before(4, func() {
			w.remove(2)
			w.put(99, "keeps the count up", 0)
		})
		expect.Equal(w, "counts", w.run().Counts, upsert.Counts{Read: 46, Inserted: 46})
		expect.Equal(w, "the row that an offset would skip", w.value("name", 21), "item 21")
	}
}

func TestServiceThatCannotSortIsReadByItsLinks(t *testing.T) {
	w := onSQLite(t, fixtures.V4)
	w.service.OffsetLinks = true
	w.fill(25)
	w.intercept(func(_ int, rw http.ResponseWriter, r *http.Request, _ http.Handler) bool {
		if r.URL.Query().Has("$orderby") {
			rw.WriteHeader(http.StatusNotImplemented)
		}
		return r.URL.Query().Has("$orderby")
	})
	w.run()
	w.inSync()
	expect.Says(w, &w.log, "offsets")
}

func TestStrayRefusalDoesNotBringOffsetsBack(t *testing.T) {
	w := onSQLite(t, fixtures.V4)
	w.service.OffsetLinks = true
	w.fill(45)
	w.refuse(3, 3, http.StatusBadRequest, "")
	w.run()
	w.refuse(5, 5, http.StatusBadRequest, "")
	w.fails(Request{Kind: Resync}, "page 4: 400")
	expect.Omits(w, w.log.String(), "own links after all")
}

func TestCompositeKeysPageWithoutOr(t *testing.T) {
	for _, paging := range []string{"auto", "key"} {
		t.Run(paging, func(t *testing.T) {
			onBoth(t, fixtures.V2, func(w *world) {
				w.service.OffsetLinks, w.service.MaxPage, w.job["paging"], w.job["page_size"] = true, 4, paging, 5
				w.service.Define(fixtures.Set{Name: "Items", Stamp: w.stamp, Key: []string{"Area", "No", "Day"},
					Properties: []string{"Area Edm.String", "No Edm.Int64", "Day Edm.DateTime", w.stamp + " Edm.DateTimeOffset"}})
				key := func(n int) record {
					return record{"Area": []string{"O'Neil & co", "a,b\t", "Ω"}[n%3], "No": n % 4 * 5, "Day": fmt.Sprintf("2026-01-%02dT00:00:00", 1+n%5)}
				}
				for n := range 60 {
					w.service.Put("Items", key(n))
				}
				expect.Equal(w, "counts", w.run().Counts, upsert.Counts{Read: 60, Inserted: 60})
				w.service.Delete("Items", key(1))
				expect.Equal(w, "deleted", w.do(Request{Kind: Repair}).Deleted, 1)
				expect.Equal(w, "read by key", w.do(Request{Kind: Resync, IDs: []string{"\"a,b\t\",0,2026-01-05T00:00:00Z"}}).Read, 1)
			})
		})
	}
}

func TestRangesCoverNullSkewedAndMovingStamps(t *testing.T) {
	for name, flavor := range map[string]fixtures.Flavor{"by id": fixtures.ERPNet, "by stamp": fixtures.V4} {
		t.Run(name, func(t *testing.T) {
			onBoth(t, flavor, func(w *world) {
				w.source["concurrency"] = 4
				w.fill(200)
				for n := 1; n <= 70; n++ {
					w.put(n, "one stamp for a third of them", 5*time.Hour)
				}
				w.put(100, "no stamp", 0, record{w.stamp: nil})
				w.refuse(14, forever, http.StatusForbidden, "")
				first := w.fails(Request{})
				expect.Says(w, &w.log, "reading in ranges")
				expect.Equal(w, "watermark", w.watermark(), "")
				w.stage.Intercept(nil)
				expect.Equal(w, "records read by both runs", first.Read+w.run().Read, 200)
				w.inSync()

				w.before(9, func() { w.put(130, "moves to the last range", 0) })
				expect.Equal(w, "deleted by a resync", w.do(Request{Kind: Resync}).Deleted, 0)
				w.run()
				w.inSync()
			})
		})
	}
}

func TestRangesThatMissRowsGiveWayToOneRead(t *testing.T) {
	w := onSQLite(t, fixtures.V4)
	w.source["concurrency"] = 4
	w.fill(100)
	w.put(5, "no stamp", 0, record{w.stamp: nil})
	w.intercept(func(_ int, rw http.ResponseWriter, r *http.Request, _ http.Handler) bool {
		blind := strings.Contains(r.URL.Query().Get("$filter"), "eq null")
		if blind {
			http.Error(rw, `{"@odata.count":0,"value":[]}`, http.StatusOK)
		}
		return blind
	})
	w.run()
	w.inSync()
}

func TestRepeatedRecordDoesNotHideASkippedOne(t *testing.T) {
	w := onSQLite(t, fixtures.ERPNet)
	w.service.OffsetLinks = true
	w.fill(50)
	w.intercept(func(n int, _ http.ResponseWriter, _ *http.Request, _ http.Handler) bool {
		switch n {
		case 2:
			w.put(0, "pushes item 10 onto the second page", 0)
		case 3:
			w.remove(1) // and this pulls item 20 off the third
		}
		return false
	})
	w.run()
	expect.Equal(w, "the row that was skipped", w.value("name", 20), "item 20")
}

func TestServiceThatIgnoresTheKeyFilterIsReadByItsQuotedOffsets(t *testing.T) {
	w := onSQLite(t, fixtures.V4)
	w.service.OffsetLinks = true
	w.fill(25)
	w.intercept(func(_ int, rw http.ResponseWriter, r *http.Request, next http.Handler) bool {
		query, page := r.URL.Query(), httptest.NewRecorder()
		query.Del("$filter")
		query.Set("$skiptoken", strings.Trim(query.Get("$skiptoken"), "'"))
		r.URL.RawQuery = query.Encode()
		next.ServeHTTP(page, r)
		_, _ = rw.Write(regexp.MustCompile(`skiptoken=(\d+)`).ReplaceAll(page.Body.Bytes(), []byte("skiptoken='$1'")))
		return true
	})
	w.run()
	w.inSync()
	expect.Says(w, &w.log, "cannot page by key", "links are offsets")
}
