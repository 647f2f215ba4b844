package jobs

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"slices"
	"time"

	"github.com/tidemark-sync/tidemark/internal/reply"
	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/jobs/internal/outbox"
	"github.com/tidemark-sync/tidemark/upsert"
)

// mostSends is how often one push sends an entry whose record keeps changing under it.
const mostSends = 5

// A wave is entries with different keys, on their way together.
type wave struct {
	*pusher

	// open has the entries whose fate is not known yet, and changed those that must be stored at the next commit.
	open, changed []*entry

	// sends counts the requests so far, and lostAnswers those of them that left a fate open.
	sends, lostAnswers int

	// setback is why some entries stay pending, and halt why the push cannot go on.
	setback, halt error
}

// takeWave takes some entries as far as they can go, and reports whether the push may go on.
func (p *pusher) takeWave(ctx context.Context, found []upsert.Entry) (goesOn bool, err error) {
	if isPaused, err := p.isPaused(ctx); isPaused || err != nil {
		return false, err
	}

	w := &wave{pusher: p}

	for _, stored := range found {
		e := readEntry(p.job, stored)

		switch {
		case e.fault == nil:
			w.open = append(w.open, e)
		case e.Notes.Intent != nil:
			w.conclude(e, upsert.Unknown, "it was sent, and no longer suits the job: "+e.fault.Error())
		default:
			w.conclude(e, upsert.Rejected, e.fault.Error())
		}
	}

	if err := p.look(ctx, func(tx transaction) error { return loadForSending(p.job, tx, w.open) }); err != nil {
		return false, err
	}

	for len(w.open) > 0 && w.halt == nil {
		if err := w.round(ctx); err != nil {
			return false, err
		}
	}

	if err := w.commit(); err != nil {
		return false, err
	}

	if w.setback != nil {
		p.setbacks = append(p.setbacks, w.setback)
	}

	if len(p.setbacks) == mostSetbacks {
		w.halt = cmp.Or(w.halt, p.firstSetback())
	}

	return w.halt == nil, w.halt
}

// round reads the records of the open entries, and sends those that may go.
func (w *wave) round(ctx context.Context) error {
	job := w.session.next.state.forWrites(w.clientID)

	w.halt = w.job.writes.Read(ctx, job, attemptsOf(w.open))
	if w.halt != nil {
		return nil //nolint:nilerr // the wave commits what it knows, and then reports the halt
	}

	fresh, repeated := w.judge()
	if len(fresh) > 0 {
		w.job.writes.Intend(job, attemptsOf(fresh))
	}

	w.open = slices.Concat(repeated, fresh)
	if len(w.open) == 0 {
		return nil
	}

	for _, e := range w.open {
		e.stored.Awaits = upsert.AwaitsAnswer
		e.stored.SentAt = new(time.Now())
		w.changed = append(w.changed, e)
	}

	// The intents are on disk before any request leaves.
	if err := w.commit(); err != nil || len(w.open) == 0 {
		return err
	}

	// A run that is told to stop still waits a moment for the answers, which spares their entries the doubt.
	w.job.writes.Send(w.session.writing, job, attemptsOf(w.open))
	w.sends++

	var unsettled []*entry

	for _, e := range w.open {
		if isDone := w.followOutcome(e, slices.Contains(repeated, e)); !isDone {
			unsettled = append(unsettled, e)
		}
	}

	w.open = unsettled

	if slices.ContainsFunc(w.open, func(e *entry) bool { return e.Outcome.Kind == outbox.Lost }) {
		w.lostAnswers++
	}

	// What is known must not wait for a read that may take long.
	if len(w.open) > 0 {
		return w.commit()
	}

	return nil
}

func attemptsOf(entries []*entry) []*outbox.Attempt {
	attempts := make([]*outbox.Attempt, len(entries))
	for i, e := range entries {
		attempts[i] = &e.Attempt
	}

	return attempts
}

// judge ends the entries that are not to be sent. Of the others, fresh ones need an intent, and repeated ones have one.
func (w *wave) judge() (fresh, repeated []*entry) {
	for _, e := range w.open {
		if e.Current.Err != nil {
			w.postpone(e, e.Current.Err)
			continue
		}

		verdict := outbox.Judge(&e.Attempt)

		// The source has found a conflict itself, and the record was read only to show it.
		if e.Outcome.Kind == outbox.Conflicted {
			e.Notes.ConflictID = e.Outcome.ConflictID
			verdict = outbox.Verdict{Decision: outbox.IsConflict, Reason: "the source reports a conflict"}
		}

		isToBeSent := verdict.Decision == outbox.Send || verdict.Decision == outbox.Repeat

		switch {
		case !isToBeSent:
			w.followVerdict(e, verdict)
		case verdict.Decision == outbox.Send && w.sends >= mostSends:
			w.dropIntent(e)
			w.postpone(e, errors.New("its record changed each time before the write arrived"))
		case verdict.Decision == outbox.Send:
			e.Notes.Before = e.Current.Fields.Without(e.Hidden)
			fresh = append(fresh, e)
		case w.mayRepeat(e):
			repeated = append(repeated, e)
		}
	}

	return fresh, repeated
}

// mayRepeat reports whether an intent is sent again now. If not, it leaves the entry to a later wave or push.
func (w *wave) mayRepeat(e *entry) bool {
	// A feed that keeps failing on a batch may be choking on one entry of it.
	const serverErrorsOfABatch = 2

	wasServerError := reply.Status(e.Outcome.Err) == http.StatusInternalServerError

	switch {
	case e.Notes.Intent.Batch != "" && len(w.open) > 1 && e.Notes.ServerErrors >= serverErrorsOfABatch:
		w.dropIntent(e)
		w.atOnce = 1
	case wasServerError, w.lostAnswers > 1, w.sends >= mostSends:
		w.postpone(e, cmp.Or(e.Outcome.Err, errors.New("the source gave no answer")))
	default:
		return true
	}

	return false
}

func (w *wave) followVerdict(e *entry, verdict outbox.Verdict) {
	switch verdict.Decision {
	case outbox.IsMade, outbox.IsThere:
		// The read may already show a rival's later change, so only our own values count as the write's effect.
		w.apply(e, outbox.Outcome{Key: e.Current.Key}, verdict.Reason)
	case outbox.IsConflict:
		e.Show()
		w.conclude(e, upsert.Conflict, verdict.Reason)
	case outbox.IsUnknown:
		e.Show()
		w.conclude(e, upsert.Unknown, verdict.Reason)
	default:
		w.conclude(e, upsert.Rejected, verdict.Reason)
	}
}

// followOutcome acts on an answer, and reports whether this wave is done with the entry.
func (w *wave) followOutcome(e *entry, wasRepeat bool) (isDone bool) {
	e.Outcome.IsOfRepeat = wasRepeat
	outcome := e.Outcome

	// A repeat may be refused just because the first try has arrived after all.
	if wasRepeat && outcome.Kind == outbox.Refused && e.Notes.Intent.Batch == "" {
		e.Outcome.Kind = outbox.Doubted
		return false
	}

	switch outcome.Kind {
	case outbox.Applied:
		w.apply(e, outcome, "")
	case outbox.Refused:
		// If the source has its conflict no longer, a later resolution must send the write itself.
		if status := reply.Status(outcome.Err); status == http.StatusNotFound || status == http.StatusGone {
			e.Notes.ConflictID = ""
		}

		w.conclude(e, upsert.Rejected, outcome.Err.Error())
	case outbox.TurnedAway:
		if !wasRepeat {
			w.dropIntent(e)
		}

		w.postpone(e, outcome.Err)
		w.halt = outcome.Err
	case outbox.TooMany:
		w.atOnce = max(1, len(w.open)/2)
		w.dropIntent(e)
	case outbox.Dragged:
		w.dropIntent(e)
	case outbox.Conflicted:
		// The record is read again, to be shown. If that fails, the next push repeats the intent, and hears this again.
		return false
	default:
		if reply.Status(outcome.Err) == http.StatusInternalServerError {
			e.Notes.ServerErrors++
			w.changed = append(w.changed, e)
		}

		return false
	}

	return true
}

// apply settles an entry whose write the source has.
func (w *wave) apply(e *entry, returned outbox.Outcome, detail string) {
	if e.Operation == outbox.Create && returned.Key != "" {
		if e.HasKey && e.Outcome.Kind == outbox.Applied && !e.Current.Exists {
			w.session.noteKeysKept(returned.Key == e.Key)
		}

		e.stored.Key = new(returned.Key.String())
		e.stored.SetKey(returned.Key)
	}

	e.NoteEffect(returned.Fields, returned.Version)
	w.conclude(e, upsert.Applied, detail)
}

func (w *wave) conclude(e *entry, status, detail string) {
	e.conclude(w.job, status, detail)
	w.changed = append(w.changed, e)
}

// dropIntent makes an entry that surely was not made an ordinary pending one again.
func (w *wave) dropIntent(e *entry) {
	e.Notes.Intent = nil
	e.stored.Awaits = ""
	e.stored.SentAt = nil
	w.changed = append(w.changed, e)
}

// postpone leaves an entry to the next push.
func (w *wave) postpone(e *entry, cause error) {
	w.postponed[e.ID] = true
	w.setback = cmp.Or(w.setback, cause)

	e.setDetail(w.job, w.job.config.HideValues(cause).Error())
	w.changed = append(w.changed, e)
}

// commit stores the entries that have changed, and deletes the rows of the records that they have deleted.
func (w *wave) commit() error {
	if len(w.changed) == 0 {
		return nil
	}

	slices.SortFunc(w.changed, func(a, b *entry) int { return cmp.Compare(a.ID, b.ID) })
	changed := slices.Compact(w.changed)
	w.changed = nil

	err := w.session.commit(func(tx transaction) error {
		var deleted []row.Key

		for _, e := range changed {
			isSaved, err := e.save(tx)
			if err != nil {
				return err
			}

			if !isSaved {
				w.open = slices.DeleteFunc(w.open, func(other *entry) bool { return other == e })
			}

			if e.Operation == outbox.Delete && e.stored.Status == upsert.Applied {
				deleted = append(deleted, e.Key)
			}
		}

		return w.writer.forgetPushed(tx, deleted)
	})
	if err != nil {
		return err
	}

	for _, e := range changed {
		w.counts.add(e.stored.Status)
	}

	return nil
}

func (p *Pushed) add(status string) {
	switch status {
	case upsert.Applied:
		p.Applied++
	case upsert.Conflict:
		p.Conflict++
	case upsert.Rejected:
		p.Rejected++
	case upsert.Unknown:
		p.Unknown++
	}
}
