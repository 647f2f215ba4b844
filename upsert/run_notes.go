package upsert

import (
	"context"
	"encoding/json"
	"errors"
	"time"
)

// Progress is how far a read has come.
type Progress struct {
	// Done counts records, of which earlier runs read Before. Total is 0 if the source does not tell.
	Done   int64 `json:"done"`
	Before int64 `json:"before"`
	Total  int64 `json:"total"`

	// At is when Done was counted.
	At time.Time `json:"at"`
}

// A NotedRun is a run with what has been noted of it.
type NotedRun struct {
	Run

	// CancelledAt is when somebody asked for its end.
	CancelledAt *time.Time `db:"cancelled_at"`

	// ProgressJSON is its last Progress, if it had any to speak of. Report is the text given to [Store.Report].
	ProgressJSON string `db:"progress"`
	Report       string `db:"report"`
}

// Progress returns how far the run had come at its last commit.
func (r NotedRun) Progress() (progress Progress) {
	_ = json.Unmarshal([]byte(r.ProgressJSON), &progress) // a run with none has the zero Progress

	return progress
}

// NotedRuns is [Store.Runs] with the runs' notes.
func (s *Store) NotedRuns(ctx context.Context, f RunFilter) ([]NotedRun, error) {
	if err := s.endKilledRuns(ctx); err != nil {
		return nil, err
	}

	runs, args := f.query()

	return selectAll[NotedRun](ctx, s, `SELECT r.*, n.cancelled_at,
			coalesce(n.progress, '') AS progress, coalesce(n.report, '') AS report
		FROM (`+runs+`) AS r LEFT JOIN tidemark_run_notes AS n ON n.run_id = r.id
		ORDER BY r.created_at DESC, r.id DESC`, args...)
}

// note sets one column of a run's notes.
func (tx *Tx) note(ctx context.Context, run Run, column, value string) error {
	return tx.exec(ctx, `INSERT INTO tidemark_run_notes (run_id, job, created_at, `+column+`) VALUES ($1, $2, $3, $4)
		ON CONFLICT (run_id) DO UPDATE SET `+column+` = excluded.`+column, run.ID, run.Job, tx.now, value)
}

func (tx *Tx) noteProgress(ctx context.Context, run Run, progress Progress) error {
	progress.At = time.Now()

	text, err := json.Marshal(progress)
	if err != nil {
		return err
	}

	return tx.note(ctx, run, "progress", string(text))
}

// Report keeps a text with a run, for as long as that is kept.
func (s *Store) Report(ctx context.Context, run Run, report string) error {
	report, err := s.storable(ctx, report)
	if err != nil {
		return err
	}

	return s.transact(ctx, run.Job, func(tx *Tx) error { return tx.note(ctx, run, "report", report) })
}

// The faults of a cancel.
var (
	ErrNoRun    = errors.New("there is no such run; runs are kept for 30 days")
	ErrRunEnded = errors.New("the run has already ended")
)

// CancelledMessage is the error of a run that was cancelled.
const CancelledMessage = "the run was cancelled; what it had committed stays"

// Cancel ends a run that is queued. For one that is running, it leaves word for the process that has it.
// Neither is ever queued again.
func (s *Store) Cancel(ctx context.Context, id int64) error {
	found, err := s.Runs(ctx, RunFilter{ID: id, Limit: 1})
	if err != nil {
		return err
	}

	if len(found) == 0 {
		return ErrNoRun
	}

	return s.exclusively(ctx, func(tx *Tx) error {
		// This also locks the run, so that it neither starts nor goes back in the queue meanwhile.
		const end = `UPDATE tidemark_runs SET
				finished_at = CASE WHEN status = 'queued' THEN $2 ELSE finished_at END,
				error = CASE WHEN status = 'queued' THEN $3 ELSE error END,
				status = CASE WHEN status = 'queued' THEN 'interrupted' ELSE status END
			WHERE id = $1 AND status IN ('queued', 'running')`

		changed, err := tx.execCounting(ctx, end, id, tx.now, CancelledMessage)
		if err != nil {
			return err
		}

		if changed == 0 {
			return ErrRunEnded
		}

		return tx.note(ctx, found[0], "cancelled_at", tx.now)
	})
}

// IsCancelled reports whether somebody has asked for a run's end.
func (s *Store) IsCancelled(ctx context.Context, id int64) (isCancelled bool, err error) {
	const query = "SELECT EXISTS (SELECT 1 FROM tidemark_run_notes WHERE run_id = $1 AND cancelled_at IS NOT NULL)"

	err = s.get(ctx, &isCancelled, query, id)

	return isCancelled, err
}
