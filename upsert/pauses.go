package upsert

import (
	"context"
	"time"
)

// SetPaused pauses or resumes a job, for all processes. A job that is paused again keeps the time of its first pause.
func (s *Store) SetPaused(ctx context.Context, job string, isPaused bool) error {
	return s.exclusively(ctx, func(tx *Tx) error {
		if !isPaused {
			return tx.exec(ctx, "DELETE FROM tidemark_pauses WHERE job = $1", job)
		}

		return tx.exec(ctx, "INSERT INTO tidemark_pauses VALUES ($1, $2) ON CONFLICT (job) DO NOTHING", job, tx.now)
	})
}

// Pauses returns when each paused job was paused.
func (s *Store) Pauses(ctx context.Context) (map[string]time.Time, error) {
	type pause struct {
		Job      string    `db:"job"`
		PausedAt time.Time `db:"paused_at"`
	}

	pauses, err := selectAll[pause](ctx, s, "SELECT job, paused_at FROM tidemark_pauses")

	byJob := map[string]time.Time{}
	for _, p := range pauses {
		byJob[p.Job] = p.PausedAt
	}

	return byJob, err
}
