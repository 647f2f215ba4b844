package upsert

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/watermark"
)

// A Reject is a record that did not fit its columns.
type Reject struct {
	// Key is nil if the key itself did not fit.
	Key    *string `db:"key" json:"key"`
	Reason string  `db:"reason" json:"reason"`
	// Record is the JSON that the source sent.
	Record     string    `db:"record" json:"record"`
	RejectedAt time.Time `db:"rejected_at" json:"rejected_at"`
}

// Rejects lists a job's rejected records, newest first.
func (s *Store) Rejects(ctx context.Context, job string) ([]Reject, error) {
	return selectAll[Reject](ctx, s, "SELECT key, reason, record, rejected_at FROM tidemark_rejects WHERE job = $1 ORDER BY rejected_at DESC, key", job)
}

// Reject keeps rows that have a Fault, in place of earlier ones with their keys.
// hide takes secrets out of the text.
func (tx *Tx) Reject(ctx context.Context, read int64, rows []*row.Row, hide func(string) string) error {
	if len(rows) == 0 {
		return nil
	}
	latest := map[string]*row.Row{}
	for _, r := range rows {
		latest[digest(cmp.Or(string(r.Key), string(r.Raw)))] = r
	}
	clean := func(text string) *string { return new(hide(strings.ToValidUTF8(text, "\uFFFD"))) }
	into := stateTarget("tidemark_rejects", 2, "job", "digest", "key", "reason", "record", "stamp", "run_id", "rejected_at")
	return tx.insert(ctx, into, stateLines(tx, slices.Collect(maps.Keys(latest)), func(id string) []*string {
		r := latest[id]
		stamp := onlyIf(r.Version.Stamp.Valid && !r.Version.Ahead, fmt.Sprint(r.Version.Stamp.Value))
		return []*string{&id, onlyIf(r.Key != "", r.Key.String()), clean(r.Fault.Error()), clean(string(r.Raw)), stamp, new(fmt.Sprint(read)), &tx.now}
	}), true)
}

// Rejected returns the rejects that some of the keys have, each as a Row with only its stamp and Raw.
func (tx *Tx) Rejected(ctx context.Context, keys []row.Key) (map[row.Key]*row.Row, error) {
	found := map[row.Key]*row.Row{}
	if some, err := tx.hasRejects(ctx); err != nil || !some {
		return found, err
	}
	var (
		n      int
		stamp  sql.NullInt64
		record []byte
	)
	from, args := tx.digestList(keys)
	err := tx.store.each(ctx, tx.sql, "SELECT k.n, t.stamp, t.record FROM "+from+" CROSS JOIN tidemark_rejects AS t WHERE t.job = $2 AND t.digest = k.k0",
		args, []any{&n, &stamp, &record}, func() error {
			found[keys[n-1]] = &row.Row{Raw: record, Version: watermark.Version{Stamp: watermark.Stamp{Value: stamp.Int64, Valid: stamp.Valid}}}
			return nil
		})
	return found, err
}

func (tx *Tx) hasRejects(ctx context.Context) (some bool, err error) {
	err = tx.get(ctx, &some, "SELECT EXISTS (SELECT 1 FROM tidemark_rejects WHERE job = $1)", tx.job)
	return some, err
}

// Unreject clears the rejects of keys that have landed, or are gone.
func (tx *Tx) Unreject(ctx context.Context, keys []row.Key) error {
	if len(keys) == 0 {
		return nil
	}
	if some, err := tx.hasRejects(ctx); err != nil || !some {
		return err
	}
	from, args := tx.digestList(keys)
	return tx.exec(ctx, "DELETE FROM tidemark_rejects WHERE job = $2 AND digest IN (SELECT k0 FROM "+from+")", args...)
}

// UnrejectOthers clears the rejects that a full read did not meet again.
func (tx *Tx) UnrejectOthers(ctx context.Context, read int64) error {
	return tx.exec(ctx, "DELETE FROM tidemark_rejects WHERE job = $1 AND run_id <> $2", tx.job, read)
}

// digestList returns the key list of some keys' digests, and its arguments, with the job as $2.
// State tables hold digests because a key can be too long for an index.
func (tx *Tx) digestList(keys []row.Key) (string, []any) {
	digests := make([]row.Key, len(keys))
	for i, key := range keys {
		digests[i] = row.Key(digest(string(key)))
	}
	from, args := tx.store.dialect.keyList([]column{{Type: row.Text}}, digests)
	return from, append(args, tx.job)
}
