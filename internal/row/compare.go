package row

import (
	"bytes"
	"maps"
	"slices"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
)

// Same reports whether two rows hold the same values, however they are spelled.
func (l Layout) Same(a, b Row) bool {
	if len(a.Children) != len(b.Children) || !l[0].sameLine(a.Line, b.Line) {
		return false
	}

	childrenOfB := make(map[ChildID]Line, len(b.Children))
	for _, child := range b.Children {
		childrenOfB[l.ChildID(child)] = child.Line
	}

	for _, child := range a.Children {
		other, found := childrenOfB[l.ChildID(child)]
		if !found || !l[child.Table].sameLine(child.Line, other) {
			return false
		}
	}

	return true
}

// SameButForStamp is Same, but ignores the column of the job's stamp.
func (l Layout) SameButForStamp(a, b Row) bool {
	if stamp := slices.IndexFunc(l[0].Columns, func(c Column) bool { return c.IsStamp }); stamp >= 0 {
		cells := a.Line.Cells()
		cells[stamp] = b.Line.Cells()[stamp]
		a.Line = Join(cells)
	}

	return l.Same(a, b)
}

// OnlyFillsIn reports whether a later line differs from an earlier one only where that had no value, or a mask.
func (t Table) OnlyFillsIn(earlier, later Line) bool {
	return t.sameBut(earlier, later, func(column Column, before, _ Cell) bool {
		return before.IsNull() || column.Shape.IsMasked || column == Extra
	})
}

// SameButForNulls reports whether two lines differ only in members of JSON objects that are null or left out.
// A feed's snapshot has every member, where its log may not.
func (t Table) SameButForNulls(a, b Line) bool {
	withoutNulls := func(cell Cell) map[string]rawjson.Value {
		members := membersByName(cell.document())
		maps.DeleteFunc(members, func(_ string, value rawjson.Value) bool { return value.IsNull() })

		return members
	}

	return t.sameBut(a, b, func(column Column, x, y Cell) bool {
		areObjects := column.Type == JSON && x.document().IsObject() && y.document().IsObject()
		return areObjects && maps.EqualFunc(withoutNulls(x), withoutNulls(y), sameJSON)
	})
}

// sameBut reports whether two lines hold the same values, but for the stamp and the differences that are excused.
func (t Table) sameBut(a, b Line, isExcused func(column Column, a, b Cell) bool) bool {
	cellsOfB := b.Cells()

	for i, cell := range a.Cells() {
		column := t.Columns[i]

		differs := !column.IsStamp && !column.NotCompared && !column.Type.SameCell(cell, cellsOfB[i])
		if differs && !isExcused(column, cell, cellsOfB[i]) {
			return false
		}
	}

	return true
}

func (t Table) sameLine(a, b Line) bool {
	if bytes.Equal(a, b) {
		return true
	}

	cellsOfA := a.Cells()
	cellsOfB := b.Cells()

	for i, column := range t.Columns {
		if column.NotCompared {
			continue
		}

		if !column.Type.SameCell(cellsOfA[i], cellsOfB[i]) {
			return false
		}
	}

	return true
}

// SameCell reports whether two cells hold the same value, however it is spelled.
func (t Type) SameCell(a, b Cell) bool {
	if bytes.Equal(a, b) {
		return true
	}

	if a.IsNull() || b.IsNull() {
		return false
	}

	// Only these types have several spellings of one value.
	switch t {
	case Decimal:
		return bytes.Equal(trimFraction(a), trimFraction(b))
	case Double:
		return a.Float() == b.Float()
	case JSON:
		return sameJSON(a.document(), b.document())
	default:
		return false
	}
}

// sameJSON ignores what PostgreSQL's jsonb does to a document: it respells numbers and drops repeated names.
func sameJSON(a, b rawjson.Value) bool {
	if a.IsObject() && b.IsObject() {
		return maps.EqualFunc(membersByName(a), membersByName(b), sameJSON)
	}

	if a.IsArray() && b.IsArray() {
		return slices.EqualFunc(slices.Collect(a.Items()), slices.Collect(b.Items()), sameJSON)
	}

	if bytes.Equal(a, b) {
		return true
	}

	decimalA, aIsNumber := appendDecimal(nil, a)
	decimalB, bIsNumber := appendDecimal(nil, b)

	return aIsNumber && bIsNumber && Decimal.SameCell(decimalA, decimalB)
}

// SameJSON reports whether two values are equal, however their names are ordered, and their numbers and text spelled.
func SameJSON(a, b rawjson.Value) bool {
	return bytes.Equal(a, b) || bytes.Equal(respell(a), respell(b))
}
