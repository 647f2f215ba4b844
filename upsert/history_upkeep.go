package upsert

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"time"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/upsert/internal/database"
)

// upkeepPage is how many rows, with their children, are compared with their versions at once.
const upkeepPage = 500

// HistoryIsBehind reports whether rows have been written without their versions.
func (t *Table) HistoryIsBehind() bool { return t.history != nil && t.history.isBehind }

// HistoryCaughtUp notes that the transaction in which [Tx.CatchUpHistory] came to its end has committed.
func (t *Table) HistoryCaughtUp() { t.history.isBehind = false }

// SuspendHistory has rows written without their versions, until [Tx.CatchUpHistory] makes up for that.
func (tx *Tx) SuspendHistory(ctx context.Context, t *Table) error {
	t.history.isBehind = true
	t.history.hasNoPast = false

	return tx.setHistoryTodo(ctx, t, todoCatchUp)
}

// CatchUpHistory gives versions to the next few live rows after a key, or from the start for nil.
// It returns the key to go on after, or nil once the history has caught up.
func (tx *Tx) CatchUpHistory(ctx context.Context, t *Table, after *row.Key) (last *row.Key, err error) {
	liveRows := "(SELECT * FROM " + t.own().Quoted + " WHERE _deleted_at IS NULL)"

	keys, err := tx.keysAfter(ctx, liveRows, t.key(), after)
	if err != nil {
		return nil, err
	}

	if len(keys) == 0 {
		return nil, tx.finishCatchingUp(ctx, t)
	}

	stored, err := tx.Lookup(ctx, t, keys)
	if err != nil {
		return nil, err
	}

	loaded, err := tx.Load(ctx, t, keys)
	if err != nil {
		return nil, err
	}

	var rows []*row.Row

	for i := range loaded {
		loaded[i].Version = stored[i].Version

		// Somebody may have removed the row just now.
		if loaded[i].Line != nil {
			rows = append(rows, &loaded[i])
		}
	}

	return &keys[len(keys)-1], tx.matchVersions(ctx, t, rows, nil)
}

func (tx *Tx) finishCatchingUp(ctx context.Context, t *Table) error {
	if err := tx.EndVersionsOfLostRows(ctx, t); err != nil {
		return err
	}

	return tx.setHistoryTodo(ctx, t, "")
}

func (tx *Tx) setHistoryTodo(ctx context.Context, t *Table, todo string) error {
	const update = "UPDATE tidemark_tables SET todo = $3 WHERE job = $1 AND name = $2"

	for _, versions := range t.history.parts {
		if err := tx.exec(ctx, update, t.job, versions.name, todo); err != nil {
			return err
		}
	}

	return nil
}

// EndVersionsOfLostRows ends the open versions of keys that have no live row, as after a user's TRUNCATE.
func (tx *Tx) EndVersionsOfLostRows(ctx context.Context, t *Table) error {
	if t.history == nil {
		return nil
	}

	versions := t.history.parts[0]

	for after := (*row.Key)(nil); ; {
		keys, err := tx.keysAfter(ctx, openVersions(versions), t.rootKeyOf(versions), after)
		if err != nil || len(keys) == 0 {
			return err
		}

		stored, err := tx.Lookup(ctx, t, keys)
		if err != nil {
			return err
		}

		var lost []*row.Row

		for i, key := range keys {
			if !stored[i].Live {
				lost = append(lost, &row.Row{Key: key, Deleted: true})
			}
		}

		if err := tx.matchVersions(ctx, t, lost, nil); err != nil {
			return err
		}

		after = &keys[len(keys)-1]
	}
}

// keysAfter returns a page of a relation's keys, in their order.
func (tx *Tx) keysAfter(
	ctx context.Context, relation string, key []database.Column, after *row.Key,
) ([]row.Key, error) {
	reader := tx.store.newLineReader(database.Target{Columns: key, Keys: len(key)})
	condition, args := tx.followsKey(key, after)

	q := scan{
		query: fmt.Sprintf("SELECT %s FROM %s AS t WHERE %s ORDER BY %s LIMIT %d",
			reader.selected, relation, condition, qualifiedNames(key), upkeepPage),
		args: args,
		into: reader.into,
	}

	var keys []row.Key
	err := tx.each(ctx, q, func() { keys = append(keys, row.Key(reader.line())) })

	return keys, err
}

// PruneHistory removes the versions that ended before a time.
func (tx *Tx) PruneHistory(ctx context.Context, t *Table, before time.Time) error {
	if t.history == nil {
		return nil
	}

	for _, versions := range slices.Backward(t.history.parts) {
		// With no statistics, PostgreSQL would read the whole table for the DELETE. It finds the minimum by the index.
		var isDue sql.NullBool

		oldest := "SELECT min(_valid_to) < $1 FROM " + versions.Quoted + " WHERE _valid_to IS NOT NULL"
		if err := tx.get(ctx, &isDue, oldest, instant(before)); err != nil {
			return err
		}

		if !isDue.Bool {
			continue
		}

		// The lower bound has it take the range for a narrow one.
		const prune = `DELETE FROM %s WHERE _valid_to < $1
			AND _valid_to >= (SELECT min(_valid_to) FROM %[1]s WHERE _valid_to IS NOT NULL)`

		if err := tx.exec(ctx, fmt.Sprintf(prune, versions.Quoted), instant(before)); err != nil {
			return err
		}
	}

	return nil
}
