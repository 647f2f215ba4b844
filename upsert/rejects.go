package upsert

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/internal/row"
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
	into := stateTarget("tidemark_rejects", 2, "job", "digest", "key", "reason", "record", "run_id", "rejected_at")
	return tx.insert(ctx, into, stateLines(tx, slices.Collect(maps.Keys(latest)), func(id string) []*string {
		r := latest[id]
		return []*string{&id, onlyIf(r.Key != "", r.Key.String()), clean(r.Fault.Error()), clean(string(r.Raw)), new(fmt.Sprint(read)), &tx.now}
	}), true)
}

// Unreject clears the rejects of keys that have landed, or are gone.
func (tx *Tx) Unreject(ctx context.Context, keys []row.Key) error {
	var some bool
	if err := tx.get(ctx, &some, "SELECT EXISTS (SELECT 1 FROM tidemark_rejects WHERE job = $1)", tx.job); err != nil || !some {
		return err
	}
	return tx.deleteByDigest(ctx, "tidemark_rejects", keys)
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

func (tx *Tx) deleteByDigest(ctx context.Context, table string, keys []row.Key) error {
	if len(keys) == 0 {
		return nil
	}
	from, args := tx.digestList(keys)
	return tx.exec(ctx, fmt.Sprintf("DELETE FROM %s WHERE job = $2 AND digest IN (SELECT k0 FROM %s)", table, from), args...)
}
