package upsert

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/upsert/internal/database"
)

// This file reads a job's tables by their mappings alone, for people who look at them with no source at hand.

// The faults of a look at one key.
var (
	ErrNoTable   = errors.New("the job has no table yet; run it first")
	ErrNoHistory = errors.New("the job has no history; set history: true on it, and run it")
	ErrBadKey    = errors.New("the key does not suit the job")
)

// A TableInfo describes one of a job's tables.
type TableInfo struct {
	Name string

	// Path is the way from a record to the table's rows. It is empty for the job's own table.
	Path    string
	Columns []ColumnInfo
}

// A ColumnInfo says which property a column holds.
type ColumnInfo struct {
	Name, Property, Type string

	// IsUnfilled marks a column that the job once filled, and no longer does.
	IsKey, IsMasked, IsUnfilled bool
}

// A Version is what one row held for a time.
type Version struct {
	Table string `json:"table"`

	// Key is the row's own, without the keys of the rows above it.
	Key string `json:"key"`

	// ValidTo is nil for the current version. It is not part of the span.
	ValidFrom time.Time  `json:"valid_from"`
	ValidTo   *time.Time `json:"valid_to"`

	// Values is an object with a member for each column.
	Values json.RawMessage `json:"values"`

	// Changes says how it differs from the row's version before. It is nil if there is none.
	Changes []ColumnChange `json:"changes"`

	// EndsInDelete says that no version begins where this one ends.
	EndsInDelete bool `json:"ends_in_delete"`
}

// A ColumnChange is one column's value in two versions.
type ColumnChange struct {
	Column string          `json:"column"`
	From   json.RawMessage `json:"from"`
	To     json.RawMessage `json:"to"`
}

// WasCurrentAt reports whether a time lies in the version's span.
func (v Version) WasCurrentAt(t time.Time) bool {
	return !t.Before(v.ValidFrom) && (v.ValidTo == nil || t.Before(*v.ValidTo))
}

// A StoredRow is one row of a job's table, or of a child table.
type StoredRow struct {
	Table, Key string
	Values     json.RawMessage
	SyncedAt   time.Time
	DeletedAt  *time.Time
}

// A mappedTable is a table that exists, with those of its mapped columns that it still has.
type mappedTable struct {
	mapping mapping
	columns []mappedColumn
	part    part
}

// mappedTables returns the tables of a job that have a root, each before its children.
func (s *Store) mappedTables(ctx context.Context, job, root string) ([]mappedTable, error) {
	mappings, err := selectAll[mapping](ctx, s, "SELECT * FROM tidemark_tables WHERE job = $1 AND root = $2", job, root)
	if err != nil {
		return nil, err
	}

	slices.SortFunc(mappings, func(a, b mapping) int { return strings.Compare(a.Path, b.Path) })

	var tables []mappedTable

	for _, m := range mappings {
		actual, err := s.db.Inspect(ctx, m.Name)
		if err != nil {
			return nil, s.explain(err)
		}

		columns, err := m.columns()
		if err != nil {
			return nil, err
		}

		if slices.Contains(actual.Columns, markerOf(m.isHistory())) {
			tables = append(tables, newMappedTable(m, columns, actual))
		}
	}

	// Children say nothing without the job's own table.
	if len(tables) == 0 || tables[0].mapping.Path != "" {
		return nil, nil
	}

	return tables, nil
}

func newMappedTable(m mapping, columns []mappedColumn, actual database.Table) mappedTable {
	t := mappedTable{mapping: m, part: part{name: m.Name, isChild: m.Path != ""}}
	t.part.Quoted = actual.Quoted

	for i, column := range columns {
		isBound := column.Path == validFrom.Path || column.Path == validTo.Path
		if isBound || !slices.Contains(actual.Columns, column.Name) {
			continue
		}

		if i < m.Keys {
			t.part.Keys++
		}

		column.keptAsText = column.Type == row.Decimal && slices.Contains(actual.TextColumns, column.Name)

		t.columns = append(t.columns, column)
		t.part.Columns = append(t.part.Columns, column.column())
		t.part.layout.Columns = append(t.part.layout.Columns, row.Column{Path: column.Path, Type: column.Type})
	}

	t.part.layout.Keys = t.part.Keys

	return t
}

// ownKey returns the part of a line's key that is not inherited, as people read it.
func (t mappedTable) ownKey(line row.Line) string {
	var own []row.Cell

	for i, cell := range line.Cells()[:t.part.Keys] {
		if !t.columns[i].isInherited() {
			own = append(own, cell)
		}
	}

	return row.Key(row.Join(own)).String()
}

// rootName returns the name that the job's own table has in the database, given the one in its config.
func rootName(table string) string {
	return freeTableName(table, table, func(string) bool { return false })
}

// Describe lists a job's table and its child tables. table is the name in the job's config.
func (s *Store) Describe(ctx context.Context, job, table string) ([]TableInfo, error) {
	tables, err := s.mappedTables(ctx, job, rootName(table))

	var infos []TableInfo

	for _, t := range tables {
		info := TableInfo{Name: t.mapping.Name, Path: t.mapping.Path}

		for i, column := range t.columns {
			info.Columns = append(info.Columns, ColumnInfo{
				Name:       column.Name,
				Property:   column.Path,
				Type:       column.Type.String(),
				IsKey:      i < t.part.Keys,
				IsMasked:   column.Masked,
				IsUnfilled: column.Retired,
			})
		}

		infos = append(infos, info)
	}

	return infos, err
}

// CountRows returns how many of a job's rows are not marked as deleted. A table that is not there has none.
func (s *Store) CountRows(ctx context.Context, job, table string) (int64, error) {
	tables, err := s.mappedTables(ctx, job, rootName(table))
	if err != nil || len(tables) == 0 {
		return 0, err
	}

	return s.CountLive(ctx, &Table{parts: []part{tables[0].part}})
}

// A timedLine is a line, and the two times that its table keeps beside it.
type timedLine struct {
	line   row.Line
	first  time.Time
	second *time.Time
}

// linesUnder reads the lines that each table has under a key as people type it, with the times in two columns.
func (s *Store) linesUnder(
	ctx context.Context, tables []mappedTable, typedKey string, timeColumns [2]string,
) ([][]timedLine, error) {
	own := tables[0].part

	key, err := own.layout.ParseKey(typedKey)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrBadKey, err)
	}

	found := make([][]timedLine, len(tables))

	for i, t := range tables {
		// A child from before the job's key changed may not start with that key.
		if t.part.Keys < own.Keys || t.part.Columns[0].Type != own.Columns[0].Type {
			continue
		}

		var first, second storedMoment

		reader := s.newLineReader(t.part.Target)
		lookup := keyLookup{
			table: t.part.Quoted,
			key:   t.part.Columns[:own.Keys],
			selected: s.syntax.AsText("t."+timeColumns[0], row.Timestamp) + ", " +
				s.syntax.AsText("t."+timeColumns[1], row.Timestamp) + ", " + reader.selected,
			into: append([]any{&first, &second}, reader.into...),
		}

		err := s.lookUp(ctx, s.pool, lookup, []row.Key{key}, func(int) {
			found[i] = append(found[i], timedLine{
				line:   reader.line(),
				first:  first.moment,
				second: nullUnless(second.isValid, second.moment),
			})
		})
		if err != nil {
			return nil, err
		}
	}

	return found, nil
}

// RowsOf returns the row that a job's table has for a key as people type it, and then its children.
func (s *Store) RowsOf(ctx context.Context, job, table, key string) ([]StoredRow, error) {
	tables, err := s.mappedTables(ctx, job, rootName(table))
	if err != nil {
		return nil, err
	}

	if len(tables) == 0 {
		return nil, ErrNoTable
	}

	found, err := s.linesUnder(ctx, tables, key, [2]string{"_synced_at", "_deleted_at"})

	var rows []StoredRow

	for i, lines := range found {
		for _, l := range lines {
			rows = append(rows, StoredRow{
				Table:     tables[i].mapping.Name,
				Key:       tables[i].ownKey(l.line),
				Values:    json.RawMessage(tables[i].part.object(l.line)),
				SyncedAt:  l.first,
				DeletedAt: l.second,
			})
		}
	}

	return rows, err
}

// VersionsOf returns the versions of a row and of its children, oldest first.
func (s *Store) VersionsOf(ctx context.Context, job, table, key string) ([]Version, error) {
	tables, err := s.mappedTables(ctx, job, historyPrefix+rootName(table))
	if err != nil {
		return nil, err
	}

	if len(tables) == 0 {
		return nil, ErrNoHistory
	}

	found, err := s.linesUnder(ctx, tables, key, [2]string{validFrom.Name, validTo.Name})
	if err != nil {
		return nil, err
	}

	var versions []Version

	for i, lines := range found {
		const nameOfTable = `SELECT coalesce(min(name), $4) FROM tidemark_tables
			WHERE job = $1 AND root = $2 AND path = $3`

		// A history's own name may have been cut short.
		var name string

		m := tables[i].mapping
		if err := s.get(ctx, &name, nameOfTable, job, rootName(table), m.Path, m.Name); err != nil {
			return nil, err
		}

		versions = append(versions, tables[i].versions(name, lines)...)
	}

	slices.SortStableFunc(versions, func(a, b Version) int { return a.ValidFrom.Compare(b.ValidFrom) })

	return versions, nil
}

// versions compares each line of a history table with the one before it of the same key.
// table names the one whose rows these were.
func (t mappedTable) versions(table string, lines []timedLine) []Version {
	keyOf := func(l timedLine) string { return string(l.line.Key(t.part.Keys)) }

	slices.SortFunc(lines, func(a, b timedLine) int {
		return cmp.Or(strings.Compare(keyOf(a), keyOf(b)), a.first.Compare(b.first))
	})

	versions := make([]Version, len(lines))

	for i, l := range lines {
		versions[i] = Version{
			Table:        table,
			Key:          t.ownKey(l.line),
			ValidFrom:    l.first,
			ValidTo:      l.second,
			Values:       json.RawMessage(t.part.object(l.line)),
			EndsInDelete: l.second != nil,
		}

		if i == 0 || keyOf(lines[i-1]) != keyOf(l) {
			continue
		}

		before := &versions[i-1]
		before.EndsInDelete = before.ValidTo != nil && before.ValidTo.Before(l.first)
		versions[i].Changes = t.changes(lines[i-1].line, l)
	}

	return versions
}

// changes leaves out the stamp, which says only when the later version began,
// and the null in a column that the job had stopped filling.
func (t mappedTable) changes(before row.Line, after timedLine) []ColumnChange {
	changes := []ColumnChange{}
	cellsBefore := before.Cells()

	began := instant(after.first)

	for i, cell := range after.line.Cells() {
		column := t.columns[i]
		isStamp := !t.part.isChild && column.Type == row.Timestamp && string(cell) == began
		isUnfilled := column.Retired && cell.IsNull()

		if !isStamp && !isUnfilled && !column.Type.SameCell(cellsBefore[i], cell) {
			changes = append(changes, ColumnChange{
				Column: column.Name,
				From:   json.RawMessage(column.Type.ToJSON(cellsBefore[i])),
				To:     json.RawMessage(column.Type.ToJSON(cell)),
			})
		}
	}

	return changes
}
