package upsert

import (
	"context"
	"crypto/rand"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/upsert/internal/database"
)

// This file plans the history tables. Each has a mapping of its own, and is altered, converted and scrubbed
// as any table is. So it also follows what changed while the job kept no history.

// historyPrefix starts the Root in the mapping of a history table. The name of the job's own table follows.
const historyPrefix = "@history/"

// The bounds of a version. No property has a path that starts with an @.
var (
	validFrom = row.Column{Path: "@valid_from", Name: "_valid_from", Type: row.Timestamp}
	validTo   = row.Column{Path: "@valid_to", Name: "_valid_to", Type: row.Timestamp}
)

func (m mapping) isHistory() bool { return strings.HasPrefix(m.Root, historyPrefix) }

// markerOf names the column by which Tidemark knows a table for its own.
func markerOf(isHistory bool) string {
	if isHistory {
		return validFrom.Name
	}

	return "_synced_at"
}

// planHistory follows the plans of the job's tables, whose columns it copies.
func (p *planner) planHistory(ctx context.Context) error {
	h := p.table.history
	if h == nil {
		return nil
	}

	h.hasNoPast = true

	for _, of := range p.alterations {
		a, err := p.planVersionsOf(ctx, of)
		if err != nil {
			return err
		}

		h.parts = append(h.parts, a.part())
		h.isBehind = h.isBehind || a.stored.Todo == todoCatchUp
		h.hasNoPast = h.hasNoPast && !a.actual.Exists() && !h.isBehind
		p.histories = append(p.histories, a)
	}

	for i, former := range p.table.formerChildren {
		versions, err := p.store.db.Inspect(ctx, p.historyMappingFor(former.path, "").Name)
		if err != nil {
			return p.store.explain(err)
		}

		hasColumn := func(c database.Column) bool { return slices.Contains(versions.Columns, c.Name) }
		if slices.Contains(versions.Columns, validFrom.Name) && slices.ContainsFunc(former.toRoot.child, hasColumn) {
			p.table.formerChildren[i].quotedHistory = versions.Quoted
		}
	}

	return nil
}

// planVersionsOf plans the history table of one of the job's tables.
func (p *planner) planVersionsOf(ctx context.Context, of *alteration) (*alteration, error) {
	wanted, err := of.historyLayout()
	if err != nil {
		return nil, err
	}

	stored := p.historyMappingFor(wanted.Path, of.actual.Name)

	a, err := p.inspect(ctx, wanted, stored)
	if err != nil {
		return nil, err
	}

	if a.hasOtherKey() {
		if err := a.setAside(ctx); err != nil {
			return nil, err
		}
	}

	isNew := !a.actual.Exists()
	if isNew && of.actual.Exists() {
		a.stored.Todo = todoCatchUp
	}

	if err := a.plan(ctx); err != nil {
		return nil, err
	}

	if isNew {
		a.indexVersions()
	}

	return a, nil
}

// fillOpenVersions copies the columns that a table has, and its history is only now given, into the open versions.
// No reload would do so, since the rows lack nothing. A row that has changed in other ways is left to the catch-up.
func (a *alteration) fillOpenVersions(of *alteration) {
	var (
		assignments, sameKey []string
		inVersion, inRow     []string
	)

	for i, column := range of.columns {
		name := column.quoted()
		wanted := of.wanted.Columns[i]

		counterpart, _ := findColumn(a.columns, column.Path)
		isComparable := counterpart.Type == column.Type && slices.Contains(of.actual.Columns, column.Name)

		switch {
		case !isComparable:
		case i < of.wanted.Keys:
			sameKey = append(sameKey, "h."+name+" = t."+name)
		case !slices.Contains(a.actual.Columns, column.Name):
			assignments = append(assignments, name+" = t."+name)
		case !wanted.IsStamp && !wanted.NotCompared && column.Path != row.Extra.Path:
			inVersion = append(inVersion, "h."+name)
			inRow = append(inRow, "t."+name)
		}
	}

	if !a.actual.Exists() || len(assignments) == 0 || len(sameKey) < of.wanted.Keys {
		return
	}

	conditions := slices.Concat(sameKey, []string{"h._valid_to IS NULL", "t._deleted_at IS NULL"})
	if len(inRow) > 0 {
		conditions = append(conditions,
			fmt.Sprintf("(%s) IS NOT DISTINCT FROM (%s)", strings.Join(inVersion, ", "), strings.Join(inRow, ", ")))
	}

	a.planner.addDDL(fmt.Sprintf("UPDATE %s AS h SET %s FROM %s AS t WHERE %s",
		a.actual.Quoted, strings.Join(assignments, ", "), of.actual.Quoted, strings.Join(conditions, " AND ")))
}

// historyLayout returns the columns of a table's history, under the names and with the types that the table has.
func (a *alteration) historyLayout() (row.Table, error) {
	layout := row.Table{Path: a.wanted.Path, Keys: a.wanted.Keys + 1, KeyIsChosen: a.wanted.KeyIsChosen}

	for i, column := range a.wanted.Columns {
		column.Name = a.columns[i].Name
		column.Type = a.columns[i].Type
		column.Shape.IsRenamed = true

		if column.Name == validFrom.Name || column.Name == validTo.Name {
			return layout, fmt.Errorf("history: %s has the column %s, whose name its history needs; "+
				"give %s another with the job's rename", a.actual.Quoted, column.Name, column.Path)
		}

		layout.Columns = append(layout.Columns, column)
	}

	layout.Columns = slices.Insert(layout.Columns, a.wanted.Keys, validFrom)
	layout.Columns = append(layout.Columns, validTo)

	return layout, nil
}

// historyMappingFor returns the stored mapping of the history for a path, or a new one that is named after a table.
func (p *planner) historyMappingFor(path, table string) mapping {
	root := historyPrefix + p.root

	for _, m := range p.stored {
		if m.Job == p.table.job && m.Root == root && m.Path == path {
			return m
		}
	}

	name := freeTableName(table+"_history", root+path, p.isTableNameTaken)

	return mapping{Name: name, Job: p.table.job, Root: root, Path: path}
}

// indexVersions lets the open versions, and those that ended long ago, be found however many others there are.
func (a *alteration) indexVersions() {
	// A table that somebody has renamed keeps its indexes, so their names cannot follow from the table's alone.
	suffix := strings.ToLower(rand.Text()[:6])

	name := func(purpose string) string {
		bare := a.actual.Name[strings.IndexByte(a.actual.Name, '.')+1:]
		return database.Quote(freeName(bare+purpose+suffix, purpose+suffix, func(string) bool { return false }))
	}

	key := a.part().Key()

	a.planner.addDDL(
		fmt.Sprintf("CREATE UNIQUE INDEX %s ON %s (%s) WHERE _valid_to IS NULL",
			name("_open_"), a.actual.Quoted, database.Names(key[:len(key)-1])),
		fmt.Sprintf("CREATE INDEX %s ON %s (_valid_to) WHERE _valid_to IS NOT NULL", name("_ended_"), a.actual.Quoted),
	)
}

// hasOtherKey reports whether a history table of ours has versions that are told apart by other properties.
func (a *alteration) hasOtherKey() bool {
	stored, err := a.stored.columns()
	if err != nil || !slices.Contains(a.actual.Columns, validFrom.Name) {
		return false // plan says what is wrong, if anything is
	}

	samePath := func(x mappedColumn, y row.Column) bool { return x.Path == y.Path }

	return !slices.EqualFunc(stored[:a.stored.Keys], a.wanted.Columns[:a.wanted.Keys], samePath)
}

// setAside renames a history table whose key has changed, so that a new one can start.
// Under the new key its versions might overlap, or have no key at all.
func (a *alteration) setAside(ctx context.Context) error {
	p := a.planner
	now := time.Now()

	aside := a.stored
	aside.Name = freeTableName(a.stored.Name+now.UTC().Format("_20060102"), now.String(), p.isTableNameTaken)
	aside.Root = historyPrefix + "@former/" + aside.Name

	renamed, err := p.store.db.Inspect(ctx, aside.Name)
	if err != nil {
		return p.store.explain(err)
	}

	p.addDDL(
		fmt.Sprintf("UPDATE %s AS c SET %s", a.actual.Quoted, endingOpenVersions(instant(now), "TRUE")),
		p.store.syntax.RenameTable(a.actual, aside.Name),
	)

	// The rest of the plan scrubs it under its new name.
	renamed.Columns = a.actual.Columns
	renamed.TextColumns = a.actual.TextColumns

	columns, _ := aside.columns() // hasOtherKey has read them
	p.setAside = append(p.setAside, &jobTable{
		mapping: aside, actual: renamed, columns: columns, before: slices.Clone(columns),
		quotedBeforePlan: a.actual.Quoted,
	})

	p.table.Reshaping.IsPending = true
	p.table.Reshaping.SetAside = append(p.table.Reshaping.SetAside, aside.Name)

	a.actual = database.Table{Name: a.actual.Name, Quoted: a.actual.Quoted}
	a.stored = mapping{Name: a.stored.Name, Job: a.stored.Job, Root: a.stored.Root, Path: a.stored.Path}

	return nil
}

// endingOpenVersions returns what follows SET in a statement that ends the open versions which meet a condition.
func endingOpenVersions(now, condition string) string {
	return fmt.Sprintf("_valid_to = %s WHERE _valid_to IS NULL AND _valid_from < %[1]s AND %s",
		database.QuoteText(now), condition)
}
