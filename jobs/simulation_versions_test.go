package jobs

import (
	"maps"
	"strings"

	"github.com/tidemark-sync/tidemark/internal/expect"
)

func (s *simulation) hasVersions() bool {
	_, err := s.db.TryRows("SELECT 1 FROM items_history WHERE FALSE")
	return err == nil
}

// checkVersions must hold after every run, however it ended.
func (s *simulation) checkVersions() {
	if !s.hasVersions() {
		return
	}

	s.checkSpans("items_history")

	// Every change gives a new name, so a version that goes on from one with the same name was added for nothing.
	name := s.fake.nameColumn()
	versions := "(SELECT id, " + name + " AS name, _valid_from, _valid_to FROM items_history)"
	repeats := s.db.Text("SELECT a.id, a.name FROM " + versions + " AS a JOIN " + versions +
		" AS b ON a.id = b.id AND a._valid_to = b._valid_from AND a.name = b.name" +
		" WHERE CAST(a.id AS text) <> '" + s.repeatedKey + "'")
	expect.Equal(s, "versions that repeat the one before", repeats, "")

	// The replay of a feed's log takes the table through its past, and the history waits for its end.
	if s.feed != nil && s.db.Text("SELECT count(*) FROM tidemark_tables WHERE todo <> ''") != "0" {
		return
	}

	open := map[string]string{}

	for _, line := range s.db.Rows("SELECT id, " + name + " FROM items_history WHERE _valid_to IS NULL") {
		key, name, _ := strings.Cut(line, "|")
		open[key] = name
	}

	live := s.liveNames()

	// Until the table has been loaded again, the history still has the rows that were taken from it.
	if s.tableEmptied {
		maps.DeleteFunc(open, func(key, _ string) bool { return live[key] == "" })
	}

	if !maps.Equal(open, live) {
		s.Fatalf("the open versions are %v, and the live rows %v", open, live)
	}
}

// checkResyncAddsNoVersion follows the last run, which has left the table equal to a source that is sound.
func (s *simulation) checkResyncAddsNoVersion() {
	if !s.hasVersions() || s.sourceKind.nature == simMisleading {
		return
	}

	const count = "SELECT count(*) FROM items_history"

	expect.Equal(s, "tables that are behind", s.db.Text("SELECT name FROM tidemark_tables WHERE todo <> ''"), "")

	before := s.db.Text(count)
	s.mustRun(Resync)

	expect.Equal(s, "versions after a resync", s.db.Text(count), before)
}
