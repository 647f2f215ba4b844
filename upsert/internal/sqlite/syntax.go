package sqlite

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/upsert/internal/database"
)

// syntax implements database.Syntax.
type syntax struct{}

// The driver reads a TIMESTAMP column as a time. It holds ISO 8601 text all the same.
var stateTypes = strings.NewReplacer(
	"{time}", "TIMESTAMP",
	"{bytes}", "BLOB",
	"{now}", "(strftime('%Y-%m-%dT%H:%M:%f999Z', 'now'))", // the end of the millisecond, which is all that it tells
	"{postgres only}", "--",
	"{serial}", "INTEGER PRIMARY KEY AUTOINCREMENT",
)

func (syntax) TypeName(t row.Type) string {
	switch t {
	case row.Bool, row.Int16, row.Int32, row.Int64:
		return "INTEGER"
	case row.Double:
		return "REAL"
	case row.Binary:
		return "BLOB"
	case row.Decimal:
		return "" // every type would convert some values: NUMERIC drops digits, and TEXT sorts 9 after 10
	default:
		return "TEXT"
	}
}

const withoutRowID = " WITHOUT ROWID"

// TableOptions keeps a lone INTEGER key from becoming the rowid, which could never be widened.
func (s syntax) TableOptions(key []database.Column) string {
	if len(key) == 1 && s.TypeName(key[0].Type) == "INTEGER" {
		return withoutRowID
	}

	return ""
}

func (syntax) StateDDL(migration string) string { return stateTypes.Replace(migration) }

// Widen edits the declared type in place, since rebuilding the table would drop the user's indexes and triggers.
func (s syntax) Widen(table database.Table, column string, from, to row.Type) []string {
	narrow := s.TypeName(from)
	wide := s.TypeName(to)

	if narrow == wide {
		return nil
	}

	if to == row.Decimal {
		return redeclare(table, column, narrow, wide) // which stores integers as they are
	}

	convert := fmt.Sprintf("UPDATE %s SET %s = CAST(%[2]s AS %s)", table.Quoted, database.Quote(column), wide)

	// While the values change the column is a BLOB, which converts nothing, so that indexes still find the old ones.
	return slices.Concat(
		redeclare(table, column, narrow, "BLOB"),
		[]string{convert},
		redeclare(table, column, "BLOB", wide),
	)
}

// redeclare changes a column's type in the table's stored definition, as SQLite's manual describes.
func redeclare(table database.Table, column, from, to string) []string {
	before := database.QuoteText(database.Quote(column) + " " + from)
	after := database.QuoteText(strings.TrimSpace(database.Quote(column) + " " + to))

	return []string{
		"PRAGMA writable_schema = ON",
		fmt.Sprintf("UPDATE sqlite_schema SET sql = replace(sql, %s, %s) WHERE type = 'table' AND name = %s",
			before, after, database.QuoteText(table.Name)),
		"PRAGMA writable_schema = RESET",

		// Any DDL makes other connections read the schema again.
		"CREATE TABLE tidemark_widening (x)",
		"DROP TABLE tidemark_widening",
	}
}

func (syntax) RenameTable(table database.Table, name string) string {
	return fmt.Sprintf("ALTER TABLE %s RENAME TO %s", table.Quoted, database.Quote(name))
}

// SetComment has no statement: SQLite keeps comments only in the text that made a table.
func (syntax) SetComment(database.Table, string, string) []string { return nil }

// A comment must neither end early, nor hold a quoted name, which edits of the table's definition look for.
var commentEscaper = strings.NewReplacer("*/", "* /", `"`, "'")

func (syntax) InlineComment(comment string) string {
	if comment == "" {
		return ""
	}

	return " /* " + commentEscaper.Replace(comment) + " */"
}

// DeferChecks has nothing to put off: only foreign keys can wait, and these connections do not enforce them.
func (syntax) DeferChecks() (deferChecks, runChecks string) { return "", "" }

// KeyList passes the keys as one JSON array of arrays.
func (s syntax) KeyList(key []database.Column, keys []row.Key) (string, []any) {
	list := rawjson.Value("[]")
	for _, k := range keys {
		list = list.Append(keyAsJSON(key, k))
	}

	parts := make([]string, len(key))
	for i, column := range key {
		switch t := column.StoredType(); t {
		case row.Binary:
			parts[i] = fmt.Sprintf("unhex(value ->> %d) AS k%[1]d", i)
		case row.Decimal:
			parts[i] = fmt.Sprintf("%s(value ->> %d) AS k%[2]d", decimalFunction, i)
		default:
			parts[i] = fmt.Sprintf("CAST(value ->> %d AS %s) AS k%[1]d", i, s.TypeName(t))
		}
	}

	relation := fmt.Sprintf("(SELECT %s, key + 1 AS n FROM json_each($1)) AS k", strings.Join(parts, ", "))

	return relation, []any{string(list)}
}

func keyAsJSON(columns []database.Column, key row.Key) rawjson.Value {
	var parts rawjson.Value

	for i, cell := range row.Line(key).Cells() {
		var text string

		switch t := columns[i].Type; t {
		case row.Bool:
			text = cell.Text()
		case row.Binary:
			text = strings.TrimPrefix(cell.Text(), `\x`)
		default:
			text = t.Standard(cell)
		}

		parts = parts.Append(rawjson.Quote(text))
	}

	return parts
}

func (syntax) JoinByKey(quotedTable string, key []database.Column) string {
	return fmt.Sprintf("CROSS JOIN %s AS t ON %s", quotedTable, database.MatchesKeyList(key))
}

func (syntax) AsText(expression string, t row.Type) string {
	if t == row.Binary {
		return fmt.Sprintf("iif(%s IS NULL, NULL, lower(hex(%[1]s)))", expression)
	}

	return expression
}

func (syntax) Now(ours string) string { return ours }
