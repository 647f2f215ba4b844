package upsert

import (
	"context"
	"database/sql"
	"fmt"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/watermark"
)

// Stored is what a table has for a key.
type Stored struct {
	// Exists says that there is a row, and Live that it is not marked as deleted.
	Exists, Live bool
	Version      watermark.Version
}

// Lookup returns what is stored for each key, in order.
func (tx *Tx) Lookup(ctx context.Context, t *Table, keys []row.Key) ([]Stored, error) {
	stored := make([]Stored, len(keys))
	var (
		n           int
		live        bool
		stamp, hash sql.NullInt64
		ahead       sql.NullBool
	)
	err := tx.byKey(ctx, t, 0, keys, "t._deleted_at IS NULL, t._stamp, t._ahead, t._hash", []any{&n, &live, &stamp, &ahead, &hash}, func() {
		version := watermark.Version{Stamp: watermark.Stamp{Value: stamp.Int64, Valid: stamp.Valid}, Hash: hash.Int64, Ahead: ahead.Bool}
		stored[n-1] = Stored{Exists: true, Live: live, Version: version}
	})
	return stored, err
}

// Load returns the values that are really in each key's row and its children, in order.
// A key with no row gets the zero Row.
func (tx *Tx) Load(ctx context.Context, t *Table, keys []row.Key) ([]row.Row, error) {
	rows := make([]row.Row, len(keys))
	for i, p := range t.parts {
		var n int
		var live bool
		values, into := scanTargets(p.columns)
		err := tx.byKey(ctx, t, i, keys, "t._deleted_at IS NULL, "+tx.store.textOf(p.columns), append([]any{&n, &live}, into...), func() {
			r, line := &rows[n-1], readLine(p.target, values)
			if i == 0 {
				r.Key, r.Line, r.Deleted = keys[n-1], line, !live
			} else if live || r.Deleted {
				r.Children = append(r.Children, row.Child{Table: i, Line: line})
			}
		})
		if err != nil {
			return nil, err
		}
	}
	return rows, nil
}

// byKey selects, from one of the tables, the number of the key and then what, for each row that belongs to one of the keys.
func (tx *Tx) byKey(ctx context.Context, t *Table, part int, keys []row.Key, what string, into []any, found func()) error {
	if len(keys) == 0 {
		return nil
	}
	p, d := t.parts[part], tx.store.dialect
	from, args := d.keyList(t.key(), keys)
	query := fmt.Sprintf("SELECT k.n, %s FROM %s %s", what, from, d.joinByKey(p.table, p.columns[:len(t.key())]))
	return tx.store.each(ctx, tx.sql, query, args, into, func() error {
		found()
		return nil
	})
}

func (s *Store) textOf(columns []column) string {
	return list(columns, ", ", func(_ int, c column) string { return s.dialect.asText("t."+quote(c.Name), c.Type) })
}

func scanTargets(columns []column) (values []sql.NullString, into []any) {
	values = make([]sql.NullString, len(columns))
	for i := range values {
		into = append(into, &values[i])
	}
	return values, into
}

// readLine spells stored values as a source's would be spelled.
func readLine(t target, values []sql.NullString) (line row.Line) {
	for i, value := range values {
		if i > 0 {
			line = append(line, '\t')
		}
		var err error
		switch kind := t.columns[i].Type; {
		case !value.Valid:
			line = append(line, row.Null...)
		case kind == row.Binary:
			line = append(line, `\\x`+value.String...)
		case i < t.keys:
			line, err = kind.AppendKey(line, []byte(value.String))
		default:
			line, err = kind.Append(line, []byte(value.String))
		}
		if err != nil { // someone stored what no source would send
			line = row.AppendText(line, value.String)
		}
	}
	return line
}

// Empty reports whether a job's table has no rows.
func (s *Store) Empty(ctx context.Context, t *Table) (empty bool, err error) {
	if t.Missing {
		return true, nil
	}
	err = s.db.GetContext(ctx, &empty, "SELECT NOT EXISTS (SELECT 1 FROM "+t.parts[0].table+")")
	return empty, s.fault(err)
}

// CountLive returns how many of a job's rows are not marked as deleted.
func (s *Store) CountLive(ctx context.Context, t *Table) (live int64, err error) {
	err = s.db.GetContext(ctx, &live, "SELECT count(*) FROM "+t.parts[0].table+" WHERE _deleted_at IS NULL")
	return live, s.fault(err)
}
