package upsert

import (
	"context"
	"fmt"
	"slices"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/upsert/internal/database"
)

// A Table is a job's table and its child tables, as they are once [Tx.Migrate] has run.
type Table struct {
	// DDL lists the statements that Migrate will run.
	DDL []string

	// Missing says that the job's own table does not exist yet.
	Missing bool

	// Refill says why rows that were stored before lack something, if they do.
	Refill string

	// Advice says how the user could improve tables that work as they are.
	Advice []string

	// ChangesColumns says that the layout differs from the one that existing tables were last written by.
	ChangesColumns bool

	// Reshaping is what the job's exclude, mask, rename and types mean for what is stored.
	Reshaping Reshaping

	job string

	// parts has the job's own table first, and then the child tables, as the layout has them.
	parts []part

	// history is nil unless the rows' versions are kept.
	history *history

	// formerChildren has each after its parent.
	formerChildren []formerChild

	// unsaved lists the mappings that Migrate will store.
	unsaved []mapping

	// steps carry out the DDL.
	steps []step

	// hasNewKey says that Migrate will change the key of the job's own table.
	hasNewKey bool
}

// A step is one change to a job's tables.
type step func(context.Context, *Tx) error

// A part is one table. Its Target has the columns of a row's line, without the bookkeeping columns.
type part struct {
	name      string
	isChild   bool
	isHistory bool
	layout    row.Table
	database.Target
}

// Every table has the first two of these columns, and a job's own table has all.
var bookkeeping = []database.Column{
	{Name: "_synced_at", Type: row.Timestamp},
	{Name: "_deleted_at", Type: row.Timestamp},
	{Name: "_stamp", Type: row.Int64},
	{Name: "_ahead", Type: row.Bool},
	{Name: "_hash", Type: row.Int64},
}

// withBookkeeping returns the target with all the columns that Tidemark writes.
func (p part) withBookkeeping() database.Target {
	if p.isHistory {
		return p.Target
	}

	added := bookkeeping
	if p.isChild {
		added = bookkeeping[:2]
	}

	target := p.Target
	target.Columns = slices.Concat(p.Columns, added)

	return target
}

// own returns the job's own table.
func (t *Table) own() part { return t.parts[0] }

// children returns the child tables, each after its parent.
func (t *Table) children() []part { return t.parts[1:] }

// allParts returns the job's tables, and those of its history.
func (t *Table) allParts() []part {
	if t.history == nil {
		return t.parts
	}

	return slices.Concat(t.parts, t.history.parts)
}

// key returns the columns of the job's key.
func (t *Table) key() []database.Column { return t.own().Key() }

// rootKeyOf returns the columns of a part that hold the key of the job's own record.
func (t *Table) rootKeyOf(p part) []database.Column { return p.Columns[:t.own().Keys] }

// Pending reports whether Migrate has anything to do.
func (t *Table) Pending() bool { return len(t.DDL) > 0 || len(t.unsaved) > 0 }

// Migrate makes the changes that Plan found to be needed.
func (tx *Tx) Migrate(ctx context.Context, t *Table) error {
	if err := tx.inner.PrepareDDL(ctx); err != nil {
		return tx.store.explain(err)
	}

	for _, run := range t.steps {
		if err := run(ctx, tx); err != nil {
			return fmt.Errorf("changing the tables: %w", err)
		}
	}

	for _, m := range t.unsaved {
		if err := tx.saveMapping(ctx, m); err != nil {
			return err
		}
	}

	if t.hasNewKey {
		// No record would ever clear a reject that is filed under the old key.
		if err := tx.exec(ctx, "DELETE FROM tidemark_rejects WHERE job = $1", t.job); err != nil {
			return err
		}
	}

	if t.Missing || t.hasNewKey {
		// Tombstones of an earlier table, or key, would keep the table from being loaded in full.
		return tx.exec(ctx, "DELETE FROM tidemark_tombstones WHERE job = $1", t.job)
	}

	return nil
}

// Migrated notes that the transaction in which Migrate ran has committed.
func (t *Table) Migrated() {
	t.DDL = nil
	t.steps = nil
	t.unsaved = nil
	t.hasNewKey = false
	t.Missing = false
}
