package upsert

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"
)

// The statuses of a run. Busy is never stored.
const (
	Queued      = "queued"
	Running     = "running"
	OK          = "ok"
	Failed      = "failed"
	Interrupted = "interrupted"
	Busy        = "busy"
)

const runsKept = 30 * 24 * time.Hour

// Counts say what became of a run's records. Deleted also counts rows that a full read found gone.
type Counts struct {
	Read      int64 `db:"read" json:"read"`
	Inserted  int64 `db:"inserted" json:"inserted"`
	Updated   int64 `db:"updated" json:"updated"`
	Unchanged int64 `db:"unchanged" json:"unchanged"`
	Deleted   int64 `db:"deleted" json:"deleted"`
	Rejected  int64 `db:"rejected" json:"rejected"`
}

// A Run is one entry of the history.
type Run struct {
	ID  int64  `db:"id" json:"id"`
	Job string `db:"job" json:"job"`
	// Kind is run, resync, verify or repair.
	Kind string `db:"kind" json:"kind"`
	// Origin is command, schedule, api or webhook.
	Origin string `db:"origin" json:"origin"`
	// Request holds the options of a run that waits in the queue.
	Request string `db:"request" json:"-"`
	Status  string `db:"status" json:"status"`
	// Reason says why a run became a resync.
	Reason     *string    `db:"reason" json:"reason"`
	CreatedAt  time.Time  `db:"created_at" json:"created_at"`
	StartedAt  *time.Time `db:"started_at" json:"started_at"`
	FinishedAt *time.Time `db:"finished_at" json:"finished_at"`
	Counts
	Watermark *string `db:"watermark" json:"watermark"`
	Error     *string `db:"error" json:"error"`
}

// markInterrupted ends runs whose worker is gone. One that somebody was promised goes back in the queue.
const markInterrupted = `UPDATE tidemark_runs
	SET status = CASE WHEN origin IN ('api', 'webhook') THEN 'queued' ELSE 'interrupted' END WHERE status = 'running' AND `

// ErrNotQueued says that another process has already taken a run from the queue.
var ErrNotQueued = errors.New("the run is no longer queued")

// Start records a new run and returns its ID, or starts the queued run that has run.ID.
func (l *Lease) Start(ctx context.Context, run Run) (id int64, err error) {
	id = run.ID
	err = l.store.transact(ctx, l.job, func(tx *Tx) error {
		if err := tx.exec(ctx, "DELETE FROM tidemark_runs WHERE created_at < $1", instant(time.Now().Add(-runsKept))); err != nil {
			return err
		}
		if id == 0 {
			return tx.get(ctx, &id, `INSERT INTO tidemark_runs (job, kind, origin, status, created_at, started_at)
				VALUES ($1, $2, $3, 'running', $4, $4) RETURNING id`, l.job, run.Kind, run.Origin, tx.now)
		}
		changed, err := tx.change(ctx, "UPDATE tidemark_runs SET status = 'running', started_at = $2 WHERE id = $1 AND status = 'queued'", id, tx.now)
		if err == nil && changed == 0 {
			return ErrNotQueued
		}
		return err
	})
	return id, err
}

func (tx *Tx) saveRun(ctx context.Context, r Run) error {
	finished := r.Status != Running && r.Status != Queued
	return tx.exec(ctx, `UPDATE tidemark_runs SET kind = $2, status = $3, reason = $4, finished_at = $5, watermark = $6, error = $7,
		read = $8, inserted = $9, updated = $10, unchanged = $11, deleted = $12, rejected = $13 WHERE id = $1`,
		r.ID, r.Kind, r.Status, r.Reason, onlyIf(finished, instant(time.Now())), r.Watermark, r.Error,
		r.Read, r.Inserted, r.Updated, r.Unchanged, r.Deleted, r.Rejected)
}

// A RunFilter chooses runs. Each zero field but Limit chooses all.
type RunFilter struct {
	ID          int64
	Job, Status string
	// Since and Until bound CreatedAt. Since is inclusive, and Until is not.
	Since, Until time.Time
	// After is the last run of the page before. Only its CreatedAt and ID count.
	After *Run
	Limit int
}

// Runs lists runs, newest first.
func (s *Store) Runs(ctx context.Context, f RunFilter) ([]Run, error) {
	if err := s.reap(ctx); err != nil {
		return nil, err
	}
	conditions, args := []string{"TRUE"}, []any{f.Limit}
	where := func(wanted bool, condition string, values ...any) {
		if !wanted {
			return
		}
		for _, value := range values {
			args = append(args, value)
			condition = strings.Replace(condition, "?", fmt.Sprintf("$%d", len(args)), 1)
		}
		conditions = append(conditions, condition)
	}
	where(f.ID != 0, "id = ?", f.ID)
	where(f.Job != "", "job = ?", f.Job)
	where(f.Status != "", "status = ?", f.Status)
	where(!f.Since.IsZero(), "created_at >= ?", instant(f.Since))
	where(!f.Until.IsZero(), "created_at < ?", instant(f.Until))
	if f.After != nil {
		where(true, "(created_at, id) < (?, ?)", instant(f.After.CreatedAt), f.After.ID)
	}
	return selectAll[Run](ctx, s, "SELECT * FROM tidemark_runs WHERE "+strings.Join(conditions, " AND ")+" ORDER BY created_at DESC, id DESC LIMIT $1", args...)
}

// reap marks the runs that were killed: they say that they are running, and nobody holds their job.
func (s *Store) reap(ctx context.Context) error {
	running, err := selectAll[Run](ctx, s, "SELECT * FROM tidemark_runs WHERE status = 'running'")
	if err != nil {
		return err
	}
	for _, run := range running {
		alive, err := s.dialect.locked(ctx, s.db, run.Job)
		if err == nil && !alive {
			_, err = s.db.ExecContext(ctx, markInterrupted+"id = $1 AND started_at = $2", run.ID, instant(*run.StartedAt))
		}
		if err != nil {
			return s.fault(err)
		}
	}
	return nil
}
