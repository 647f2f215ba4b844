package upsert

import (
	"context"
	"fmt"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/watermark"
)

// Tombstones returns the stamp of each key's last delete, in order. It outlives
// the row, so that the replay of an older change cannot bring the row back.
func (tx *Tx) Tombstones(ctx context.Context, keys []row.Key) ([]watermark.Stamp, error) {
	stamps := make([]watermark.Stamp, len(keys))
	if len(keys) == 0 {
		return nil, nil
	}
	var n, stamp int64
	from, args := tx.digestList(keys)
	err := tx.store.each(ctx, tx.sql, "SELECT k.n, t.stamp FROM "+from+" CROSS JOIN tidemark_tombstones AS t WHERE t.job = $2 AND t.digest = k.k0",
		args, []any{&n, &stamp}, func() error {
			stamps[n-1] = watermark.Number(stamp)
			return nil
		})
	return stamps, err
}

// NoteTombstones remembers the stamps of tombstones, each with a key of its own.
func (tx *Tx) NoteTombstones(ctx context.Context, rows []*row.Row) error {
	if len(rows) == 0 {
		return nil
	}
	return tx.insert(ctx, stateTarget("tidemark_tombstones", 2, "job", "digest", "stamp"), stateLines(tx, rows, func(r *row.Row) []*string {
		return []*string{new(digest(string(r.Key))), new(fmt.Sprint(r.Version.Stamp.Value))}
	}), true)
}
