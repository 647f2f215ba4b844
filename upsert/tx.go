package upsert

import (
	"context"
	"errors"
	"time"

	"github.com/jmoiron/sqlx"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/upsert/internal/database"
)

// A Tx is one transaction.
type Tx struct {
	inner database.Tx
	store *Store
	job   string

	// now is began as a cell.
	began time.Time
	now   string

	// mustLast says that it has added to a change log, or changed the outbox.
	mustLast bool
}

func (s *Store) newTx(inner database.Tx, job string) *Tx {
	began := time.Now()

	return &Tx{inner: inner, store: s, job: job, began: began, now: instant(began)}
}

func (tx *Tx) exec(ctx context.Context, query string, args ...any) error {
	_, err := tx.execCounting(ctx, query, args...)
	return err
}

// execCounting returns how many rows a statement changed.
func (tx *Tx) execCounting(ctx context.Context, query string, args ...any) (int64, error) {
	result, err := tx.inner.ExecContext(ctx, query, args...)
	if err != nil {
		return 0, tx.store.explain(err)
	}

	changed, _ := result.RowsAffected() // some statements have no count

	return changed, nil
}

// get runs a query of one row.
func (tx *Tx) get(ctx context.Context, into any, query string, args ...any) error {
	return tx.store.explain(sqlx.GetContext(ctx, tx.inner, into, query, args...))
}

// selectAll runs a query, and fills the slice that into points to.
func (tx *Tx) selectAll(ctx context.Context, into any, query string, args ...any) error {
	return tx.store.explain(sqlx.SelectContext(ctx, tx.inner, into, query, args...))
}

// each runs a scan, and calls found after each row.
func (tx *Tx) each(ctx context.Context, q scan, found func()) error {
	return tx.store.each(ctx, tx.inner, q, func() error {
		found()
		return nil
	})
}

func (tx *Tx) insert(ctx context.Context, into database.Target, lines database.Lines) error {
	return tx.store.explain(tx.inner.Insert(ctx, into, lines))
}

func (tx *Tx) upsert(ctx context.Context, into database.Target, lines database.Lines) error {
	return tx.store.explain(tx.inner.Upsert(ctx, into, lines))
}

// attempt runs work so that its failure undoes it, and leaves the transaction usable.
// Constraints that can wait are checked at its end. At the commit, they would fail every row.
func (tx *Tx) attempt(ctx context.Context, work func() error) error {
	deferChecks, runChecks := tx.store.syntax.DeferChecks()

	if err := tx.exec(ctx, deferChecks+"SAVEPOINT attempt"); err != nil {
		return err
	}

	workErr := work()
	if workErr == nil {
		workErr = tx.exec(ctx, runChecks+"RELEASE attempt")
	}

	if workErr == nil {
		return nil
	}

	undoErr := tx.exec(ctx, "ROLLBACK TO attempt; RELEASE attempt")
	if explained, ok := errors.AsType[*database.Error](workErr); ok && undoErr != nil {
		// The transaction is lost, so this is no longer a refusal that the caller could get past.
		return &database.Error{Err: explained.Err}
	}

	return workErr
}

// jobTarget describes a state table whose first two columns, the job and one more, are its key.
// Every cell goes in as text, which both databases convert to the column's type.
func jobTarget(table string, columnsAfterJob ...string) database.Target {
	target := database.Target{Quoted: table, Keys: 2, Columns: []database.Column{{Name: "job"}}}
	for _, name := range columnsAfterJob {
		target.Columns = append(target.Columns, database.Column{Name: name})
	}

	return target
}

// jobLine returns a line for a jobTarget. A nil value is null.
func (tx *Tx) jobLine(valuesAfterJob ...*string) []byte {
	line := row.AppendText(nil, tx.job)

	for _, value := range valuesAfterJob {
		line = append(line, '\t')

		if value == nil {
			line = append(line, row.Null...)
		} else {
			line = row.AppendText(line, *value)
		}
	}

	return line
}

// digestList returns a key list of some keys' digests, and its arguments, with the job as $2.
// State tables hold digests because a key can be too long for an index.
func (tx *Tx) digestList(keys []row.Key) (relation string, args []any) {
	digests := make([]row.Key, len(keys))
	for i, key := range keys {
		digests[i] = row.Key(database.Digest(string(key)))
	}

	relation, args = tx.store.syntax.KeyList([]database.Column{{Type: row.Text}}, digests)

	return relation, append(args, tx.job)
}
