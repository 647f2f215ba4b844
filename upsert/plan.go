package upsert

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/upsert/internal/database"
	"github.com/tidemark-sync/tidemark/watermark"
)

// Plan compares a layout with the database, and works out how to make them agree. It changes nothing.
func (s *Store) Plan(ctx context.Context, job, name string, layout row.Layout) (*Table, error) {
	return s.plan(ctx, &Table{job: job}, name, layout)
}

// PlanWithHistory is Plan for tables whose rows' versions are kept too.
// Those begin at their stamps, if these are times.
func (s *Store) PlanWithHistory(
	ctx context.Context, job, name string, layout row.Layout, stamps watermark.Kind,
) (*Table, error) {
	return s.plan(ctx, &Table{job: job, history: &history{stampsAreTimes: stamps == watermark.Time}}, name, layout)
}

func (s *Store) plan(ctx context.Context, table *Table, name string, layout row.Layout) (*Table, error) {
	p := &planner{store: s, table: table, root: rootName(name)}

	if err := p.loadState(ctx, layout); err != nil {
		return nil, err
	}

	for _, wanted := range layout {
		if err := p.planPart(ctx, wanted); err != nil {
			return nil, err
		}
	}

	if err := p.loadFormerChildren(ctx, layout); err != nil {
		return nil, err
	}

	p.planOrphans()
	p.planKeyChanges()

	if err := p.planHistory(ctx); err != nil {
		return nil, err
	}

	if err := p.planReshaping(ctx, layout[0].Privacy); err != nil {
		return nil, err
	}

	// Only now are the tables' values as private as they must be.
	for i, versions := range p.histories {
		versions.fillOpenVersions(p.alterations[i])
	}

	return p.table, nil
}

// A planner fills in a Table.
type planner struct {
	store *Store
	table *Table

	// root is the name of the job's own table.
	root string

	// stored has the mappings of the job and of its own table. If a table needs a name, it has those of all jobs.
	stored     []mapping
	hasRejects bool

	// alterations has one for each table that has been planned, and former one for each former child.
	alterations, former []*alteration

	// histories has one for each of alterations, if the job keeps a history. setAside has those that get new names.
	histories []*alteration
	setAside  []*jobTable
}

func (p *planner) loadState(ctx context.Context, layout row.Layout) error {
	version, err := p.store.recheckVersion(ctx)
	if err != nil || version == 0 {
		return err
	}

	if err := p.loadMappings(ctx, "WHERE job = $1 OR name = $2", p.table.job, p.root); err != nil {
		return err
	}

	needsName := func(t row.Table) bool {
		isNewChild := t.Path != "" && p.mappingFor(t.Path).Columns == ""
		hasNewHistory := p.table.history != nil && p.historyMappingFor(t.Path, "").Columns == ""

		return isNewChild || hasNewHistory
	}

	if slices.ContainsFunc(layout, needsName) {
		if err := p.loadMappings(ctx, ""); err != nil {
			return err
		}
	}

	return p.store.get(ctx, &p.hasRejects, hasRejectsQuery, p.table.job)
}

func (p *planner) loadMappings(ctx context.Context, where string, args ...any) error {
	// A check plans on a state that it has not migrated, which has fewer columns.
	var found []mapping
	if err := p.store.pool.SelectContext(ctx, &found, "SELECT * FROM tidemark_tables "+where, args...); err != nil {
		return p.store.explain(err)
	}

	// With an ORDER BY, SQLite would read the whole table in the order of its key.
	slices.SortFunc(found, func(a, b mapping) int { return strings.Compare(a.Name, b.Name) })
	p.stored = found

	return nil
}

// planPart plans the job's own table, or one of its child tables.
func (p *planner) planPart(ctx context.Context, wanted row.Table) error {
	a, err := p.inspect(ctx, wanted, p.mappingFor(wanted.Path))
	if err != nil {
		return err
	}

	if err := a.plan(ctx); err != nil {
		return err
	}

	if !a.actual.Exists() && wanted.Path == "" {
		p.table.Missing = true
	}

	a.adviseOnDecimals()

	p.alterations = append(p.alterations, a)
	p.table.parts = append(p.table.parts, a.part())

	return nil
}

// inspect begins the alteration of a table.
func (p *planner) inspect(ctx context.Context, wanted row.Table, stored mapping) (*alteration, error) {
	actual, err := p.store.db.Inspect(ctx, stored.Name)
	if err != nil {
		return nil, p.store.explain(err)
	}

	return &alteration{planner: p, wanted: wanted, stored: stored, actual: actual}, nil
}

// plan plans the table's statements, and the mapping that it has after them.
func (a *alteration) plan(ctx context.Context) error {
	if err := a.createOrAlter(); err != nil {
		return err
	}

	if err := a.noteShapes(); err != nil {
		return err
	}

	if a.stored.Todo == todoRefill {
		a.needsRefill("its notes of a full read were dropped")
	}

	for i := range a.key() {
		a.columns[i].Chosen = a.wanted.KeyIsChosen
	}

	commentDigest, err := a.planComments(ctx)
	if err != nil {
		return err
	}

	columns, err := json.Marshal(a.allColumns())
	if err != nil {
		return err
	}

	p := a.planner
	planned := mapping{
		Name:          a.stored.Name,
		Job:           p.table.job,
		Root:          p.root,
		Path:          a.wanted.Path,
		Keys:          a.wanted.Keys,
		Columns:       string(columns),
		CommentDigest: commentDigest,
	}

	if a.isHistory() {
		planned.Root = a.stored.Root
		planned.Todo = a.stored.Todo
	} else if a.stored.Columns != "" && planned.Columns != a.stored.Columns {
		p.table.ChangesColumns = true
	}

	if !slices.Contains(p.stored, planned) {
		p.table.unsaved = append(p.table.unsaved, planned)
	}

	return nil
}

func (a *alteration) createOrAlter() error {
	remedy := "set the job's table to another name"
	if a.isHistory() {
		remedy = "turn the job's history off"
	}

	switch {
	case !a.actual.Exists():
		a.create()
		return nil
	case a.stored.Columns == "" || !slices.Contains(a.actual.Columns, markerOf(a.isHistory())):
		return fmt.Errorf("the table %s exists, and Tidemark did not make it, or has forgotten its job; "+
			"rename it, or %s", a.actual.Quoted, remedy)
	case a.stored.Job != a.planner.table.job || a.stored.Path != a.wanted.Path:
		return fmt.Errorf("the table %s belongs to the job %q; "+
			"if this job had that name, run `tidemark rename`, or else set its table to another name",
			a.actual.Quoted, a.stored.Job)
	default:
		return a.alter()
	}
}

// mappingFor returns the stored mapping of the table for a path, or a new one that has no columns yet.
func (p *planner) mappingFor(path string) mapping {
	for _, m := range p.stored {
		isOwnTable := path == "" && m.Name == p.root
		isChildTable := path != "" && m.Job == p.table.job && m.Root == p.root && m.Path == path

		if isOwnTable || isChildTable {
			return m
		}
	}

	name := p.root
	if path != "" {
		name = freeTableName(p.root+"_"+row.SnakeCase(path), path, p.isTableNameTaken)
	}

	return mapping{Name: name, Job: p.table.job, Root: p.root, Path: path}
}

func (p *planner) isTableNameTaken(name string) bool {
	hasName := func(m mapping) bool { return m.Name == name }
	return slices.ContainsFunc(p.stored, hasName) || slices.ContainsFunc(p.table.unsaved, hasName)
}

// declare returns a column as it stands in DDL.
func (p *planner) declare(column database.Column) string {
	return strings.TrimSpace(database.Quote(column.Name) + " " + p.store.syntax.TypeName(column.StoredType()))
}

func (p *planner) addDDL(statements ...string) {
	for _, statement := range statements {
		p.addStep(statement, func(ctx context.Context, tx *Tx) error { return tx.exec(ctx, statement) })
	}
}

// addStep adds a step to the migration, and how it is shown to the DDL.
func (p *planner) addStep(shown string, run step) {
	p.table.DDL = append(p.table.DDL, shown)
	p.table.steps = append(p.table.steps, run)
}

// needsRefill notes that stored rows lack something. The first reason is the one that is shown.
// A history is filled from the rows, so it gives none.
func (a *alteration) needsRefill(reason string) {
	if table := a.planner.table; table.Refill == "" && !a.isHistory() {
		table.Refill = reason
	}
}
