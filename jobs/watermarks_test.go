package jobs

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/upsert"
)

func TestIntegerWatermarkStopsAtTheHighestValueBeforeTheRun(t *testing.T) {
	onBoth(t, fixtures.V2, func(w *world) {
		w.service.Define(fixtures.Set{Name: "Items", Stamp: "Version", Properties: []string{"Version Edm.Int64", "Name Edm.String"}})
		w.job["watermark"], w.job["overlap"] = "Version", 2
		for n := 1; n <= 30; n++ {
			w.put(n, "x", 0)
		}
		w.before(3, func() {
			for _, n := range []int{1, 28, 29, 30} {
				w.put(n, "changed during the run", 0)
			}
		})
		w.run()
		expect.Equal(w, "watermark", w.watermark(), "30")
		expect.Equal(w, "window", w.run().Since, "28")
		w.inSync()
		w.job["overlap"] = "2m"
		w.fails(Request{}, "plain number")
	})
}

func TestDateWatermarkNeverClosesItsDay(t *testing.T) {
	w := onSQLite(t, fixtures.V4)
	w.service.Define(fixtures.Set{Name: "Items", Stamp: "Day", Properties: []string{"Day Edm.Date", "Name Edm.String"}})
	w.job["watermark"] = "Day"
	for n := range 30 {
		w.put(n, "x", 0)
	}
	for range 3 {
		w.stage.Advance(time.Hour)
		w.run()
	}
	w.put(1, "later that day", 0)
	expect.Equal(w, "window", w.run().Since, "2026-03-01")
	expect.Equal(w, "watermark", w.watermark(), "2026-03-02")
	w.inSync()
}

func TestDeltaLinksMergePartialEntriesAndRecoverFromExpiry(t *testing.T) {
	onBoth(t, fixtures.V4, func(w *world) {
		w.service.Define(fixtures.Set{Name: "Lines"})
		w.define("Stock Edm.Int32", "Lines Collection(Erp.Lines)")
		w.job["watermark"], w.job["expand"] = "delta", "Lines"
		w.fill(15)
		w.put(1, "one", 0, record{"Stock": 1, "Lines": []record{{"Id": id(100)}}})
		w.put(3, "three", 0, record{"Stock": 3})
		w.run()
		w.service.Put("Items", record{"Id": id(1), "Stock": 10})
		w.service.Put("Items", record{"Id": id(3), "Stock": nil})
		w.remove(2)
		expect.Equal(w, "verify", findings(w.do(Request{Kind: Verify, Deep: true}).Drift), "missing 0, stale 0, extra 0, pending 3, left 0")
		expect.Equal(w, "counts", w.run().Counts, upsert.Counts{Read: 3, Updated: 2, Deleted: 1})
		expect.Equal(w, "rows", w.value("name, stock", 1)+" "+w.value("name, stock", 3), "one|10 three|NULL")
		expect.Equal(w, "children", w.db.Text("SELECT id FROM items_lines"), id(100))

		w.remove(4)
		w.service.ExpireDeltaLinks()
		expect.Says(w, w.run().Reason, "410")
		w.inSync()
	})
}

func TestDeltaEntriesOfEveryShapeApplyInOrder(t *testing.T) {
	w := onSQLite(t, fixtures.V4)
	w.service.Define(fixtures.Set{Name: "Lines"})
	w.define("Lines Collection(Erp.Lines)")
	w.job["watermark"], w.job["expand"] = "delta", "Lines"
	w.fill(8)
	w.run()
	w.put(8, "item 8", 0, record{"Lines": []record{{"Id": id(100)}}})
	w.refuse(1, 1, http.StatusOK, `{"value":[
		{"@removed":{},"@id":"Items(`+id(1)+`)"},
		{"@odata.removed":{"reason":"changed"},"Id":"`+id(2)+`"},
		{"@odata.context":"https://x/$metadata#Items/$deletedEntity","id":"`+id(3)+`"},
		{"@odata.context":"#Lines/$deletedEntity","id":"Lines(`+id(4)+`)"},
		{"@odata.context":"#Lines/$entity","Id":"`+id(50)+`"},
		{"@odata.context":"#Items/$deletedLink","source":"Items(`+id(4)+`)"},
		{"@removed":{},"Id":"`+id(5)+`"}, {"Id":"`+id(5)+`","Name":"back"},
		{"Id":"`+id(6)+`","Name":"going"}, {"@removed":{},"Id":"`+id(6)+`"},
		{"@removed":{},"Id":"`+id(99)+`"},
		{"Id":"`+id(8)+`","Lines@delta":[{"Id":"`+id(100)+`"}]}
	],"@deltaLink":"Items?$deltatoken=99"}`)
	w.run()
	expect.Equal(w, "rows", w.db.Text("SELECT name FROM items WHERE _deleted_at IS NULL ORDER BY name"), "back; item 4; item 7; item 8")
	expect.Equal(w, "children", w.db.Text("SELECT _parent_id FROM items_lines"), id(8))
	w.refuse(1, 1, http.StatusOK, `{"value":[]}`)
	w.fails(Request{}, "no delta link")
}

func TestPartialEntryTakesARejectedOneAlong(t *testing.T) {
	w := onSQLite(t, fixtures.V4)
	w.define("Stock Edm.Int32")
	w.job["watermark"] = "delta"
	w.fill(1)
	w.run()
	for _, step := range []struct {
		change  record
		rejects int64
	}{{record{"Name": "a", "Stock": "x"}, 1}, {record{"Stock": "y"}, 1}, {record{"Name": "b"}, 1}, {record{"Stock": 2}, 0}} {
		step.change["Id"] = id(1)
		w.service.Put("Items", step.change)
		w.run()
		expect.Equal(w, fmt.Sprint("rejects after ", step.change), w.status().Rejects, step.rejects)
	}
	expect.Equal(w, "row", w.value("name, stock", 1), "b|2")
}

func TestFullDeltaReadCompletesEntriesOnlyFromItself(t *testing.T) {
	onBoth(t, fixtures.V4, func(w *world) {
		w.define("Stock Edm.Int32")
		w.job["watermark"] = "delta"
		w.put(1, "one", 0, record{"Stock": 5})
		w.run()
		w.rewrite(func(n int, page record) {
			page["value"] = []record{{"Id": id(1), []string{"", "Name", "Colour"}[n]: "new"}}
			if n == 1 {
				page[nextLink] = "Items?from=1"
			}
		})
		worker := w.worker()
		worker.batchRows = 1
		worker.Run(w.Context(), Request{Job: "items", Kind: Resync})
		expect.Equal(w, "row", w.value("name, stock, _extra ->> 'Colour'", 1), "new|NULL|new")
	})
}
