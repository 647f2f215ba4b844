package jobs

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/jobs/internal/source"
	"github.com/tidemark-sync/tidemark/watermark"
)

// A syncer carries out a Sync, or a Resync of more than single keys.
type syncer struct {
	job      *openJob
	session  *session
	oddities *oddities
	request  Request

	// index is nil unless the source has change_index.
	index *indexUser

	// doubted is the key of a witness that an earlier pass of this run lacked, although the source has it.
	doubted row.Key
}

func newSyncer(job *openJob, s *session, odd *oddities, request Request, index *indexUser) *syncer {
	return &syncer{job: job, session: s, oddities: odd, request: request, index: index}
}

// passesAllowed bounds how often one run starts over.
const passesAllowed = 4

// run carries out passes until one ends the run. It notes in result which window it reads.
func (s *syncer) run(ctx context.Context, result *Result) error {
	if s.request.Kind == Sync {
		if spared, err := s.index.spare(ctx); spared || err != nil {
			return err
		}
	}

	for attempt := 1; ; attempt++ {
		// Resume the interrupted pass, or begin one at the watermark less the overlap.
		p, err := s.beginPass(ctx)
		if err != nil {
			return err
		}

		result.Since = formatStamp(s.job.rule.Kind, p.read.Since)
		result.Resumed = p.resumes

		err = s.runPass(ctx, p)
		if attempt == passesAllowed || !callsForNewPass(p, err) {
			return err
		}

		s.abandonPass(err)
	}
}

// runPass is the way of a run from its first page to its last commit.
func (s *syncer) runPass(ctx context.Context, p plan) error {
	w := newWriter(s.job, s.session, s.oddities, p)

	if err := suspendHistory(s.job, s.session, p); err != nil {
		return err
	}

	// Commit each batch of pages, with the position after it.
	end, err := pipeline{s.job}.read(ctx, p.read, func(b batch) error { return s.commitBatch(ctx, w, p, b) })
	if err != nil {
		return err
	}

	// The window must have brought the newest record of the run before.
	if err := s.checkWitnessCame(ctx, p); err != nil {
		return err
	}

	if err := s.checkFailedFilterWasProved(p); err != nil {
		return err
	}

	// A row that a listing or a count shows to be gone is so, if the source says that twice.
	deletes, err := s.detectDeletes(ctx, w, p, end)
	if err != nil {
		return err
	}

	s.index.audit(ctx, p, deletes)

	if err := catchUpHistory(ctx, s.job, s.session); err != nil {
		return err
	}

	// Only now, and in one transaction, delete those rows and move the watermark.
	if err := s.finish(w, p, end, deletes); err != nil {
		return err
	}

	s.acknowledge(ctx, p, end)

	return nil
}

// beginPass makes a plan, and sets the session to follow it.
func (s *syncer) beginPass(ctx context.Context) (plan, error) {
	p, err := s.plan(ctx)
	if err != nil {
		return p, err
	}

	if p.reloadReason != "" {
		s.job.log.Warn("reading everything again", "reason", p.reloadReason)
		s.session.becomeResync(p.reloadReason)
	}

	if p.mustBeFinished {
		s.session.orderReload("a resync was not finished")
	}

	if p.resumes {
		s.job.log.Info("resuming", "run", p.pass.ID, "records", p.pass.Records)
	}

	s.session.beginPass(p.pass)

	return p, nil
}

// plan makes the run's plan. It asks whether the table is empty only where that matters: for a new full read.
func (s *syncer) plan(ctx context.Context) (plan, error) {
	if err := s.findWitness(ctx); err != nil {
		return plan{}, err
	}

	inputs := planInputsOf(s.job, s.request, s.session.next)

	p, err := makePlan(inputs)
	if err != nil || p.resumes || !p.read.IsFull() {
		return p, err
	}

	inputs.tableIsEmpty, err = s.job.store.Empty(ctx, s.job.table)
	if err != nil {
		return p, err
	}

	return makePlan(inputs)
}

// commitBatch stores a batch, and how far the pass has then come.
func (s *syncer) commitBatch(ctx context.Context, w *writer, p plan, b batch) error {
	if s.clockWasSetBack(p, b) {
		return errClockSetBack
	}

	if err := w.commitAndAdvance(b); err != nil {
		return err
	}

	s.job.reportProgress(s.session.pass().Records, b.total)

	return w.repeats.checkSuspects(ctx)
}

var errClockSetBack = errors.New("the watermark is ahead of the source's clock, which must have been set back")

// clockWasSetBack reports whether the source's clock is behind the start of the pass, or behind the watermark.
func (s *syncer) clockWasSetBack(p plan, b batch) bool {
	rule := s.job.rule
	if !p.movesWatermark || rule.Kind == watermark.None {
		return false
	}

	began := s.session.pass().Read.Began
	if rule.Kind != watermark.Integer && !began.IsZero() {
		passStart := watermark.Mark{Stamp: watermark.At(began)}
		if rule.SetBack(passStart, b.now, b.ceiling) {
			return true
		}
	}

	// A resync sets the watermark anew, so the old one does not matter to it.
	return !p.ignoresStoredStamps && rule.SetBack(s.session.next.state.Mark, b.now, b.ceiling)
}

// callsForNewPass reports whether an error is mended by starting over.
func callsForNewPass(p plan, err error) bool {
	needsReread := errors.Is(err, source.ErrPositionLost) || errors.Is(err, errWitnessMissed)
	needsReload := errors.Is(err, source.ErrExpired) || errors.Is(err, errClockSetBack) ||
		errors.Is(err, errRowsLost) || errors.Is(err, errFilterUnproved)

	return needsReread || (needsReload && p.movesWatermark)
}

// abandonPass drops the pass after an error that calls for a new one.
func (s *syncer) abandonPass(cause error) {
	switch {
	case errors.Is(cause, source.ErrPositionLost):
		s.job.log.Warn("reading the window again", "cause", cause)
		s.session.dropPass()
	case errors.Is(cause, errWitnessMissed):
		s.job.log.Debug("reading the window again", "cause", cause)
		s.session.dropPass()
	default:
		s.session.orderReload(s.job.config.HideValues(cause).Error())
	}
}

// finish ends a pass whose every record has been committed.
func (s *syncer) finish(w *writer, p plan, end source.End, deletes *deleteDetector) error {
	return s.session.commit(func(tx transaction) error {
		if err := deletes.deleteGone(tx); err != nil {
			return err
		}

		if err := deletes.forgetSeenKeys(tx); err != nil {
			return err
		}

		// Rows that the table lost, and that this reload has not brought back, were never deleted by the writer.
		if p.movesWatermark && tx.pending.state.Reload != "" {
			if err := tx.db.EndVersionsOfLostRows(tx.ctx, s.job.table); err != nil {
				return err
			}
		}

		if p.movesWatermark {
			if err := notePulled(s.job, tx); err != nil {
				return err
			}

			s.moveWatermark(tx.pending, p, end)
			deletes.noteSearch(tx.pending)
			tx.pending.state.Index = s.index.placeAfter(tx.pending.state.Pass)
		}

		return w.succeed(tx)
	})
}

// moveWatermark records that all of the table is up to date.
func (s *syncer) moveWatermark(pending *checkpoint, p plan, end source.End) {
	state := &pending.state
	rule := s.job.rule

	if p.ignoresStoredStamps {
		// A full resync sets the watermark anew, and leaves no row wrong.
		state.Mark = watermark.Mark{}
		state.RejectsInDrift = 0
		state.DriftAfterListing = nil
		pending.drift = new(int64(0))
	}

	state.Mark = rule.Next(state.Mark, state.Pass.Read)
	state.Cursor = end.Cursor
	state.Watermark = orNil(cmp.Or(end.Watermark, formatStamp(rule.Kind, state.Mark.Stamp)))
	state.Reload = ""
	state.Refills = false
	state.FilterFailed = false

	// A pass that an earlier release began is dated only by the source's clock.
	age := s.job.clock.Now().Sub(state.Pass.Read.Began)
	pending.syncedAsOf = cmp.Or(state.Pass.StartedAt, time.Now().Add(-max(age, 0)))

	if rule.Kind != watermark.None && state.Pass.Records > 0 && !state.Pass.HadStamps && !state.Mark.Stamp.Valid {
		s.job.log.Warn("no record has a stamp, so there is no watermark and every run reads them all")
	}
}

// acknowledge tells the source what has been committed, if it wants to know.
func (s *syncer) acknowledge(ctx context.Context, p plan, end source.End) {
	if !p.movesWatermark || end.Acknowledge == nil {
		return
	}

	if err := end.Acknowledge(ctx); err != nil {
		s.job.log.Warn("the acknowledgement failed; the next run sends it again", "cause", err)
	}
}
