package upsert

import (
	"cmp"
	"context"
	"time"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/upsert/internal/database"
)

// This file has the outbox as a run sees it. outbox_people.go has it as people do.

// The statuses of an entry of the outbox. Applied and Discarded ones are settled.
const (
	Pending   = "pending"
	Applied   = "applied"
	Conflict  = "conflict"
	Rejected  = "rejected"
	Unknown   = "unknown"
	Discarded = "discarded"
)

// What Tidemark has yet to do for an entry, beside what its status says. These words are stored.
const (
	// AwaitsBase is that of a new entry, whose row must be noted before it changes.
	AwaitsBase = "base"

	// AwaitsAnswer is that of an entry that may have been sent.
	AwaitsAnswer = "answer"

	// AwaitsPull is that of an applied entry whose write the table may not show yet.
	AwaitsPull = "pull"

	// AwaitsTelling is that of a discarded entry whose conflict the source still keeps.
	AwaitsTelling = "telling"
)

// An Entry is a row of tidemark_outbox.
type Entry struct {
	ID        int64   `db:"id"`
	Job       string  `db:"job"`
	Operation string  `db:"operation"`
	Key       *string `db:"key"`
	Payload   *string `db:"payload"`
	Base      *string `db:"base"`

	Status    string     `db:"status"`
	Detail    *string    `db:"detail"`
	CreatedAt time.Time  `db:"created_at"`
	SentAt    *time.Time `db:"sent_at"`
	SettledAt *time.Time `db:"settled_at"`

	// TableAsOf is how far the job's table had come when the entry was inserted. A row that is newer is not its base.
	TableAsOf time.Time `db:"table_as_of"`

	// KeyDigest is the same for all spellings of a key. It is nil until the key has been read.
	KeyDigest *string `db:"key_digest"`
	Awaits    string  `db:"awaits"`

	// Notes is JSON, which this package only scrubs.
	Notes string `db:"notes"`

	// FollowsWrites says, in what [Tx.Sendable] and [Tx.Awaiting] return, that [Tx.EarlierNotes] has some.
	FollowsWrites bool `db:"follows_writes"`
}

// SetKey files the entry under a key.
func (e *Entry) SetKey(key row.Key) { e.KeyDigest = new(database.Digest(string(key))) }

// Users may add columns of their own, so these are named.
const entryColumns = `o.id, o.job, o.operation, o.key, o.payload, o.base, o.status, o.detail,
	o.created_at, o.sent_at, o.settled_at, o.table_as_of, o.key_digest, o.awaits, o.notes`

// The conditions on an entry o, and on an earlier entry e of its key.
const (
	isEarlier = "e.job = o.job AND e.key_digest = o.key_digest AND e.id < o.id"

	// isUnseenWrite says that e was applied, and that the table did not show that when o was inserted.
	isUnseenWrite = isEarlier + " AND e.status = 'applied' AND (e.awaits = 'pull' OR e.pulled_at_id >= o.id)"

	isHeldBack = "EXISTS (SELECT 1 FROM tidemark_outbox AS e WHERE " + isEarlier +
		" AND e.status IN ('pending', 'conflict', 'unknown'))"

	selectForSending = "SELECT " + entryColumns + ", EXISTS (SELECT 1 FROM tidemark_outbox AS e WHERE " +
		isUnseenWrite + ") AS follows_writes FROM tidemark_outbox AS o"
)

// Look runs queries on a job's tables and its outbox, without its lease.
func (s *Store) Look(ctx context.Context, job string, look func(*Tx) error) error {
	if err := s.ensureState(ctx); err != nil {
		return err
	}

	return s.transact(ctx, job, look)
}

// Awaiting returns the job's first entries after an ID that have a status, and await something.
func (tx *Tx) Awaiting(ctx context.Context, status, awaits string, after int64, limit int) (found []Entry, err error) {
	const where = " WHERE o.job = $1 AND o.status = $2 AND o.awaits = $3 AND o.id > $4 ORDER BY o.id LIMIT $5"

	err = tx.selectAll(ctx, &found, selectForSending+where, tx.job, status, awaits, after, limit)

	return found, err
}

// Sendable returns the job's first pending entries after an ID that no earlier entry of their key holds back.
func (tx *Tx) Sendable(ctx context.Context, after int64, limit int, withDeletes bool) (found []Entry, err error) {
	const where = ` WHERE o.status = 'pending' AND o.job = $1 AND o.id > $2 AND o.awaits = ''
		AND ($3 OR o.operation <> 'delete') AND NOT ` + isHeldBack + " ORDER BY o.id LIMIT $4"

	err = tx.selectAll(ctx, &found, selectForSending+where, tx.job, after, withDeletes, limit)

	return found, err
}

// EarlierNotes returns the notes of the applied entries of a key
// that the table did not show when an entry was inserted.
func (tx *Tx) EarlierNotes(ctx context.Context, e Entry) (notes []string, err error) {
	const query = `SELECT e.notes FROM tidemark_outbox AS e,
		(SELECT CAST($1 AS text) AS job, CAST($2 AS text) AS key_digest, CAST($3 AS bigint) AS id) AS o
		WHERE ` + isUnseenWrite + " ORDER BY e.id"

	err = tx.selectAll(ctx, &notes, query, e.Job, e.KeyDigest, e.ID)

	return notes, err
}

// SaveEntry stores all that Tidemark may change of an entry, if that still has the status with which it was read.
func (tx *Tx) SaveEntry(ctx context.Context, e Entry, statusAsRead string) (isSaved bool, err error) {
	const update = `UPDATE tidemark_outbox SET operation = $3, key = $4, payload = $5, base = $6, status = $7,
			detail = $8, sent_at = $9, settled_at = $10, key_digest = $11, awaits = $12, notes = $13
		WHERE id = $1 AND status = $2`

	key, keyErr := tx.store.storableOrNil(ctx, e.Key)
	payload, payloadErr := tx.store.storableOrNil(ctx, e.Payload)
	detail, detailErr := tx.store.storableOrNil(ctx, e.Detail)
	notes, notesErr := tx.store.storable(ctx, e.Notes)

	if err := cmp.Or(keyErr, payloadErr, detailErr, notesErr); err != nil {
		return false, err
	}

	var sentAt *string
	if e.SentAt != nil {
		sentAt = new(instant(*e.SentAt))
	}

	settledAt := nullUnless(e.Status == Applied || e.Status == Discarded, tx.now)

	tx.mustLast = true

	changed, err := tx.execCounting(ctx, update, e.ID, statusAsRead,
		e.Operation, key, payload, e.Base, e.Status, detail, sentAt, settledAt, e.KeyDigest, e.Awaits, notes)

	return changed > 0, err
}

// NotePulled says that the table shows the entries that were applied before a time. Those that are inserted
// from now on have seen that. The entries that are there must have had their bases noted.
func (tx *Tx) NotePulled(ctx context.Context, before time.Time) error {
	const update = `UPDATE tidemark_outbox SET awaits = '', pulled_at_id = (SELECT max(id) FROM tidemark_outbox)
		WHERE job = $1 AND awaits = 'pull' AND settled_at < $2`

	return tx.exec(ctx, update, tx.job, instant(before))
}

// PruneOutbox removes the job's entries that were settled more than 30 days ago.
func (tx *Tx) PruneOutbox(ctx context.Context) error {
	const (
		kept  = 30 * 24 * time.Hour
		prune = `DELETE FROM tidemark_outbox
			WHERE job = $1 AND settled_at < $2 AND status IN ('applied', 'discarded')`
	)

	return tx.exec(ctx, prune, tx.job, instant(tx.began.Add(-kept)))
}

// RecentDeletes counts a job's entries that delete.
type RecentDeletes struct {
	// Waiting ones are pending. Sent ones were sent in the last hour, and Applied ones are those of them that were made.
	Waiting int64 `db:"waiting"`
	Sent    int64 `db:"sent"`
	Applied int64 `db:"applied"`
}

// RecentDeletes counts the deletes that count against a job's limit.
func (s *Store) RecentDeletes(ctx context.Context, job string) (RecentDeletes, error) {
	const (
		deletes = "(SELECT count(*) FROM tidemark_outbox WHERE job = $1 AND lower(trim(operation)) = 'delete' AND "
		applied = deletes + "settled_at >= $2 AND sent_at >= $2 AND status = 'applied')"
		query   = "SELECT " + deletes + "status = 'pending') AS waiting, " + applied + " AS applied, " +
			applied + " + " + deletes + "status = 'unknown' AND sent_at >= $2) AS sent"
	)

	counts, err := selectAll[RecentDeletes](ctx, s, query, job, instant(time.Now().Add(-time.Hour)))
	if err != nil {
		return RecentDeletes{}, err
	}

	return counts[0], nil
}

// WrittenAt returns when each key's row was last written, in order. A key with no row gets the zero time.
func (tx *Tx) WrittenAt(ctx context.Context, t *Table, keys []row.Key) ([]time.Time, error) {
	var at storedMoment

	lookup := keyLookup{
		table:    t.own().Quoted,
		key:      t.key(),
		selected: tx.store.syntax.AsText("t._synced_at", row.Timestamp),
		into:     []any{&at},
	}

	times := make([]time.Time, len(keys))
	err := tx.lookUp(ctx, lookup, keys, func(i int) { times[i] = at.moment })

	return times, err
}

// A Backlog sums up a job's entries that a push would act on. It differs whenever they do.
type Backlog struct {
	Job     string `db:"job"`
	Entries int64  `db:"entries"`
	IDSum   int64  `db:"id_sum"`
}

// Backlogs returns those of the jobs that have one.
func (s *Store) Backlogs(ctx context.Context) ([]Backlog, error) {
	return selectAll[Backlog](ctx, s, `SELECT job, count(*) AS entries, sum(id) AS id_sum FROM tidemark_outbox AS o
		WHERE (status = 'pending' AND NOT `+isHeldBack+`) OR (status = 'discarded' AND awaits = 'telling')
		GROUP BY job`)
}
