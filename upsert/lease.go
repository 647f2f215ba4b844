package upsert

import (
	"context"
	"errors"
	"time"
)

// ErrBusy says that another process has the job.
var ErrBusy = errors.New("the job is running elsewhere")

var errSuperseded = errors.New("this worker lost the job's lock and another took over, so it may not commit")

// A Lease is the right to write for one job.
type Lease struct {
	// State is the Checkpoint.State that was last committed for the job.
	State string

	store   *Store
	job     string
	fence   int64
	release func()
}

// A Checkpoint is what a transaction records beside its rows.
type Checkpoint struct {
	// State is the job's own, which this package only keeps. If it is empty, the stored state and watermark stay.
	State string
	// Run is the run so far, and its Watermark becomes the job's.
	Run Run
	// Synced marks the end of a run that left the table up to date, and Degraded that of one whose error stands until then.
	Synced, Degraded bool
	// Drift, if set, is how many rows a verify found wrong and left so.
	Drift *int64
}

// Lock takes a job, or fails with ErrBusy. Any earlier lease on it can no longer commit.
func (s *Store) Lock(ctx context.Context, job string) (*Lease, error) {
	release, err := s.lock(ctx, job)
	if err != nil {
		return nil, err
	}
	l := &Lease{store: s, job: job, release: release}
	err = s.transact(ctx, job, func(tx *Tx) error {
		err := tx.sql.QueryRowContext(ctx, `INSERT INTO tidemark_jobs (job, fence) VALUES ($1, 1)
			ON CONFLICT (job) DO UPDATE SET fence = tidemark_jobs.fence + 1 RETURNING fence, state`, job).Scan(&l.fence, &l.State)
		if err != nil {
			return s.fault(err)
		}
		return tx.exec(ctx, markInterrupted+"job = $1", job)
	})
	if err != nil {
		release()
		return nil, err
	}
	return l, nil
}

// lock tries for a moment, since the server takes one to notice that a holder was killed.
func (s *Store) lock(ctx context.Context, name string) (release func(), err error) {
	if err := s.ready(ctx); err != nil {
		return nil, err
	}
	for tries := 1; ; tries++ {
		switch release, err = s.dialect.lock(ctx, s.db, name); {
		case !errors.Is(err, ErrBusy):
			return release, s.fault(err)
		case tries == 5:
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
		c, err := work(tx)
		if err != nil {
			return err
		}
		// Lock raises the fence in this same row, so one of the two sees the other's change.
		changed, err := tx.change(ctx, `UPDATE tidemark_jobs SET state = coalesce(nullif($3, ''), state),
			watermark = CASE WHEN $3 = '' THEN watermark ELSE $4 END, drift = coalesce($5, drift),
			last_success_at = coalesce($6, last_success_at),
			last_error = CASE WHEN $7 THEN NULL WHEN $8 THEN $9 ELSE last_error END
			WHERE job = $1 AND fence = $2`,
			l.job, l.fence, c.State, c.Run.Watermark, c.Drift, onlyIf(c.Synced, tx.now), c.Synced, c.Degraded, c.Run.Error)
		if err != nil {
			return err
		}
		if changed == 0 {
			return errSuperseded
		}
		// If the server crashes, it loses a last batch and its position together, and they are read
		// again. A run's end must last, and so must a change log's entry that a reader may have seen.
		if c.Run.Status == Running && !tx.logged {
			if err := l.store.dialect.skipFlush(ctx, tx); err != nil {
				return err
			}
		}
		return tx.saveRun(ctx, c.Run)
	})
}

func onlyIf[T any](condition bool, value T) *T {
	if condition {
		return &value
	}
	return nil
}

// A Job is what the database knows of one job.
type Job struct {
	Name          string     `db:"job"`
	Watermark     *string    `db:"watermark"`
	LastSuccessAt *time.Time `db:"last_success_at"`
	// LastError is set while no run has succeeded since the last that failed.
	LastError *string `db:"last_error"`
	Drift     *int64  `db:"drift"`
	Rejects   int64   `db:"rejects"`
}

// Jobs returns every job that has ever been locked.
func (s *Store) Jobs(ctx context.Context) ([]Job, error) {
	return selectAll[Job](ctx, s, `SELECT job, watermark, last_success_at, last_error, drift,
		(SELECT count(*) FROM tidemark_rejects AS r WHERE r.job = j.job) AS rejects FROM tidemark_jobs AS j`)
}

// PeekState returns a job's state without taking the job or changing the database.
func (s *Store) PeekState(ctx context.Context, job string) (state string, err error) {
	version, err := s.version(ctx)
	if err == nil && version > 0 {
		err = s.db.GetContext(ctx, &state, "SELECT coalesce(max(state), '') FROM tidemark_jobs WHERE job = $1", job)
	}
	return state, s.fault(err)
}
