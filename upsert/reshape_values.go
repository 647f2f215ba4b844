package upsert

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tidemark-sync/tidemark/internal/isotime"
	"github.com/tidemark-sync/tidemark/internal/privacy"
	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/upsert/internal/database"
)

// A valueChange returns what becomes of a stored value. Nil stands for null.
type valueChange func(rawjson.Value) rawjson.Value

// scrubberOf returns what scrubs the values of a table's column, or nil if nothing in them is private.
func (t *jobTable) scrubberOf(column mappedColumn, policy *privacy.Policy) (valueChange, privacy.Action) {
	place := policy.At(t.mapping.Path)
	pathInRoot, isCopyOfRoots := strings.CutPrefix(column.Path, prefixOfRootKey(t.columns))

	switch {
	case isCopyOfRoots:
		// The job's key cannot be private, but a child keeps its copy of a former key.
		place = policy.At(pathInRoot)
	case column.isInherited() || column.Path == validFrom.Path || column.Path == validTo.Path:
		return nil, privacy.Keep
	case column.Path == row.Extra.Path && place != nil:
		return func(extra rawjson.Value) rawjson.Value { return scrubExtra(extra, place) }, privacy.Keep
	case column.Origin != "":
		place = policy.At(column.Origin[1:])
	default:
		place = place.At(column.Path)
	}

	if place == nil {
		return nil, privacy.Keep
	}

	return place.Scrub, place.Action()
}

// scrubExtra scrubs a value of the column for extras, whose members are named by their paths.
func scrubExtra(extra rawjson.Value, table *privacy.Place) rawjson.Value {
	var scrubbed rawjson.Value

	for path, value := range extra.Members() {
		if kept := table.At(string(path)).Scrub(value); kept != nil {
			scrubbed = scrubbed.With(string(path), kept)
		}
	}

	return scrubbed
}

// reshapeTable plans the changes to a table's stored values. pending has the rules that they have not been through.
func (p *planner) reshapeTable(t *jobTable, pending *privacy.Policy) error {
	if pending.At(t.mapping.Path).Action() == privacy.Exclude {
		if t.actual.Exists() {
			p.addDDL("DELETE FROM " + t.actual.Quoted)
		}

		return nil
	}

	for i := range t.columns {
		column := &t.columns[i]

		before, wasStored := findColumn(t.before, column.Path)
		if !wasStored || !slices.Contains(t.actual.Columns, column.Name) {
			continue
		}

		scrub, action := t.scrubberOf(*column, pending)

		if i < t.mapping.Keys {
			if err := t.checkKeyCanFollow(*column, action); err != nil {
				return err
			}
		}

		if action == privacy.Mask {
			column.Type = row.Text
			column.Masked = true
		}

		switch {
		case action == privacy.Exclude && before.Type == column.Type:
			p.clearColumn(t, *column)
		case scrub != nil:
			p.changeValues(t, before, *column, scrub)
		case i < len(t.wanted.Columns) && isRetyped(before, t.wanted.Columns[i]):
			p.changeValues(t, before, *column, converter(before, t.wanted.Columns[i]))
		}
	}

	return nil
}

// checkKeyCanFollow fails if a column of a former table's key cannot be made private. No key can be null.
// Masks still tell versions apart, and still join a child to its masked root.
func (t *jobTable) checkKeyCanFollow(column mappedColumn, action privacy.Action) error {
	mayBeMasked := t.mapping.isHistory() || column.isInherited()
	if action == privacy.Keep || (action == privacy.Mask && mayBeMasked) {
		return nil
	}

	property := strings.TrimPrefix(column.Path, prefixOfRootKey(t.columns))

	return fmt.Errorf("%s is excluded or masked, but is the key of %s, which the job no longer fills; "+
		"drop that table", property, cmp.Or(t.quotedBeforePlan, t.actual.Quoted))
}

// converter returns what prepares a column's values for its new type.
func converter(before mappedColumn, wanted row.Column) valueChange {
	zone := wanted.Shape.Zone

	return func(value rawjson.Value) rawjson.Value {
		if before.Masked {
			return nil // a mask fits only text
		}

		if moment, err := isotime.Parse(value.Text()); err == nil && zone != nil && wanted.Type == row.Date {
			return rawjson.Quote(isotime.Format(isotime.ToWall(moment, zone)))
		}

		return value
	}
}

func (p *planner) clearColumn(t *jobTable, column mappedColumn) {
	p.addDDL(fmt.Sprintf("UPDATE %s SET %s = NULL WHERE %[2]s IS NOT NULL", t.actual.Quoted, column.quoted()))
}

// changeValues passes a column's values through a change. If its type changes too, or it is a key to be masked,
// they go by way of a spare column, so that the column itself stays, with its place and the user's indexes.
func (p *planner) changeValues(t *jobTable, before, after mappedColumn, change valueChange) {
	p.table.Reshaping.IsPending = true

	changeCell := func(cell row.Cell) (row.Cell, error) {
		changed, err := after.Type.AppendJSON(nil, change(before.Type.ToJSON(cell)))
		if err != nil {
			return nil, fmt.Errorf("%s: %w; change the job's types, or that stored value", after.Name, err)
		}

		return changed, nil
	}

	table := t.actual.Quoted
	r := rewrite{quotedTable: table, key: t.key(), from: t.asStored(before), to: after.column(), change: changeCell}
	shown := comment("rewrite the values of %s in %s", after.quoted(), table)

	// The rewrite pages by the key, and would meet a row again whose key it had changed.
	inKey := slices.IndexFunc(r.key, func(c database.Column) bool { return c.Name == after.Name })
	if inKey >= 0 && after.Masked {
		r.key[inKey] = r.from
	} else if before.Type == after.Type {
		r.to = r.from
		p.addStep(shown, r.run)

		return
	}

	r.to.Name = "_converted"

	p.addDDL(fmt.Sprintf("ALTER TABLE %s ADD COLUMN %s", table, p.declare(r.to)))
	p.addStep(shown, r.run)
	p.addDDL(p.store.syntax.Retype(t.actual, r.from, r.to)...)
	p.addDDL(fmt.Sprintf("ALTER TABLE %s DROP COLUMN %s", table, database.Quote(r.to.Name)))
}

// comment shows, among the DDL, a step that is no single statement.
func comment(format string, names ...any) string {
	return "-- " + strings.ReplaceAll(fmt.Sprintf(format, names...), "\n", " ")
}
