package upsert

import (
	"context"
	"database/sql"
	"fmt"
	"strings"

	"github.com/jmoiron/sqlx"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/upsert/internal/database"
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
	var (
		live        bool
		stamp, hash sql.NullInt64
		ahead       sql.NullBool
	)

	lookup := keyLookup{
		table:    t.own().Quoted,
		key:      t.key(),
		selected: "t._deleted_at IS NULL, t._stamp, t._ahead, t._hash",
		into:     []any{&live, &stamp, &ahead, &hash},
	}

	stored := make([]Stored, len(keys))

	err := tx.lookUp(ctx, lookup, keys, func(i int) {
		version := watermark.Version{Stamp: stampOf(stamp), Hash: hash.Int64, Ahead: ahead.Bool}
		stored[i] = Stored{Exists: true, Live: live, Version: version}
	})

	return stored, err
}

func stampOf(value sql.NullInt64) watermark.Stamp {
	return watermark.Stamp{Value: value.Int64, Valid: value.Valid}
}

// Load returns the values that are really in each key's row and its children, in order.
// A key with no row gets the zero Row.
func (tx *Tx) Load(ctx context.Context, t *Table, keys []row.Key) ([]row.Row, error) {
	rows := make([]row.Row, len(keys))

	for index, p := range t.parts {
		var live bool

		reader := tx.store.newLineReader(p.Target)
		lookup := keyLookup{
			table:    p.Quoted,
			key:      t.rootKeyOf(p),
			selected: "t._deleted_at IS NULL, " + reader.selected,
			into:     append([]any{&live}, reader.into...),
		}

		err := tx.lookUp(ctx, lookup, keys, func(i int) {
			switch {
			case !p.isChild:
				rows[i] = row.Row{Key: keys[i], Line: reader.line(), Deleted: !live}
			case live || rows[i].Deleted:
				rows[i].Children = append(rows[i].Children, row.Child{Table: index, Line: reader.line()})
			}
		})
		if err != nil {
			return nil, err
		}
	}

	return rows, nil
}

// A keyLookup selects from the rows of a table that have one of some keys.
type keyLookup struct {
	// With no table, selected has subqueries on the list of keys, and every key gets a row.
	table string
	key   []database.Column

	// selected lists expressions on the table t, and into has a place for each.
	selected string
	into     []any
}

// lookUp runs a lookup, and calls found after each row with the index of its key.
func (tx *Tx) lookUp(ctx context.Context, lookup keyLookup, keys []row.Key, found func(i int)) error {
	return tx.store.lookUp(ctx, tx.inner, lookup, keys, found)
}

func (s *Store) lookUp(
	ctx context.Context, on sqlx.QueryerContext, lookup keyLookup, keys []row.Key, found func(i int),
) error {
	// A key with a character that the database lacks has no row, and would fail the query.
	asked := make([]row.Key, 0, len(keys))
	indexes := make([]int, 0, len(keys))

	for i, key := range keys {
		storable, err := s.storable(ctx, string(key))
		if err != nil {
			return err
		}

		if storable == string(key) {
			asked = append(asked, key)
			indexes = append(indexes, i)
		}
	}

	if len(asked) == 0 {
		return nil
	}

	from, args := s.syntax.KeyList(lookup.key, asked)
	if lookup.table != "" {
		from += " " + s.syntax.JoinByKey(lookup.table, lookup.key)
	}

	var number int

	q := scan{
		query: fmt.Sprintf("SELECT k.n, %s FROM %s", lookup.selected, from),
		args:  args,
		into:  append([]any{&number}, lookup.into...),
	}

	return s.each(ctx, on, q, func() error {
		found(indexes[number-1])
		return nil
	})
}

// A lineReader turns stored values back into lines, spelled as a source's would be.
type lineReader struct {
	target database.Target

	// selected lists the target's columns of the table t as text, and into has the places in values for them.
	selected string
	into     []any
	values   []sql.NullString
}

func (s *Store) newLineReader(target database.Target) *lineReader {
	r := &lineReader{target: target, values: make([]sql.NullString, len(target.Columns))}

	var expressions []string

	for i, column := range target.Columns {
		expressions = append(expressions, s.syntax.AsText("t."+database.Quote(column.Name), column.Type))
		r.into = append(r.into, &r.values[i])
	}

	r.selected = strings.Join(expressions, ", ")

	return r
}

// line returns the values that were last scanned.
func (r *lineReader) line() row.Line { return r.appendLine(nil) }

func (r *lineReader) appendLine(line row.Line) row.Line {
	for i, value := range r.values {
		if i > 0 {
			line = append(line, '\t')
		}

		line = appendStored(line, r.target.Columns[i].Type, i < r.target.Keys, value)
	}

	return line
}

func appendStored(line row.Line, t row.Type, isKey bool, value sql.NullString) row.Line {
	var err error

	switch {
	case !value.Valid:
		return append(line, row.Null...)
	case t == row.Binary:
		return append(line, `\\x`+value.String...)
	case t == row.Text:
		return row.AppendText(line, value.String)
	case isKey:
		line, err = t.AppendKey(line, []byte(value.String))
	default:
		line, err = t.Append(line, []byte(value.String))
	}

	if err != nil {
		// Someone stored what no source would send.
		return row.AppendText(line, value.String)
	}

	return line
}

// Empty reports whether a job's table has no rows.
func (s *Store) Empty(ctx context.Context, t *Table) (empty bool, err error) {
	if t.Missing {
		return true, nil
	}

	// Only a transaction gives up on a table that someone else has locked.
	err = s.transact(ctx, t.job, func(tx *Tx) error {
		return tx.get(ctx, &empty, "SELECT NOT EXISTS (SELECT 1 FROM "+t.own().Quoted+")")
	})

	return empty, err
}

// HasValue reports whether any live row has a value in a column, which must exist.
func (s *Store) HasValue(ctx context.Context, t *Table, at row.Place) (has bool, err error) {
	part := t.parts[at.Table]
	query := "SELECT EXISTS (SELECT 1 FROM " + part.Quoted +
		" WHERE _deleted_at IS NULL AND " + database.Quote(part.Columns[at.Column].Name) + " IS NOT NULL)"

	err = s.transact(ctx, t.job, func(tx *Tx) error { return tx.get(ctx, &has, query) })

	return has, err
}

// CountLive returns how many of a job's rows are not marked as deleted.
func (s *Store) CountLive(ctx context.Context, t *Table) (live int64, err error) {
	err = s.get(ctx, &live, "SELECT count(*) FROM "+t.own().Quoted+" WHERE _deleted_at IS NULL")
	return live, err
}
