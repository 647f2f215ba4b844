package feed

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/internal/reply"
	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/jobs/internal/outbox"
)

// A sequenceWriter pushes whole records to a numbered log, all of a batch or none. The log checks for no conflict.
type sequenceWriter struct{ logWriter }

func newSequenceWriter(f *Feed) outbox.Writer { return sequenceWriter{logWriter{f}} }

type sequencePush struct {
	PushID        string          `json:"push_id"`
	SourceID      string          `json:"source_id"`
	SchemaVersion int             `json:"schema_version"`
	Entries       json.RawMessage `json:"entries"`
}

type sequenceEntry struct {
	// Sequence only labels the feed's errors. It is the ID of the entry in the outbox.
	Sequence  int64           `json:"sequence"`
	Table     string          `json:"table_name"`
	ID        string          `json:"entity_id"`
	Operation string          `json:"operation"`
	Payload   json.RawMessage `json:"payload,omitempty"`
	CreatedAt time.Time       `json:"created_at"`
}

func (sequenceWriter) Traits() outbox.Traits {
	const longestPush = 1000

	return outbox.Traits{AtOnce: longestPush, ReadsALog: true}
}

// Read also searches the log for a push whose answer was lost, since the feed forgets a push's id after a day.
func (w sequenceWriter) Read(ctx context.Context, job outbox.Job, attempts []*outbox.Attempt) error {
	isMade := map[string]bool{}
	isOvertaken := map[string]bool{}

	err := w.readLog(ctx, job, attempts, w.earliestNeeded(attempts), func(a *outbox.Attempt, it item) {
		switch intent := a.Notes.Intent; {
		case intent == nil:
		case isEchoOf(intent, job, it):
			isMade[intent.Batch] = true
		case it.sequence() > intent.After:
			// The version would not show a change to an excluded value, which the intent's body would undo.
			isOvertaken[intent.Batch] = true
		}
	})
	if err != nil {
		return err
	}

	for _, a := range attempts {
		if intent := a.Notes.Intent; intent != nil && intent.Version != a.Current.Version {
			isOvertaken[intent.Batch] = true
		}
	}

	for _, a := range attempts {
		intent := a.Notes.Intent

		switch {
		case intent != nil && isMade[intent.Batch]:
			a.Current.Fate = outbox.Made
		case intent != nil && isOvertaken[intent.Batch] && w.mayBeCompacted(intent):
			a.Current.Fate = outbox.Unknowable
		case intent != nil && isOvertaken[intent.Batch]:
			a.Current.Fate = outbox.Overtaken
		case intent != nil:
			a.Current.Fate = outbox.NotMadeYet
		}

		if a.Operation == outbox.Update && a.Current.Exists && a.Current.Record == nil {
			a.Current.Unfit = errors.New("the log no longer has the record, and the table lacks its excluded or " +
				"masked values, which an update would wipe out; create it anew with all its values")
		}
	}

	return nil
}

// earliestNeeded returns the place in the log from which some attempts need it read, or nil if none needs its past.
func (w sequenceWriter) earliestNeeded(attempts []*outbox.Attempt) *int64 {
	var from *int64

	for _, a := range attempts {
		if intent := a.Notes.Intent; intent != nil && (from == nil || intent.After < *from) {
			from = &intent.After
		}

		// An update sends the whole record, so it needs the private values, which only the log has.
		if w.table.Privacy != nil && a.Operation == outbox.Update && a.Stored != nil && a.Stored.Line != nil {
			from = new(int64(0))
		}
	}

	return from
}

// mayBeCompacted reports whether the log may have dropped an intent's entry, once a later one has superseded that.
func (w sequenceWriter) mayBeCompacted(intent *outbox.Intent) bool {
	const keptFor = 7 * 24 * time.Hour

	return w.client.Now().Sub(intent.At) > keptFor
}

// isEchoOf reports whether an entry of the log is the one that an intent sent.
func isEchoOf(intent *outbox.Intent, job outbox.Job, it item) bool {
	sent := rawjson.Value(intent.Body)
	logged := rawjson.Value(it.raw)

	isOursAndLater := logged.Get("source_id").String() == job.ClientID && it.sequence() > intent.After
	if !isOursAndLater || logged.Get("operation").String() != sent.Get("operation").String() {
		return false
	}

	return sent.Get("payload") == nil || row.SameJSON(sent.Get("payload"), it.data)
}

func (w sequenceWriter) Intend(_ outbox.Job, attempts []*outbox.Attempt) {
	pushID := uuid.NewString()
	now := w.client.Now().UTC()

	for _, a := range attempts {
		key := a.Key.Parts()
		entry := sequenceEntry{Sequence: a.ID, Table: key[0], ID: key[1], Operation: "upsert", CreatedAt: now}

		switch a.Operation {
		case outbox.Create:
			entry.Payload = json.RawMessage(a.Payload)
		case outbox.Update:
			entry.Payload = row.Overlay(a.Current.Record, a.Payload)
		case outbox.Delete:
			entry.Operation = "delete"
		}

		a.Notes.Intent = &outbox.Intent{
			ID:      pushID,
			Batch:   pushID,
			Version: a.Current.Version,
			After:   a.Current.LogEnd,
			At:      entry.CreatedAt,
			Body:    encode(entry),
		}
	}
}

func (w sequenceWriter) call(job outbox.Job, attempts []*outbox.Attempt) call {
	return call{path: "push", body: encode(sequencePush{
		PushID:        attempts[0].Notes.Intent.ID,
		SourceID:      job.ClientID,
		SchemaVersion: cmp.Or(w.SchemaVersion, 1),
		Entries:       json.RawMessage(bodiesOf(attempts)),
	})}
}

func (w sequenceWriter) Describe(job outbox.Job, attempts []*outbox.Attempt) []outbox.Request {
	return []outbox.Request{w.describe(w.call(job, attempts), attempts...)}
}

func (w sequenceWriter) Send(ctx context.Context, job outbox.Job, attempts []*outbox.Attempt) {
	answer, err := w.post(ctx, w.call(job, attempts))

	if accepted, _ := parseInteger(answer.Get("accepted")); err == nil && accepted != int64(len(attempts)) {
		err = fmt.Errorf("the feed says that it accepted %d of %d entries", accepted, len(attempts))
	}

	faults := faultsIn(err)
	isAnyAtFault := slices.ContainsFunc(attempts, func(a *outbox.Attempt) bool { return faults[a.ID] != nil })

	for _, a := range attempts {
		switch {
		case err == nil:
			sent := rawjson.Value(a.Notes.Intent.Body).Get("payload")
			a.Outcome = outbox.Outcome{Kind: outbox.Applied, Fields: w.fieldsOfRecord(sent, a.Write)}
		case reply.Status(err) == http.StatusConflict:
			a.Outcome = outbox.Outcome{Kind: outbox.TurnedAway,
				Err: fmt.Errorf("%w; the store is older than the job's schema_version, so lower that", err)}
		case faults[a.ID] != nil:
			a.Outcome = outbox.Outcome{Kind: outbox.Refused, Err: faults[a.ID]}
		case isAnyAtFault:
			a.Outcome = outbox.Outcome{Kind: outbox.Dragged}
		default:
			a.Outcome = outcomeOfBatch(err, len(attempts))
		}
	}
}

// faultsIn returns what a 422 says of single entries, by their IDs.
func faultsIn(err error) map[int64]error {
	faults := map[int64]error{}

	if reply.Status(err) == http.StatusUnprocessableEntity {
		for fault := range reply.BodyOf(err).Get("errors").Items() {
			id, _ := parseInteger(fault.Get("sequence")) // no entry has the ID 0
			faults[id] = fmt.Errorf("the feed refuses it: %.2000q (code %.100q)",
				fault.Get("message").String(), fault.Get("code").String())
		}
	}

	return faults
}
