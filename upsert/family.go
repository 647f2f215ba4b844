package upsert

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/upsert/internal/database"
)

// This file works out how a job's tables hang together, so that no child is live below a parent that is not.

// A formerChild is a child table that the job once filled, and no longer expands.
type formerChild struct {
	path   string
	quoted string
	toRoot link

	// quotedHistory is empty unless the job keeps a history, and has kept one of this table.
	quotedHistory string

	// lacksParent is the condition that its row c has no live parent.
	lacksParent string
}

// A link pairs the columns in which a child keeps an ancestor's key with the ancestor's own.
type link struct {
	child, ancestor []database.Column
}

// condition says that the child c belongs to the ancestor p.
func (l link) condition() string {
	conditions := make([]string, len(l.child))
	for i := range l.child {
		conditions[i] = fmt.Sprintf("c.%s = p.%s", database.Quote(l.child[i].Name), database.Quote(l.ancestor[i].Name))
	}

	return strings.Join(conditions, " AND ")
}

// loadFormerChildren adds an alteration, which alters nothing, for each child table that the layout lacks.
func (p *planner) loadFormerChildren(ctx context.Context, layout row.Layout) error {
	// Sorted by path, each table comes after its parent.
	byPath := func(a, b mapping) int { return strings.Compare(a.Path, b.Path) }

	for _, m := range slices.SortedFunc(slices.Values(p.stored), byPath) {
		isWanted := slices.ContainsFunc(layout, func(t row.Table) bool { return t.Path == m.Path })
		if m.Job != p.table.job || m.Root != p.root || isWanted {
			continue
		}

		actual, err := p.store.db.Inspect(ctx, m.Name)
		if err != nil {
			return p.store.explain(err)
		}

		columns, err := m.columns()
		if err != nil {
			return err
		}

		p.former = append(p.former, &alteration{
			planner:   p,
			wanted:    row.Table{Path: m.Path},
			stored:    m,
			actual:    actual,
			retired:   columns,
			storedKey: columns[:m.Keys],
		})
	}

	return nil
}

// planOrphans notes the former children, and marks the orphans that an earlier release or a dropped table left.
func (p *planner) planOrphans() {
	now := instant(time.Now())

	for _, a := range slices.Concat(p.alterations[1:], p.former) {
		toRoot, isLinked := a.linkTo(p.alterations[0])
		if !isLinked {
			continue
		}

		if a.stored.Todo == todoOrphans || p.table.Missing {
			p.addDDL(markDeleted(a.actual.Quoted, p.store.syntax.Now(now), "c._deleted_at IS NULL AND "+a.lacksParent(toRoot)))
		}

		if !slices.Contains(p.former, a) {
			continue
		}

		p.table.formerChildren = append(p.table.formerChildren, formerChild{
			path:        a.wanted.Path,
			quoted:      a.actual.Quoted,
			toRoot:      toRoot,
			lacksParent: a.lacksParent(toRoot),
		})

		if a.stored.Todo != "" {
			done := a.stored
			done.Todo = ""
			p.table.unsaved = append(p.table.unsaved, done)
		}
	}
}

// lacksParent returns the condition that a child's row c has no live parent.
// Where the parent's table is gone, the job's own table stands in for it.
func (a *alteration) lacksParent(toRoot link) string {
	above := a.parent()

	toAbove, isLinked := a.linkTo(above)
	if !isLinked {
		above = a.planner.alterations[0]
		toAbove = toRoot
	}

	return fmt.Sprintf("NOT EXISTS (SELECT 1 FROM %s AS p WHERE %s AND p._deleted_at IS NULL)",
		above.actual.Quoted, toAbove.condition())
}

// parent returns the table directly above a child's.
func (a *alteration) parent() *alteration {
	nearest := a.planner.alterations[0]

	for _, other := range slices.Concat(a.planner.alterations, a.planner.former) {
		isAbove := strings.HasPrefix(a.wanted.Path, other.wanted.Path+"/")
		if isAbove && len(other.wanted.Path) > len(nearest.wanted.Path) {
			nearest = other
		}
	}

	return nearest
}

// originOf returns the table that a child's inherited column is copied from, and the column's path there.
func (a *alteration) originOf(column mappedColumn) (_ *alteration, path string) {
	if path, isRoots := strings.CutPrefix(column.Path, rootPrefix); isRoots {
		return a.planner.alterations[0], path
	}

	return a.parent(), strings.TrimPrefix(column.Path, parentPrefix)
}

// linkTo links a child's stored key to its parent, or to the job's own table.
// It reports false for a new table, and where a column is gone or no longer of a kind with its counterpart.
func (a *alteration) linkTo(ancestor *alteration) (_ link, isLinked bool) {
	var l link

	for _, column := range a.storedKey {
		if !column.isInherited() {
			continue
		}

		origin, path := a.originOf(column)

		switch {
		case origin == ancestor:
		case origin.wanted.Path == "":
			path = prefixOfRootKey(ancestor.allColumns()) + path
		default:
			continue
		}

		own, hasOwn := a.find(column.Path)
		original, hasOriginal := ancestor.find(path)

		areOfAKind := own.Type.Holds(original.Type) || original.Type.Holds(own.Type)
		if !hasOwn || !hasOriginal || !areOfAKind {
			return link{}, false
		}

		l.child = append(l.child, own.column())
		l.ancestor = append(l.ancestor, original.column())
	}

	return l, len(l.child) > 0
}

// find returns the column that the table will have for a path, be it wanted or retired.
func (a *alteration) find(path string) (_ mappedColumn, found bool) {
	if column, isWanted := findColumn(a.columns, path); isWanted {
		return column, true
	}

	column, isRetired := findColumn(a.retired, path)

	return column, isRetired && slices.Contains(a.actual.Columns, column.Name)
}
