package jobs

import (
	"context"
	"time"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/jobs/internal/config"
	"github.com/tidemark-sync/tidemark/jobs/internal/source"
	"github.com/tidemark-sync/tidemark/upsert"
)

// planTables plans a job's tables, with those of its history if it keeps one.
func (w *Worker) planTables(ctx context.Context, job *config.Job, reader source.Reader) (*upsert.Table, error) {
	if job.History {
		return w.store.PlanWithHistory(ctx, job.Name, job.Table, reader.Layout(), reader.Capabilities().Stamps)
	}

	return w.store.Plan(ctx, job.Name, job.Table, reader.Layout())
}

// replaysThePast reports whether a resync takes the job's rows through versions that they have left behind.
func replaysThePast(job *openJob) bool { return job.can.ReplaysOldVersions || job.can.IsEventLog }

// suspendHistory keeps a replay out of the history. catchUpHistory then adds only what differs at its end.
func suspendHistory(job *openJob, s *session, p plan) error {
	if !job.config.History || !p.ignoresStoredStamps || !replaysThePast(job) {
		return nil
	}

	return s.commit(func(tx transaction) error { return tx.db.SuspendHistory(tx.ctx, job.table) })
}

// prepareHistory catches up before a run changes any row, unless the table may be in the middle of a replay.
func prepareHistory(ctx context.Context, job *openJob, s *session, request Request) error {
	isInReplay := replaysThePast(job) && s.next.state.Reload != ""
	if request.Kind == Verify || isInReplay {
		return nil
	}

	return catchUpHistory(ctx, job, s)
}

// catchUpHistory makes a history that is behind go on from the table as it stands.
func catchUpHistory(ctx context.Context, job *openJob, s *session) error {
	if !job.table.HistoryIsBehind() {
		return nil
	}

	job.log.Info("starting the history from the rows as they stand")

	// Many pages share a commit, which still ends soon enough for a run that is told to stop.
	const commitEvery = time.Second

	var after *row.Key

	for ctx.Err() == nil {
		err := s.commit(func(tx transaction) (err error) {
			for began := time.Now(); time.Since(began) < commitEvery; {
				after, err = tx.db.CatchUpHistory(tx.ctx, job.table, after)
				if err != nil || after == nil {
					break
				}
			}

			return err
		})
		if err != nil {
			return err
		}

		if after == nil {
			job.table.HistoryCaughtUp()
			return nil
		}
	}

	return ctx.Err()
}

// pruneHistory removes the versions that ended longer ago than history_keep.
func pruneHistory(job *openJob, tx transaction) error {
	keep := time.Duration(job.config.HistoryKeep)
	if keep == 0 {
		return nil
	}

	return tx.db.PruneHistory(tx.ctx, job.table, time.Now().Add(-keep))
}
