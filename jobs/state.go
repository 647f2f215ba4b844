package jobs

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strconv"
	"time"

	"github.com/tidemark-sync/tidemark/internal/isotime"
	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/internal/secret"
	"github.com/tidemark-sync/tidemark/jobs/internal/outbox"
	"github.com/tidemark-sync/tidemark/jobs/internal/source"
	"github.com/tidemark-sync/tidemark/watermark"
)

// A state is what a job remembers between runs. It is stored as JSON, whose names must never change.
type state struct {
	Definition definition     `json:"definition"`
	Mark       watermark.Mark `json:"mark"`

	// Cursor is the place of a source that keeps its own.
	Cursor string `json:"cursor,omitempty"`

	// Watermark shows Mark or Cursor to people.
	Watermark *string `json:"watermark"`

	// Reload says why runs must be full resyncs, until one has finished.
	Reload string `json:"reload,omitempty"`

	// Refills says that the reload reads records in another way, so that a row may differ although its record does not.
	Refills bool `json:"refills,omitempty"`

	// Witness is the newest record that the last finished run stored.
	Witness *witness `json:"witness,omitempty"`

	// KeepsWitness is false in the state of a release that had none. Where it is true, no Witness means no live rows.
	KeepsWitness bool `json:"keeps_witness,omitempty"`

	// FilterFailed says that a run has failed for a missing witness, and none has moved the watermark since.
	FilterFailed bool `json:"filter_failed,omitempty"`

	// Suspects has the keys that came twice with different content, until the source has been asked about them.
	Suspects []row.Key `json:"suspects,omitempty"`

	// DeleteSearch is when deletes were last looked for.
	DeleteSearch deleteSearch `json:"delete_search,omitzero"`

	// Index is where the job stands in its source's index of changes.
	Index indexPlace `json:"index,omitzero"`

	// Notes are the reader's own.
	Notes source.Notes `json:"notes,omitzero"`

	// AsksForAllColumns says that the job has been run by a release that asks for the columns which the first left null.
	AsksForAllColumns bool `json:"asks_for_all_columns,omitempty"`

	// RejectsInDrift is how many of the rows that the last verify left wrong are so because they were rejected.
	RejectsInDrift int64 `json:"rejects_in_drift,omitempty"`

	// DriftAfterListing is what a full read will leave of that drift, since it deletes the extra rows.
	DriftAfterListing *int64 `json:"drift_after_listing,omitempty"`

	// SourceKeepsKeys says that the last record which a push created with a key has got that key.
	SourceKeepsKeys bool `json:"source_keeps_keys,omitempty"`

	// FirstName is the name under which a renamed job first ran.
	FirstName string `json:"first_name,omitempty"`

	// Pass is the read that is under way, or was interrupted.
	Pass pass `json:"pass,omitzero"`
}

// A pass is one read of one window. Several runs may share it.
type pass struct {
	// ID is that of the run that began it, and only a run with the same ResumeKey may resume it.
	ID        int64  `json:"id"`
	ResumeKey string `json:"kind"`

	// StartedAt is our own clock when it began.
	StartedAt time.Time `json:"started_at,omitzero"`

	Since    watermark.Stamp `json:"since"`
	Position string          `json:"position"`

	// TracksSeenKeys says that it notes the keys that it meets, in order to delete the others.
	TracksSeenKeys bool `json:"tracked"`

	// Read sums it up for the rule that moves the watermark.
	Read watermark.Read `json:"read"`

	// Awaited is the witness, for as long as it should come and has not.
	Awaited *witness `json:"awaited,omitempty"`

	// ProvedFilter says that the witness has come, with the stamp that it was known by.
	ProvedFilter bool `json:"proved_filter,omitempty"`

	// Newest is the newest record that it has stored, which becomes the witness when it ends.
	Newest *witness `json:"newest,omitempty"`

	// Last is the last record that it has read, which a resumed run must not forget.
	Last *recalledRecord `json:"last,omitempty"`

	// HadStamps says that some record had a stamp, be it one that was ahead.
	HadStamps bool `json:"had_stamps,omitempty"`

	// Pages counts those that had records.
	Pages    int64 `json:"pages"`
	Records  int64 `json:"records"`
	Rejected int64 `json:"rejected"`
}

// advance moves the pass past a batch.
func (p *pass) advance(b batch) {
	p.Position = b.position
	p.Pages += b.pages
	p.Records += int64(len(b.rows))

	p.Read.Began = cmp.Or(p.Read.Began, b.began)
	p.Read.Ended = b.now
	p.Read.Ceiling = b.ceiling
	p.Read.Large = p.Pages > 1

	for i := range b.rows {
		p.noteRecord(&b.rows[i])
	}

	if len(b.rows) > 0 {
		last := &b.rows[len(b.rows)-1]
		p.Last = &recalledRecord{Key: last.Key, Hash: last.Version.Hash}
	}
}

func (p *pass) noteRecord(record *row.Row) {
	if p.Awaited != nil && p.Awaited.Key == record.Key {
		p.ProvedFilter = p.Awaited.Stamp == record.Version.Stamp
		p.Awaited = nil
	}

	version := record.Version
	p.HadStamps = p.HadStamps || version.Stamp.Valid

	if !version.Ahead {
		p.Read.Highest = p.Read.Highest.Max(version.Stamp)
	}
}

// nextRead returns what an incremental run asks for.
func (s *state) nextRead(rule watermark.Rule) source.Request {
	return source.Request{Since: rule.Since(s.Mark), Cursor: s.Cursor}
}

// forWrites returns what the job's writer must know of it. A cursor that a reload has overtaken is of no use.
func (s *state) forWrites(clientID string) outbox.Job {
	job := outbox.Job{ClientID: clientID, KeepsKeys: s.SourceKeepsKeys}
	if s.Reload == "" {
		job.Cursor = s.Cursor
	}

	return job
}

// orderReload makes runs full resyncs until one has finished. The first reason is the one that is shown.
func (s *state) orderReload(reason string) {
	s.Reload = cmp.Or(s.Reload, reason)
	s.Pass = pass{}
	s.Witness = nil
}

// notesFor returns the reader's notes, unless they were made for another definition of the job.
func (s *state) notesFor(current definition) source.Notes {
	if len(current.changesSince(s.Definition)) > 0 {
		return source.Notes{}
	}

	return s.Notes
}

// adopt makes the state that of a job's definition. It orders a reload if the definition
// has changed, or if refill gives a reason why the stored rows lack something.
func (s *state) adopt(current definition, refill string) {
	hasRunBefore := s.Definition != nil
	changed := current.changesSince(s.Definition)

	switch {
	case len(changed) > 0:
		s.orderReload("the job's " + listInWords(changed) + " changed")
		s.Refills = true
		s.Notes = source.Notes{}
		s.Suspects = nil
		s.SourceKeepsKeys = false
	case hasRunBefore && refill != "":
		s.orderReload(refill)
		s.Refills = true
	}

	s.Definition = current
	s.AsksForAllColumns = true
}

// encode seals secrets, since a link repeats any key that was in the request.
func (s *state) encode(secrets *secret.Set) (string, error) {
	sealed := *s
	sealed.Cursor = secrets.Seal(s.Cursor)
	sealed.Pass.Position = secrets.Seal(s.Pass.Position)

	text, err := json.Marshal(sealed)

	return string(text), err
}

func decodeState(text string, secrets *secret.Set) (state, error) {
	var s state
	if err := json.Unmarshal([]byte(cmp.Or(text, "{}")), &s); err != nil {
		return state{}, fmt.Errorf("the job's state in tidemark_jobs cannot be read: %w; "+
			"set it to '' and the next run reads everything", err)
	}

	position, positionIsUsable := secrets.Unseal(s.Pass.Position)
	cursor, cursorIsUsable := secrets.Unseal(s.Cursor)

	s.Pass.Position = position
	s.Cursor = cursor

	if !positionIsUsable {
		s.Pass = pass{}
	}

	if !cursorIsUsable {
		s.orderReload("a secret in its saved link has changed")
	}

	return s, nil
}

// formatStamp spells a stamp for people, and returns nothing for one that is not valid.
func formatStamp(kind watermark.Kind, s watermark.Stamp) string {
	switch {
	case !s.Valid:
		return ""
	case kind == watermark.Integer:
		return strconv.FormatInt(s.Value, 10)
	case kind == watermark.Date:
		return s.Time().Format(time.DateOnly)
	default:
		return isotime.Format(s.Time())
	}
}

// orNil returns nil for empty text.
func orNil(text string) *string {
	if text == "" {
		return nil
	}

	return &text
}

// orEmpty returns empty text for nil.
func orEmpty(text *string) string {
	if text == nil {
		return ""
	}

	return *text
}
