package jobs

import (
	"context"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/budget"
	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/jobs/internal/source"
)

// tinyBudget returns a context whose budget is smaller than any page. It ends a test that would wait for ever.
func tinyBudget(w *world) context.Context {
	ctx, cancel := context.WithTimeout(w.Context(), time.Minute)
	w.Cleanup(cancel)

	return budget.With(ctx, budget.NewPool(1))
}

func TestJobsShareABudgetThatIsSmallerThanAPage(t *testing.T) {
	w := onSQLite(t, fixtures.ERPNet)
	w.fill(60)

	worker := w.worker()
	requests := []Request{{Job: "items"}, {Job: copyJob(worker, "second")}, {Job: copyJob(worker, "third")}}

	for _, result := range worker.Run(tinyBudget(w), requests...) {
		expect.Equal(w, "inserted", result.Inserted, 60)
	}

	w.inSync()
}

func TestReadWithinAReadDoesNotWaitForItAndAFailedOneHoldsNothing(t *testing.T) {
	w := onSQLite(t, fixtures.ERPNet)
	w.fill(30)

	ctx := tinyBudget(w)
	worker := w.worker()

	job, err := worker.open(ctx, worker.config.Jobs["items"], state{}, time.Now(), worker.options.Log)
	expect.NoError(w, err)

	rows := 0
	count := func(b batch) error {
		rows += len(b.rows)
		return ctx.Err()
	}

	_, err = pipeline{job}.read(ctx, source.Request{}, func(batch) error {
		_, innerErr := pipeline{job}.read(ctx, source.Request{}, count)
		expect.NoError(w, innerErr)

		return os.ErrInvalid
	})
	expect.Equal(w, "error", err, os.ErrInvalid)

	_, err = pipeline{job}.read(ctx, source.Request{}, count)
	expect.NoError(w, err)
	expect.Equal(w, "rows", rows, 60)
}

func TestLargeEntriesOfAChangeLogAreReadAndArchivedAFewAtATime(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.job["changes"] = true

		for n := 1; n <= 18; n++ {
			w.put(n, strings.Repeat("n", 1<<20), time.Hour)
		}

		w.run()
		worker := w.worker()

		page, err := worker.Store().Changes(w.Context(), "items", 2, 1000)
		expect.NoError(w, err)
		expect.Equal(w, "entries", len(page.Entries), 4)
		expect.Equal(w, "last", page.Last, 6)
		expect.Equal(w, "has more", page.HasMore, true)

		moved, err := worker.Compact(w.Context(), "items", -time.Hour)
		expect.NoError(w, err)
		expect.Equal(w, "moved", moved, 18)

		files, err := os.ReadDir(worker.config.ArchiveOf("items"))
		expect.NoError(w, err)
		expect.Equal(w, "files", len(files), 2)
	})
}
