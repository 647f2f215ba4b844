package jobs

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/internal/testdb"
	"github.com/tidemark-sync/tidemark/upsert"
)

// allowWrites makes the service writable, and loads three items into a job that pushes.
func (w *world) allowWrites(properties ...string) {
	w.service.Writes = &fixtures.Writes{Refuse: refuseForbidden}
	w.job["push"] = true
	w.define(append(properties, "Stock Edm.Int32")...)

	for n := 1; n <= 3; n++ {
		w.put(n, fmt.Sprint("item ", n), time.Hour, record{"Stock": n})
	}

	w.run()
	w.requests()
}

func (w *world) inSource(n int, property string) string {
	return fmt.Sprint(serviceSource{w.service}.get(id(n))[property])
}

// onWrites passes the requests that are no GETs to a function.
func (w *world) onWrites(answer func(rw http.ResponseWriter, r *http.Request, next http.Handler)) {
	w.intercept(func(_ int, rw http.ResponseWriter, r *http.Request, next http.Handler) bool {
		if r.Method != http.MethodGet {
			answer(rw, r, next)
		}

		return r.Method != http.MethodGet
	})
}

func TestWritesGoOutAndComeBackOnEachFlavor(t *testing.T) {
	methods := map[fixtures.Flavor]string{fixtures.V4: "PATCH", fixtures.V2: "MERGE", fixtures.ERPNet: "PATCH"}

	for flavor, method := range methods {
		t.Run(fmt.Sprint("flavor ", flavor), func(t *testing.T) {
			onBoth(t, flavor, func(w *world) {
				w.service.Define(fixtures.Set{Name: "Lines", Properties: []string{"Note Edm.String"}})
				w.job["expand"] = "Lines"
				w.allowWrites("Price Edm.Decimal", "Due Edm.DateTimeOffset", "Lines Collection(Erp.Lines)")
				w.stage.Advance(time.Minute)

				w.addEntry("update", id(1), `{"Name":"O'Neil","Price":1.50,"Due":"2026-05-01 10:00:00+02"}`)
				w.addEntry("update", id(1), `{"Name":"again"}`)
				w.addEntry("update", id(2), `{"Stock":0}`)
				w.addEntry("delete", id(2), "")
				w.addEntry("create", "", `{"Name":"new","Lines":[{"Note":"first"},{"Note":"second"}]}`)
				w.addEntry("update", id(3), `{"Name":"forbidden"}`)

				expect.Equal(w, "counts", *w.run().Pushed, Pushed{Applied: 5, Rejected: 1})
				expect.Equal(w, "writes", w.writes(), strings.ReplaceAll("M M M DELETE POST M", "M", method))
				expect.Equal(w, "lines", w.db.Text("SELECT count(*) FROM items_lines"), "2")
				expect.Says(w, w.inSource(1, "Due"), "2026-05-01T08:00:00")
				expect.Says(w, *w.outbox()[0].Detail, "that name is not allowed")
				expect.Equal(w, "health", w.status().Health(), "has writes to resolve")
				w.inSync()

				created := w.db.Text("SELECT id FROM items WHERE name = 'new'")
				expect.Equal(w, "the new key", w.db.Text("SELECT key FROM tidemark_outbox WHERE id = 5"), created)
			})
		})
	}
}

func TestBadEntryIsRejectedUnsentAndHoldsNothingBack(t *testing.T) {
	w := onSQLite(t, fixtures.V4)
	w.service.Define(fixtures.Set{Name: "Lines"})
	w.allowWrites("Lines Collection(Erp.Lines)", "Price Erp.Amount")

	cases := []struct{ operation, key, payload, reason string }{
		{"upsert", id(1), `{}`, "none of create"},
		{"update", "", `{"Name":"x"}`, "the key is null"},
		{"update", "1')/Other('", `{"Name":"x"}`, "does not fit the type uuid"},
		{"update", id(1), `{"Name":`, "not valid JSON"},
		{"update", id(1), `{"Name":"a","Name":"b"}`, "not valid JSON"},
		{"update", id(1), `[1]`, "not a JSON object"},
		{"update", id(1), ``, "the payload is null"},
		{"update", id(1), `{}`, "sets no property"},
		{"update", id(1), `{"Nam":"x"}`, `did you mean`},
		{"update", id(1), `{"Price":{"Amount":1}}`, `no property "Price/Amount"`},
		{"update", id(1), `{"Stock":"many"}`, "does not fit the type integer"},
		{"update", id(1), `{"Name":7}`, "is no text"},
		{"update", id(1), `{"Id":"` + id(2) + `"}`, "a key cannot be changed"},
		{"update", id(1), `{"Lines":[]}`, "an update cannot nest"},
		{"create", "", `{"Lines":[{"Colour":1}]}`, `no property "Lines/Colour"`},
		{"create", "", `{"@erpnet.action":"merge"}`, "is an annotation"},
	}

	for _, c := range cases {
		w.addEntry(c.operation, c.key, c.payload)
	}

	w.addEntry("update", strings.ToUpper(id(1)), `{"Name":"good"}`)
	w.run()

	for i, entry := range w.outbox() {
		expect.Says(t, entry.Status+" "+text(entry.Detail), upsert.Rejected, cases[i].reason)
	}

	expect.Equal(t, "writes", w.writes(), "PATCH")

	_, err := w.worker().Resolve(t.Context(), 4, Resolution{Ours: true, Payload: new(`{"Name":"old"}`)})
	expect.Says(t, err, "entry 17 of the same key has been sent since")
}

func TestTextKeyStaysTextInItsAddress(t *testing.T) {
	const key = "a')/b?c#d %2F"

	w := onSQLite(t, fixtures.V4)
	w.service.Writes = &fixtures.Writes{}
	w.service.Define(fixtures.Set{
		Name:       "Items",
		Key:        []string{"Code"},
		Properties: []string{"Code Edm.String", "Name Edm.String"},
	})
	w.service.Put("Items", record{"Code": key, "Name": "old"})
	w.job["push"] = true
	w.job["watermark"] = "none"
	w.run()

	w.addEntry("update", key, `{"Name":"new"}`)
	w.run()

	expect.Equal(t, "rows", w.db.Text("SELECT code, name FROM items"), key+"|new")
}

func TestMergingPastARivalDoesNotMakeItsValueOurs(t *testing.T) {
	onBoth(t, fixtures.V4, func(w *world) {
		w.allowWrites()
		w.addEntry("update", id(1), `{"Name":"ours"}`)
		w.addEntry("update", id(1), `{"Stock":10}`)
		w.addEntry("delete", id(1), "")
		w.put(1, "item 1", 0, record{"Stock": 99})
		w.run()

		expect.Equal(w, "statuses", w.statuses(), "applied conflict pending")
		expect.Equal(w, "shown", fmt.Sprintf("%s", w.outbox()[0].Fields), "[{Stock 1 10 99}]")

		w.resolve(2, Resolution{Ours: true, Payload: new(`{"Stock":109}`)})
		w.run()

		expect.Equal(w, "statuses", w.statuses(), "applied applied conflict")
		expect.Equal(w, "the stock", w.inSource(1, "Stock"), "109")
	})
}

func TestPullDoesNotMoveTheBaseOfAnEntryThatWaits(t *testing.T) {
	for _, whileOff := range []bool{false, true} {
		t.Run(fmt.Sprint("push off ", whileOff), func(t *testing.T) {
			onBoth(t, fixtures.V4, func(w *world) {
				w.allowWrites()
				w.addEntry("update", id(1), `{"Name":"ours"}`)
				w.put(1, "theirs", 0)

				w.job["push"] = !whileOff
				w.do(Request{Kind: Resync})
				expect.Equal(w, "writes", w.writes(), "")

				w.job["push"] = true
				w.run()
				expect.Equal(w, "outcome", w.statuses()+" "+w.inSource(1, "Name"), "conflict theirs")
			})
		})
	}
}

func TestEntryWhoseTransactionOutlastsAPullDoesNotTakeThatForItsBase(t *testing.T) {
	w := serviceWorld(t, testdb.Postgres(t), fixtures.V4)
	w.allowWrites()

	tx, err := w.db.BeginTx(t.Context(), nil)
	expect.NoError(t, err)

	const insert = `INSERT INTO tidemark_outbox (job, operation, key, payload)
		SELECT 'items', 'update', id, jsonb_build_object('Name', 'ours') FROM items WHERE stock < 3 ORDER BY stock`

	_, err = tx.ExecContext(t.Context(), insert)
	expect.NoError(t, err)

	w.put(1, "theirs", 0)
	w.run()
	expect.NoError(t, tx.Commit())
	w.run()

	expect.Equal(t, "outcome", w.statuses()+" "+w.inSource(1, "Name"), "conflict applied theirs")
}

func TestOwnBaseStandsInForTheRow(t *testing.T) {
	w := onSQLite(t, fixtures.V4)
	w.job["select"] = []string{"Name"}
	w.allowWrites()

	w.addEntry("update", id(1), `{"Name":"ours"}`, `{"Name":"what an old page showed"}`)
	w.addEntry("update", id(2), `{"Stock":20}`)
	w.addEntry("update", id(3), `{"Stock":30}`, `{"Stock":3.0}`)
	w.run()

	expect.Equal(t, "statuses", w.statuses(), "conflict conflict applied")
	expect.Says(t, *w.outbox()[1].Detail, "no base for Stock")
}

func TestLaterEntryGoesOnFromAWriteThatWasPushedAndNotPulled(t *testing.T) {
	onBoth(t, fixtures.V2, func(w *world) {
		w.allowWrites()
		w.stage.Advance(time.Minute)

		for _, name := range []string{"first", "second"} {
			w.addEntry("update", id(1), `{"Name":"`+name+`"}`)
			w.do(Request{Kind: Push})
		}

		expect.Equal(w, "the row", w.value("name", 1), "item 1")

		w.put(1, "theirs", 0)
		w.run()
		w.addEntry("update", id(1), `{"Name":"third"}`)
		w.run()

		expect.Equal(w, "statuses", w.statuses(), "applied applied applied")
	})
}

func TestAnswersLeadToTheirStatuses(t *testing.T) {
	statuses := map[int]string{
		http.StatusUnauthorized:        "pending pending",
		http.StatusTooManyRequests:     "pending pending",
		http.StatusForbidden:           "rejected rejected",
		http.StatusPreconditionFailed:  "rejected rejected",
		http.StatusInternalServerError: "unknown pending",
		http.StatusBadGateway:          "unknown pending",
		http.StatusSeeOther:            "unknown pending",
		http.StatusAccepted:            "unknown pending",
	}

	for status, want := range statuses {
		t.Run(fmt.Sprint(status), func(t *testing.T) {
			w := onSQLite(t, fixtures.V4)
			w.allowWrites()
			w.onWrites(func(rw http.ResponseWriter, _ *http.Request, _ http.Handler) {
				rw.Header().Set("Location", fixtures.Root+"Items")
				rw.WriteHeader(status)
			})

			w.addEntry("create", "", `{"Name":"new"}`)
			w.addEntry("update", id(1), `{"Name":"ours"}`)
			w.put(2, "pulled all the same", 0)

			result := w.try(Request{})

			expect.Equal(t, "statuses", w.statuses(), want)
			expect.Equal(t, "failed", result.Status == upsert.Failed, strings.Contains(want, "pending"))
			expect.Equal(t, "POSTs", strings.Count(w.writes(), "POST"), 1)
			w.inSync()
		})
	}
}

func TestCreateIsRepeatedOnlyWhereTheSourceHasKeptAKey(t *testing.T) {
	w := onSQLite(t, fixtures.V4)
	w.allowWrites()

	dropFirst := func() {
		dropped := false

		w.onWrites(func(rw http.ResponseWriter, r *http.Request, next http.Handler) {
			if dropped {
				next.ServeHTTP(rw, r)
				return
			}

			dropped = true

			rw.WriteHeader(http.StatusGatewayTimeout)
		})
	}

	dropFirst()
	w.addEntry("create", id(11), `{"Name":"in doubt"}`)
	w.addEntry("create", id(12), `{"Name":"shows that keys are kept"}`)
	w.run()

	dropFirst()
	w.addEntry("create", id(13), `{"Name":"repeated"}`)
	w.run()

	expect.Equal(t, "statuses", w.statuses(), "unknown applied applied")
}

func TestCreateThatMayHaveComeBackWithABackupIsNotSent(t *testing.T) {
	w := onSQLite(t, fixtures.ERPNet)
	w.allowWrites("ExternalId Edm.String", "ObjectVersion Edm.Int32")

	for _, payload := range []string{`{"Name":"plain"}`, `{"Name":"merged","ExternalId":"17"}`} {
		w.addEntry("create", "", payload)
	}

	restore := func() {
		w.db.Do(`UPDATE tidemark_outbox SET status = 'pending', key = NULL, key_digest = NULL, awaits = 'base',
			notes = '{}', created_at = '2020-01-01T00:00:00Z'`)
	}

	w.run()
	restore()
	w.requests()
	w.run()

	expect.Equal(t, "outcome", w.statuses()+w.writes(), "unknown applied")

	w.resolve(1, Resolution{Ours: true})
	w.run()
	expect.Equal(t, "outcome", w.statuses()+" "+w.writes(), "applied applied POST")
}

func TestERPNetGetsItsVersionAndItsMergeAndARefusalIsConfirmed(t *testing.T) {
	w := onSQLite(t, fixtures.ERPNet)
	w.allowWrites("ExternalId Edm.String", "ObjectVersion Edm.Int32")

	var bodies []string

	w.onWrites(func(rw http.ResponseWriter, r *http.Request, next http.Handler) {
		body, _ := io.ReadAll(r.Body)
		bodies = append(bodies, string(body))
		r.Body = io.NopCloser(strings.NewReader(string(body)))

		if len(bodies) == 1 {
			w.put(1, "item 1", 0, record{"Stock": 50})
		}

		next.ServeHTTP(rw, r)
	})

	w.addEntry("update", id(1), `{"Name":"ours"}`)
	w.addEntry("create", "", `{"Stock":1,"ExternalId":"17"}`)
	w.addEntry("create", "", `{"Stock":2,"ExternalId":"17"}`)
	w.addEntry("create", "", `{"Name":"forbidden"}`)
	w.run()

	expect.Equal(t, "statuses", w.statuses(), "applied applied conflict rejected")
	expect.Equal(t, "bodies", strings.Join(bodies[:3], "\n"), `{"ObjectVersion":1,"Name":"ours"}
{"ObjectVersion":2,"Name":"ours"}
{"@erpnet.action":"merge","@erpnet.findBy":{"ExternalId":"17"},"Stock":1,"ExternalId":"17"}`)
}

func TestERPNetDocumentIsWrittenAtItsOwnID(t *testing.T) {
	t.Parallel()

	erp := fixtures.NewERP(3, 3)
	erp.Writes = &fixtures.Writes{}

	w := newWorld(t, testdb.SQLite(t), erp, fixtures.Root)
	w.job["entity"] = fixtures.Orders
	w.job["expand"] = "Lines"
	w.job["push"] = true
	w.run()

	line := `{"LineNo":10,"Product":{"@odata.id":"` + fixtures.Products + `(` + id(2) + `)"}}`

	w.addEntry("update", fixtures.InheritedID(id(1)), `{"Notes":"urgent"}`)
	w.addEntry("delete", fixtures.InheritedID(id(2)), "")
	w.addEntry("create", "", `{"DocumentNo":"SO-NEW","Lines":[`+line+`]}`)
	w.run()

	const created = `SELECT product_id FROM tidemark_outbox AS o JOIN items_lines ON _parent_document_id = o.key
		WHERE o.id = 3`

	expect.Equal(t, "statuses", w.statuses(), "applied applied applied")
	expect.Equal(t, "notes", w.db.Text("SELECT document_no FROM items WHERE notes = 'urgent'"), "SO-00001")
	expect.Equal(t, "the new order's product", w.db.Text(created), id(2))
}

func TestReferenceIsComparedByItsKey(t *testing.T) {
	w := onSQLite(t, fixtures.ERPNet)
	w.service.Define(fixtures.Set{Name: "Groups"})
	w.allowWrites("Group Erp.Groups")

	for n := 1; n <= 2; n++ {
		w.addEntry("update", id(n), `{"Group@odata.bind":"Groups(`+id(7)+`)"}`)
	}

	w.put(2, "item 2", 0, record{"Group": id(8)})
	w.run()

	expect.Equal(t, "outcome", w.statuses()+" "+w.value("group_id", 1), "applied conflict "+id(7))
}

func TestCSRFTokenIsFetchedAgainWhenItExpires(t *testing.T) {
	w := onSQLite(t, fixtures.V2)
	w.allowWrites()
	w.service.Writes.CSRFToken = "first"
	w.onWrites(func(rw http.ResponseWriter, r *http.Request, next http.Handler) {
		next.ServeHTTP(rw, r)

		if w.inSource(1, "Name") == "ours" {
			w.service.Writes.CSRFToken = "second"
		}
	})

	w.addEntry("update", id(1), `{"Name":"ours"}`)
	w.addEntry("update", id(2), `{"Name":"ours"}`)
	w.run()

	expect.Equal(t, "statuses", w.statuses(), "applied applied")
}

func TestManyDeletesNeedLeaveAlsoWhenTheyComeInSmallPortions(t *testing.T) {
	onBoth(t, fixtures.V4, func(w *world) {
		w.fill(30)
		w.allowWrites()

		for n := 4; n <= 15; n++ {
			w.addEntry("delete", id(n), "")

			if n == 11 {
				w.run()
			}
		}

		w.addEntry("update", id(1), `{"Name":"goes all the same"}`)
		w.fails(Request{}, "4 deletes wait and 8 were sent", "--allow-deletes")
		expect.Equal(w, "statuses", w.statuses(), strings.Repeat("applied ", 8)+strings.Repeat("pending ", 4)+"applied")

		w.do(Request{Kind: Push, AllowDeletes: true})
		expect.Equal(w, "rows", w.liveRows(), 18)
	})
}

func TestNothingIsSentForAPausedJobOrInAPreview(t *testing.T) {
	onBoth(t, fixtures.V4, func(w *world) {
		w.allowWrites()
		w.addEntry("update", id(1), `{"Name":"ours"}`)
		w.addEntry("delete", id(1), "")
		w.addEntry("update", id(2), `{"Name":"ours"}`)
		w.put(2, "theirs", 0)

		var planned []PlannedWrite

		expect.NoError(w, w.worker().PreviewPush(w.Context(), "items", func(p PlannedWrite) { planned = append(planned, p) }))
		expect.Says(w, planned, `PATCH`, `Items(`+id(1)+`) W/"1" {"Name":"ours"}`, "DELETE", "has changed Name")

		expect.NoError(w, w.worker().SetPaused(w.Context(), "items", true))
		expect.Equal(w, "status", w.try(Request{Kind: Push}).Status, upsert.Paused)
		w.do(Request{Kind: Resync})

		expect.Equal(w, "outcome", w.statuses()+w.writes(), "pending pending pending")
	})
}

func TestPrivateValuesAreSentButNeitherShownNorKept(t *testing.T) {
	onBoth(t, fixtures.V4, func(w *world) {
		w.job["mask"] = []string{"Name"}
		w.job["exclude"] = []string{"Phone"}
		w.allowWrites("Phone Edm.String")

		w.addEntry("update", id(1), `{"Name":"secret 1"}`)
		w.addEntry("update", id(2), `{"Name":"secret 2"}`, `{"Name":"`+w.value("name", 2)+`"}`)
		w.addEntry("update", id(3), `{"Name":"secret 3","Phone":"secret 4"}`)
		w.addEntry("update", id(1), `{"Name":"secret 5",`)
		w.put(3, "secret 6", 0, record{"Phone": "secret 7"})
		w.run()

		shown, err := json.Marshal(w.outbox())
		expect.NoError(w, err)
		expect.Equal(w, "statuses", w.statuses(), "applied applied conflict rejected")
		expect.Omits(w, string(shown)+w.db.Text("SELECT notes FROM tidemark_outbox"), "secret")

		w.resolve(3, Resolution{Ours: true})
		w.resolve(4, Resolution{})
		w.run()

		expect.Equal(w, "the source", w.inSource(3, "Name")+w.inSource(3, "Phone"), "secret 3secret 4")
		expect.Omits(w, w.db.Text("SELECT * FROM tidemark_outbox")+w.log.String(), "secret ")
	})
}

func TestMaskThatIsAddedLaterScrubsTheOutbox(t *testing.T) {
	onBoth(t, fixtures.V4, func(w *world) {
		w.allowWrites()
		w.addEntry("update", id(1), `{"Name":"secret"}`)
		w.run()

		w.job["mask"] = []string{"Name"}
		w.run()

		expect.Omits(w, w.db.Text("SELECT * FROM tidemark_outbox"), "secret", "item 1")
	})
}

func TestSettledEntriesArePrunedAndOldPendingOnesDegradeTheJob(t *testing.T) {
	onBoth(t, fixtures.V4, func(w *world) {
		w.allowWrites()
		w.addEntry("update", id(1), `{"Name":"ours"}`)
		w.addEntry("update", id(2), `{"Name":"forbidden"}`)
		w.run()

		w.db.Do("UPDATE tidemark_outbox SET settled_at = '2020-01-01T00:00:00Z'")
		w.run()
		expect.Equal(w, "statuses", w.statuses(), "rejected")

		w.resolve(2, Resolution{Ours: true})
		expect.Equal(w, "health", w.status().Health(), "ok")

		w.db.Do("UPDATE tidemark_outbox SET created_at = '2020-01-01T00:00:00Z'")
		expect.Equal(w, "health", w.status().Health(), "has unsent writes")
	})
}

func TestServeSendsNewAndResolvedEntriesUnasked(t *testing.T) {
	onBoth(t, fixtures.V4, func(w *world) {
		w.allowWrites()
		w.put(1, "theirs", 0)
		w.serveInBackground()

		entry := w.addEntry("update", id(1), `{"Name":"ours"}`)
		expect.Eventually(w, "the conflict", func() bool { return w.statuses() == upsert.Conflict })

		w.resolve(entry, Resolution{Ours: true})
		expect.Eventually(w, "the row", func() bool { return w.value("name", 1) == "ours" })
	})
}

func TestRenameMovesAJobsEntries(t *testing.T) {
	onBoth(t, fixtures.V4, func(w *world) {
		w.allowWrites()
		w.addEntry("update", id(1), `{"Name":"ours"}`)

		w.name = "articles"
		w.job["table"] = "items"
		expect.NoError(w, w.worker().Rename(w.Context(), "items", "articles"))
		w.run()

		expect.Equal(w, "statuses", w.statuses(), "applied")
	})
}
