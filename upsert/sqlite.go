package upsert

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/jmoiron/sqlx"
	driver "modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/internal/row"
)

type sqlite struct {
	path string
	// writing queues this process's writers fairly. SQLite would have them poll.
	writing sync.Mutex
}

func openSQLite(path string) (*Store, error) {
	path = strings.TrimPrefix(path, "//")
	if path == "" || path == ":memory:" {
		return nil, errors.New("database: SQLite needs a file, as in sqlite:tidemark.db")
	}
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, fmt.Errorf("database: %w", err)
	}
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(path), RawQuery: "_txlock=immediate&_pragma=busy_timeout(30000)&_pragma=cache_size(-4000)&_pragma=wal_autocheckpoint(4000)"}
	db, err := sqlx.Open("sqlite", address.String())
	if err != nil {
		return nil, fmt.Errorf("database: %w", err)
	}
	return &Store{db: db, dialect: &sqlite{path: path}}, nil
}

// absent reports whether there is no file yet. Any query would make one.
func (s *sqlite) absent() bool {
	_, err := os.Stat(s.path)
	return errors.Is(err, fs.ErrNotExist)
}

func (s *sqlite) connect(ctx context.Context, db *sqlx.DB) (exists bool, err error) {
	if _, err := os.Stat(filepath.Dir(s.path)); err != nil {
		return false, fmt.Errorf("cannot open %s: %w; make the folder, or change the path in database", s.path, err)
	}
	if s.absent() {
		return false, nil
	}
	err = db.GetContext(ctx, &exists, "SELECT count(*) > 0 FROM sqlite_schema WHERE name = 'tidemark_meta'")
	return exists, err
}

func sqliteCode(err error) int {
	if e, ok := errors.AsType[*driver.Error](err); ok {
		return e.Code() & 0xff
	}
	return codes.SQLITE_OK
}

func (s *sqlite) explain(err error) error {
	switch sqliteCode(err) {
	case codes.SQLITE_FULL, codes.SQLITE_IOERR:
		return fmt.Errorf("%w; check that the disk of %s has space, and the next run goes on from the last commit", err, s.path)
	case codes.SQLITE_BUSY:
		return fmt.Errorf("%w; another program is writing to %s, so run again when its transaction has ended", err, s.path)
	case codes.SQLITE_CANTOPEN, codes.SQLITE_NOTADB, codes.SQLITE_READONLY:
		return fmt.Errorf("%w; check that %s is a SQLite file that this user may write", err, s.path)
	default:
		return err
	}
}

func (*sqlite) refusal(err error) error {
	if code := sqliteCode(err); code == codes.SQLITE_CONSTRAINT || code == codes.SQLITE_TOOBIG {
		return errors.New("SQLite refuses the row: " + strings.TrimPrefix(err.Error(), "database: "))
	}
	return nil
}

func (*sqlite) typeName(t row.Type) string {
	switch t {
	case row.Bool, row.Int16, row.Int32, row.Int64:
		return "INTEGER"
	case row.Double:
		return "REAL"
	case row.Binary:
		return "BLOB"
	default:
		return "TEXT"
	}
}

// A lone INTEGER key would otherwise be the rowid, and could never be widened.
func (s *sqlite) tableOptions(key []column) string {
	if len(key) == 1 && s.typeName(key[0].Type) == "INTEGER" {
		return " WITHOUT ROWID"
	}
	return ""
}

// The driver reads a TIMESTAMP column as a time. It holds ISO 8601 text all the same.
func (*sqlite) stateTypes() *strings.Replacer {
	return strings.NewReplacer("{time}", "TIMESTAMP", "{serial}", "INTEGER PRIMARY KEY AUTOINCREMENT")
}

func (*sqlite) quoteTable(_ context.Context, _ *sqlx.DB, name string) (string, []string, error) {
	return quote(name), nil, nil
}

func unquote(name string) string { return strings.ReplaceAll(name[1:len(name)-1], `""`, `"`) }

func (s *sqlite) columns(ctx context.Context, db *sqlx.DB, table string) (names []string, err error) {
	if !s.absent() {
		err = db.SelectContext(ctx, &names, "SELECT lower(name) FROM pragma_table_xinfo($1)", unquote(table))
	}
	return names, err
}

// widen edits the declared type in place, as SQLite's manual describes, since
// rebuilding the table would drop the user's indexes and triggers.
func (s *sqlite) widen(table string, from, to column) []string {
	name, old, wide := quote(to.Name), s.typeName(from.Type), s.typeName(to.Type)
	if old == wide {
		return nil
	}
	redeclare := func(from, to string) []string {
		return []string{
			"PRAGMA writable_schema = ON",
			fmt.Sprintf("UPDATE sqlite_schema SET sql = replace(sql, %s, %s) WHERE type = 'table' AND name = %s",
				quoteText(name+" "+from), quoteText(name+" "+to), quoteText(unquote(table))),
			"PRAGMA writable_schema = RESET",
			// Any DDL makes other connections read the schema again.
			"CREATE TABLE tidemark_widening (x)", "DROP TABLE tidemark_widening",
		}
	}
	// While the values change the column is a BLOB, which converts nothing, so that indexes still find the old ones.
	convert := fmt.Sprintf("UPDATE %s SET %s = CAST(%[2]s AS %s)", table, name, wide)
	return slices.Concat(redeclare(old, "BLOB"), []string{convert}, redeclare("BLOB", wide))
}

func (s *sqlite) keyList(key []column, keys []row.Key) (string, []any) {
	all := rawjson.Value("[]")
	for _, k := range keys {
		var parts rawjson.Value
		for i, cell := range row.Line(k).Cells() {
			switch t := key[i].Type; t {
			case row.Bool, row.Binary:
				parts = parts.Append(rawjson.Quote(strings.TrimPrefix(cell.Text(), `\x`)))
			default:
				parts = parts.Append(rawjson.Quote(t.Standard(cell)))
			}
		}
		all = all.Append(parts)
	}
	parts := list(key, ", ", func(i int, c column) string {
		if c.Type == row.Binary {
			return fmt.Sprintf("unhex(value ->> %d) AS k%[1]d", i)
		}
		return fmt.Sprintf("CAST(value ->> %d AS %s) AS k%[1]d", i, s.typeName(c.Type))
	})
	return "(SELECT " + parts + ", key + 1 AS n FROM json_each($1)) AS k", []any{string(all)}
}

func (*sqlite) joinByKey(table string, key []column) string {
	return fmt.Sprintf("CROSS JOIN %s AS t ON %s", table, keyMatch("t", key))
}

func (*sqlite) asText(name string, t row.Type) string {
	if t == row.Binary {
		return fmt.Sprintf("iif(%s IS NULL, NULL, lower(hex(%[1]s)))", name)
	}
	return name
}

func (*sqlite) insert(ctx context.Context, tx *Tx, into target, lines lines, overwrite bool) error {
	query := fmt.Sprintf("INSERT INTO %s (%s) VALUES (?%s)", into.table, names(into.columns), strings.Repeat(", ?", len(into.columns)-1))
	if overwrite {
		query += into.conflictClause()
	}
	statement, err := tx.sql.PrepareContext(ctx, query)
	if err != nil {
		return err
	}
	defer statement.Close()
	// The driver starts a goroutine for each call whose context can end.
	args, uncancelled := make([]any, len(into.columns)), context.WithoutCancel(ctx)
	for line := range lines {
		for i, cell := range row.Line(line).Cells() {
			args[i] = sqliteValue(into.columns[i].Type, cell)
		}
		if _, err := statement.ExecContext(uncancelled, args...); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func sqliteValue(t row.Type, cell row.Cell) any {
	switch {
	case cell.IsNull():
		return nil
	case t == row.Bool, t >= row.Int16 && t <= row.Int64:
		return cell.Int()
	case t == row.Double && !math.IsNaN(cell.Float()): // SQLite would store NaN as NULL, so it stays text
		return cell.Float()
	case t == row.Binary:
		return cell.Bytes()
	default:
		return t.Standard(cell)
	}
}
