package upsert

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/tidemark-sync/tidemark/internal/privacy"
	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/upsert/internal/database"
)

// This file makes what a job has stored follow its exclude, mask and types. All of that is part of
// the one transaction of Migrate, as is the note that it is done, so no crash can mask a value twice.

// Reshaping says how a job's stored columns differ from those that it asks for.
type Reshaping struct {
	// IsPending says that Migrate will rename, convert, scrub or retire some.
	IsPending bool

	// Scrubs says that it will clear or mask stored values, and LogWasCompacted that archives may have those too.
	Scrubs          bool
	LogWasCompacted bool

	// Unfilled names the columns and child tables that the job no longer fills, and NewlyUnfilled those it just did.
	Unfilled, NewlyUnfilled []string

	// SetAside has the new names of history tables whose key has changed.
	SetAside []string
}

// A columnShape is what a mappedColumn remembers of the job's settings. Its JSON is stored data.
type columnShape struct {
	// Renamed, Typed and Masked say that the setting of that name made the column what it is.
	Renamed bool `json:"renamed,omitempty"`
	Typed   bool `json:"typed,omitempty"`
	Masked  bool `json:"masked,omitempty"`

	// FormerNames are those under which the change log may have its values.
	FormerNames []string `json:"former_names,omitempty"`

	// Origin is that of row.Shape.
	Origin string `json:"origin,omitempty"`

	// Applied speaks of the whole job. It is kept with the column for extras of the job's own table.
	Applied privacy.Applied `json:"applied,omitzero"`
}

// isRetyped reports whether the job's settings, old or new, are why a column must change its type.
func isRetyped(stored mappedColumn, wanted row.Column) bool {
	isBySetting := wanted.Shape.IsTyped || wanted.Shape.IsMasked || stored.Typed || stored.Masked

	return isBySetting && stored.Type != wanted.Type
}

// noteShapes has the planned columns remember the settings that made them.
func (a *alteration) noteShapes() error {
	// The change log outlives a table that was dropped.
	if !a.actual.Exists() && a.stored.Columns != "" {
		a.before, _ = a.stored.columns() // the new table replaces a mapping that cannot be read
	}

	for i, wanted := range a.wanted.Columns {
		if wanted.Shape.IsRenamed && a.columns[i].Name != wanted.Name {
			return a.nameTakenError(wanted)
		}

		before, _ := findColumn(a.before, wanted.Path)

		a.columns[i].columnShape = columnShape{
			Renamed:     wanted.Shape.IsRenamed,
			Typed:       wanted.Shape.IsTyped,
			Masked:      wanted.Shape.IsMasked,
			FormerNames: before.FormerNames,
			Origin:      wanted.Shape.Origin,
			Applied:     before.Applied,
		}
	}

	return nil
}

// A jobTable is any table that the job has ever filled, as it is once the rest of the plan has run.
type jobTable struct {
	mapping mapping
	actual  database.Table
	columns []mappedColumn

	// before has the columns with the types that their values are stored in. wanted is zero for a former table.
	before []mappedColumn
	wanted row.Table

	// quotedBeforePlan is set if the plan renames the table. A plan that fails leaves it with this name.
	quotedBeforePlan string
}

// key returns the columns by which the table's rows can be paged.
func (t *jobTable) key() []database.Column {
	var key []database.Column
	for _, column := range t.columns[:t.mapping.Keys] {
		key = append(key, t.asStored(column))
	}

	return key
}

// asStored returns a column with what only the table can tell of it.
func (t *jobTable) asStored(column mappedColumn) database.Column {
	column.keptAsText = column.Type == row.Decimal && slices.Contains(t.actual.TextColumns, column.Name)

	return column.column()
}

// planReshaping follows the plans of all tables.
func (p *planner) planReshaping(ctx context.Context, policy *privacy.Policy) error {
	before, err := p.applied()
	if err != nil {
		return err
	}

	pending, after := policy.CatchUp(before)

	tables, err := p.jobTables(ctx)
	if err != nil {
		return err
	}

	for _, t := range tables {
		p.noteUnfilled(t)

		if err := p.reshapeTable(t, pending); err != nil {
			return err
		}
	}

	hasStoredAny := slices.ContainsFunc(p.stored, func(m mapping) bool { return m.Job == p.table.job })
	if pending != nil && hasStoredAny {
		if err := p.scrubState(ctx, tables, pending); err != nil {
			return err
		}
	}

	for _, t := range tables {
		if err := p.replanMapping(t, after); err != nil {
			return err
		}
	}

	return nil
}

// applied returns the rules that the job's stored values have been through. Each of its own tables says the same.
func (p *planner) applied() (privacy.Applied, error) {
	for _, m := range p.stored {
		if m.Job == p.table.job && m.Path == "" {
			columns, err := m.columns()
			extra, _ := findColumn(columns, row.Extra.Path)

			return extra.Applied, err
		}
	}

	return privacy.Applied{}, nil
}

// jobTables returns the planned tables, and those that the job has filled before: former children, and so on.
func (p *planner) jobTables(ctx context.Context) ([]*jobTable, error) {
	tables := slices.Clone(p.setAside)
	planned := slices.Concat(p.alterations, p.histories)

	for _, a := range planned {
		t := &jobTable{mapping: a.stored, actual: a.actual, columns: a.allColumns(), before: a.before, wanted: a.wanted}
		tables = append(tables, t)
	}

	for _, m := range p.stored {
		isPlanned := slices.ContainsFunc(planned, func(a *alteration) bool { return a.stored.Name == m.Name })
		if m.Job != p.table.job || isPlanned {
			continue
		}

		actual, err := p.store.db.Inspect(ctx, m.Name)
		if err != nil {
			return nil, p.store.explain(err)
		}

		columns, err := m.columns()
		if err != nil {
			return nil, err
		}

		// This run's writes pass such a history by.
		if m.isHistory() {
			m.Todo = todoCatchUp
		}

		tables = append(tables, &jobTable{mapping: m, actual: actual, columns: columns, before: slices.Clone(columns)})
	}

	for _, t := range tables {
		if i := p.unsavedIndex(t.mapping.Name); i >= 0 {
			t.mapping = p.table.unsaved[i]
		}
	}

	return tables, nil
}

func (p *planner) unsavedIndex(name string) int {
	return slices.IndexFunc(p.table.unsaved, func(m mapping) bool { return m.Name == name })
}

// replanMapping has Migrate store a table's columns as they now are, unless they are stored so already.
func (p *planner) replanMapping(t *jobTable, applied privacy.Applied) error {
	for i := range t.columns {
		if t.mapping.Path == "" && t.columns[i].Path == row.Extra.Path {
			t.columns[i].Applied = applied
		}
	}

	columns, err := json.Marshal(t.columns)
	if err != nil {
		return err
	}

	t.mapping.Columns = string(columns)

	if i := p.unsavedIndex(t.mapping.Name); i >= 0 {
		p.table.unsaved = slices.Delete(p.table.unsaved, i, i+1)
	}

	if !slices.Contains(p.stored, t.mapping) {
		p.table.unsaved = append(p.table.unsaved, t.mapping)
	}

	return nil
}

// noteUnfilled lists what the job no longer fills of a table.
func (p *planner) noteUnfilled(t *jobTable) {
	reshaping := &p.table.Reshaping

	note := func(name string, isNew bool) {
		reshaping.Unfilled = append(reshaping.Unfilled, name)

		if isNew {
			reshaping.NewlyUnfilled = append(reshaping.NewlyUnfilled, name)
			reshaping.IsPending = true
		}
	}

	if !t.actual.Exists() || t.mapping.Root != p.root {
		return
	}

	if t.wanted.Columns == nil {
		note(t.mapping.Name, !t.columns[0].Retired)

		for i := range t.columns {
			t.columns[i].Retired = true
		}

		return
	}

	for _, column := range t.columns {
		if column.Retired && slices.Contains(t.actual.Columns, column.Name) {
			before, _ := findColumn(t.before, column.Path)
			note(t.mapping.Name+"."+column.Name, !before.Retired)
		}
	}
}
