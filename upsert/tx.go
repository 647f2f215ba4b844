package upsert

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"iter"
	"net"
	"strings"

	"github.com/jmoiron/sqlx"
)

// A Tx is one transaction.
type Tx struct {
	conn  *sqlx.Conn
	sql   *sqlx.Tx
	after func()
	store *Store
	job   string
	now   string
	// logged says that it has added to a change log.
	logged bool
}

// A target is the columns of a table that lines go into. Its key comes first.
type target struct {
	table   string
	columns []column
	keys    int
}

// lines yields COPY lines, each of which is good only until the next.
type lines = iter.Seq[[]byte]

// idleConnections is how many connections are kept for later.
const idleConnections = 8

// beginTx calls after once the transaction has ended, or could not begin.
func beginTx(ctx context.Context, db *sqlx.DB, after func()) (*Tx, error) {
	for tries := 0; ; tries++ {
		conn, err := db.Connx(ctx)
		if err != nil {
			after()
			return nil, err
		}
		// Work stops on its own context. Were the transaction to have it too, database/sql
		// would roll back from another goroutine, in the middle of a COPY.
		tx, err := conn.BeginTxx(context.WithoutCancel(ctx), nil)
		if err == nil {
			return &Tx{conn: conn, sql: tx, after: after}, nil
		}
		_ = conn.Close() // a broken one is dropped
		// After a restart of the server, each idle connection fails once.
		if !connectionLost(err) || tries == idleConnections {
			after()
			return nil, err
		}
	}
}

func connectionLost(err error) bool {
	return errors.Is(err, driver.ErrBadConn) || errors.Is(err, sql.ErrConnDone) || errors.As(err, new(*net.OpError))
}

// end undoes whatever was not committed. If that fails the connection is gone, which undoes it too.
func (tx *Tx) end() {
	_ = tx.sql.Rollback()
	_ = tx.conn.Close()
	tx.after()
}

func (tx *Tx) exec(ctx context.Context, query string, args ...any) error {
	_, err := tx.change(ctx, query, args...)
	return err
}

// change returns how many rows a statement changed.
func (tx *Tx) change(ctx context.Context, query string, args ...any) (int64, error) {
	result, err := tx.sql.ExecContext(ctx, query, args...)
	if err != nil {
		return 0, tx.store.fault(err)
	}
	changed, _ := result.RowsAffected() // some statements have no count
	return changed, nil
}

func (tx *Tx) get(ctx context.Context, into any, query string, args ...any) error {
	return tx.store.fault(tx.sql.GetContext(ctx, into, query, args...))
}

// each scans every row of a query into the same places, and calls found after each.
func (s *Store) each(ctx context.Context, q sqlx.QueryerContext, query string, args, into []any, found func() error) error {
	rows, err := q.QueryContext(ctx, query, args...)
	if err != nil {
		return s.fault(err)
	}
	defer rows.Close()
	for rows.Next() {
		if err := rows.Scan(into...); err != nil {
			return s.fault(err)
		}
		if err := found(); err != nil {
			return err
		}
	}
	return s.fault(rows.Err())
}

// attempt runs work so that its failure undoes it, and leaves the transaction usable.
func (tx *Tx) attempt(ctx context.Context, work func() error) error {
	if err := tx.exec(ctx, "SAVEPOINT attempt"); err != nil {
		return err
	}
	err := work()
	if err == nil {
		return tx.exec(ctx, "RELEASE attempt")
	}
	if undo := tx.exec(ctx, "ROLLBACK TO attempt; RELEASE attempt"); undo != nil {
		return databaseError{errors.New(strings.TrimPrefix(err.Error(), "database: "))} // no longer a refusal to recover from
	}
	return err
}

func (tx *Tx) insert(ctx context.Context, into target, lines lines, overwrite bool) error {
	return tx.store.fault(tx.store.dialect.insert(ctx, tx, into, lines, overwrite))
}

// conflictClause makes an INSERT replace the row that has its key.
func (t target) conflictClause() string {
	return " ON CONFLICT (" + names(t.columns[:t.keys]) + ") DO UPDATE SET " +
		list(t.columns[t.keys:], ", ", func(_ int, c column) string { return quote(c.Name) + " = excluded." + quote(c.Name) })
}
