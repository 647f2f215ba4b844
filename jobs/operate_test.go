package jobs

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/upsert"
)

// serveInBackground has a worker of its own carry out the queue until the test ends.
func (w *world) serveInBackground() {
	worker := w.worker()
	ctx, stop := context.WithCancel(w.Context())
	ended := make(chan struct{})

	go func() {
		defer close(ended)
		worker.Serve(ctx)
	}()

	w.Cleanup(func() {
		stop()
		<-ended
	})
}

func (w *world) notedRun(id int64) upsert.NotedRun {
	w.Helper()

	worker := w.worker()
	defer worker.Close()

	runs, err := worker.Store().NotedRuns(w.Context(), upsert.RunFilter{ID: id, Limit: 1})
	expect.NoError(w, err)

	return runs[0]
}

func (w *world) awaitStatus(id int64, status string) {
	w.Helper()

	expect.Eventually(w, fmt.Sprint("run ", id, " to be ", status), func() bool { return w.notedRun(id).Status == status })
}

func (w *world) enqueue(kind Kind) int64 {
	w.Helper()

	id, err := w.worker().Enqueue(w.Context(), Request{Job: w.name, Kind: kind}, "")
	expect.NoError(w, err)

	return id
}

func TestPausedJobSkipsSyncsButNotWhatPeopleAskFor(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.fill(3)
		w.run()
		w.requests()

		expect.NoError(w, w.worker().SetPaused(w.Context(), "items", true))

		skipped := w.try(Request{})
		expect.Equal(w, "result", skipped.Status+text(skipped.Error), upsert.Paused)
		expect.Equal(w, "requests", len(w.requests()), 0)
		expect.Equal(w, "health", w.status().Health(), "paused")
		expect.Equal(w, "degraded", w.status().Degraded, false)

		sync := w.enqueue(Sync)
		verify := w.enqueue(Verify)

		w.serveInBackground()
		w.awaitStatus(verify, upsert.OK)
		expect.Equal(w, "the sync", w.notedRun(sync).Status, upsert.Queued)

		expect.NoError(w, w.worker().SetPaused(w.Context(), "items", false))
		w.awaitStatus(sync, upsert.OK)
	})
}

func TestCancelEndsARunOfAnotherWorkerForGood(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.fill(35)
		w.intercept(func(n int, _ http.ResponseWriter, r *http.Request, _ http.Handler) bool {
			if n == 3 {
				<-r.Context().Done()
			}

			return n == 3
		})

		running := w.enqueue(Sync)
		queued := w.enqueue(Resync)

		w.serveInBackground()
		expect.Eventually(w, "two pages", func() bool { return w.notedRun(running).Progress().Done == 20 })
		expect.Equal(w, "total", w.notedRun(running).Progress().Total, 35)

		store := w.worker().Store()
		expect.NoError(w, store.Cancel(w.Context(), queued))
		expect.NoError(w, store.Cancel(w.Context(), running))

		w.awaitStatus(running, upsert.Interrupted)
		expect.Says(w, text(w.notedRun(running).Error), "cancelled")
		expect.Equal(w, "the queued run", w.notedRun(queued).Status, upsert.Interrupted)
		expect.Equal(w, "rows", w.liveRows(), 20)

		expect.Equal(w, "a second cancel", errors.Is(store.Cancel(w.Context(), running), upsert.ErrRunEnded), true)
		expect.Equal(w, "a cancel of no run", errors.Is(store.Cancel(w.Context(), 99), upsert.ErrNoRun), true)
	})
}

func TestCancelledRunOfAKilledWorkerIsNotQueuedAgain(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		id := w.enqueue(Sync)
		store := w.worker().Store()

		lease, _, err := store.LockAndStart(w.Context(), upsert.Run{ID: id, Job: "items"})
		expect.NoError(w, err)
		expect.NoError(w, store.Cancel(w.Context(), id))

		lease.Release()
		expect.Equal(w, "status", w.notedRun(id).Status, upsert.Interrupted)
	})
}

func TestRunKeepsItsWarningsAndFindingsUntilAMaskIsAdded(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.fill(3)
		w.put(4, "with a \x00", time.Hour)
		w.run()
		expect.Says(w, ReportOf(w.notedRun(1)).Warnings, "NUL characters", "records: 1")

		w.remove(2)
		w.do(Request{Kind: Verify})
		expect.Equal(w, "extra", fmt.Sprint(ReportOf(w.notedRun(2)).Drift.Extra), "{1 ["+id(2)+"]}")

		w.job["mask"] = []string{"Name"}
		w.run()
		expect.Equal(w, "warnings", len(ReportOf(w.notedRun(1)).Warnings), 0)
		expect.Equal(w, "extra", ReportOf(w.notedRun(2)).Drift.Extra.Count, 1)
	})
}

func TestRejectsComeInPagesWithNoRepeat(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.define("Stock Edm.Int32")

		for n := range 7 {
			w.put(1+n, "bad", time.Hour, record{"Stock": "many"})
		}

		w.run()

		keys := map[string]int{}

		for cursor := new(""); cursor != nil; {
			page, err := w.worker().Store().RejectsAfter(w.Context(), "items", *cursor, 3)
			expect.NoError(w, err)

			for _, reject := range page.Rejects {
				keys[*reject.Key]++
				expect.Equal(w, "times listed", keys[*reject.Key], 1)
			}

			cursor = page.Next
		}

		expect.Equal(w, "keys", len(keys), 7)
	})
}
