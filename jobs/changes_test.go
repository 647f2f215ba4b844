package jobs

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/upsert"
)

func TestChangeLogHasEachChangeOnceAndNoGaps(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.service.Define(fixtures.Set{Name: "Lines"})
		w.define("Price Edm.Decimal", "Lines Collection(Erp.Lines)")
		w.job["changes"], w.job["expand"] = true, "Lines"
		w.fill(3)
		w.run()
		w.put(2, "changed", 0, record{"Price": "1.10", "Lines": []record{{"Id": id(9)}}})
		crashing := w.worker()
		crashing.beforeCommit = func() error { return errors.New("crash") }
		expect.Equal(w, "status", crashing.Run(w.Context(), Request{Job: "items"})[0].Status, upsert.Failed)
		w.run()
		w.run()
		w.remove(1)
		w.do(Request{Kind: Resync})
		page, err := w.worker().Store().Changes(w.Context(), "items", 3, 10)
		expect.NoError(w, err)
		var got []string
		for _, c := range page.Entries {
			got = append(got, fmt.Sprintf("%d %s %s %s %s", c.Sequence, c.Operation, c.Table, c.EntityID, c.Payload))
		}
		expect.Equal(w, "entries", strings.Join(got, "\n"), fmt.Sprintf(`4 upsert items %s {"id":"%[1]s",`+
			`"aggregate_last_update_time_utc":"2026-03-02T09:00:00.000000Z","name":"changed","price":1.10,"_extra":null,`+
			`"items_lines":[{"_parent_id":"%[1]s","id":"%s","_extra":null}]}`+"\n5 delete items %s null", id(2), id(9), id(1)))
	})
}

func TestJobWithoutTheOptionLogsNothing(t *testing.T) {
	w := onSQLite(t, fixtures.ERPNet)
	w.fill(3)
	w.run()
	expect.Equal(w, "entries", w.db.Text("SELECT count(*) FROM tidemark_changes"), "0")
}

func TestCompactionArchivesOnlyWhatIsOldAndRead(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.job["changes"] = true
		w.fill(10)
		w.run()
		worker := w.worker()
		compact := func(what string, want int64) {
			w.Helper()
			moved, err := worker.Compact(w.Context(), "items", ChangesKept)
			expect.NoError(w, err)
			expect.Equal(w, what, moved, want)
		}
		acknowledge := func(sequence, want int64) {
			position, err := worker.Store().Acknowledge(w.Context(), "items", "billing", sequence)
			expect.NoError(w, err)
			expect.Equal(w, "position", position, want)
		}
		compact("while all are young", 0)
		w.db.Do(fmt.Sprintf("UPDATE tidemark_changes SET created_at = '%s' WHERE sequence <= 8", fixtures.Stamp(time.Now().Add(-8*24*time.Hour))))
		acknowledge(5, 5)
		acknowledge(2, 5)

		blocked := filepath.Join(w.folder, "tidemark-archive")
		expect.NoError(w, os.WriteFile(blocked, nil, 0o600))
		_, err := worker.Compact(w.Context(), "items", ChangesKept)
		expect.Says(w, err, "archive_dir")
		expect.NoError(w, os.Remove(blocked))

		compact("up to the reader", 5)
		acknowledge(10, 10)
		compact("up to the young ones", 3)
		var archived []byte
		files, _ := filepath.Glob(filepath.Join(blocked, "items", "*.jsonl"))
		for _, file := range files {
			lines, err := os.ReadFile(file)
			expect.NoError(w, err)
			archived = append(archived, lines...)
		}
		expect.Equal(w, "archived lines", strings.Count(string(archived), "}\n"), 8)
		_, err = worker.Store().Changes(w.Context(), "items", 7, 10)
		expect.Equal(w, "asking from before what is kept", errors.Is(err, upsert.ErrCompacted), true)
		page, err := worker.Store().Changes(w.Context(), "items", 8, 1)
		expect.NoError(w, err)
		expect.Equal(w, "the rest", fmt.Sprint(page.Last, page.Latest, page.HasMore), "9 10 true")
	})
}
