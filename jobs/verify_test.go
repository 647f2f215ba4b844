package jobs

import (
	"fmt"
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/upsert"
)

func findings(d Drift) string {
	return fmt.Sprintf("missing %d, stale %d, extra %d, pending %d, left %d", d.Missing.Count, d.Stale.Count, d.Extra.Count, d.Pending.Count, d.Left)
}

const noDrift = "missing 0, stale 0, extra 0, pending 0, left 0"

func TestVerifyNamesDriftAndRepairFetchesOnlyThat(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.fill(40)
		w.run()
		expect.Equal(w, "clean", findings(w.do(Request{Kind: Verify}).Drift), noDrift)
		w.remove(5)
		w.put(41, "committed far too late", 99*time.Hour)
		w.put(6, "changed far too late", 2*time.Hour)
		w.put(40, "restored, inside the window", time.Hour+time.Minute)
		w.put(7, "for the next run", 0)
		w.requests()
		drift := w.do(Request{Kind: Verify}).Drift
		expect.Equal(w, "found", findings(drift), "missing 1, stale 2, extra 1, pending 1, left 4")
		expect.Equal(w, "samples", drift.Missing.Samples[0]+drift.Extra.Samples[0], id(41)+id(5))
		expect.Equal(w, "selected", w.requests()[0].URL.Query().Get("$select"), "Id,"+w.stamp)
		expect.Equal(w, "live rows and stored drift", fmt.Sprint(w.liveRows(), *w.status().Drift), "40 4")

		expect.Equal(w, "repair", w.do(Request{Kind: Repair}).Counts, upsert.Counts{Read: 3, Inserted: 1, Updated: 2, Deleted: 1})
		expect.Equal(w, "watermark", w.watermark(), "2026-03-02T08:00:00Z")
		w.run()
		w.inSync()
		w.put(5, "back, with an older stamp", 999*time.Hour)
		w.do(Request{Kind: Repair})
		w.inSync()
	})
}

func TestOnlyDeepVerifyAndResyncSeeEditsByHand(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.fill(20)
		w.run()
		w.db.Do("UPDATE items SET name = 'by hand' WHERE id = '" + id(20) + "'")
		expect.Equal(w, "shallow", findings(w.do(Request{Kind: Verify}).Drift), noDrift)
		expect.Equal(w, "deep", findings(w.do(Request{Kind: Verify, Deep: true}).Drift), "missing 0, stale 1, extra 0, pending 0, left 1")
		w.put(19, "restored from a backup", 999*time.Hour)
		w.remove(4)
		expect.Equal(w, "resync", w.do(Request{Kind: Resync}).Counts, upsert.Counts{Read: 19, Updated: 2, Unchanged: 17, Deleted: 1})
		w.inSync()
	})
}

func TestNarrowResyncsLeaveTheWatermark(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.fill(20)
		w.run()
		w.db.Do("UPDATE items SET name = 'by hand'")
		w.put(21, "new", 0)
		w.remove(2)
		expect.Equal(w, "since", w.do(Request{Kind: Resync, Since: "2026-03-02T09:50:00+02:00"}).Counts, upsert.Counts{Read: 3, Inserted: 1, Updated: 2})
		expect.Equal(w, "ids", w.do(Request{Kind: Resync, IDs: []string{id(1), id(2), id(99)}}).Counts, upsert.Counts{Read: 1, Updated: 1, Deleted: 1})
		expect.Equal(w, "watermark", w.watermark(), "2026-03-02T08:00:00Z")
		w.fails(Request{Kind: Resync, IDs: []string{"1) or (true"}}, "does not fit the type uuid")
		w.fails(Request{Kind: Resync, Since: "2026-03-02T09:50:00"}, "zone")
	})
}

func TestMassDeletesNeedPermission(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.job["deletes"] = "hard"
		w.fill(100)
		w.run()
		for n := 1; n <= 21; n++ {
			w.remove(n)
		}
		w.fails(Request{Kind: Resync}, "21 or more of the 100", "--allow-deletes")
		w.fails(Request{Kind: Repair}, "--allow-deletes")
		w.run()
		expect.Equal(w, "rows, and the drift that stays on show", fmt.Sprint(w.liveRows(), *w.status().Drift), "100 21")
		w.put(1, "back", 0)
		expect.Equal(w, "deleted, at the limit", w.do(Request{Kind: Resync}).Deleted, 20)
		for n := 1; n <= 100; n++ {
			w.remove(n)
		}
		w.do(Request{Kind: Resync, AllowDeletes: true})
		expect.Equal(w, "rows", w.db.Text("SELECT count(*) FROM items"), "0")
	})
}

func TestInterruptedResyncDeletesNothingUntilItEnds(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.fill(31)
		w.run()
		w.remove(1)
		w.refuse(3, forever, http.StatusForbidden, "")
		w.fails(Request{Kind: Resync})
		expect.Equal(w, "rows", w.liveRows(), 31)
		w.stage.Intercept(nil)
		w.requests()
		expect.Equal(w, "resumed", w.do(Request{Kind: Resync}).Counts, upsert.Counts{Read: 10, Unchanged: 10, Deleted: 1})
		expect.Equal(w, "the second question", w.requests()[1].URL.Query().Get("$filter"), "Id eq "+id(1))
	})
}

func TestRowThatAListingSkipsIsNotDeleted(t *testing.T) {
	w := onSQLite(t, fixtures.V4)
	w.job["watermark"], w.job["count"] = "none", false
	w.fill(15)
	w.run()
	w.remove(15)
	w.rewrite(func(n int, page record) {
		if n == 1 {
			page["value"] = slices.Delete(page["value"].([]any), 0, 3)
		}
	})
	expect.Equal(w, "counts", w.run().Counts, upsert.Counts{Read: 14, Unchanged: 14, Deleted: 1})
	w.inSync()
}

func TestRefusedSecondQuestionDeletesNothingAndBlocksNoChanges(t *testing.T) {
	w := onSQLite(t, fixtures.V4)
	w.job["watermark"] = "none"
	w.fill(5)
	w.run()
	w.remove(5)
	w.refuse(2, 2, http.StatusBadRequest, "no filters here")
	w.fails(Request{}, "by key")
	expect.Equal(w, "rows", w.liveRows(), 5)
	w.put(1, "changed", 0)
	w.run()
	w.inSync()
}

func TestRejectOutlastsARepairAReplayAndAnOlderStamp(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.define("Stock Edm.Int16")
		w.put(1, "good", time.Minute)
		w.run()
		w.put(1, "same tick", time.Minute, record{"Stock": 1 << 20})
		w.run()
		expect.Equal(w, "repair", findings(w.do(Request{Kind: Repair}).Drift), "missing 0, stale 0, extra 0, pending 1, left 1")
		w.put(1, "newer", 0)
		w.run()
		w.put(1, "from a lagging replica", time.Minute, record{"Stock": nil})
		w.run()
		expect.Equal(w, "rejects", w.status().Rejects, 1)

		w.put(1, "restored", 90*time.Second, record{"Stock": 1 << 20})
		w.do(Request{Kind: Resync})
		w.put(1, "mended, and still older than its row", 80*time.Second, record{"Stock": 1})
		w.run()
		w.inSync()

		w.put(2, "too many", 0, record{"Stock": 1 << 20})
		w.put(3, "moves the window on", -time.Hour)
		w.stage.Advance(2 * time.Hour)
		w.run()
		w.define("Stock Edm.Int32")
		w.run()
		w.inSync()
		expect.Equal(w, "rejects once the column is wider", w.status().Rejects, 0)
	})
}
