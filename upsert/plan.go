package upsert

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/tidemark-sync/tidemark/internal/row"
)

// A Table is a job's table and its children, as they are once [Tx.Migrate] has run.
type Table struct {
	// DDL lists the statements that Migrate will run.
	DDL []string
	// Missing says that the job's own table does not exist yet.
	Missing bool
	// Refill says why rows that were stored before lack something, if they do.
	Refill string

	job    string
	layout row.Layout
	parts  []part
	// seen is where a full read notes its keys.
	seen target
	// unsaved lists the mappings that Migrate will store.
	unsaved []mapping
}

// A part is one table, with its columns in the order of its lines.
type part struct {
	name string
	target
}

// A column is a row.Column that has been given its name for good.
type column struct {
	Path string   `json:"path"`
	Name string   `json:"name"`
	Type row.Type `json:"type"`
	// Retired marks the column of a property that is no longer read.
	Retired bool `json:"retired,omitempty"`
}

// A mapping is a row of tidemark_tables.
type mapping struct {
	Name    string `db:"name"`
	Job     string `db:"job"`
	Root    string `db:"root"`
	Path    string `db:"path"`
	Keys    int    `db:"key_columns"`
	Columns string `db:"columns"`
}

// Every table has the first two of these columns, and a job's own table has all.
var bookkeeping = []column{
	{Name: "_synced_at", Type: row.Timestamp}, {Name: "_deleted_at", Type: row.Timestamp},
	{Name: "_stamp", Type: row.Int64}, {Name: "_ahead", Type: row.Bool}, {Name: "_hash", Type: row.Int64},
}

func bookkeepingOf(path string) []column {
	if path == "" {
		return bookkeeping
	}
	return bookkeeping[:2]
}

// Pending reports whether Migrate has anything to do.
func (t *Table) Pending() bool { return len(t.DDL)+len(t.unsaved) > 0 }

// Plan compares a layout with the database, and works out how to make them agree. It changes nothing.
func (s *Store) Plan(ctx context.Context, job, name string, layout row.Layout) (*Table, error) {
	p := planner{Store: s, Table: &Table{job: job, layout: layout}}
	p.root = freeTableName(name, name, func(string) bool { return false })
	version, err := s.version(ctx)
	if err == nil && version > 0 {
		err = s.db.SelectContext(ctx, &p.known, "SELECT * FROM tidemark_tables")
		err = cmp.Or(err, s.db.GetContext(ctx, &p.hasRejects, "SELECT EXISTS (SELECT 1 FROM tidemark_rejects WHERE job = $1)", job))
	}
	if err != nil {
		return nil, s.fault(err)
	}
	for _, table := range layout {
		if err := p.plan(ctx, table); err != nil {
			return nil, err
		}
	}
	return p.Table, p.planSeen(ctx)
}

type planner struct {
	*Store
	*Table
	root  string
	known []mapping
	// rekeyed says that the columns of the job's key are new, or of a new type.
	rekeyed    bool
	hasRejects bool
}

// find returns a table's stored mapping, or a new one.
func (p *planner) find(path string) mapping {
	for _, m := range p.known {
		if path == "" && m.Name == p.root || path != "" && m.Job == p.job && m.Root == p.root && m.Path == path {
			return m
		}
	}
	m := mapping{Name: p.root, Job: p.job, Root: p.root, Path: path}
	if path != "" {
		m.Name = freeTableName(p.root+"_"+row.SnakeCase(path), path, func(name string) bool {
			return slices.ContainsFunc(slices.Concat(p.known, p.unsaved), func(m mapping) bool { return m.Name == name })
		})
	}
	return m
}

func (p *planner) plan(ctx context.Context, table row.Table) error {
	stored := p.find(table.Path)
	quoted, schemaDDL, err := p.dialect.quoteTable(ctx, p.db, stored.Name)
	if err != nil {
		return p.fault(err)
	}
	actual, err := p.dialect.columns(ctx, p.db, quoted)
	if err != nil {
		return p.fault(err)
	}
	a := alteration{planner: p, part: part{stored.Name, target{table: quoted, keys: table.Keys}}, actual: actual}
	switch {
	case len(actual) == 0:
		p.DDL = append(p.DDL, schemaDDL...)
		a.create(table)
	case stored.Columns == "" || !slices.Contains(actual, "_synced_at"):
		return fmt.Errorf("the table %s exists, and Tidemark did not make it; rename it, or set the job's table to another name", quoted)
	case stored.Job != p.job || stored.Path != table.Path:
		return fmt.Errorf("the table %s belongs to the job %q; give that name back to this job, or set its table to another name", quoted, stored.Job)
	default:
		if err := a.alter(table, stored); err != nil {
			return err
		}
	}
	columns, err := json.Marshal(slices.Concat(a.columns, a.retired))
	if now := (mapping{stored.Name, p.job, p.root, table.Path, table.Keys, string(columns)}); now != stored {
		p.unsaved = append(p.unsaved, now)
	}
	p.parts = append(p.parts, a.part)
	return err
}

func (p *planner) planSeen(ctx context.Context) error {
	p.seen = target{table: quote("tidemark_seen_" + digest(p.root)[:12]), columns: []column{{Name: "run_id", Type: row.Int64}}}
	for i, c := range p.key() {
		p.seen.columns = append(p.seen.columns, column{Name: fmt.Sprintf("k%d", i), Type: c.Type})
	}
	actual, err := p.dialect.columns(ctx, p.db, p.seen.table)
	if len(actual) > 0 && !p.rekeyed {
		return nil
	}
	if len(actual) > 0 {
		p.DDL = append(p.DDL, "DROP TABLE "+p.seen.table)
	} else {
		p.refill("its notes of a full read were dropped")
	}
	p.DDL = append(p.DDL, fmt.Sprintf("CREATE TABLE %s (%s)", p.seen.table, list(p.seen.columns, ", ", p.declare)))
	return p.fault(err)
}

func (p *planner) declare(_ int, c column) string {
	return quote(c.Name) + " " + p.dialect.typeName(c.Type)
}

func (p *planner) refill(reason string) {
	if p.Refill == "" {
		p.Refill = reason
	}
}

func (t *Table) key() []column { return t.parts[0].columns[:t.parts[0].keys] }

// Migrate makes the changes that Plan found to be needed.
func (tx *Tx) Migrate(ctx context.Context, t *Table) error {
	if err := tx.store.dialect.prepareDDL(ctx, tx); err != nil {
		return tx.store.fault(err)
	}
	for _, statement := range t.DDL {
		if err := tx.exec(ctx, statement); err != nil {
			return fmt.Errorf("changing the tables: %w", err)
		}
	}
	for _, m := range t.unsaved {
		err := tx.exec(ctx, `INSERT INTO tidemark_tables VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT (name) DO UPDATE SET job = excluded.job,
			root = excluded.root, path = excluded.path, key_columns = excluded.key_columns, columns = excluded.columns`,
			m.Name, m.Job, m.Root, m.Path, m.Keys, m.Columns)
		if err != nil {
			return err
		}
	}
	if t.Missing {
		return tx.exec(ctx, "DELETE FROM tidemark_tombstones WHERE job = $1", t.job)
	}
	return nil
}

// Migrated notes that the transaction in which Migrate ran has committed.
func (t *Table) Migrated() { t.DDL, t.unsaved, t.Missing = nil, nil, false }
