package upsert

import (
	"context"
	"slices"
	"time"
)

// Compact removes, from the start of a job's change log, the entries made before
// a time that every named reader has passed. It removes a stretch only after
// archive has kept it, and returns how many entries it removed.
func (s *Store) Compact(ctx context.Context, job string, before time.Time, archive func([]Change) error) (removed int64, err error) {
	const stretch = 10_000
	release, err := s.lock(ctx, "compacting\x00"+job)
	if err != nil {
		return 0, err
	}
	defer release()
	for {
		bounds, err := s.logBounds(ctx, job)
		if err != nil {
			return removed, err
		}
		page, err := s.Changes(ctx, job, bounds.Compacted, stretch)
		if err != nil {
			return removed, err
		}
		readers, err := selectAll[int64](ctx, s, "SELECT sequence FROM tidemark_readers WHERE job = $1", job)
		if err != nil {
			return removed, err
		}
		passed, old := slices.Min(append(readers, page.Last)), page.Entries
		if end := slices.IndexFunc(old, func(c Change) bool { return c.Sequence > passed || !c.CreatedAt.Before(before) }); end >= 0 {
			old = old[:end]
		}
		if len(old) == 0 {
			return removed, nil
		}
		if err := archive(old); err != nil {
			return removed, err
		}
		if err := s.dropChanges(ctx, job, old[len(old)-1].Sequence); err != nil {
			return removed, err
		}
		removed += int64(len(old))
	}
}

func (s *Store) dropChanges(ctx context.Context, job string, through int64) error {
	return s.exclusively(ctx, func(tx *Tx) error {
		if err := tx.exec(ctx, "DELETE FROM tidemark_changes WHERE job = $1 AND sequence <= $2", job, through); err != nil {
			return err
		}
		return tx.exec(ctx, "UPDATE tidemark_jobs SET compacted_to = $2 WHERE job = $1 AND compacted_to < $2", job, through)
	})
}
