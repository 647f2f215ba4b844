package upsert

import (
	"context"
	"time"
)

const requestsKept = 24 * time.Hour

// Enqueue stores a request for a run, and returns the run's ID. For 24 hours, a
// request with the same once, if that is not empty, gets the same answer and adds nothing.
func (s *Store) Enqueue(ctx context.Context, run Run, once string) (id int64, err error) {
	err = s.exclusively(ctx, func(tx *Tx) error {
		if once == "" {
			id, err = tx.enqueue(ctx, run)
			return err
		}
		if err := tx.exec(ctx, "DELETE FROM tidemark_requests WHERE created_at < $1", instant(time.Now().Add(-requestsKept))); err != nil {
			return err
		}
		if err := tx.get(ctx, &id, "SELECT coalesce(max(run_id), 0) FROM tidemark_requests WHERE digest = $1", digest(once)); err != nil || id != 0 {
			return err
		}
		if id, err = tx.enqueue(ctx, run); err != nil {
			return err
		}
		return tx.exec(ctx, "INSERT INTO tidemark_requests VALUES ($1, $2, $3)", digest(once), id, tx.now)
	})
	return id, err
}

// enqueue lets ticks and webhooks join a run like theirs that has not started yet.
func (tx *Tx) enqueue(ctx context.Context, run Run) (id int64, err error) {
	if run.Origin != "api" {
		err = tx.get(ctx, &id, `SELECT coalesce(min(id), 0) FROM tidemark_runs
			WHERE status = 'queued' AND started_at IS NULL AND job = $1 AND kind = $2 AND origin = $3`, run.Job, run.Kind, run.Origin)
		if err != nil || id != 0 {
			return id, err
		}
	}
	err = tx.get(ctx, &id, `INSERT INTO tidemark_runs (job, kind, origin, request, status, created_at)
		VALUES ($1, $2, $3, $4, 'queued', $5) RETURNING id`, run.Job, run.Kind, run.Origin, run.Request, tx.now)
	return id, err
}

// Queue lists the runs that wait, oldest first.
func (s *Store) Queue(ctx context.Context) ([]Run, error) {
	if err := s.reap(ctx); err != nil {
		return nil, err
	}
	return selectAll[Run](ctx, s, "SELECT * FROM tidemark_runs WHERE status = 'queued' ORDER BY id")
}

// Tick queues a scheduled run if it is due, and returns when it last was. Of all the
// processes that ask, one queues it. due is given the last tick, or the zero time before the first.
func (s *Store) Tick(ctx context.Context, run Run, now time.Time, due func(last time.Time) bool) (last time.Time, err error) {
	err = s.exclusively(ctx, func(tx *Tx) error {
		var ticks []time.Time
		if err := tx.sql.SelectContext(ctx, &ticks, "SELECT ticked_at FROM tidemark_ticks WHERE job = $1 AND kind = $2", run.Job, run.Kind); err != nil {
			return s.fault(err)
		}
		if len(ticks) > 0 {
			last = ticks[0]
		}
		if due(last) {
			if _, err := tx.enqueue(ctx, run); err != nil {
				return err
			}
		} else if !last.IsZero() && !last.After(now.Add(time.Hour)) { // one far ahead came from a wrong clock
			return nil
		}
		last = now
		return tx.exec(ctx, `INSERT INTO tidemark_ticks VALUES ($1, $2, $3)
			ON CONFLICT (job, kind) DO UPDATE SET ticked_at = excluded.ticked_at`, run.Job, run.Kind, instant(now))
	})
	return last, err
}
