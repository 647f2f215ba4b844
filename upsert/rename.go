package upsert

import (
	"context"
	"fmt"
	"slices"
)

// This file renames and forgets jobs.

// A stateTable is a state table that has the column job.
type stateTable struct {
	name string

	// merges says that a rename keeps the rows that the new name already has.
	merges bool
}

// stateTablesOfJobs must list them all, which a test checks.
var stateTablesOfJobs = []stateTable{
	{name: "tidemark_jobs"},
	{name: "tidemark_tables"},
	{name: "tidemark_runs", merges: true},
	{name: "tidemark_run_notes", merges: true},
	{name: "tidemark_pauses"},
	{name: "tidemark_outbox", merges: true},
	{name: "tidemark_rejects"},
	{name: "tidemark_tombstones"},
	{name: "tidemark_ticks"},
	{name: "tidemark_changes"},
	{name: "tidemark_readers"},
	{name: "tidemark_seen"},
	{name: "tidemark_alerts", merges: true},
	{name: "tidemark_notices", merges: true},
}

// HoldJobs keeps jobs from being run or compacted until release is called. It fails with ErrBusy if one is.
func (s *Store) HoldJobs(ctx context.Context, jobs ...string) (release func(), err error) {
	var held []func()

	release = func() {
		for _, releaseOne := range held {
			releaseOne()
		}
	}

	for _, job := range jobs {
		for _, name := range []string{job, compactionLock(job)} {
			releaseOne, err := s.lock(ctx, name)
			if err != nil {
				release()
				return nil, err
			}

			held = append(held, releaseOne)
		}
	}

	return release, nil
}

func compactionLock(job string) string { return "compacting\x00" + job }

// TablesOf lists the tables that a job has made and that are still there, each before its children.
func (s *Store) TablesOf(ctx context.Context, job string) ([]string, error) {
	mappings, err := selectAll[mapping](ctx, s,
		"SELECT * FROM tidemark_tables WHERE job = $1 ORDER BY root LIKE '@%', root, length(path), name", job)
	if err != nil {
		return nil, err
	}

	tables := []string{}

	for _, m := range mappings {
		actual, err := s.db.Inspect(ctx, m.Name)
		if err != nil {
			return nil, s.explain(err)
		}

		// A table without this column is one that somebody has put in the place of the job's.
		if slices.Contains(actual.Columns, markerOf(m.isHistory())) {
			tables = append(tables, m.Name)
		}
	}

	return tables, nil
}

// RenameJob gives all that is stored of a job to another name, with a new state, in one
// transaction. It replaces what that name had. The caller must hold both jobs.
func (s *Store) RenameJob(ctx context.Context, from, to, state string) error {
	return s.exclusively(ctx, func(tx *Tx) error {
		// No lease that was ever taken under either name may commit.
		const raiseFence = `UPDATE tidemark_jobs
			SET state = $3, leases = 1 + (SELECT max(leases) FROM tidemark_jobs WHERE job IN ($1, $2))
			WHERE job = $1`
		if err := tx.exec(ctx, raiseFence, from, to, state); err != nil {
			return err
		}

		const dropDoubleAlerts = `DELETE FROM tidemark_alerts
			WHERE job = $1 AND receiver IN (SELECT receiver FROM tidemark_alerts WHERE job = $2)`
		if err := tx.exec(ctx, dropDoubleAlerts, from, to); err != nil {
			return err
		}

		for _, table := range stateTablesOfJobs {
			if !table.merges {
				if err := tx.exec(ctx, "DELETE FROM "+table.name+" WHERE job = $1", to); err != nil {
					return err
				}
			}

			if err := tx.exec(ctx, "UPDATE "+table.name+" SET job = $2 WHERE job = $1", from, to); err != nil {
				return err
			}
		}

		return nil
	})
}

// ForgetJob removes all that the state has of a job, and drops the given ones
// of [Store.TablesOf], in one transaction. The caller must hold the job.
func (s *Store) ForgetJob(ctx context.Context, job string, drop []string) error {
	var drops []string

	for _, name := range slices.Backward(drop) {
		actual, err := s.db.Inspect(ctx, name)
		if err != nil {
			return s.explain(err)
		}

		drops = append(drops, "DROP TABLE "+actual.Quoted)
	}

	return s.exclusively(ctx, func(tx *Tx) error {
		const forgetRequests = "DELETE FROM tidemark_requests WHERE run_id IN (SELECT id FROM tidemark_runs WHERE job = $1)"
		if err := tx.exec(ctx, forgetRequests, job); err != nil {
			return err
		}

		for _, table := range stateTablesOfJobs {
			if err := tx.exec(ctx, "DELETE FROM "+table.name+" WHERE job = $1", job); err != nil {
				return err
			}
		}

		return tx.dropTables(ctx, drops)
	})
}

func (tx *Tx) dropTables(ctx context.Context, statements []string) error {
	if len(statements) == 0 {
		return nil
	}

	if err := tx.inner.PrepareDDL(ctx); err != nil {
		return tx.store.explain(err)
	}

	for _, statement := range statements {
		if err := tx.exec(ctx, statement); err != nil {
			return fmt.Errorf("%s: %w", statement, err)
		}
	}

	return nil
}
