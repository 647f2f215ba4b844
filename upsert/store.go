// Package upsert is the destination: a job's tables, its state and its lock, in
// PostgreSQL or SQLite.
//
// All writing of rows goes through [Lease.Commit], which stores them and the job's
// state in one transaction, and only while the lease is the job's newest.
package upsert

import (
	"context"
	"errors"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jmoiron/sqlx"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/upsert/internal/database"
	"github.com/tidemark-sync/tidemark/upsert/internal/postgres"
	"github.com/tidemark-sync/tidemark/upsert/internal/sqlite"
)

// A Store is one database. It is safe for concurrent use.
type Store struct {
	db     database.Database
	pool   *sqlx.DB
	syntax database.Syntax

	limit connectionLimit

	// prunedIn is the minute, counted from 1970, in which old runs were last dropped.
	prunedIn atomic.Int64

	// mu guards migrated, which says that the state has been found or made up to date.
	mu       sync.Mutex
	migrated bool
}

// Open checks a database's address, sqlite:PATH or postgres://…, but does not connect yet.
func Open(address string) (*Store, error) {
	db, err := openDatabase(address)
	if err != nil {
		return nil, &database.Error{Err: err}
	}

	return &Store{db: db, pool: db.Pool(), syntax: db.Syntax()}, nil
}

func openDatabase(address string) (database.Database, error) {
	if path, ok := strings.CutPrefix(address, "sqlite:"); ok {
		return sqlite.Open(path)
	}

	if postgres.IsAddress(address) {
		return postgres.Open(address)
	}

	return nil, errors.New("write it as sqlite:FILE or postgres://USER:PASSWORD@HOST/NAME")
}

// Close closes the connections.
func (s *Store) Close() error { return s.pool.Close() }

// Check reaches the database and checks the version of its state. It changes nothing.
func (s *Store) Check(ctx context.Context) error {
	_, err := s.version(ctx)
	return err
}

// explain turns an error of the driver into a *database.Error. It leaves nil, and an explained error, as they are.
func (s *Store) explain(err error) error {
	_, explained := errors.AsType[*database.Error](err)
	if err == nil || explained {
		return err
	}

	return s.db.Explain(err)
}

func isRefusal(err error) bool { return refusalOf(err) != nil }

// refusalOf returns why the database refused a row for its values, and nil for any other error.
func refusalOf(err error) error {
	if explained, ok := errors.AsType[*database.Error](err); ok {
		return explained.Refusal
	}

	return nil
}

// storable returns text as a database that is not in UTF-8 can hold it. In JSON, it means the same.
func (s *Store) storable(ctx context.Context, text string) (string, error) {
	text, err := s.db.Storable(ctx, text)
	return text, s.explain(err)
}

// storableOrNil is storable for text that is optional.
func (s *Store) storableOrNil(ctx context.Context, text *string) (*string, error) {
	if text == nil {
		return nil, nil
	}

	storable, err := s.storable(ctx, *text)

	return &storable, err
}

// get runs a query of one row, outside a transaction.
func (s *Store) get(ctx context.Context, into any, query string, args ...any) error {
	return s.explain(s.pool.GetContext(ctx, into, query, args...))
}

// selectAll runs a query on the state, and returns its rows.
func selectAll[T any](ctx context.Context, s *Store, query string, args ...any) ([]T, error) {
	if err := s.ensureState(ctx); err != nil {
		return nil, err
	}

	found := []T{}
	err := s.pool.SelectContext(ctx, &found, query, args...)

	return found, s.explain(err)
}

// A scan is a query whose rows are read one by one, each into the same places.
type scan struct {
	query string
	args  []any
	into  []any
}

// each runs a scan, and calls found after each row.
func (s *Store) each(ctx context.Context, on sqlx.QueryerContext, q scan, found func() error) error {
	rows, err := on.QueryContext(ctx, q.query, q.args...)
	if err != nil {
		return s.explain(err)
	}
	defer rows.Close()

	for rows.Next() {
		if err := rows.Scan(q.into...); err != nil {
			return s.explain(err)
		}

		if err := found(); err != nil {
			return err
		}
	}

	return s.explain(rows.Err())
}

// exclusively runs a short transaction on the shared state, one at a time over all processes.
func (s *Store) exclusively(ctx context.Context, work func(*Tx) error) error {
	if err := s.ensureState(ctx); err != nil {
		return err
	}

	return s.transact(ctx, "", work)
}

// transact runs work in a transaction of a job, and commits it unless work fails.
func (s *Store) transact(ctx context.Context, job string, work func(*Tx) error) error {
	inner, err := s.db.Begin(ctx, job)
	if err != nil {
		return s.explain(err)
	}
	defer inner.End()

	if err := work(s.newTx(inner, job)); err != nil {
		return err
	}

	return s.explain(inner.Commit())
}

// instant spells a time for either database.
func instant(t time.Time) string { return string(row.AppendTimestamp(nil, t)) }

// nullUnless returns a value for SQL, which is null unless the condition holds.
func nullUnless[T any](condition bool, value T) *T {
	if !condition {
		return nil
	}

	return &value
}
