// Package upsert is the destination: a job's tables, its state and its lock, in
// PostgreSQL or SQLite.
//
// All writing goes through [Lease.Commit], which stores rows and the job's state
// in one transaction, and only while the lease is the job's newest.
package upsert

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/jmoiron/sqlx"

	"github.com/tidemark-sync/tidemark/internal/row"
)

// A Store is one database. It is safe for concurrent use.
type Store struct {
	db      *sqlx.DB
	dialect dialect

	mu      sync.Mutex
	current bool
}

// A dialect is what PostgreSQL and SQLite do differently.
type dialect interface {
	session
	syntax
	// insert adds lines to a table. With overwrite, a line replaces the row that has its key.
	insert(ctx context.Context, tx *Tx, into target, lines lines, overwrite bool) error
	// refusal returns why the database refused a row for its values, or nil for any other error.
	refusal(err error) error
}

type session interface {
	// connect reaches the database, and reports whether it has Tidemark's state.
	connect(ctx context.Context, db *sqlx.DB) (bool, error)
	// begin starts a transaction that writes for a job or, with no job, one that excludes all others of its kind.
	begin(ctx context.Context, db *sqlx.DB, job string) (*Tx, error)
	// prepareDDL keeps a transaction's DDL from racing another's, and from queueing long behind readers.
	prepareDDL(ctx context.Context, tx *Tx) error
	// skipFlush lets a transaction commit before it is on disk, if the database then still keeps commits in order.
	skipFlush(ctx context.Context, tx *Tx) error
	// lock takes a lock that ends with the process, or fails with ErrBusy.
	lock(ctx context.Context, db *sqlx.DB, name string) (release func(), err error)
	locked(ctx context.Context, db *sqlx.DB, name string) (bool, error)
	// explain adds to an error what to try.
	explain(err error) error
}

type syntax interface {
	typeName(t row.Type) string
	// tableOptions is what follows the columns of a table with the given key.
	tableOptions(key []column) string
	// stateTypes fills in the types that a migration leaves open.
	stateTypes() *strings.Replacer
	// quoteTable quotes a table's name, and returns the statements that make its schema.
	quoteTable(ctx context.Context, db *sqlx.DB, name string) (quoted string, ddl []string, err error)
	// columns lists a table's columns, and none if it does not exist.
	columns(ctx context.Context, db *sqlx.DB, table string) ([]string, error)
	widen(table string, from, to column) []string
	// keyList returns a relation k(k0, k1…, n) of the keys, numbered from 1, and its arguments.
	keyList(key []column, keys []row.Key) (string, []any)
	// joinByKey joins a table, as t, to k by looking each key up.
	joinByKey(table string, key []column) string
	// asText returns an expression that readLine understands.
	asText(name string, t row.Type) string
}

// Open checks a database's address, sqlite:PATH or postgres://…, but does not connect yet.
func Open(address string) (*Store, error) {
	if path, ok := strings.CutPrefix(address, "sqlite:"); ok {
		return openSQLite(path)
	}
	if strings.HasPrefix(address, "postgres://") || strings.HasPrefix(address, "postgresql://") ||
		strings.Contains(address, "host=") || strings.Contains(address, "dbname=") {
		return openPostgres(address)
	}
	return nil, errors.New("database: write it as sqlite:FILE or postgres://USER:PASSWORD@HOST/NAME")
}

// Close closes the connections.
func (s *Store) Close() error { return s.db.Close() }

// Check reaches the database and checks the version of its state. It changes nothing.
func (s *Store) Check(ctx context.Context) error {
	_, err := s.version(ctx)
	return s.fault(err)
}

// A databaseError is any error of the database, with what to try.
type databaseError struct{ error }

func (e databaseError) Error() string { return "database: " + e.error.Error() }
func (e databaseError) Unwrap() error { return e.error }

func (s *Store) fault(err error) error {
	if _, known := errors.AsType[databaseError](err); known || err == nil {
		return err
	}
	return databaseError{s.dialect.explain(err)}
}

// selectAll runs a query on the state, into a slice.
func selectAll[T any](ctx context.Context, s *Store, query string, args ...any) ([]T, error) {
	if err := s.ready(ctx); err != nil {
		return nil, err
	}
	found := []T{}
	err := s.db.SelectContext(ctx, &found, query, args...)
	return found, s.fault(err)
}

// exclusively runs a short transaction on the state, one at a time over all processes.
func (s *Store) exclusively(ctx context.Context, work func(*Tx) error) error {
	if err := s.ready(ctx); err != nil {
		return err
	}
	return s.transact(ctx, "", work)
}

func (s *Store) transact(ctx context.Context, job string, work func(*Tx) error) error {
	tx, err := s.dialect.begin(ctx, s.db, job)
	if err != nil {
		return s.fault(err)
	}
	defer tx.end()
	tx.store, tx.job, tx.now = s, job, instant(time.Now())
	if err := work(tx); err != nil {
		return err
	}
	return s.fault(tx.sql.Commit())
}

// instant spells a time for either database.
func instant(t time.Time) string { return string(row.AppendTimestamp(nil, t)) }

func quote(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

func quoteText(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }

// list formats each item, with its index, and joins the results.
func list[T any](items []T, separator string, format func(int, T) string) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = format(i, item)
	}
	return strings.Join(parts, separator)
}

func names(columns []column) string {
	return list(columns, ", ", func(_ int, c column) string { return quote(c.Name) })
}

// keyMatch is the condition that a table's key equals that of the key list.
func keyMatch(table string, key []column) string {
	return list(key, " AND ", func(i int, c column) string { return fmt.Sprintf("%s.%s = k.k%d", table, quote(c.Name), i) })
}
