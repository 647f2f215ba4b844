package jobs

import (
	"context"
	"errors"
	"time"

	"github.com/tidemark-sync/tidemark/upsert"
)

// This file has what operators do to jobs and runs. All of it is stored, and so holds for every process.

// SetPaused pauses or resumes a job. A paused job neither syncs, pushes nor follows its schedules,
// and a run that is under way goes on. A resync or a verify that somebody asks for still happens.
func (w *Worker) SetPaused(ctx context.Context, job string, isPaused bool) error {
	if _, err := w.config.Job(job); err != nil {
		return err
	}

	defer w.wake()

	return w.store.SetPaused(ctx, job, isPaused)
}

// yieldsToPause reports whether a run of some kind and origin is held back while its job is paused.
func yieldsToPause(kind Kind, origin string) bool {
	isForPeople := kind == Resync || kind == Verify || kind == Repair

	return !isForPeople || origin == originSchedule
}

// isPaused reports whether a job is paused just now.
func (w *Worker) isPaused(ctx context.Context, job string) (bool, error) {
	pauses, err := w.store.Pauses(ctx)
	_, isPaused := pauses[job]

	return isPaused, err
}

var (
	errPaused    = errors.New("the job is paused")
	errCancelled = errors.New(upsert.CancelledMessage)
)

// cancelPoll is how soon a run notices that it has been cancelled.
const cancelPoll = 400 * time.Millisecond

// watchForCancel calls cancel once somebody has cancelled a run. It returns then, or when ctx ends.
func (w *Worker) watchForCancel(ctx context.Context, runID int64, cancel context.CancelCauseFunc) {
	ticker := time.NewTicker(cancelPoll)
	defer ticker.Stop()

	for {
		select {
		case <-ticker.C:
		case <-ctx.Done():
			return
		}

		// The query is left to end, since one that is cut short costs its connection.
		// If the database does not answer, the run itself says so.
		if isCancelled, _ := w.store.IsCancelled(context.WithoutCancel(ctx), runID); isCancelled {
			cancel(errCancelled)
			return
		}
	}
}

// DeleteBounds say how many rows a run of a job could delete.
type DeleteBounds struct {
	// Live is how many rows there are, and Allowed how many of them may go without AllowDeletes.
	Live, Allowed int64

	// AreHard says that a deleted row is removed, and not only marked.
	AreHard bool
}

// DeleteBounds counts a job's rows, and applies its max_deletes to them.
func (w *Worker) DeleteBounds(ctx context.Context, name string) (DeleteBounds, error) {
	job, err := w.config.Job(name)
	if err != nil {
		return DeleteBounds{}, err
	}

	live, err := w.store.CountRows(ctx, name, job.Table)
	allowed := min(live, max(fewDeletes, job.MaxDeletes.Of(live)))

	return DeleteBounds{Live: live, Allowed: allowed, AreHard: job.HardDeletes()}, err
}
