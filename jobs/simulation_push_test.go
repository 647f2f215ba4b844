package jobs

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/upsert"
)

// TestSimulationOfPushes plays seeded histories of the outbox: a user, a rival who writes to the same
// records, an operator who resolves, answers that are lost or late, and a crash at any commit.
// Every value that anyone writes is unique, so the source's own list of writes shows who overwrote whom.
// simulation_push_sources_test.go has the kinds of source, and simulation_push_ledger_test.go what must hold.
func TestSimulationOfPushes(t *testing.T) {
	t.Parallel()

	for seed := *firstSeed; seed < *firstSeed+*histories; seed++ {
		kind := pushKinds[seed%len(pushKinds)]

		t.Run(fmt.Sprintf("seed %d %s", seed, kind.name), func(t *testing.T) {
			t.Parallel()

			s := &pushSimulation{kind: kind, dice: newSimDice(seed), ledger: newLedger()}
			s.world, s.fake = kind.build(t, simDatabase(t, seed), s.ledger.noteWrite)

			defer func() {
				if t.Failed() {
					t.Log(s.db.Text("SELECT id, operation, key, payload, status, detail FROM tidemark_outbox ORDER BY id"))
				}
			}()

			s.play()
		})
	}
}

const pushKeys = 4

// pushFields are the two properties that everybody writes to.
var pushFields = []string{"Name", "Note"}

type pushSimulation struct {
	*world

	kind   pushKind
	fake   pushSource
	dice   *simDice
	ledger *ledger
	runner *Worker

	// requestMu has the source take one request at a time, and guards the rest.
	requestMu sync.Mutex
	values    int

	// late has the writes that a gateway has given up on, and that have yet to arrive.
	late []func()
}

func (s *pushSimulation) play() {
	s.job["push"] = true
	s.job["max_deletes"] = "100%"
	s.job["deletes"] = simPick(s.dice, "soft", "hard")
	s.source["retry_for"] = "10ms"

	if s.kind.hasVersions {
		s.source["concurrency"] = simPick(s.dice, 1, 3)
	}

	for n := 1; n <= pushKeys; n++ {
		s.fake.put(id(n), record{"Name": s.newValue("first"), "Note": s.newValue("first")})
	}

	s.runner = s.worker()
	s.mustRun(Sync)
	s.stage.Intercept(s.disturb)

	for range 4 {
		for range 1 + s.dice.roll(6) {
			simPick(s.dice, s.insertEntry, s.insertEntry, s.rivalWrites)()
		}

		s.runUntilCrash(simPick(s.dice, Sync, Sync, Push), simPick(s.dice, forever, s.dice.roll(10)))
		s.deliverLateWrites()

		if s.dice.oneIn(2) {
			s.resolveAll()
		}

		if s.feed != nil && s.kind.forgetsPushes && s.dice.oneIn(2) {
			s.feed.ForgetPushes()
		}
	}

	s.stage.Intercept(nil)
	s.settle()
	s.checkEnd()
}

func (s *pushSimulation) newValue(by string) string {
	s.values++

	return fmt.Sprint(by, " ", s.values)
}

func (s *pushSimulation) mustRun(kind Kind) Result {
	result := s.runUntilCrash(kind, forever)
	expect.Equal(s, "error", text(result.Error), "")

	return result
}

func (s *pushSimulation) runUntilCrash(kind Kind, commitsAllowed int) Result {
	s.runner.beforeCommit = func() error {
		commitsAllowed--
		if commitsAllowed < 0 {
			return errCrash
		}

		return nil
	}

	result := s.runner.Run(s.Context(), Request{Job: "items", Kind: kind, AllowDeletes: true})[0]
	expect.Equal(s, "faults", s.ledger.faults(), "")

	return result
}

// rivalWrites changes a record behind Tidemark's back, and now and then deletes one.
func (s *pushSimulation) rivalWrites() { s.rivalWritesUnless(func(string) bool { return false }) }

// rivalCutsIn is rivalWrites during a push. It spares a record that may be between its read and a delete
// with no version, where the last writer is known to win.
func (s *pushSimulation) rivalCutsIn() {
	hasUnguardedDeletes := s.kind.merges && s.source["concurrency"] != 1

	s.rivalWritesUnless(func(key string) bool { return hasUnguardedDeletes && s.ledger.hasDelete(key) })
}

func (s *pushSimulation) rivalWritesUnless(isSpared func(key string) bool) {
	s.stage.Advance(time.Second)

	key := id(1 + s.dice.roll(pushKeys))

	switch {
	case s.fake.get(key) == nil, isSpared(key):
	case s.dice.oneIn(12):
		s.fake.remove(key)
	default:
		s.fake.put(key, record{simPick(s.dice, pushFields...): s.newValue("rival")})
	}
}

// insertEntry does what a user does, who knows only the table.
func (s *pushSimulation) insertEntry() {
	key := id(1 + s.dice.roll(pushKeys))
	entry := &ledgerEntry{operation: "update", key: key, values: record{}, mayReplace: s.tableRows()[key]}

	switch s.dice.roll(8) {
	case 0:
		entry.operation = "delete"
	case 1, 2:
		entry = &ledgerEntry{operation: "create", values: record{"Name": s.newValue("ours")}}

		if s.feed != nil || s.dice.oneIn(2) {
			entry.key = id(100 + s.values)
		}

		if s.kind.merges && s.dice.oneIn(2) {
			entry.values["ExternalId"] = s.newValue("external")
		}
	default:
		for range 1 + s.dice.roll(2) {
			entry.values[simPick(s.dice, pushFields...)] = s.newValue("ours")
		}
	}

	if entry.operation != "delete" && s.dice.oneIn(12) {
		entry.values["Name"] = s.newValue(refusedWord)
	}

	payload, err := json.Marshal(entry.values)
	expect.NoError(s, err)

	s.ledger.add(s.addEntry(entry.operation, s.fake.outboxKey(entry.key), string(payload)), entry)
}

// tableRows returns the values of each live row.
func (s *pushSimulation) tableRows() map[string][]string {
	rows := map[string][]string{}

	for _, line := range s.db.Rows("SELECT id, " + s.fake.columns() + " FROM items WHERE _deleted_at IS NULL") {
		cells := strings.Split(line, "|")
		rows[cells[0]] = cells[1:]
	}

	return rows
}

// disturb lets the rival in wherever the source's versions can tell, and breaks one write in three.
func (s *pushSimulation) disturb(rw http.ResponseWriter, r *http.Request, next http.Handler) {
	s.requestMu.Lock()
	defer s.requestMu.Unlock()

	isFeedsRead := strings.HasSuffix(r.URL.Path, "/pull") || strings.HasSuffix(r.URL.Path, "/ack")
	isWrite := r.Method != http.MethodGet && !isFeedsRead
	isGuarded := s.kind.isGuarded(r)

	if isGuarded && s.dice.oneIn(4) {
		s.rivalCutsIn()
	}

	if len(s.late) > 0 && s.dice.oneIn(3) {
		s.late[0]()
		s.late = s.late[1:]
	}

	switch roll := s.dice.roll(18); {
	case roll == 0:
		rw.WriteHeader(simPick(s.dice, http.StatusServiceUnavailable, http.StatusTooManyRequests, http.StatusUnauthorized))
	case !isWrite || roll > 5:
		next.ServeHTTP(rw, r)
	case roll == 1:
		rw.WriteHeader(http.StatusGatewayTimeout)
	case roll == 2 && isGuarded && r.Method != http.MethodPost:
		body, _ := io.ReadAll(r.Body)
		held := r.Clone(s.Context())
		held.Body = io.NopCloser(bytes.NewReader(body))

		s.late = append(s.late, func() { next.ServeHTTP(httptest.NewRecorder(), held) })

		rw.WriteHeader(http.StatusGatewayTimeout)
	default:
		// The write is made, and its answer is lost.
		next.ServeHTTP(httptest.NewRecorder(), r)

		if (s.kind.hasVersions == isGuarded) && s.dice.oneIn(3) {
			s.rivalCutsIn()
		}

		s.loseAnswer(rw)
	}
}

func (s *pushSimulation) loseAnswer(rw http.ResponseWriter) {
	if s.dice.oneIn(2) {
		rw.WriteHeader(http.StatusGatewayTimeout)
		return
	}

	if connection, _, err := http.NewResponseController(rw).Hijack(); err == nil {
		connection.Close()
	}
}

func (s *pushSimulation) deliverLateWrites() {
	s.requestMu.Lock()
	defer s.requestMu.Unlock()

	for _, deliver := range s.late {
		deliver()
	}

	s.late = nil
}

// resolveAll is an operator, who looks in the source before sending anything again.
// It returns how many entries were open.
func (s *pushSimulation) resolveAll() int {
	entries, err := s.runner.Outbox(s.Context(), upsert.EntryFilter{Job: "items", Limit: forever})
	expect.NoError(s, err)

	for _, entry := range entries {
		if entry.Status == upsert.Pending {
			continue
		}

		s.ledger.checkStatus(entry.ID, entry.Status)

		if !s.ledger.wasMade(entry.ID) && s.dice.oneIn(2) {
			s.ledger.accept(entry)

			if _, err := s.runner.Resolve(s.Context(), entry.ID, Resolution{Ours: true}); !IsMisuse(err) {
				expect.NoError(s, err)
				continue
			}
		}

		_, err := s.runner.Resolve(s.Context(), entry.ID, Resolution{})
		expect.NoError(s, err)
	}

	return len(entries)
}

// settle runs and resolves, in quiet, until nothing is left.
func (s *pushSimulation) settle() {
	const roundsAllowed = 80

	for range roundsAllowed {
		result := s.mustRun(Sync)

		// A run that resumes only ends the interrupted read, and leaves later changes to the next.
		if open := s.resolveAll(); open == 0 && !result.Resumed {
			return
		}
	}

	s.Fatal("the outbox does not settle")
}

func (s *pushSimulation) checkEnd() {
	for _, line := range s.db.Rows("SELECT id, status FROM tidemark_outbox") {
		var (
			entryID int64
			status  string
		)

		_, err := fmt.Sscanf(line, "%d|%s", &entryID, &status)
		expect.NoError(s, err)

		s.ledger.checkStatus(entryID, status)

		if entry := s.ledger.entries[entryID]; status == upsert.Applied && entry.operation == "delete" {
			expect.Equal(s, "the record of an applied delete", fmt.Sprint(s.fake.get(entry.key)), "map[]")
		}
	}

	// An entity set does not tell of the rival's deletes.
	if s.service != nil {
		s.mustRun(Repair)
	}

	want := map[string][]string{}

	for _, key := range s.ledger.keys() {
		if current := s.fake.get(key); current != nil {
			want[key] = []string{sqlText(current["Name"]), sqlText(current["Note"])}
		}
	}

	expect.Equal(s, "the table", fmt.Sprint(s.tableRows()), fmt.Sprint(want))
	expect.Equal(s, "faults", s.ledger.faults(), "")
}

func sqlText(value any) string {
	if value == nil {
		return "NULL"
	}

	return fmt.Sprint(value)
}
