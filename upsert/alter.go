package upsert

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/upsert/internal/database"
)

// An alteration plans the statements for one table. None of them drops a table or a column.
type alteration struct {
	planner *planner
	wanted  row.Table
	stored  mapping

	// actual is what the database has, the user's own columns included.
	actual database.Table

	// columns has one for each wanted column, and retired the stored ones that are not wanted.
	columns []mappedColumn
	retired []mappedColumn

	// storedKey is the key that the table has. It is nil for a new table.
	storedKey []mappedColumn

	// before has the stored columns, under their new names.
	before []mappedColumn
}

// key returns the columns of the wanted key.
func (a *alteration) key() []mappedColumn { return a.columns[:a.wanted.Keys] }

// allColumns returns the wanted columns, and then the retired ones.
func (a *alteration) allColumns() []mappedColumn { return slices.Concat(a.columns, a.retired) }

// part returns the table as it is once the statements have run.
func (a *alteration) part() part {
	target := database.Target{Quoted: a.actual.Quoted, Keys: a.wanted.Keys}
	for _, c := range a.columns {
		target.Columns = append(target.Columns, c.column())
	}

	return part{
		name:      a.actual.Name,
		isChild:   a.wanted.Path != "",
		isHistory: a.isHistory(),
		layout:    a.wanted,
		Target:    target,
	}
}

func (a *alteration) isHistory() bool { return slices.Contains(a.wanted.Columns, validFrom) }

// create plans a new table.
func (a *alteration) create() {
	for _, wanted := range a.wanted.Columns {
		a.columns = append(a.columns, a.newColumn(wanted))
	}

	target := a.part().withBookkeeping()
	syntax := a.planner.store.syntax

	var lines []string

	for i, column := range target.Columns {
		line := a.planner.declare(column)
		if i < target.Keys {
			line += " NOT NULL"
		}

		if i < len(a.wanted.Columns) {
			line += syntax.InlineComment(plainText(a.wanted.Columns[i].Comment))
		}

		lines = append(lines, line)
	}

	lines = append(lines, fmt.Sprintf("PRIMARY KEY (%s)", database.Names(target.Key())))
	create := fmt.Sprintf("CREATE TABLE %s (%s\n  %s\n)%s", target.Quoted,
		syntax.InlineComment(plainText(a.wanted.Comment)), strings.Join(lines, ",\n  "), syntax.TableOptions(target.Key()))

	a.planner.addDDL(a.actual.Prepare...)
	a.planner.addDDL(create)
	a.needsRefill("the table " + a.actual.Name + " is new")
}

// newColumn names the column of a property that has none yet.
func (a *alteration) newColumn(wanted row.Column) mappedColumn {
	isTaken := func(name string) bool {
		hasName := func(c mappedColumn) bool { return c.Name == name }
		keptForExtra := name == row.Extra.Name && wanted.Path != row.Extra.Path

		return keptForExtra ||
			slices.Contains(reservedNames, name) ||
			slices.Contains(a.actual.Columns, name) ||
			slices.ContainsFunc(a.columns, hasName) ||
			slices.ContainsFunc(a.retired, hasName)
	}

	column := mappedColumn{Path: wanted.Path, Name: freeName(wanted.Name, wanted.Path, isTaken), Type: wanted.Type}

	// A child must hold a key as its parent does, or the two would not join.
	if column.isInherited() {
		origin, path := a.originOf(column)
		original, _ := origin.find(path)
		column.keptAsText = original.keptAsText && column.Type == row.Decimal
	}

	return column
}

// alter plans the changes to a table that exists.
func (a *alteration) alter() error {
	storedColumns, err := a.stored.columns()
	if err != nil {
		return err
	}

	if err := a.renameColumns(storedColumns); err != nil {
		return err
	}

	// Every stored column counts as retired until a wanted one claims it.
	a.retired = storedColumns
	a.storedKey = slices.Clone(a.retired[:a.stored.Keys])

	for i, wanted := range a.wanted.Columns {
		isJobKey := a.wanted.Path == "" && i < a.wanted.Keys

		column, err := a.claim(wanted, isJobKey)
		if err != nil {
			return err
		}

		a.columns = append(a.columns, column)
	}

	if err := a.checkKey(); err != nil {
		return err
	}

	if a.changesKey() {
		a.needsRefill("the key of " + a.actual.Name + " changed")
	}

	for i := range a.retired {
		a.retired[i].Retired = true
		a.retired[i].Chosen = false
	}

	for _, column := range a.part().withBookkeeping().Columns {
		if !slices.Contains(a.actual.Columns, column.Name) {
			a.planner.addDDL(fmt.Sprintf("ALTER TABLE %s ADD COLUMN %s", a.actual.Quoted, a.planner.declare(column)))
			a.refillColumn(column.Name, "is new")
		}
	}

	return nil
}

// claim takes a property's stored column out of the retired ones, or names a new one.
func (a *alteration) claim(wanted row.Column, isJobKey bool) (mappedColumn, error) {
	i := slices.IndexFunc(a.retired, func(c mappedColumn) bool { return c.Path == wanted.Path })
	if i < 0 {
		return a.newColumn(wanted), nil
	}

	stored := a.retired[i]
	a.retired = slices.Delete(a.retired, i, i+1)

	column := mappedColumn{Path: stored.Path, Name: stored.Name, Type: wanted.Type, CommentDigest: stored.CommentDigest}

	switch {
	case !slices.Contains(a.actual.Columns, stored.Name):
		// The user dropped it, so it is added again, with whatever type is now wanted.
	case isRetyped(stored, wanted):
		// planReshaping converts it.
	case stored.Type.Holds(wanted.Type):
		column.Type = stored.Type
		column.keptAsText = stored.Type == row.Decimal && slices.Contains(a.actual.TextColumns, stored.Name)
	case wanted.Type.Holds(stored.Type):
		a.widen(stored, wanted.Type, isJobKey)
	default:
		return column, fmt.Errorf("the type of %s changed from %s to %s, which the column %s of %s cannot hold; "+
			"rename or drop that column, and the next run adds and fills a new one",
			stored.Path, stored.Type, wanted.Type, database.Quote(stored.Name), a.actual.Quoted)
	}

	if stored.Retired {
		a.refillColumn(stored.Name, "is read again")
	}

	return column, nil
}

func (a *alteration) widen(stored mappedColumn, to row.Type, isJobKey bool) {
	a.planner.addDDL(a.planner.store.syntax.Widen(a.actual, stored.Name, stored.Type, to)...)

	// Records that were rejected may fit now.
	if isJobKey || a.planner.hasRejects {
		a.refillColumn(stored.Name, "is wider")
	}
}

func (a *alteration) refillColumn(name, why string) {
	a.needsRefill(fmt.Sprintf("the column %s of %s %s", name, a.actual.Name, why))
}

// adviseOnDecimals says how to convert the decimals that a table keeps as text.
func (a *alteration) adviseOnDecimals() {
	for i, column := range a.columns {
		if !column.keptAsText {
			continue
		}

		drop := fmt.Sprintf("run ALTER TABLE %s DROP COLUMN %s", a.actual.Quoted, column.quoted())
		if i < a.wanted.Keys {
			drop = "drop the job's tables"
		}

		a.planner.table.Advice = append(a.planner.table.Advice, fmt.Sprintf(
			"the column %s of %s keeps decimals as text, which sorts 9 after 10; to convert them to numbers, %s, "+
				"and the next run loads what the source still has", column.Name, a.actual.Name, drop))
	}
}
