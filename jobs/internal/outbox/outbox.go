// Package outbox has the rules by which entries of the outbox are written to a source, as pure functions, and
// the seam to the sources that can write.
//
// No update is lost: each write is compared with the record as it is now, and sent under the version just read.
// No write is made twice: its [Intent] is stored before it is sent, and a write whose answer was lost is
// repeated only once a read has shown that to be safe.
//
// One [Attempt] goes this way, in jobs/push.go:
//
//  1. The [Writer] checks the entry, and reads the record.
//  2. [Judge] compares that with the entry's base: its row as it stood, and the [Effect] of earlier writes.
//  3. The Writer fixes an Intent, which is committed, and then sends it.
//  4. An [Outcome] that settles nothing leads back to the read.
package outbox

import (
	"context"
	"encoding/json"
	"time"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/internal/row"
)

// A Writer is a source as the pushes of one job see it. It changes attempts in place.
type Writer interface {
	Traits() Traits

	// Check compares a draft with what is known of the source, and sends nothing. It returns the key also with an error.
	Check(d Draft) (Write, error)

	// FieldsOf returns the values that a write's stored row has.
	FieldsOf(stored row.Row, w Write) Fields

	// Read sets the Current of each attempt. An error is about the source as a whole.
	Read(ctx context.Context, job Job, attempts []*Attempt) error

	// Intend sets the Intent of attempts that have been read, and are to be sent together.
	Intend(job Job, attempts []*Attempt)

	// Send sends attempts that have intents, once, and sets their Outcome.
	Send(ctx context.Context, job Job, attempts []*Attempt)

	// Describe returns the requests that Send would make.
	Describe(job Job, attempts []*Attempt) []Request
}

// A ConflictKeeper is a Writer whose source keeps conflicts of its own, and wants to hear of their end.
type ConflictKeeper interface {
	// Concede tells the source that its own values stay.
	Concede(ctx context.Context, conflictID string) error
}

// Traits say how a Writer wants to be used.
type Traits struct {
	// AtOnce is how many attempts, each of another key, it takes together.
	AtOnce int

	// ReadsALog says that it finds a record by laying a log over Attempt.Stored.
	ReadsALog bool

	// MovesOnWrite names the fields that the source changes in every write, such as the stamp.
	MovesOnWrite []string
}

// Job is what a Writer must know of the job's state.
type Job struct {
	// ClientID is the lasting name of this database among the source's clients.
	ClientID string

	// Cursor is where the job's next read starts.
	Cursor string

	// KeepsKeys says that the source has been seen to keep the key that a create gave it.
	KeepsKeys bool
}

// A Request is what would be sent, for people to read.
type Request struct {
	// Entries has the IDs of those that it is for.
	Entries []int64

	Method, URL string

	// IfMatch is empty if it has no such header.
	IfMatch string
	Body    []byte
}

// An Attempt is one entry, on its way to the source.
type Attempt struct {
	Write

	// ID and CreatedAt are the entry's. Its Notes change as it goes.
	ID        int64
	CreatedAt time.Time
	Notes     Notes

	Base Base

	// IsStale says that the entry has waited so long that it may have come back with a backup.
	IsStale bool

	// Stored is the key's row, for a Writer that ReadsALog. It is nil if the table cannot be relied on for that key.
	Stored *row.Row

	Current Current
	Outcome Outcome
}

// An Intent fixes a write before it is sent. Its JSON is stored data.
type Intent struct {
	// ID is the one under which a feed gets the write. Attempts with the same Batch must be repeated together.
	ID    string `json:"id,omitempty"`
	Batch string `json:"batch,omitempty"`

	// Version is the record's, as it was read, and After the end of a feed's log at that time.
	Version string `json:"version,omitempty"`
	After   int64  `json:"after,omitempty"`

	// At is the source's clock.
	At   time.Time       `json:"at"`
	Body json.RawMessage `json:"body,omitempty"`
}

// Current is a record as a source has it now.
type Current struct {
	Exists bool
	Key    row.Key
	Fields Fields

	// IsWhole says that a field which Fields lacks is null, and not merely unread.
	IsWhole bool

	// Version is empty if the source has none.
	Version string
	Record  rawjson.Value

	// LogEnd is where a feed's log ended.
	LogEnd int64

	// CreatesOnce says that a second create like this one could make no second record.
	CreatesOnce bool

	// Fate is what became of the attempt's earlier Intent, if it has one.
	Fate Fate

	// Err is why this one record could not be read just now, and Unfit why it can never be written as the entry asks.
	Err, Unfit error
}

// A Fate is what a read shows of a write whose answer settled nothing.
type Fate int

// The fates.
const (
	// Unknowable says that the write may have been made, and that a repeat might make it twice.
	Unknowable Fate = iota
	Made

	// NotMadeYet says that it has not been made, and that the same intent may be sent again.
	NotMadeYet

	// Overtaken says that it has not been made, and that the record has changed since.
	Overtaken
)

// An Outcome is how the sending of an attempt ended.
type Outcome struct {
	Kind OutcomeKind
	Err  error

	// IsOfRepeat says that the intent had been sent before, so that a refusal may be that first try's doing.
	IsOfRepeat bool

	// For Applied, these are as much as the source returned of the record.
	Key     row.Key
	Fields  Fields
	Version string

	// ConflictID is the source's name for the conflict, for Conflicted.
	ConflictID string
}

// An OutcomeKind says what may be concluded from an answer.
type OutcomeKind int

// The kinds of outcome.
const (
	// NotSent is that of an attempt which this push has not sent.
	NotSent OutcomeKind = iota
	Applied
	Refused
	Conflicted

	// Doubted is a refusal that a read must explain: the record may have changed, or the source may have crashed.
	Doubted

	// Lost says that no answer tells whether the write was made.
	Lost

	// TurnedAway says that it was not made, for a reason that is not the entry's.
	TurnedAway

	// Dragged says that it was not made, because another attempt of its batch was refused.
	Dragged

	// TooMany is Dragged where the source has not said which, so that fewer must be sent at once.
	TooMany
)
