package upsert

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/upsert/internal/database"
)

// A rewrite passes each value of a column through a function, a page of rows at a time.
type rewrite struct {
	quotedTable string
	key         []database.Column

	// condition, if set, chooses some rows of the table t.
	condition string

	// The result goes into the column to, which may be the column from.
	from, to database.Column

	// change is not called for nulls.
	change func(row.Cell) (row.Cell, error)
}

// A rewrittenPage is what a rewrite makes of some rows.
type rewrittenPage struct {
	// changed has keys that are each followed by the new value, and cleared those whose value becomes null.
	changed, cleared []row.Key

	// last is the key of the last row, or nil if there was none.
	last *row.Key
}

func (r rewrite) run(ctx context.Context, tx *Tx) error {
	var after *row.Key

	for {
		page, err := r.readPage(ctx, tx, after)
		if err != nil || page.last == nil {
			return err
		}

		if err := r.writePage(ctx, tx, page); err != nil {
			return err
		}

		after = page.last
	}
}

func (r rewrite) readPage(ctx context.Context, tx *Tx, after *row.Key) (rewrittenPage, error) {
	const (
		mostRows  = 1000
		mostBytes = 4 << 20
	)

	reader := tx.store.newLineReader(database.Target{Columns: append(slices.Clone(r.key), r.from), Keys: len(r.key)})

	condition, args := tx.followsKey(r.key, after)
	condition += " AND t." + database.Quote(r.from.Name) + " IS NOT NULL"

	if r.condition != "" {
		condition += " AND " + r.condition
	}

	q := scan{
		query: fmt.Sprintf("SELECT %s FROM %s AS t WHERE %s ORDER BY %s LIMIT %d",
			reader.selected, r.quotedTable, condition, qualifiedNames(r.key), mostRows),
		args: args,
		into: reader.into,
	}

	var (
		page      rewrittenPage
		size      int
		changeErr error
	)

	err := tx.store.each(ctx, tx.inner, q, func() error {
		line := reader.line()
		size += len(line)

		changeErr = r.addTo(&page, line)
		if changeErr != nil || size >= mostBytes {
			return errEnough
		}

		return nil
	})
	if errors.Is(err, errEnough) {
		return page, changeErr
	}

	return page, err
}

// addTo changes the value at the end of a line, and adds the outcome to a page.
func (r rewrite) addTo(page *rewrittenPage, line row.Line) error {
	key := line.Key(len(r.key))
	page.last = &key

	before := line.Cells()[len(r.key)]

	after, err := r.change(before)

	switch {
	case err != nil:
		return fmt.Errorf("the row %q of %s: %w", key.String(), r.quotedTable, err)
	case after.IsNull():
		page.cleared = append(page.cleared, key)
	case r.from != r.to || !bytes.Equal(before, after):
		page.changed = append(page.changed, key+"\t"+row.Key(after))
	}

	return nil
}

func (r rewrite) writePage(ctx context.Context, tx *Tx, page rewrittenPage) error {
	update := func(value string, columns []database.Column, keys []row.Key) error {
		if len(keys) == 0 {
			return nil
		}

		keyList, args := tx.store.syntax.KeyList(columns, keys)

		return tx.exec(ctx, fmt.Sprintf("UPDATE %s AS t SET %s = %s FROM %s WHERE %s",
			r.quotedTable, database.Quote(r.to.Name), value, keyList, database.MatchesKeyList(r.key)), args...)
	}

	if err := update("NULL", r.key, page.cleared); err != nil {
		return err
	}

	return update(fmt.Sprintf("k.k%d", len(r.key)), append(slices.Clone(r.key), r.to), page.changed)
}

// followsKey returns the condition that the row t comes after a key, if there is one, and its arguments.
func (tx *Tx) followsKey(key []database.Column, after *row.Key) (condition string, args []any) {
	if after == nil {
		return "TRUE", nil
	}

	keyList, args := tx.store.syntax.KeyList(key, []row.Key{*after})

	return fmt.Sprintf("(%s) > (SELECT %s FROM %s)", qualifiedNames(key), database.KeyListNames(len(key)), keyList), args
}

// qualifiedNames lists columns of the table t. ORDER BY would take their bare names for the selected text.
func qualifiedNames(columns []database.Column) string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = "t." + database.Quote(column.Name)
	}

	return strings.Join(names, ", ")
}
