package jobs

import (
	"fmt"
	"net/http"
	"sync"
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/internal/testdb"
	"github.com/tidemark-sync/tidemark/upsert"
)

func TestSecondRunAsksFromTheWatermarkLessTheOverlap(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.fill(25)
		expect.Equal(w, "first run", w.run().Counts, upsert.Counts{Read: 25, Inserted: 25})
		expect.Equal(w, "first filter", w.requests()[0].URL.Query().Get("$filter"), "")
		expect.Equal(w, "watermark", w.watermark(), "2026-03-02T08:00:00Z")
		written := w.value("_synced_at", 25)
		w.put(3, "changed", 0)
		w.put(26, "new", 0)
		expect.Equal(w, "second run", w.run().Counts, upsert.Counts{Read: 3, Inserted: 1, Updated: 1, Unchanged: 1})
		expect.Equal(w, "query", w.requests()[0].URL.RawQuery,
			"$count=true&$top=10&$select=default,Id,AggregateLastUpdateTimeUtc&$filter=AggregateLastUpdateTimeUtc%20ge%202026-03-02T07:58:00.000Z")
		expect.Equal(w, "_synced_at of the skipped row", w.value("_synced_at", 25), written)
		w.inSync()
	})
}

func TestTiesLateCommitsAndOlderVersions(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.put(1, "first", 5*time.Second)
		w.put(2, "new", 5*time.Second)
		w.run()
		w.put(1, "second edit in one tick", 5*time.Second)
		w.put(2, "from a lagging replica", time.Minute)
		w.put(3, "committed late", 2*time.Minute)
		expect.Equal(w, "counts", w.run().Counts, upsert.Counts{Read: 3, Inserted: 1, Updated: 1, Unchanged: 1})
		expect.Equal(w, "names", w.value("name", 1)+", "+w.value("name", 2), "second edit in one tick, new")
	})
}

func TestChangeBehindThePageSurvivesALongRun(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.fill(30)
		w.before(2, func() {
			w.put(1, "changed after its page was read", 0)
			w.stage.Advance(10 * time.Minute)
			w.put(30, "changed before its page was read", 0)
		})
		w.run()
		expect.Equal(w, "watermark", w.watermark(), "2026-03-02T09:00:00Z")
		w.run()
		w.inSync()
	})
}

func TestNullAndFutureStamps(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.put(1, "no stamp", 0, record{w.stamp: nil})
		w.run()
		expect.Equal(w, "watermark", w.watermark(), "")
		expect.Says(w, &w.log, "no record has a stamp")
		w.put(2, "far ahead", 0, record{w.stamp: "2099-01-01T00:00:00Z"})
		w.put(3, "a little ahead", -time.Minute)
		w.run()
		expect.Equal(w, "watermark", w.watermark(), "2026-03-02T09:00:00Z")
		w.put(2, "corrected", 0)
		w.put(3, "corrected", 0)
		w.stage.Advance(time.Hour)
		w.run()
		w.inSync()
	})
}

func TestFailedRunKeepsItsPagesAndTheWatermark(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.fill(30)
		w.refuse(3, forever, http.StatusForbidden, `{"error":{"code":7,"message":"Ledger is closed"}}`)
		w.fails(Request{}, "items: page 3: 403 Forbidden", "Ledger is closed")
		expect.Equal(w, "rows", w.liveRows(), 20)
		status := w.status()
		expect.Equal(w, "status", fmt.Sprint(status.Watermark, " ", status.Health()), "<nil> last run failed, never synced")

		// The resumed run keeps the first start time, so this change is still ahead of the watermark.
		w.stage.Intercept(nil)
		w.put(1, "changed behind the position", 0)
		w.stage.Advance(time.Hour)
		w.put(30, "changed ahead of it", 0)
		expect.Equal(w, "resumed run", w.run().Counts, upsert.Counts{Read: 10, Inserted: 10})
		expect.Equal(w, "watermark", w.watermark(), "2026-03-02T09:00:00Z")
		w.run()
		w.inSync()
		expect.Equal(w, "health", w.status().Health(), "ok")
	})
}

func TestRefusedPositionReadsTheWindowAgain(t *testing.T) {
	w := onSQLite(t, fixtures.ERPNet)
	w.fill(30)
	w.refuse(3, forever, http.StatusForbidden, "")
	w.fails(Request{})
	w.refuse(1, forever, http.StatusUnauthorized, "")
	expect.Equal(w, "read after refused credentials", w.fails(Request{}, "401").Read, 0)
	w.refuse(1, 3, http.StatusInternalServerError, "bad skip token")
	expect.Equal(w, "counts", w.run().Counts, upsert.Counts{Read: 30, Inserted: 10, Unchanged: 20})
}

func TestPositionThatLeadsNowhereNeverBlocksTheJob(t *testing.T) {
	t.Parallel()
	for name, meddle := range map[string]func(*world){
		"a web page":          func(w *world) { w.refuse(1, 1, http.StatusOK, "<html>Session expired</html>") },
		"a smaller page size": func(w *world) { w.job["page_size"] = 5 },
	} {
		w := serviceWorld(t, testdb.SQLite(t), fixtures.ERPNet)
		w.fill(30)
		w.refuse(3, forever, http.StatusGatewayTimeout, "")
		w.fails(Request{}, "504")
		w.stage.Intercept(nil)
		meddle(w)
		expect.Equal(w, name, w.run().Read, 30)
	}
}

func TestAnotherKindOfRunDropsThePosition(t *testing.T) {
	w := onSQLite(t, fixtures.ERPNet)
	w.fill(30)
	w.refuse(3, forever, http.StatusForbidden, "")
	w.fails(Request{})
	w.stage.Intercept(nil)
	expect.Equal(w, "read by the resync", w.do(Request{Kind: Resync}).Read, 30)
}

func TestBulkUpdateIsNotReadForEver(t *testing.T) {
	w := onSQLite(t, fixtures.ERPNet)
	for n := range 40 {
		w.put(n, "bulk", 0)
	}
	var reads []int64
	for _, wait := range []time.Duration{0, time.Minute, 5 * time.Minute, time.Minute} {
		w.stage.Advance(wait)
		reads = append(reads, w.run().Read)
	}
	expect.Equal(w, "records read", fmt.Sprint(reads), "[40 40 40 0]")
	w.put(7, "changed", 0)
	expect.Equal(w, "read", w.run().Read, 1)
	w.put(8, "late, once the window is open again", time.Minute)
	w.run()
	w.inSync()
}

func TestClockSetBackReadsEverything(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.fill(5)
		w.run()
		w.stage.Advance(-48 * time.Hour)
		w.put(6, "below the window", 0)
		expect.Says(w, w.run().Reason, "set back")
		expect.Equal(w, "watermark", w.watermark(), "2026-02-28T09:00:00Z")
		w.put(5, "older than its last stamp", 0)
		w.stage.Advance(72 * time.Hour)
		w.run()
		w.inSync()
	})
}

func TestChangedJobReadsEverythingUntilThatIsDone(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.define("Active Edm.Boolean")
		w.fill(30)
		w.put(1, "active", 99*time.Hour, record{"Active": true})
		w.job["filter"] = "Active eq true"
		w.run()
		delete(w.job, "filter")
		w.refuse(2, forever, http.StatusForbidden, "")
		w.fails(Request{})
		w.stage.Intercept(nil)
		result := w.run()
		expect.Equal(w, "kind and reason", string(result.Kind)+": "+result.Reason, "resync: the job's filter changed")
		w.inSync()
		w.job["page_size"], w.job["overlap"] = 7, "1m"
		expect.Equal(w, "kind after a harmless change", w.run().Kind, Sync)
	})
}

func TestMistakesAreNamedAndMakeNoTable(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		job  settings
		says []string
	}{
		"unknown set":       {settings{"entity": "Itmes"}, []string{`no entity set "Itmes"`, `did you mean "Items"`}},
		"child set":         {settings{"entity": "Lines"}, []string{"entity: Items with expand: [Lines]", "watermark: none"}},
		"unknown watermark": {settings{"watermark": "Names"}, []string{`did you mean "Name"`}},
		"text watermark":    {settings{"watermark": "Name"}, []string{"a time, a date or an integer"}},
		"unknown select":    {settings{"select": "Nam"}, []string{"select:", `did you mean "Name"`}},
		"unknown expand":    {settings{"expand": "Line"}, []string{"expand:", `did you mean "Lines"`}},
		"refused filter":    {settings{"filter": "Name ne 'x'"}, []string{"500", "is not supported"}},
		"key paging":        {settings{"paging": "key"}, []string{"ERP.net"}},
	} {
		t.Run(name, func(t *testing.T) {
			w := onSQLite(t, fixtures.ERPNet)
			w.service.Define(fixtures.Set{Name: "Lines"})
			w.define("Lines Collection(Erp.Lines)")
			for key, value := range c.job {
				w.job[key] = value
			}
			w.fails(Request{}, c.says...)
			expect.Equal(w, "tables", w.db.Text("SELECT name FROM sqlite_schema WHERE name LIKE 'items%'"), "")
		})
	}
}

func TestCheckShowsThePlanAndChangesNothing(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		previews, err := w.worker().Check(w.Context(), "items")
		expect.NoError(w, err)
		expect.Says(w, previews[0].Request, "GET http://", "Items?$count=true&$top=10")
		expect.Says(w, previews[0].DDL, `CREATE TABLE "items"`, `PRIMARY KEY ("id")`)
		for _, table := range []string{"items", "tidemark_meta"} {
			_, err := w.db.TryRows("SELECT 1 FROM " + table)
			expect.Says(w, err, table)
		}
		w.source["retry_for"] = "1h"
		w.refuse(1, forever, http.StatusBadGateway, "")
		previews, err = w.worker().Check(w.Context(), "items")
		expect.NoError(w, err)
		expect.Says(w, text(previews[0].Error), "502", "gave up after 3s")
	})
}

func TestSecretsAreNeitherShownNorStored(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		const key, token = "k3y/with+signs ==", "bearer-8675309"
		w.source["query"], w.source["auth"] = settings{"api-key": key}, settings{"type": "bearer", "token": token}
		w.fill(30)
		w.refuse(3, forever, http.StatusForbidden, `{"error":{"message":"bad `+key+` and `+token+`"}}`)
		result := w.fails(Request{}, "bad [hidden] and [hidden]")
		stored := w.db.Text("SELECT * FROM tidemark_jobs") + w.db.Text("SELECT * FROM tidemark_runs")
		previews, err := w.worker().Check(w.Context(), "items")
		expect.NoError(w, err)
		expect.Omits(w, previews[0].Request+stored+w.log.String()+*result.Error, "k3y", token)
		w.stage.Intercept(nil)
		w.requests()
		expect.Equal(w, "read by the resumed run", w.run().Read, 10)
		expect.Equal(w, "the key in the saved link", w.requests()[0].URL.Query().Get("api-key"), key)
	})
}

func TestJobsShareTheirSourcesMetadataAndConnection(t *testing.T) {
	w := onSQLite(t, fixtures.ERPNet)
	w.fill(25)
	var mu sync.Mutex
	metadata, connections := 0, map[string]bool{}
	w.stage.Intercept(func(rw http.ResponseWriter, r *http.Request, next http.Handler) {
		mu.Lock()
		defer mu.Unlock()
		if connections[r.RemoteAddr+" "+r.Header.Get("Accept-Encoding")] = true; isMetadata(r) {
			metadata++
		}
		next.ServeHTTP(rw, r)
	})
	worker := w.worker()
	var requests []Request
	for i := range 6 {
		requests = append(requests, Request{Job: copyJob(worker, fmt.Sprint("job", i))})
	}
	for _, result := range worker.Run(w.Context(), requests...) {
		expect.Equal(w, "inserted", result.Inserted, 25)
	}
	expect.Equal(w, "metadata requests and connections", fmt.Sprint(metadata, len(connections)), "1 1")
	expect.Says(w, connections, "gzip")
}
