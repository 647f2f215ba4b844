package jobs

import (
	"context"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/upsert"
)

func TestSecondWorkerStandsBackAndAResyncWaits(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.fill(50)
		resume := w.stall(w.Context())
		expect.Equal(w, "second run", w.try(Request{}).Status, upsert.Busy)
		expect.Equal(w, "history", w.history()[0].Status, upsert.Running)
		resync, worker := make(chan Result), w.worker()
		go func() { resync <- worker.Run(w.Context(), Request{Job: "items", Kind: Resync})[0] }()
		expect.Eventually(w, "the resync to wait", func() bool { return strings.Contains(w.log.String(), "waiting for the run") })
		expect.Equal(w, "first run", resume().Inserted, 50)
		expect.Equal(w, "resync", (<-resync).Unchanged, 50)
	})
}

func TestStoppedRunIsInterruptedAndResumes(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.fill(50)
		ctx, stop := context.WithCancel(w.Context())
		resume := w.stall(ctx)
		stop()
		expect.Equal(w, "status", resume().Status, upsert.Interrupted)
		expect.Equal(w, "history", w.history()[0].Status, upsert.Interrupted)
		expect.Equal(w, "records in the table after both", w.run().Inserted+w.history()[1].Inserted, 50)
	})
}

func TestSpentQuotaEndsTheRunResumable(t *testing.T) {
	w := onSQLite(t, fixtures.ERPNet)
	w.fill(30)
	w.intercept(func(n int, rw http.ResponseWriter, _ *http.Request, _ http.Handler) bool {
		if n == 3 {
			rw.Header().Set("Retry-After", "3600")
			rw.WriteHeader(http.StatusTooManyRequests)
		}
		return n == 3
	})
	w.fails(Request{}, "429", "1h0m0s", "retry_for")
	expect.Equal(w, "read", w.run().Read, 10)
}

func TestFirstRunsAtOnceMakeTheStateOnce(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.fill(25)
		var runs sync.WaitGroup
		results := make([]Result, 6)
		for i := range results {
			worker := w.worker()
			name := copyJob(worker, fmt.Sprint("job", i/2))
			runs.Go(func() { results[i] = worker.Run(w.Context(), Request{Job: name})[0] })
		}
		runs.Wait()
		var inserted int64
		for _, result := range results {
			expect.Equal(w, "error", text(result.Error), "")
			inserted += result.Inserted
		}
		expect.Equal(w, "inserted", inserted, 3*25)
	})
}

func TestHistoryIsPrunedAfterThirtyDays(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		for _, days := range []time.Duration{29, 31} {
			w.run()
			w.db.Do(fmt.Sprintf("UPDATE tidemark_runs SET created_at = '%s' WHERE id = %d", fixtures.Stamp(time.Now().Add(-days*24*time.Hour)), w.history()[0].ID))
		}
		w.run()
		expect.Equal(w, "runs", w.db.Text("SELECT id FROM tidemark_runs ORDER BY id"), "1; 3")
	})
}
