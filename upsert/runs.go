package upsert

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"
)

// The statuses of a run. Busy and Paused are never stored.
const (
	Queued      = "queued"
	Running     = "running"
	OK          = "ok"
	Failed      = "failed"
	Interrupted = "interrupted"
	Busy        = "busy"
	Paused      = "paused"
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

// A Run is one attempt to carry out a request, or one that waits in the queue.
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

// isPromised is the condition that somebody was told that a run would happen, and nobody has cancelled it.
// Such a run goes back in the queue if it is interrupted.
const isPromised = `(origin IN ('api', 'webhook') AND NOT EXISTS
	(SELECT 1 FROM tidemark_run_notes AS n WHERE n.run_id = tidemark_runs.id AND n.cancelled_at IS NOT NULL))`

// endAbandonedRuns is the start of the statement that ends runs whose worker is gone.
const endAbandonedRuns = `UPDATE tidemark_runs
	SET status = CASE WHEN ` + isPromised + ` THEN 'queued' ELSE 'interrupted' END
	WHERE status = 'running'`

// ErrNotQueued says that another process has already taken a run from the queue.
var ErrNotQueued = errors.New("the run is no longer queued")

// Start records a new run and returns its ID, or starts the queued run that has run.ID.
func (l *Lease) Start(ctx context.Context, run Run) (id int64, err error) {
	err = l.store.transact(ctx, l.job, func(tx *Tx) (err error) {
		id, err = tx.startRun(ctx, run)
		return err
	})

	return id, err
}

func (tx *Tx) startRun(ctx context.Context, run Run) (id int64, err error) {
	if err := tx.pruneRuns(ctx); err != nil {
		return 0, err
	}

	if run.ID != 0 {
		return run.ID, tx.startQueued(ctx, run.ID)
	}

	err = tx.get(ctx, &id, `INSERT INTO tidemark_runs (job, kind, origin, status, created_at, started_at)
		VALUES ($1, $2, $3, 'running', $4, $4) RETURNING id`, tx.job, run.Kind, run.Origin, tx.now)

	return id, err
}

// pruneRuns drops the runs that are too old to keep. The jobs that start within one minute do so only once.
func (tx *Tx) pruneRuns(ctx context.Context) error {
	minute := time.Now().Unix() / 60
	if tx.store.prunedIn.Swap(minute) == minute {
		return nil
	}

	oldest := instant(time.Now().Add(-runsKept))

	if err := tx.exec(ctx, "DELETE FROM tidemark_run_notes WHERE created_at < $1", oldest); err != nil {
		return err
	}

	return tx.exec(ctx, "DELETE FROM tidemark_runs WHERE created_at < $1", oldest)
}

func (tx *Tx) startQueued(ctx context.Context, id int64) error {
	const start = "UPDATE tidemark_runs SET status = 'running', started_at = $2 WHERE id = $1 AND status = 'queued'"

	changed, err := tx.execCounting(ctx, start, id, tx.now)
	if err != nil {
		return err
	}

	if changed == 0 {
		return ErrNotQueued
	}

	return nil
}

func (tx *Tx) saveRun(ctx context.Context, r Run) error {
	const save = `UPDATE tidemark_runs SET
			kind = $2, status = $3, reason = $4, finished_at = $5, watermark = $6, error = $7,
			read = $8, inserted = $9, updated = $10, unchanged = $11, deleted = $12, rejected = $13
		WHERE id = $1`

	isFinished := r.Status != Running && r.Status != Queued
	finishedAt := nullUnless(isFinished, instant(time.Now()))

	err := tx.exec(ctx, save, r.ID, r.Kind, r.Status, r.Reason, finishedAt, r.Watermark, r.Error,
		r.Read, r.Inserted, r.Updated, r.Unchanged, r.Deleted, r.Rejected)
	if err != nil || r.Status != Interrupted {
		return err
	}

	return tx.exec(ctx, `UPDATE tidemark_runs SET status = 'queued', finished_at = NULL, error = NULL
		WHERE id = $1 AND `+isPromised, r.ID)
}

// A RunFilter chooses runs. Each zero field but Limit chooses all.
type RunFilter struct {
	ID          int64
	Job, Status string

	// OnlyVerifies chooses the runs of the kinds verify and repair.
	OnlyVerifies bool

	// Since and Until bound CreatedAt. Since is inclusive, and Until is not.
	Since, Until time.Time

	// After is the last run of the page before. Only its CreatedAt and ID count.
	After *Run
	Limit int
}

// query returns the query for the runs that a filter chooses, and its arguments.
func (f RunFilter) query() (string, []any) {
	conditions := []string{"TRUE"}

	var args []any

	parameter := func(value any) string {
		args = append(args, value)
		return fmt.Sprintf("$%d", len(args))
	}

	if f.ID != 0 {
		conditions = append(conditions, "id = "+parameter(f.ID))
	}

	if f.Job != "" {
		conditions = append(conditions, "job = "+parameter(f.Job))
	}

	if f.Status != "" {
		conditions = append(conditions, "status = "+parameter(f.Status))
	}

	if f.OnlyVerifies {
		conditions = append(conditions, "kind IN ('verify', 'repair')")
	}

	if !f.Since.IsZero() {
		conditions = append(conditions, "created_at >= "+parameter(instant(f.Since)))
	}

	if !f.Until.IsZero() {
		conditions = append(conditions, "created_at < "+parameter(instant(f.Until)))
	}

	if f.After != nil {
		createdAt := parameter(instant(f.After.CreatedAt))
		conditions = append(conditions, fmt.Sprintf("(created_at, id) < (%s, %s)", createdAt, parameter(f.After.ID)))
	}

	query := fmt.Sprintf("SELECT * FROM tidemark_runs WHERE %s ORDER BY created_at DESC, id DESC LIMIT %s",
		strings.Join(conditions, " AND "), parameter(f.Limit))

	return query, args
}

// Runs lists runs, newest first.
func (s *Store) Runs(ctx context.Context, f RunFilter) ([]Run, error) {
	if err := s.endKilledRuns(ctx); err != nil {
		return nil, err
	}

	query, args := f.query()

	return selectAll[Run](ctx, s, query, args...)
}

// endKilledRuns ends the runs that say that they are running, while nobody holds their job.
func (s *Store) endKilledRuns(ctx context.Context) error {
	running, err := selectAll[Run](ctx, s, "SELECT * FROM tidemark_runs WHERE status = 'running'")
	if err != nil {
		return err
	}

	for _, run := range running {
		alive, err := s.db.IsLocked(ctx, run.Job)
		if err != nil {
			return s.explain(err)
		}

		if alive {
			continue
		}

		// The start time keeps this from ending a run that another worker has just taken up again.
		const thisRun = " AND id = $1 AND started_at = $2"
		if _, err := s.pool.ExecContext(ctx, endAbandonedRuns+thisRun, run.ID, instant(*run.StartedAt)); err != nil {
			return s.explain(err)
		}
	}

	return nil
}
