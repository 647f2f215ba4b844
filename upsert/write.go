package upsert

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/tidemark-sync/tidemark/internal/row"
)

// Insert adds rows in the hope that all their keys are new, which saves looking
// them up. If the database refuses any row, it adds none and returns false.
func (tx *Tx) Insert(ctx context.Context, t *Table, rows []*row.Row) (bool, error) {
	err := tx.attempt(ctx, func() error { return tx.put(ctx, t, rows, false) })
	if refused := err != nil && tx.store.dialect.refusal(err) != nil; !refused {
		return err == nil, err
	}
	return false, nil
}

// Write stores rows, each with a key of its own, and replaces their children. If
// exists is false, the table has no row for any of them. A row that the database
// refuses gets a Fault, and does not hold the others back.
func (tx *Tx) Write(ctx context.Context, t *Table, rows []*row.Row, exists bool) error {
	if len(rows) == 0 {
		return nil
	}
	err := tx.attempt(ctx, func() error {
		if len(t.parts) > 1 {
			if err := tx.remove(ctx, t, t.parts[1:], row.Keys(rows), true); err != nil {
				return err
			}
		}
		return tx.put(ctx, t, rows, exists)
	})
	if err == nil {
		return nil
	}
	refusal := tx.store.dialect.refusal(err)
	switch {
	case refusal == nil:
		return err
	case len(rows) == 1:
		rows[0].Fault = refusal
		return nil
	}
	if err := tx.Write(ctx, t, rows[:len(rows)/2], exists); err != nil {
		return err
	}
	return tx.Write(ctx, t, rows[len(rows)/2:], exists)
}

func (tx *Tx) put(ctx context.Context, t *Table, rows []*row.Row, overwrite bool) error {
	for i, p := range t.parts {
		into := p.target
		into.columns = slices.Concat(p.columns, bookkeepingOf(t.layout[i].Path))
		lines := tx.childLines(rows, i)
		if i == 0 {
			lines = tx.ownLines(rows)
		}
		if err := tx.insert(ctx, into, lines, overwrite && i == 0); err != nil {
			return err
		}
	}
	return nil
}

// ownLines and childLines add the bookkeeping cells.
func (tx *Tx) ownLines(rows []*row.Row) lines {
	return func(yield func([]byte) bool) {
		var line []byte
		synced := "\t" + tx.now + "\t" + row.Null + "\t"
		for _, r := range rows {
			line = append(append(line[:0], r.Line...), synced...)
			if v := r.Version; !v.Stamp.Valid {
				line = append(line, row.Null+"\t0\t"...)
			} else if line = strconv.AppendInt(line, v.Stamp.Value, 10); v.Ahead {
				line = append(line, "\t1\t"...)
			} else {
				line = append(line, "\t0\t"...)
			}
			if line = strconv.AppendInt(line, r.Version.Hash, 10); !yield(line) {
				return
			}
		}
	}
}

func (tx *Tx) childLines(rows []*row.Row, table int) lines {
	return func(yield func([]byte) bool) {
		var line []byte
		synced := "\t" + tx.now + "\t" + row.Null
		for _, r := range rows {
			for _, child := range r.Children {
				if child.Table != table {
					continue
				}
				if line = append(append(line[:0], child.Line...), synced...); !yield(line) {
					return
				}
			}
		}
	}
}

// Delete marks rows and their children as deleted or, if hard, removes them.
func (tx *Tx) Delete(ctx context.Context, t *Table, keys []row.Key, hard bool) error {
	return tx.remove(ctx, t, t.parts, keys, hard)
}

func (tx *Tx) remove(ctx context.Context, t *Table, parts []part, keys []row.Key, hard bool) error {
	if len(keys) == 0 {
		return nil
	}
	from, args := tx.store.dialect.keyList(t.key(), keys)
	wanted := list(t.key(), ", ", func(i int, _ column) string { return fmt.Sprintf("k%d", i) })
	for _, p := range slices.Backward(parts) { // children first, for the user's foreign keys
		action := fmt.Sprintf("UPDATE %s SET _deleted_at = %s, _synced_at = %[2]s", p.table, quoteText(tx.now))
		if hard {
			action = "DELETE FROM " + p.table
		}
		if err := tx.exec(ctx, fmt.Sprintf("%s WHERE (%s) IN (SELECT %s FROM %s)", action, names(p.columns[:len(t.key())]), wanted, from), args...); err != nil {
			return err
		}
	}
	return nil
}

// stateLines makes a line of each item for a state table, whose first column is the job.
func stateLines[T any](tx *Tx, items []T, cells func(T) []*string) lines {
	return func(yield func([]byte) bool) {
		var line []byte
		for _, item := range items {
			line = row.AppendText(line[:0], tx.job)
			for _, cell := range cells(item) {
				if line = append(line, '\t'); cell == nil {
					line = append(line, row.Null...)
				} else {
					line = row.AppendText(line, *cell)
				}
			}
			if !yield(line) {
				return
			}
		}
	}
}

// stateTarget takes every cell as text, which both databases convert to the column's type.
func stateTarget(table string, keys int, columns ...string) target {
	t := target{table: table, keys: keys}
	for _, name := range columns {
		t.columns = append(t.columns, column{Name: name})
	}
	return t
}
