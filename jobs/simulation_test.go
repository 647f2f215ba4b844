package jobs

import (
	"flag"
	"fmt"
	"os"
	"sync"
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/internal/testdb"
)

// The simulation has a file for each of its jobs. This one plays a history from its seed to its end.
//
//   - simulation_sources_test.go has the kinds of source.
//   - simulation_quirks_test.go has the ways in which some of them mislead.
//   - simulation_history_test.go has the dice, and what they make happen in a source.
//   - simulation_faults_test.go breaks requests, and crashes runs.
//   - simulation_invariants_test.go says what must hold after each run, and at the end.
//   - simulation_versions_test.go says the same of the rows' versions, which half of the jobs keep.

var (
	histories = flag.Int("histories", 130, "how many histories the simulation plays")
	firstSeed = flag.Int("seed", 0, "the seed of its first history")
)

const (
	// simOverlap is the overlap of a world's job.
	simOverlap = 2 * time.Minute

	// simKeys is small, so that changes often meet at one key.
	simKeys = 14
)

// TestSimulation plays seeded histories through the real run loop: edits, ties, late
// commits, a jumping clock, faults, and crashes at the commit boundaries.
func TestSimulation(t *testing.T) {
	t.Parallel()

	for seed := *firstSeed; seed < *firstSeed+*histories; seed++ {
		kind := simSourceKinds[seed%len(simSourceKinds)]

		t.Run(fmt.Sprintf("seed %d %s", seed, kind.name), func(t *testing.T) {
			t.Parallel()

			s := newSimulation(t, kind, seed)
			defer s.showLogIfFailed()

			s.play()
		})
	}
}

// A simulation is one history of one source.
type simulation struct {
	*world

	sourceKind simSourceKind
	fake       simSource
	runner     *Worker
	dice       *simDice

	// keys is how many keys the source's records are drawn from. repeatedKey is the one that has two records, if any.
	keys        int
	repeatedKey string

	// isCalm says that the source changes, and nothing else happens: no fault, no crash, and no loss of any kind.
	isCalm bool

	// clockSetBack says that the clock went back and no run has dealt with that yet, so that the promise is void.
	clockSetBack bool

	// tableEmptied says the same of the table's rows, which were deleted behind Tidemark's back.
	tableEmptied bool

	// truthMu guards the rest, which requests change too.
	truthMu sync.Mutex

	// truth has the last change of each key, and changes counts all that there were.
	truth   map[string]simChange
	changes int

	// lastDeletes has the sequence of each key's last delete.
	lastDeletes map[string]int
}

func newSimulation(t *testing.T, kind simSourceKind, seed int) *simulation {
	w, fake := kind.build(t, simDatabase(t, seed))

	return &simulation{
		world:       w,
		sourceKind:  kind,
		fake:        fake,
		dice:        newSimDice(seed),
		keys:        simKeys,
		truth:       map[string]simChange{},
		lastDeletes: map[string]int{},
	}
}

// simDatabase is PostgreSQL for one history in twenty.
// Otherwise it is SQLite, in memory where the system has a folder for that.
func simDatabase(t *testing.T, seed int) testdb.DB {
	if seed%20 == 19 {
		return testdb.PostgresSchema(t)
	}

	folder, err := os.MkdirTemp("/dev/shm", "tidemark-") //nolint:usetesting // t.TempDir cannot be put there
	if err != nil {
		return testdb.SQLite(t)
	}
	t.Cleanup(func() { _ = os.RemoveAll(folder) })

	// Each of the many commits writes whole pages, so they are made small.
	db := testdb.SQLiteIn(t, folder)
	db.Do("PRAGMA page_size = 2048; PRAGMA journal_mode = WAL")

	return db
}

// play fills the source, runs the job amid changes and faults, and lets it catch up in quiet.
func (s *simulation) play() {
	s.setUp()

	for range 2 * s.keys {
		s.edit(simAnyKey)
	}

	s.stage.Intercept(s.disturbRequest)

	for range 3 {
		kind := simPick(s.dice, Sync, Sync, Sync, Sync, Resync, Repair)
		s.runWithCrashes(kind)
		s.betweenRuns()
	}

	s.stage.Intercept(nil)
	s.stopCrashes()

	if s.sourceKind.nature == simMisleading {
		s.checkEqualOrDegraded()
	} else {
		s.checkCatchesUp()
	}

	s.checkResyncAddsNoVersion()

	if s.sourceKind.nature == simSound && s.isCalm {
		s.checkNoWarning()
	}
}

func (s *simulation) setUp() {
	s.source["retry_for"] = "10ms"
	s.job["max_deletes"] = "100%"
	s.job["deletes"] = simPick(s.dice, "soft", "hard")

	if s.sourceKind.findsDeletes {
		s.job["find_deletes"] = true
		s.source["change_index"] = s.sourceKind.usesIndex
	}

	s.isCalm = s.dice.oneIn(5)
	s.job["history"] = s.dice.oneIn(2)

	if s.sourceKind.quirk != nil {
		s.sourceKind.quirk(s)
	}

	// The clock starts within a second, so that Date headers drop a fraction.
	s.stage.Advance(s.dice.durationBelow(time.Second))

	// Each page is a batch, so that there are many commits to crash at.
	s.runner = s.worker()
	s.runner.batchRows = 1
}

// runOnce carries out one run, however it ends.
func (s *simulation) runOnce(kind Kind) Result {
	liveBefore := s.liveNames()
	existing := s.existingRecords()

	result := s.runner.Run(s.Context(), Request{Job: "items", Kind: kind})[0]

	if s.sourceKind.findsDeletes {
		s.checkOnlyGoneRecordsWereDeleted(liveBefore, existing)
	}

	s.checkVersions()

	return result
}

func (s *simulation) showLogIfFailed() {
	if s.Failed() {
		s.Log(s.log.String())
	}
}
