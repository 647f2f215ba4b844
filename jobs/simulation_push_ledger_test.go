package jobs

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/upsert"
)

// A ledger holds each write that a source makes against the entries that a user has inserted.
type ledger struct {
	mu      sync.Mutex
	entries map[int64]*ledgerEntry
	written map[string]bool
	wrong   []string
}

type ledgerEntry struct {
	operation, key string
	values         record

	// mayReplace has the values that its user saw, and those that an operator has accepted.
	mayReplace []string

	timesMade int
}

func newLedger() *ledger {
	return &ledger{entries: map[int64]*ledgerEntry{}, written: map[string]bool{}}
}

func (l *ledger) add(id int64, entry *ledgerEntry) {
	l.mu.Lock()
	defer l.mu.Unlock()

	l.entries[id] = entry
}

func (l *ledger) accept(shown OutboxEntry) {
	l.mu.Lock()
	defer l.mu.Unlock()

	entry := l.entries[shown.ID]
	for _, field := range shown.Fields {
		entry.mayReplace = append(entry.mayReplace, rawjson.Value(field.Theirs).String())
	}
}

func (l *ledger) wasMade(id int64) bool {
	l.mu.Lock()
	defer l.mu.Unlock()

	return l.entries[id].timesMade > 0
}

func (l *ledger) hasDelete(key string) bool {
	l.mu.Lock()
	defer l.mu.Unlock()

	for _, entry := range l.entries {
		if entry.operation == "delete" && entry.key == key {
			return true
		}
	}

	return false
}

func (l *ledger) faultf(format string, args ...any) {
	l.wrong = append(l.wrong, fmt.Sprintf(format, args...))
}

func (l *ledger) faults() string {
	l.mu.Lock()
	defer l.mu.Unlock()

	return strings.Join(l.wrong, "\n")
}

// keys lists every key that the source may have.
func (l *ledger) keys() []string {
	l.mu.Lock()
	defer l.mu.Unlock()

	keys := slices.Collect(maps.Keys(l.written))
	for n := 1; n <= pushKeys; n++ {
		keys = append(keys, id(n))
	}

	return keys
}

// noteWrite is told of each write of Tidemark's, as the source makes it.
func (l *ledger) noteWrite(write fixtures.Write) {
	l.mu.Lock()
	defer l.mu.Unlock()

	l.written[write.ID] = true

	id, entry := l.entryOf(write)
	if entry == nil {
		l.faultf("no entry asks for %+v", write)
		return
	}

	entry.timesMade++
	if entry.timesMade > 1 {
		l.faultf("entry %d was made twice", id)
	}

	if entry.operation == "update" && write.Before == nil {
		l.faultf("the update %d has revived its record", id)
	}

	for _, name := range pushFields {
		before, _ := write.Before[name].(string)
		after, isSent := write.Values[name]

		isReplaced := write.Values == nil || (isSent && after != before)
		if isReplaced && strings.HasPrefix(before, "rival") && !slices.Contains(entry.mayReplace, before) {
			l.faultf("entry %d has overwritten %q, which nobody had seen", id, before)
		}

		if isSent && after != before && entry.values[name] == nil {
			l.faultf("entry %d has put %v back in the place of %q", id, after, before)
		}
	}
}

// entryOf returns the last entry whose values a write has, since a feed gets those of earlier ones again.
// For a delete it returns the first that has not been made, and may delete the record as it is.
func (l *ledger) entryOf(write fixtures.Write) (id int64, found *ledgerEntry) {
	for _, other := range slices.Sorted(maps.Keys(l.entries)) {
		entry := l.entries[other]

		isNew := func(name string) bool {
			return entry.values[name] != nil && entry.values[name] == write.Values[name] &&
				(entry.values[name] != write.Before[name] || found == nil)
		}

		isUnseen := func(name string) bool {
			before, _ := write.Before[name].(string)
			return strings.HasPrefix(before, "rival") && !slices.Contains(entry.mayReplace, before)
		}

		deletesIt := write.Values == nil && entry.operation == "delete" && entry.key == write.ID

		switch {
		case deletesIt && !slices.ContainsFunc(pushFields, isUnseen):
			return other, entry
		case deletesIt, slices.ContainsFunc(pushFields, isNew):
			id = other
			found = entry
		}
	}

	return id, found
}

// checkStatus holds what the outbox says of an entry against what the source did.
func (l *ledger) checkStatus(id int64, status string) {
	l.mu.Lock()
	defer l.mu.Unlock()

	entry := l.entries[id]
	if entry.operation == "delete" {
		return // another entry, or the rival, may have deleted the record
	}

	if status == upsert.Applied && entry.timesMade == 0 {
		l.faultf("entry %d is applied, and was never made", id)
	}

	if status == upsert.Rejected && entry.timesMade > 0 {
		l.faultf("entry %d is rejected, and was made", id)
	}
}
