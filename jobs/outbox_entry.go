package jobs

import (
	"encoding/json"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/internal/privacy"
	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/jobs/internal/config"
	"github.com/tidemark-sync/tidemark/jobs/internal/outbox"
	"github.com/tidemark-sync/tidemark/upsert"
)

// entryPage is how many entries of the outbox are held at once, where their number is up to us.
const entryPage = 1000

// An entry is a row of the outbox, and the attempt to send it.
type entry struct {
	outbox.Attempt

	stored upsert.Entry

	// fault is why it cannot be sent at all.
	fault error
}

// readEntry checks an entry against the job as it is now.
func readEntry(job *openJob, stored upsert.Entry) *entry {
	e := &entry{stored: stored}
	e.ID = stored.ID
	e.CreatedAt = stored.CreatedAt
	e.Notes = notesOf(stored)
	e.IsStale = time.Now().After(job.config.StaleAt(stored.CreatedAt))
	e.Base.MovesOnWrite = job.writes.Traits().MovesOnWrite

	draft := outbox.Draft{Operation: stored.Operation, Key: stored.Key, Payload: stored.Payload, Base: stored.Base}
	e.Write, e.fault = job.writes.Check(draft)

	if e.HasKey {
		e.stored.SetKey(e.Key)
	}

	if e.fault == nil {
		e.stored.Operation = string(e.Operation)
	}

	return e
}

// notesOf returns no notes for text that somebody has spoilt. The entry then has no base, and so conflicts.
func notesOf(stored upsert.Entry) (notes outbox.Notes) {
	_ = json.Unmarshal([]byte(stored.Notes), &notes)

	return notes
}

func encodeNotes(notes outbox.Notes) string {
	text, _ := json.Marshal(notes) // all the JSON in them has been checked

	return string(text)
}

// conclude gives an entry a status that ends its attempt.
func (e *entry) conclude(job *openJob, status, detail string) {
	e.stored.Status = status
	e.stored.Awaits = ""
	e.Notes.Intent = nil
	e.setDetail(job, detail)

	if status == upsert.Applied {
		e.stored.Awaits = upsert.AwaitsPull
		scrubEntry(job.config, &e.stored)
	}
}

func (e *entry) setDetail(job *openJob, detail string) {
	if job.config.HasPrivateValues() {
		detail = privacy.HideQuoted(detail)
	}

	detail = strings.ReplaceAll(strings.ToValidUTF8(detail, "\uFFFD"), "\x00", "\uFFFD")
	e.stored.Detail = orNil(job.secrets.Hide(detail))
}

// scrubEntry takes the job's excluded and masked values out of what a user has written.
func scrubEntry(job *config.Job, stored *upsert.Entry) {
	for _, text := range []**string{&stored.Payload, &stored.Base} {
		if *text != nil && job.HasPrivateValues() {
			*text = orNil(string(job.WithoutPrivateValues([]byte(**text))))
		}
	}
}

// save stores a pending entry as it now is. It reports false if a user has taken it out of the outbox meanwhile.
func (e *entry) save(tx transaction) (isSaved bool, err error) {
	e.stored.Notes = encodeNotes(e.Notes)

	return tx.db.SaveEntry(tx.ctx, e.stored, upsert.Pending)
}

// noteBases checks the job's new entries, and notes their rows as they stand. It comes before any write to
// the table, since a pull that moved an entry's base would have it overwrite a change which its user never saw.
func noteBases(job *openJob, tx transaction) (rejected int64, err error) {
	if job.writes == nil {
		return 0, nil
	}

	for after := int64(0); ; {
		entries, err := newEntries(job, tx, after)
		if err != nil || len(entries) == 0 {
			return rejected, err
		}

		for _, e := range entries {
			e.stored.Awaits = ""

			if e.fault != nil {
				e.conclude(job, upsert.Rejected, e.fault.Error())
				rejected++
			}

			if _, err := e.save(tx); err != nil {
				return rejected, err
			}

			after = e.ID
		}
	}
}

// newEntries returns a page of the entries whose bases have not been noted, each with its row as it has been seen.
func newEntries(job *openJob, tx transaction, after int64) ([]*entry, error) {
	found, err := tx.db.Awaiting(tx.ctx, upsert.Pending, upsert.AwaitsBase, after, entryPage)
	if err != nil {
		return nil, err
	}

	var entries []*entry
	for _, stored := range found {
		entries = append(entries, readEntry(job, stored))
	}

	return entries, noteSeenRows(job, tx, entries)
}

// noteSeenRows gives entries their rows, unless those have been written since the entries were inserted.
func noteSeenRows(job *openJob, tx transaction, entries []*entry) error {
	var (
		keyed []*entry
		keys  []row.Key
	)

	for _, e := range entries {
		if e.HasKey && !job.table.Missing {
			keyed = append(keyed, e)
			keys = append(keys, e.Key)
		}
	}

	rows, err := tx.db.Load(tx.ctx, job.table, keys)
	if err != nil {
		return err
	}

	writtenAt, err := tx.db.WrittenAt(tx.ctx, job.table, keys)
	if err != nil {
		return err
	}

	for i, e := range keyed {
		isLive := rows[i].Line != nil && !rows[i].Deleted

		if isLive && !writtenAt[i].After(e.stored.TableAsOf) {
			e.Notes.Seen = job.writes.FieldsOf(rows[i], e.Write)
		}
	}

	return nil
}

// loadForSending adds to entries what their keys' earlier writes did and, if the source needs them, their rows.
func loadForSending(job *openJob, tx transaction, entries []*entry) error {
	for _, e := range entries {
		if !e.stored.FollowsWrites {
			continue
		}

		earlier, err := tx.db.EarlierNotes(tx.ctx, e.stored)
		if err != nil {
			return err
		}

		for _, text := range earlier {
			e.Base.Earlier = append(e.Base.Earlier, notesOf(upsert.Entry{Notes: text}).Effect)
		}
	}

	state := tx.pending.state

	// A table that is being loaded, or is of another definition, is no place for a log to go on from.
	if !job.writes.Traits().ReadsALog || state.Cursor == "" || state.Reload != "" {
		return nil
	}

	keys := make([]row.Key, len(entries))
	for i, e := range entries {
		keys[i] = e.Key
	}

	rows, err := tx.db.Load(tx.ctx, job.table, keys)
	if err != nil {
		return err
	}

	rejects, err := tx.db.Rejected(tx.ctx, keys)
	if err != nil {
		return err
	}

	isLost, err := tableLostWitness(job, tx)

	for i, e := range entries {
		if rejects[e.Key] == nil && !isLost {
			e.Stored = &rows[i]
		}
	}

	return err
}

// notePulled tells the outbox that the pass which now ends has brought what was applied before it began.
func notePulled(job *openJob, tx transaction) error {
	if job.writes == nil {
		return nil
	}

	if _, err := noteBases(job, tx); err != nil {
		return err
	}

	return tx.db.NotePulled(tx.ctx, tx.pending.state.Pass.StartedAt)
}
