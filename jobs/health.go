package jobs

import (
	"context"
	"crypto/rand"
	"slices"
	"time"

	"github.com/tidemark-sync/tidemark/jobs/internal/config"
	"github.com/tidemark-sync/tidemark/upsert"
)

// This file decides which changes of health are worth a notice.

// findNotices compares the health of the watched jobs with what each receiver was last told.
func (a *alerter) findNotices(ctx context.Context) ([]upsert.Notice, error) {
	// This list is made first, since a job's status from before its run ended may be stale.
	watched := a.watchedJobs()

	status, err := a.worker.Status(ctx)
	if err != nil {
		return nil, err
	}

	alerts, err := a.worker.store.Alerts(ctx)
	if err != nil {
		return nil, err
	}

	stands := map[upsert.Alert]bool{}
	for _, alert := range alerts {
		stands[alert] = true
	}

	var notices []upsert.Notice

	for _, job := range status.Jobs {
		if !watched[job.Job] {
			continue
		}

		changes := a.noticesOf(job, stands)

		if len(changes) > 0 && job.Degraded {
			isDue, err := a.worker.needsAttention(ctx, job)
			if err != nil {
				return nil, err
			}

			if !isDue {
				continue
			}
		}

		notices = append(notices, changes...)
	}

	return notices, nil
}

// noticesOf returns a notice for each receiver that was last told otherwise of a job.
func (a *alerter) noticesOf(job JobStatus, stands map[upsert.Alert]bool) []upsert.Notice {
	var notices []upsert.Notice

	for _, c := range a.couriers {
		alert := upsert.Alert{Job: job.Job, Receiver: c.digest}
		if stands[alert] == job.Degraded {
			continue
		}

		notice := upsert.Notice{Alert: alert, EventID: rand.Text()}
		if job.Degraded {
			notice.Trouble = job.Health()
			notice.Error = job.LastError
		}

		notices = append(notices, notice)
	}

	return notices
}

// needsAttention reports whether a degraded job needs a person. One that is only being loaded does not.
func (w *Worker) needsAttention(ctx context.Context, job JobStatus) (bool, error) {
	const runsLookedAt = 50

	hasWrongRows := job.Rejects > 0 || job.hasDrift

	switch {
	case job.LastError != nil, job.hasStuckWrites():
		return true, nil
	case job.LastSuccessAt == nil:
		return false, nil
	case hasWrongRows && !job.needsReload:
		return true, nil
	case !job.isStale:
		return false, nil
	}

	runs, err := w.store.Runs(ctx, upsert.RunFilter{Job: job.Job, Limit: runsLookedAt})
	if err != nil {
		return false, err
	}

	return isOverdue(w.config.Jobs[job.Job], job.needsReload, runs, time.Now()), nil
}

// isOverdue reports whether a stale job has also had its time to catch up. Its runs come newest first.
//
// A job is as fresh as the start of its last read, so it is stale during and after any long
// one, and when a process starts after a pause. None of those is a fault.
func isOverdue(job *config.Job, needsReload bool, runs []upsert.Run, now time.Time) bool {
	isHeldForLong := slices.ContainsFunc(runs, func(run upsert.Run) bool {
		return run.Status == upsert.Running && Kind(run.Kind) != Sync
	})
	isUnderWay := slices.ContainsFunc(runs, func(run upsert.Run) bool {
		return run.Status == upsert.Running || run.Status == upsert.Queued
	})

	if isHeldForLong || (isUnderWay && needsReload) {
		return false
	}

	// The wait began when the last sync ended or, if one is under way, with the first try since then.
	var waitingSince time.Time

	for _, run := range runs {
		if Kind(run.Kind) != Sync && Kind(run.Kind) != Resync {
			continue
		}

		if run.Status == upsert.OK && run.FinishedAt != nil {
			if run.FinishedAt.After(waitingSince) {
				waitingSince = *run.FinishedAt
			}

			break
		}

		if isUnderWay {
			waitingSince = run.CreatedAt
		}
	}

	return waitingSince.IsZero() || now.After(job.StaleAt(waitingSince))
}
