package jobs

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/internal/testdb"
)

// releases are the commits whose databases are in testdata. A recorded file never changes.
var releases = []string{"f0ffef1", "2287808"}

var releaseBinary = flag.String("record-release", "",
	"a release's binary, named for its commit, to record testdata with")

// recordedRoot stands in a recording for the URL of each fake, whose port changes.
const recordedRoot = "http://source.test"

// TestRecordRelease plays every upgrade case with a release's binary, and saves the two databases as SQL.
func TestRecordRelease(t *testing.T) {
	if *releaseBinary == "" {
		t.Skip("only with -record-release")
	}

	testdb.Each(t, func(t *testing.T, db testdb.DB) {
		var replacements []string

		for _, c := range upgradeCases() {
			w := c.build(t, db)
			w.name = c.job
			c.past(w, func(args ...string) { runRelease(w, args) })

			for _, name := range sourceNames(w) {
				replacements = append(replacements, name.live, name.recorded)
			}
		}

		dump := strings.NewReplacer(replacements...).Replace(dumpDatabase(t, db))
		path := recordingPath(filepath.Base(*releaseBinary), db)
		expect.NoError(t, os.WriteFile(path, []byte(dump), 0o600))
	})
}

func runRelease(w *world, args []string) {
	expect.NoError(w, os.WriteFile(filepath.Join(w.folder, "tidemark.yaml"), w.configText(), 0o600))

	command := exec.CommandContext(w.Context(), *releaseBinary, args...)
	command.Dir = w.folder

	output, err := command.CombinedOutput()
	if err != nil && !strings.Contains(string(output), "403") {
		w.Fatalf("%s: %v: %s", w.name, err, output)
	}
}

// restoreRelease loads a release's database, as if it had been written against this world's fake.
func restoreRelease(w *world, release string) {
	w.Helper()

	dump, err := os.ReadFile(recordingPath(release, w.db))
	expect.NoError(w, err)

	statements := string(dump)
	for _, name := range sourceNames(w) {
		statements = strings.ReplaceAll(statements, name.recorded, name.live)
	}

	w.db.Do(statements)
}

func recordingPath(release string, db testdb.DB) string {
	kind := "sqlite"
	if db.Postgres {
		kind = "postgres"
	}

	return filepath.Join("testdata", release+"."+kind+".sql")
}

type sourceName struct{ live, recorded string }

var origin = regexp.MustCompile(`^http://[^/]+`)

// sourceNames lists the two ways in which stored state names a source: its origin, and the digest of its URL.
func sourceNames(w *world) []sourceName {
	liveURL := fmt.Sprint(w.source["url"])
	recordedURL := origin.ReplaceAllString(liveURL, recordedRoot)

	digest := func(url string) string {
		return fmt.Sprintf("%.8x", sha256.Sum256([]byte(url)))
	}

	return []sourceName{
		{live: origin.FindString(liveURL) + "/", recorded: recordedRoot + "/"},
		{live: digest(liveURL), recorded: digest(recordedURL)},
	}
}

func dumpDatabase(t *testing.T, db testdb.DB) string {
	if db.Postgres {
		return dumpPostgres(t, db)
	}

	return dumpSQLite(db)
}

// dumpNoise matches comments, psql's own commands, settings of the session, and blank lines.
var dumpNoise = regexp.MustCompile(`(?m)^(--.*|\\.*|SET .*|SELECT pg_catalog.set_config.*|)\n`)

func dumpPostgres(t *testing.T, db testdb.DB) string {
	dump, err := exec.CommandContext(t.Context(), "pg_dump", "--rows-per-insert=100", "--no-owner", db.Address).Output()
	expect.NoError(t, err)

	return dumpNoise.ReplaceAllString(string(dump), "")
}

func dumpSQLite(db testdb.DB) string {
	statements := []string{"PRAGMA journal_mode = WAL", "BEGIN"}
	statements = append(statements, db.Rows("SELECT sql FROM sqlite_schema WHERE name NOT LIKE 'sqlite%'")...)

	for _, table := range db.Rows("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'") {
		cells := db.Rows(fmt.Sprintf(`SELECT 'quote("' || name || '")' FROM pragma_table_info('%s')`, table))
		rows := db.Rows(fmt.Sprintf(`SELECT '(' || %s || ')' FROM "%s"`, strings.Join(cells, " || ', ' || "), table))

		if len(rows) > 0 {
			statements = append(statements, fmt.Sprintf("INSERT INTO %q VALUES\n%s", table, strings.Join(rows, ",\n")))
		}
	}

	return strings.Join(statements, ";\n") + ";\nCOMMIT;\n"
}
