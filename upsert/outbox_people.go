package upsert

import (
	"context"
	"errors"
	"time"

	"github.com/tidemark-sync/tidemark/internal/isotime"
	"github.com/tidemark-sync/tidemark/internal/row"
)

const isUnsettled = "o.status IN ('pending', 'conflict', 'rejected', 'unknown')"

// An OutboxCount is how many of a job's entries have one status.
type OutboxCount struct {
	Job, Status string
	Entries     int64

	// Oldest is when the first of them was inserted.
	Oldest time.Time
}

// OutboxCounts counts the entries that are not settled.
func (s *Store) OutboxCounts(ctx context.Context) ([]OutboxCount, error) {
	if err := s.ensureState(ctx); err != nil {
		return nil, err
	}

	var (
		counts []OutboxCount
		count  OutboxCount
		oldest []byte
	)

	q := scan{
		query: "SELECT job, status, count(*), " + s.syntax.AsText("min(created_at)", row.Timestamp) +
			" FROM tidemark_outbox AS o WHERE " + isUnsettled + " GROUP BY job, status",
		into: []any{&count.Job, &count.Status, &count.Entries, &oldest},
	}

	err := s.each(ctx, s.pool, q, func() error {
		count.Oldest, _ = isotime.Parse(oldest) // whatever else a user has put there counts as long ago
		counts = append(counts, count)

		return nil
	})

	return counts, err
}

// An EntryFilter chooses some of a job's entries that are not settled.
type EntryFilter struct {
	Job string

	// OnlyTroubled leaves out those that are pending.
	OnlyTroubled bool

	// After is the ID of the last entry of the page before.
	After int64
	Limit int
}

// Unsettled lists entries, oldest first.
func (s *Store) Unsettled(ctx context.Context, f EntryFilter) ([]Entry, error) {
	const query = "SELECT " + entryColumns + " FROM tidemark_outbox AS o WHERE " + isUnsettled +
		" AND job = $1 AND id > $2 AND NOT ($3 AND status = 'pending') ORDER BY id LIMIT $4"

	return selectAll[Entry](ctx, s, query, f.Job, f.After, f.OnlyTroubled, f.Limit)
}

// ErrNoEntry says that the outbox has no entry with an ID.
var ErrNoEntry = errors.New("the outbox has no such entry")

// ChangeEntry has a function change an entry that no run is working on, and stores the outcome.
// That is also told the ID of a later entry of the key that has been sent, or 0.
func (s *Store) ChangeEntry(ctx context.Context, id int64, change func(e *Entry, sentLater int64) error) error {
	const (
		entryQuery = "SELECT " + entryColumns + " FROM tidemark_outbox AS o WHERE id = $1"
		laterQuery = `SELECT coalesce(min(id), 0) FROM tidemark_outbox
			WHERE job = $1 AND key_digest = $2 AND id > $3 AND (status = 'applied' OR awaits = 'answer')`
	)

	return s.exclusively(ctx, func(tx *Tx) error {
		var found []Entry
		if err := tx.selectAll(ctx, &found, entryQuery, id); err != nil {
			return err
		}

		if len(found) == 0 {
			return ErrNoEntry
		}

		entry := found[0]

		var sentLater int64
		if err := tx.get(ctx, &sentLater, laterQuery, entry.Job, entry.KeyDigest, id); err != nil {
			return err
		}

		if err := change(&entry, sentLater); err != nil {
			return err
		}

		_, err := tx.SaveEntry(ctx, entry, found[0].Status)

		return err
	})
}

// AddEntry inserts an entry as a user does: with its job, operation, key, payload and base.
func (s *Store) AddEntry(ctx context.Context, e Entry) error {
	const insert = "INSERT INTO tidemark_outbox (job, operation, key, payload, base) VALUES ($1, $2, $3, $4, $5)"

	return s.exclusively(ctx, func(tx *Tx) error {
		return tx.exec(ctx, insert, e.Job, e.Operation, e.Key, e.Payload, e.Base)
	})
}
