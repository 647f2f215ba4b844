// Package testdb gives tests real, empty databases.
//
// PostgreSQL is the server in TIDEMARK_TEST_POSTGRES, else a throwaway cluster made
// with the installed binaries. With neither, its tests are skipped, or in CI fail.
package testdb

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	_ "github.com/lib/pq"  // the driver
	_ "modernc.org/sqlite" // the driver
)

// A DB is one test's database.
type DB struct {
	*sql.DB
	// Address is what a config calls it.
	Address  string
	Postgres bool
	t        testing.TB
}

var throwaway *Cluster

var server = sync.OnceValues(func() (address string, err error) {
	if address := os.Getenv("TIDEMARK_TEST_POSTGRES"); address != "" {
		return address, nil
	}
	if throwaway, err = startCluster(); errors.Is(err, errNoBinaries) {
		// `go test` hides what a passing package prints, so this goes to the terminal itself.
		if terminal, err := os.OpenFile("/dev/tty", os.O_WRONLY, 0); err == nil {
			defer terminal.Close()
			_, _ = fmt.Fprintln(terminal, "SKIPPING THE POSTGRESQL TESTS:", errNoBinaries)
		}
	}
	if err != nil {
		return "", err
	}
	return throwaway.Address, nil
})

// Main runs a package's tests, and then stops the throwaway cluster if there is one.
func Main(m *testing.M) int {
	defer func() {
		if throwaway != nil {
			throwaway.remove()
		}
	}()
	return m.Run()
}

// Each runs a test on SQLite and on PostgreSQL.
func Each(t *testing.T, test func(*testing.T, DB)) {
	t.Helper()
	t.Run("sqlite", func(t *testing.T) { test(t, SQLite(t)) })
	t.Run("postgres", func(t *testing.T) { test(t, Postgres(t)) })
}

// SQLite returns a database whose file does not exist yet.
func SQLite(t testing.TB) DB {
	t.Helper()
	return SQLiteIn(t, t.TempDir())
}

// SQLiteIn is SQLite in a given folder.
func SQLiteIn(t testing.TB, folder string) DB {
	t.Helper()
	path := filepath.Join(folder, "test.db")
	return open(t, "sqlite", path+"?_pragma=busy_timeout(10000)", "sqlite:"+path)
}

// Postgres returns a new database on the server.
func Postgres(t testing.TB) DB {
	t.Helper()
	address, err := server()
	if errors.Is(err, errNoBinaries) && os.Getenv("CI") == "" {
		t.Skip("SKIPPED:", err)
	} else if err != nil {
		t.Fatal(err)
	}
	own, err := url.Parse(address)
	if err != nil {
		t.Fatal("TIDEMARK_TEST_POSTGRES must be a URL")
	}
	if query := own.Query(); !query.Has("sslmode") {
		query.Set("sslmode", "prefer")
		own.RawQuery = query.Encode()
	}
	admin, name := Connect(t, own.String()), "tidemark_test_"+strings.ToLower(rand.Text())
	admin.Do("CREATE DATABASE " + name + " TEMPLATE template0 ENCODING 'UTF8'")
	t.Cleanup(func() { admin.Do("DROP DATABASE " + name + " WITH (FORCE)") })
	own.Path = "/" + name
	return Connect(t, own.String())
}

// Connect opens a PostgreSQL database that exists.
func Connect(t testing.TB, address string) DB {
	t.Helper()
	return open(t, "postgres", address, address)
}

func open(t testing.TB, driver, source, address string) DB {
	t.Helper()
	db, err := sql.Open(driver, source)
	if err != nil {
		t.Fatal(err)
	}
	db.SetMaxIdleConns(map[string]int{"sqlite": 1}[driver]) // some tests end all of PostgreSQL's sessions
	t.Cleanup(func() { _ = db.Close() })
	return DB{db, address, driver == "postgres", t}
}

// Do runs a statement.
func (db DB) Do(statement string) {
	db.t.Helper()
	if _, err := db.ExecContext(context.Background(), statement); err != nil {
		db.t.Fatalf("%s: %v", statement, err)
	}
}

// Rows returns a query's rows as text, with | between the values and NULL for none.
func (db DB) Rows(query string) []string {
	db.t.Helper()
	lines, err := db.TryRows(query)
	if err != nil {
		db.t.Fatalf("%s: %v", query, err)
	}
	return lines
}

// Text returns Rows as one text, with a semicolon between rows.
func (db DB) Text(query string) string {
	db.t.Helper()
	return strings.Join(db.Rows(query), "; ")
}

// TryRows is Rows for a query that may fail.
func (db DB) TryRows(query string) (lines []string, err error) {
	rows, err := db.QueryContext(context.Background(), query)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	columns, err := rows.Columns()
	for err == nil && rows.Next() {
		values, into, cells := make([]sql.NullString, len(columns)), make([]any, len(columns)), make([]string, len(columns))
		for i := range values {
			into[i] = &values[i]
		}
		err = rows.Scan(into...)
		for i, value := range values {
			if cells[i] = value.String; !value.Valid {
				cells[i] = "NULL"
			}
		}
		lines = append(lines, strings.Join(cells, "|"))
	}
	return lines, errors.Join(err, rows.Err())
}
