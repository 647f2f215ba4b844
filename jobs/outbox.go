package jobs

import (
	"context"
	"encoding/json"
	"time"

	"github.com/tidemark-sync/tidemark/jobs/internal/config"
	"github.com/tidemark-sync/tidemark/jobs/internal/outbox"
	"github.com/tidemark-sync/tidemark/upsert"
)

// This file has the outbox as operators see it.

// An OutboxEntry is an entry that is not settled. It has none of the job's excluded and masked values.
type OutboxEntry struct {
	ID        int64     `json:"id"`
	Job       string    `json:"job"`
	Operation string    `json:"operation"`
	Key       *string   `json:"key"`
	Payload   *string   `json:"payload"`
	Status    string    `json:"status"`
	Detail    *string   `json:"detail"`
	CreatedAt time.Time `json:"created_at"`

	// Fields compares the entry with its record, if it is a conflict or its fate is unknown.
	Fields []OutboxField `json:"fields"`
}

// An OutboxField is one property's value in an entry's base, in its payload, and in the source.
// Each is nil if not known.
type OutboxField struct {
	Property string          `json:"property"`
	Base     json.RawMessage `json:"base,omitempty"`
	Ours     json.RawMessage `json:"ours,omitempty"`
	Theirs   json.RawMessage `json:"theirs,omitempty"`
}

// Outbox lists entries that are not settled, oldest first.
func (w *Worker) Outbox(ctx context.Context, filter upsert.EntryFilter) ([]OutboxEntry, error) {
	job, err := w.config.Job(filter.Job)
	if err != nil {
		return nil, err
	}

	found, err := w.store.Unsettled(ctx, filter)

	entries := make([]OutboxEntry, len(found))
	for i, stored := range found {
		entries[i] = showEntry(job, stored)
	}

	return entries, err
}

func showEntry(job *config.Job, stored upsert.Entry) OutboxEntry {
	scrubEntry(job, &stored)

	shown := OutboxEntry{
		ID:        stored.ID,
		Job:       stored.Job,
		Operation: stored.Operation,
		Key:       stored.Key,
		Payload:   stored.Payload,
		Status:    stored.Status,
		Detail:    stored.Detail,
		CreatedAt: stored.CreatedAt.UTC(),
		Fields:    []OutboxField{},
	}

	notes := notesOf(stored)

	for _, path := range notes.Ours.With(notes.Theirs).Paths() {
		field := OutboxField{Property: path, Base: notes.Base[path], Ours: notes.Ours[path], Theirs: notes.Theirs[path]}
		shown.Fields = append(shown.Fields, field)
	}

	return shown
}

// A Resolution settles an entry of the outbox that is a conflict, is rejected, or whose fate is unknown.
type Resolution struct {
	// Ours sends it again, over the values that were shown. Otherwise it is discarded.
	Ours bool

	// Payload, if set, is sent in place of the entry's own.
	Payload *string
}

// Validate checks what can be checked without the entry.
func (r Resolution) Validate() error {
	if r.Payload == nil {
		return nil
	}

	if !r.Ours {
		return misusef("a payload goes only with ours")
	}

	if err := outbox.CheckPayload(*r.Payload); err != nil {
		return misusef("the payload %w", err)
	}

	return nil
}

// Resolved is how an entry stands after its resolution.
type Resolved struct {
	ID     int64  `json:"id"`
	Job    string `json:"job"`
	Status string `json:"status"`
}

// Resolve stores a resolution, which the job's next push carries out.
// It fails with upsert.ErrNoEntry, or with an error for which [IsMisuse] holds.
func (w *Worker) Resolve(ctx context.Context, id int64, r Resolution) (Resolved, error) {
	if err := r.Validate(); err != nil {
		return Resolved{}, err
	}

	resolved := Resolved{ID: id, Status: upsert.Discarded}
	if r.Ours {
		resolved.Status = upsert.Pending
	}

	defer w.wake()

	err := w.store.ChangeEntry(ctx, id, func(e *upsert.Entry, sentLater int64) error {
		resolved.Job = e.Job

		configured, err := w.config.Job(e.Job)

		switch {
		case err != nil:
			return usageError{err}
		case e.Status != upsert.Conflict && e.Status != upsert.Rejected && e.Status != upsert.Unknown:
			return misusef("entry %d is %s, so there is nothing to resolve", id, e.Status)
		case !r.Ours:
			discard(configured, e)
			return nil
		case sentLater != 0:
			return misusef("entry %d of the same key has been sent since, and this one would undo it; "+
				"resolve it as theirs, and insert a new entry", sentLater)
		case r.Payload != nil && e.Operation == string(outbox.Delete):
			return misusef("a delete takes no payload")
		default:
			sendAgain(e, r.Payload)
			return nil
		}
	})

	return resolved, err
}

func discard(job *config.Job, e *upsert.Entry) {
	conflictID := notesOf(*e).ConflictID

	e.Status = upsert.Discarded
	e.Notes = encodeNotes(outbox.Notes{ConflictID: conflictID})
	scrubEntry(job, e)

	if conflictID != "" {
		e.Awaits = upsert.AwaitsTelling
	}
}

func sendAgain(e *upsert.Entry, payload *string) {
	notes := notesOf(*e)
	notes.ChooseOurs(payload != nil)

	e.Status = upsert.Pending
	e.Detail = nil
	e.Notes = encodeNotes(notes)

	if payload != nil {
		e.Payload = payload
	}
}

// An OutboxStatus counts a job's entries that are not settled.
type OutboxStatus struct {
	Pending  int64 `json:"pending"`
	Conflict int64 `json:"conflict"`
	Rejected int64 `json:"rejected"`
	Unknown  int64 `json:"unknown"`

	// IsOverdue says that some entry has been pending for longer than stale_after.
	IsOverdue bool `json:"overdue"`
}

// Troubled counts the entries that need a decision.
func (s *OutboxStatus) Troubled() int64 {
	if s == nil {
		return 0
	}

	return s.Conflict + s.Rejected + s.Unknown
}

func (s *OutboxStatus) isOverdue() bool { return s != nil && s.IsOverdue }

// outboxStatuses has one for each job that pushes, or has entries although it does not.
func (w *Worker) outboxStatuses(ctx context.Context, now time.Time) (map[string]*OutboxStatus, error) {
	statuses := map[string]*OutboxStatus{}

	for name, job := range w.config.Jobs {
		if job.Push {
			statuses[name] = &OutboxStatus{}
		}
	}

	counts, err := w.store.OutboxCounts(ctx)

	for _, count := range counts {
		job := w.config.Jobs[count.Job]
		if job == nil {
			continue
		}

		if statuses[job.Name] == nil {
			statuses[job.Name] = &OutboxStatus{}
		}

		switch status := statuses[job.Name]; count.Status {
		case upsert.Pending:
			status.Pending = count.Entries
			status.IsOverdue = now.After(job.StaleAt(count.Oldest))
		case upsert.Conflict:
			status.Conflict = count.Entries
		case upsert.Rejected:
			status.Rejected = count.Entries
		case upsert.Unknown:
			status.Unknown = count.Entries
		}
	}

	return statuses, err
}
