package upsert

import (
	"context"
	"fmt"
	"strconv"

	"github.com/tidemark-sync/tidemark/internal/row"
)

// NoteSeen records that the full read with the given ID met these keys.
func (tx *Tx) NoteSeen(ctx context.Context, t *Table, read int64, keys []row.Key) error {
	return tx.insert(ctx, t.seen, func(yield func([]byte) bool) {
		line := append(strconv.AppendInt(nil, read, 10), '\t')
		for start, i := len(line), 0; i < len(keys); i++ {
			if line = append(line[:start], keys[i]...); !yield(line) {
				return
			}
		}
	}, false)
}

// Seen reports, for each key in order, whether a read has met it before.
func (tx *Tx) Seen(ctx context.Context, t *Table, read int64, keys []row.Key) ([]bool, error) {
	seen := make([]bool, len(keys))
	if len(keys) == 0 {
		return seen, nil
	}
	// Few kinds of source need this, so the others are spared the index.
	key := t.seen.columns[1:]
	if err := tx.exec(ctx, fmt.Sprintf("CREATE INDEX IF NOT EXISTS %s ON %s (%s)", quote(unquote(t.seen.table)+"_keys"), t.seen.table, names(key))); err != nil {
		return nil, err
	}
	var n int
	from, args := tx.store.dialect.keyList(key, keys)
	query := fmt.Sprintf("SELECT k.n FROM %s %s WHERE t.run_id = %d", from, tx.store.dialect.joinByKey(t.seen.table, key), read)
	return seen, tx.store.each(ctx, tx.sql, query, args, []any{&n}, func() error {
		seen[n-1] = true
		return nil
	})
}

// ForgetSeen drops the notes of every read but one.
func (tx *Tx) ForgetSeen(ctx context.Context, t *Table, except int64) error {
	return tx.exec(ctx, "DELETE FROM "+t.seen.table+" WHERE run_id <> $1", except)
}

// Unseen hands over, in batches, the keys of the live rows that a read has not met.
// It shows what was committed when it began, so found may commit, or be within a transaction.
func (s *Store) Unseen(ctx context.Context, t *Table, read int64, found func([]row.Key) error) error {
	const batch = 1000
	key := target{columns: t.key(), keys: len(t.key())}
	// Unlike an anti-join, EXCEPT is never planned as a nested loop on stale statistics.
	query := fmt.Sprintf("SELECT %s FROM (SELECT %s FROM %s WHERE _deleted_at IS NULL EXCEPT SELECT %s FROM %s WHERE run_id = $1) AS t",
		s.textOf(key.columns), names(key.columns), t.parts[0].table, names(t.seen.columns[1:]), t.seen.table)
	var keys []row.Key
	values, into := scanTargets(key.columns)
	err := s.each(ctx, s.db, query, []any{read}, into, func() error {
		if keys = append(keys, row.Key(readLine(key, values))); len(keys) < batch {
			return nil
		}
		full := keys
		keys = nil
		return found(full)
	})
	if err != nil || len(keys) == 0 {
		return err
	}
	return found(keys)
}
