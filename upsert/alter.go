package upsert

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/tidemark-sync/tidemark/internal/row"
)

// An alteration plans the statements for one table. None of them drops anything.
type alteration struct {
	*planner
	part
	// actual lists the columns that the database has, the user's own included.
	actual  []string
	retired []column
}

func (a *alteration) create(table row.Table) {
	for _, c := range table.Columns {
		a.columns = append(a.columns, a.newColumn(c))
	}
	declare := func(i int, c column) string {
		if i < table.Keys {
			return a.declare(i, c) + " NOT NULL"
		}
		return a.declare(i, c)
	}
	a.DDL = append(a.DDL, fmt.Sprintf("CREATE TABLE %s (\n  %s,\n  PRIMARY KEY (%s)\n)%s", a.table,
		list(slices.Concat(a.columns, bookkeepingOf(table.Path)), ",\n  ", declare), names(a.columns[:table.Keys]), a.dialect.tableOptions(a.columns[:table.Keys])))
	a.refill("the table " + a.name + " is new")
	if table.Path == "" {
		a.Missing, a.rekeyed = true, true
	}
}

func (a *alteration) newColumn(c row.Column) column {
	taken := func(name string) bool {
		named := func(other column) bool { return other.Name == name }
		return slices.Contains(reserved, name) || name == row.Extra.Name && c != row.Extra ||
			slices.Contains(a.actual, name) || slices.ContainsFunc(a.columns, named) || slices.ContainsFunc(a.retired, named)
	}
	return column{Path: c.Path, Name: freeName(c.Name, c.Path, taken), Type: c.Type}
}

func (a *alteration) alter(table row.Table, stored mapping) error {
	if err := json.Unmarshal([]byte(stored.Columns), &a.retired); err != nil {
		return fmt.Errorf("tidemark_tables has no readable columns for %s: %w", a.table, err)
	}
	was := list(a.retired[:stored.Keys], ", ", func(_ int, c column) string { return c.Path })
	if is := list(table.Columns[:table.Keys], ", ", func(_ int, c row.Column) string { return c.Path }); is != was {
		return fmt.Errorf("the key of %s changed from (%s) to (%s); set the job's table to a new name, or drop the table so that it is loaded again", a.table, was, is)
	}
	for i, wanted := range table.Columns {
		c, err := a.adopt(wanted, table.Path == "" && i < table.Keys)
		if err != nil {
			return err
		}
		a.columns = append(a.columns, c)
	}
	for i := range a.retired {
		a.retired[i].Retired = true
	}
	for _, c := range slices.Concat(a.columns, bookkeepingOf(table.Path)) {
		if !slices.Contains(a.actual, c.Name) {
			a.DDL = append(a.DDL, fmt.Sprintf("ALTER TABLE %s ADD COLUMN %s", a.table, a.declare(0, c)))
			a.refill(fmt.Sprintf("the column %s of %s is new", c.Name, a.name))
		}
	}
	return nil
}

// adopt takes a property's stored column out of the retired ones, or names a new one.
func (a *alteration) adopt(wanted row.Column, isKey bool) (column, error) {
	i := slices.IndexFunc(a.retired, func(c column) bool { return c.Path == wanted.Path })
	if i < 0 {
		return a.newColumn(wanted), nil
	}
	old := a.retired[i]
	a.retired = slices.Delete(a.retired, i, i+1)
	c := column{Path: old.Path, Name: old.Name, Type: wanted.Type}
	switch {
	case !slices.Contains(a.actual, c.Name): // the user dropped it
	case old.Type.Holds(c.Type):
		c.Type = old.Type
	case c.Type.Holds(old.Type):
		a.DDL = append(a.DDL, a.dialect.widen(a.table, old, c)...)
		if a.rekeyed = a.rekeyed || isKey; isKey || a.hasRejects { // they may fit now
			a.refill(fmt.Sprintf("the column %s of %s is wider", c.Name, a.name))
		}
	default:
		return c, fmt.Errorf("the type of %s changed from %s to %s, which the column %s of %s cannot hold; rename or drop that column, and the next run adds and fills a new one",
			c.Path, old.Type, c.Type, quote(c.Name), a.table)
	}
	if old.Retired {
		a.refill(fmt.Sprintf("the column %s of %s is read again", c.Name, a.name))
	}
	return c, nil
}
