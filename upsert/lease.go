package upsert

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"github.com/tidemark-sync/tidemark/upsert/internal/database"
)

// ErrBusy says that another process has the job.
var ErrBusy = database.ErrBusy

var errSuperseded = errors.New("this worker lost the job's lock and another took over, so it may not commit")

// A Lease is the right to write for one job.
type Lease struct {
	// State is the Checkpoint.State that was last committed for the job.
	State string

	store   *Store
	job     string
	release func()

	// fence counts the job's leases. Only the one with the highest may commit.
	fence int64
}

// A Checkpoint is what a transaction records beside its rows.
type Checkpoint struct {
	// State is the job's own, which this package only keeps. If it is empty, the stored state and watermark stay.
	State string

	// Run is the run so far, and its Watermark becomes the job's.
	Run Run

	// Synced marks the end of a run that left the table up to date.
	Synced bool

	// SyncedAsOf is when that run's read began, and so how fresh the table is. If it is zero, that is now.
	SyncedAsOf time.Time

	// Degraded marks the end of a run whose error stands until the job is next synced.
	Degraded bool

	// Drift, if set, is how many rows a verify found wrong and left so.
	Drift *int64

	// Progress, if set, is noted with the run.
	Progress *Progress
}

// makeStorable keeps a character from the source, which the database lacks, from failing the commit.
func (c *Checkpoint) makeStorable(ctx context.Context, s *Store) error {
	var stateErr, errorErr, reasonErr, watermarkErr error

	c.State, stateErr = s.storable(ctx, c.State)
	c.Run.Error, errorErr = s.storableOrNil(ctx, c.Run.Error)
	c.Run.Reason, reasonErr = s.storableOrNil(ctx, c.Run.Reason)
	c.Run.Watermark, watermarkErr = s.storableOrNil(ctx, c.Run.Watermark)

	return cmp.Or(stateErr, errorErr, reasonErr, watermarkErr)
}

// Lock takes a job, or fails with ErrBusy. Any earlier lease on it can no longer commit.
func (s *Store) Lock(ctx context.Context, job string) (*Lease, error) {
	return s.lockAnd(ctx, job, func(*Tx) error { return nil })
}

// LockAndStart is [Store.Lock] of a run's job, and [Lease.Start], with one write to disk for both.
func (s *Store) LockAndStart(ctx context.Context, run Run) (lease *Lease, id int64, err error) {
	lease, err = s.lockAnd(ctx, run.Job, func(tx *Tx) (err error) {
		id, err = tx.startRun(ctx, run)
		return err
	})

	return lease, id, err
}

// lockAnd takes a job, and does more work in the transaction that raises its fence.
func (s *Store) lockAnd(ctx context.Context, job string, more func(*Tx) error) (*Lease, error) {
	release, err := s.lock(ctx, job)
	if err != nil {
		return nil, err
	}

	lease := &Lease{store: s, job: job, release: release}

	err = s.transact(ctx, job, func(tx *Tx) error {
		const raiseFence = `INSERT INTO tidemark_jobs (job, leases) VALUES ($1, 1)
			ON CONFLICT (job) DO UPDATE SET leases = tidemark_jobs.leases + 1
			RETURNING leases, state`

		if err := tx.inner.QueryRowxContext(ctx, raiseFence, job).Scan(&lease.fence, &lease.State); err != nil {
			return s.explain(err)
		}

		if err := tx.exec(ctx, endAbandonedRuns+" AND job = $1", job); err != nil {
			return err
		}

		return more(tx)
	})
	if err != nil {
		release()
		return nil, err
	}

	return lease, nil
}

// lock takes a turn, and then a lock.
func (s *Store) lock(ctx context.Context, name string) (release func(), err error) {
	if err := s.ensureState(ctx); err != nil {
		return nil, err
	}

	endTurn, err := s.takeTurn(ctx)
	if err != nil {
		return nil, err
	}

	unlock, err := s.tryLock(ctx, name)
	if err != nil {
		endTurn()
		return nil, err
	}

	return sync.OnceFunc(func() {
		unlock()
		endTurn()
	}), nil
}

// tryLock tries for a moment, since the server takes one to notice that a holder was killed.
func (s *Store) tryLock(ctx context.Context, name string) (release func(), err error) {
	const triesAllowed = 5

	for try := 1; ; try++ {
		release, err := s.db.Lock(ctx, name)
		if !errors.Is(err, ErrBusy) {
			return release, s.explain(err)
		}

		if try == triesAllowed {
			return nil, err
		}

		time.Sleep(50 * time.Millisecond)
	}
}

// Release frees the job.
func (l *Lease) Release() { l.release() }

// Commit runs work in a transaction, and commits it with the checkpoint that it returns.
func (l *Lease) Commit(ctx context.Context, work func(*Tx) (Checkpoint, error)) error {
	return l.store.transact(ctx, l.job, func(tx *Tx) error {
		checkpoint, err := work(tx)
		if err != nil {
			return err
		}

		if err := checkpoint.makeStorable(ctx, l.store); err != nil {
			return err
		}

		if err := l.saveCheckpoint(ctx, tx, checkpoint); err != nil {
			return err
		}

		// If the server crashes, it loses a last batch and its position together, and they are read
		// again. A run's end must last, and so must what someone else may act on.
		mayBeLost := checkpoint.Run.Status == Running && !tx.mustLast
		if mayBeLost {
			if err := tx.inner.SkipFlush(ctx); err != nil {
				return l.store.explain(err)
			}
		}

		if err := tx.saveRun(ctx, checkpoint.Run); err != nil || checkpoint.Progress == nil {
			return err
		}

		// A cancel locks the run before its notes too.
		return tx.noteProgress(ctx, checkpoint.Run, *checkpoint.Progress)
	})
}

// saveCheckpoint fails if a later lease has been taken. Lock raises the
// fence in this same row, so one of the two sees the other's change.
func (l *Lease) saveCheckpoint(ctx context.Context, tx *Tx, c Checkpoint) error {
	const update = `UPDATE tidemark_jobs SET
			state = coalesce(nullif($3, ''), state),
			watermark = CASE WHEN $3 = '' THEN watermark ELSE $4 END,
			drift = coalesce($5, drift),
			committed_at = $10,
			last_success_at = coalesce($6, last_success_at),
			last_error = CASE WHEN $7 THEN NULL WHEN $8 THEN $9 ELSE last_error END
		WHERE job = $1 AND leases = $2`

	syncedAsOf := tx.now
	if !c.SyncedAsOf.IsZero() {
		syncedAsOf = instant(c.SyncedAsOf)
	}

	changed, err := tx.execCounting(ctx, update, l.job, l.fence,
		c.State, c.Run.Watermark, c.Drift, nullUnless(c.Synced, syncedAsOf), c.Synced, c.Degraded, c.Run.Error,
		tx.rowTime())
	if err != nil {
		return err
	}

	if changed == 0 {
		return errSuperseded
	}

	return nil
}
