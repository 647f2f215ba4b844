package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/jobs/internal/outbox"
	"github.com/tidemark-sync/tidemark/upsert"
)

// A PlannedWrite is what a push would do with some entries of the outbox.
type PlannedWrite struct {
	Job     string  `json:"job"`
	Entries []int64 `json:"entries"`

	// Method and URL are empty if nothing would be sent. The body lacks the job's excluded and masked values.
	Method  string `json:"method,omitempty"`
	URL     string `json:"url,omitempty"`
	IfMatch string `json:"if_match,omitempty"`
	Body    string `json:"body,omitempty"`

	// Note says why nothing would be sent, or what the request depends on.
	Note string `json:"note,omitempty"`
}

var errNoPush = errors.New("the job has no push: true, so nothing is written to its source")

// PreviewPush shows what a push of a job would do now. It reads from the source, and writes nothing anywhere.
func (w *Worker) PreviewPush(ctx context.Context, name string, show func(PlannedWrite)) error {
	job, err := w.config.JobToRun(name)
	if err != nil {
		return err
	}

	if !job.Push {
		return usageError{errNoPush}
	}

	v := &pushPreview{show: show, earlier: map[row.Key]int64{}}

	v.next.state, err = w.peekState(ctx, name)
	if err != nil {
		return err
	}

	v.job, err = w.open(ctx, job, v.next.state, time.Now(), w.options.Log.With("job", name))
	if err == nil {
		err = v.run(ctx, w)
	}

	if err != nil {
		return w.config.Hide(job.HideValues(err))
	}

	return nil
}

// A pushPreview goes through a job's entries once, in their order.
type pushPreview struct {
	job  *openJob
	next checkpoint
	show func(PlannedWrite)

	forWrites outbox.Job
	deletes   deleteBrake

	// earlier has the last entry of each key that would go first, or holds the key back.
	earlier map[row.Key]int64

	// held has the entries that are shown after the wave at hand, since they wait for others.
	held []heldEntry
}

type heldEntry struct {
	entry  *entry
	behind int64
}

func (v *pushPreview) run(ctx context.Context, w *Worker) error {
	if v.job.table.Pending() && !v.job.table.Missing {
		return errors.New("the job's tables must change first; run it, and then preview its push")
	}

	clientID, err := w.clientID(ctx)
	if err != nil {
		return err
	}

	v.forWrites = v.next.state.forWrites(clientID)
	v.deletes.job = v.job

	if err := v.deletes.check(ctx); err != nil {
		return err
	}

	filter := upsert.EntryFilter{Job: v.job.config.Name, Limit: v.job.writes.Traits().AtOnce}

	for {
		found, err := w.store.Unsettled(ctx, filter)
		if err != nil || len(found) == 0 {
			return err
		}

		if err := v.showWave(ctx, found); err != nil {
			return err
		}

		v.showHeld()

		filter.After = found[len(found)-1].ID
	}
}

func (v *pushPreview) showHeld() {
	for _, held := range v.held {
		note := fmt.Sprintf("once entry %d is settled, and made anew from the record as it is then", held.behind)
		v.showRequests([]*entry{held.entry}, note)
	}

	v.held = nil
}

func (v *pushPreview) showWave(ctx context.Context, found []upsert.Entry) error {
	var wave, unnoted []*entry

	for _, stored := range found {
		e := readEntry(v.job, stored)
		e.stored.FollowsWrites = true

		if v.goesAtOnce(e) {
			wave = append(wave, e)
		}

		if stored.Awaits == upsert.AwaitsBase {
			unnoted = append(unnoted, e)
		}
	}

	if len(wave) == 0 {
		return nil
	}

	err := v.job.store.Look(ctx, v.job.config.Name, func(db *upsert.Tx) error {
		tx := transaction{ctx: ctx, db: db, pending: &v.next}

		return firstError(noteSeenRows(v.job, tx, unnoted), loadForSending(v.job, tx, wave))
	})
	if err != nil {
		return err
	}

	if err := v.job.writes.Read(ctx, v.forWrites, attemptsOf(wave)); err != nil {
		return err
	}

	var toSend []*entry

	for _, e := range wave {
		switch verdict := outbox.Judge(&e.Attempt); {
		case e.Current.Err != nil:
			v.note(e, "its record cannot be read: "+e.Current.Err.Error())
		case verdict.Decision == outbox.Send || verdict.Decision == outbox.Repeat:
			toSend = append(toSend, e)
		default:
			v.note(e, "it would not be sent: "+verdict.Reason)
		}
	}

	v.showRequests(toSend, "")

	return nil
}

// goesAtOnce reports whether an entry would be in the first wave of its key. It deals with the others.
func (v *pushPreview) goesAtOnce(e *entry) bool {
	if e.stored.Status == upsert.Rejected {
		return false
	}

	earlier := v.earlier[e.Key]
	if e.HasKey && e.fault == nil {
		v.earlier[e.Key] = e.ID
	}

	switch {
	case e.stored.Status != upsert.Pending:
		v.note(e, "it waits to be resolved")
	case e.fault != nil:
		v.note(e, "it would be rejected: "+e.fault.Error())
	case e.Operation == outbox.Delete && v.deletes.refusal != nil:
		v.note(e, "it needs --allow-deletes")
	case e.HasKey && earlier != 0:
		v.held = append(v.held, heldEntry{entry: e, behind: earlier})
	default:
		return true
	}

	return false
}

func (v *pushPreview) note(e *entry, note string) {
	e.setDetail(v.job, note)
	v.show(PlannedWrite{Job: v.job.config.Name, Entries: []int64{e.ID}, Note: *e.stored.Detail})
}

func (v *pushPreview) showRequests(entries []*entry, note string) {
	if len(entries) == 0 {
		return
	}

	v.job.writes.Intend(v.forWrites, attemptsOf(entries))

	for _, e := range entries {
		e.Notes.Intent.Body = v.job.config.WithoutPrivateValues(e.Notes.Intent.Body)
	}

	requests := v.job.writes.Describe(v.forWrites, attemptsOf(entries))
	if len(requests) == 0 {
		v.note(entries[0], cmp.Or(note, "its record does not say at which address it is"))
	}

	for _, request := range requests {
		v.show(PlannedWrite{
			Job:     v.job.config.Name,
			Entries: request.Entries,
			Method:  request.Method,
			URL:     v.job.secrets.Hide(request.URL),
			IfMatch: request.IfMatch,
			Body:    string(request.Body),
			Note:    note,
		})
	}
}
