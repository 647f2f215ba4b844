package upsert

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/tidemark-sync/tidemark/upsert/internal/database"
)

// longestRehearsal bounds how long DDL that rewrites a large table keeps others from it.
const longestRehearsal = 5 * time.Second

// jobStateTables are the state tables that a run writes. Each has the column job.
var jobStateTables = []string{
	"tidemark_jobs", "tidemark_tables", "tidemark_runs", "tidemark_rejects",
	"tidemark_seen", "tidemark_tombstones", "tidemark_changes", "tidemark_run_notes", "tidemark_outbox",
}

// Rehearse finds out whether the database would let a run make its state and its tables, and write
// to them. hardDeletes says that the run may remove rows of the job's own table.
//
// It works in a transaction that it undoes. It stops, with no error, at a step that
// takes long or waits for another session, since that says nothing against a later run.
func (s *Store) Rehearse(ctx context.Context, t *Table, hardDeletes bool) error {
	if err := s.checkLimits(t); err != nil {
		return err
	}

	version, err := s.version(ctx)
	if err != nil {
		return err
	}

	briefly, cancel := context.WithTimeout(ctx, longestRehearsal)
	defer cancel()

	err = s.rehearse(briefly, t, version, hardDeletes)

	tookLong := briefly.Err() != nil && ctx.Err() == nil
	if tookLong || isContended(err) {
		return nil
	}

	return err
}

// checkLimits spares tables that get nothing new, which have shown that their rows fit.
func (s *Store) checkLimits(t *Table) error {
	if t.Refill == "" {
		return nil
	}

	for _, p := range t.allParts() {
		if err := s.syntax.CheckLimits(p.withBookkeeping()); err != nil {
			return &database.Error{Err: err}
		}
	}

	return nil
}

// isContended reports whether an error says only that another session was in the way.
func isContended(err error) bool {
	explained, ok := errors.AsType[*database.Error](err)
	return ok && explained.Contended
}

func (s *Store) rehearse(ctx context.Context, t *Table, version int, hardDeletes bool) error {
	inner, err := s.db.BeginRehearsal(ctx)
	if err != nil {
		return s.explain(err)
	}
	defer inner.End()

	tx := s.newTx(inner, t.job)

	if version < len(migrations) {
		if err := tx.migrateState(ctx); err != nil {
			return err
		}
	}

	if err := tx.rehearseStateWrites(ctx); err != nil {
		return fmt.Errorf("writing the state: %w", err)
	}

	if t.Pending() {
		if err := tx.Migrate(ctx, t); err != nil {
			return err
		}
	}

	for _, p := range t.allParts() {
		if err := tx.rehearseWrites(ctx, p, p.isChild || hardDeletes); err != nil {
			return fmt.Errorf("writing to %s: %w", p.Quoted, err)
		}
	}

	return nil
}

func (tx *Tx) rehearseStateWrites(ctx context.Context) error {
	const writes = `INSERT INTO %[1]s SELECT * FROM %[1]s WHERE false;
		UPDATE %[1]s SET job = job WHERE false;
		DELETE FROM %[1]s WHERE false`

	for _, table := range jobStateTables {
		if err := tx.exec(ctx, fmt.Sprintf(writes, table)); err != nil {
			return err
		}
	}

	return nil
}

// rehearseWrites writes no rows to a table, in each of the ways in which a run writes some.
func (tx *Tx) rehearseWrites(ctx context.Context, p part, removesRows bool) error {
	noLines := func(func([]byte) bool) {}

	if err := tx.insert(ctx, p.withBookkeeping(), noLines); err != nil {
		return err
	}

	if err := tx.upsert(ctx, p.withBookkeeping(), noLines); err != nil || !removesRows {
		return err
	}

	return tx.exec(ctx, "DELETE FROM "+p.Quoted+" WHERE false")
}
