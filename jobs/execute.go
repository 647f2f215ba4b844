package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/tidemark-sync/tidemark/internal/panics"
	"github.com/tidemark-sync/tidemark/jobs/internal/config"
	"github.com/tidemark-sync/tidemark/upsert"
)

// Who asked for a run. These words are stored.
const (
	originCommand  = "command"
	originSchedule = "schedule"
	originAPI      = "api"
	originWebhook  = "webhook"
	originOutbox   = "outbox"
)

// An order is a request, and where it came from.
type order struct {
	request Request
	origin  string
	askedAt time.Time

	// queuedID is that of the run in the queue, or 0 if the request was not queued.
	queuedID int64
}

// waitsForLock reports whether the run waits for a busy job. Only a person's resync, verify or push does.
func (o order) waitsForLock() bool {
	return o.request.Kind != Sync && o.queuedID == 0
}

var errInterrupted = errors.New("stopped before the end; the next run goes on from the last commit")

// execute carries out an order, and reports how that ended.
func (w *Worker) execute(ctx context.Context, o order) Result {
	o.request.Kind = cmp.Or(o.request.Kind, Sync)
	o.request = o.request.fixedAt(o.askedAt)
	started := time.Now()

	result := w.lockAndRun(ctx, o)
	result.Job = o.request.Job
	result.Kind = cmp.Or(result.Kind, o.request.Kind)
	result.Took = time.Since(started)

	w.options.OnResult(result)

	return result
}

// lockAndRun takes the job, carries out the order, and records a failure.
func (w *Worker) lockAndRun(ctx context.Context, o order) Result {
	job, err := w.config.JobToRun(o.request.Job)
	if err != nil {
		return w.notStarted(ctx, o, err)
	}

	if o.request.Kind == Push && !job.Push {
		result := w.notStarted(ctx, o, errNoPush)
		result.Misused = true

		return result
	}

	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)

	s, err := w.beginSession(ctx, job, o)
	if err != nil {
		return w.notStarted(ctx, o, err)
	}
	defer s.end()

	go w.watchForCancel(ctx, s.runID(), cancel)

	var result Result

	ctx = watchForSigns(ctx)

	err = panics.Catch(func() error { return w.carryOut(ctx, s, job, o, &result) })
	w.weighSigns(ctx, job, s.next.run.Rejected, err)

	if err != nil {
		status, message := w.describeFailure(ctx, job.Name, err)
		s.recordFailure(failure{
			status:    status,
			message:   message,
			degrades:  status == upsert.Failed && o.request.failureDegrades(),
			dropsPass: !isResumable(err) && o.request.Kind != Verify && o.request.Kind != Push,
			driftLeft: result.Drift.Left,
		})
	}

	s.report(w.store, o.request, result)

	run := s.next.run
	result.Status = run.Status
	result.Counts = run.Counts
	result.Watermark = s.next.state.Watermark
	result.Error = run.Error
	result.Kind = Kind(run.Kind)
	result.Reason = orEmpty(run.Reason)
	_, result.Misused = errors.AsType[usageError](err)

	return result
}

// carryOut opens the job, and hands the order to the part that does its kind of work.
// That part adds to the result what only it knows.
func (w *Worker) carryOut(ctx context.Context, s *session, job *config.Job, o order, result *Result) error {
	if err := o.request.Validate(); err != nil {
		return err
	}

	if err := s.loadState(); err != nil {
		return err
	}

	s.followMove(job)

	opened, err := w.openForRun(ctx, job, s, o)
	if err != nil {
		return err
	}

	s.adopt(opened)

	if err := w.reshapeTables(s, opened); err != nil {
		return err
	}

	if err := prepareHistory(ctx, opened, s, o.request); err != nil {
		return err
	}

	var odd oddities
	defer func() { odd.warn(opened, s.next.run.Rejected) }()

	switch {
	case o.request.Kind == Verify || o.request.Kind == Repair:
		o.request.Deep = o.request.Deep || (o.request.Kind == Repair && repairsDeeply(opened))
		return newVerifier(opened, s, &odd, o.request, &result.Drift).run(ctx)
	case o.request.IDs != nil:
		return resyncKeys(ctx, opened, s, &odd, o.request)
	case o.request.Kind == Resync:
		return w.pull(ctx, opened, s, &odd, o, result)
	}

	pushErr := w.sendOutbox(ctx, opened, s, o.request, result)

	if o.request.Kind == Sync {
		// A push that has failed does not stop the pull.
		return joinErrors(w.pull(ctx, opened, s, &odd, o, result), pushErr)
	}

	if pushErr != nil {
		return pushErr
	}

	// A push leaves an interrupted pass as it is.
	return s.commit(func(tx transaction) error {
		tx.pending.run.Status = upsert.OK
		return nil
	})
}

// pull carries out a Sync, or a Resync of more than single keys.
func (w *Worker) pull(ctx context.Context, job *openJob, s *session, odd *oddities, o order, result *Result) error {
	index, err := w.newIndexUser(ctx, job, s, o)
	if err != nil {
		return err
	}

	// The index may not show our own writes yet.
	if index != nil && result.Pushed != nil && result.Pushed.Applied > 0 {
		index.isHinted = true
	}

	return newSyncer(job, s, odd, o.request, index).run(ctx, result)
}

// notStarted returns the result of an order for which no run began.
func (w *Worker) notStarted(ctx context.Context, o order, err error) Result {
	isBusy := errors.Is(err, upsert.ErrBusy) || errors.Is(err, upsert.ErrNotQueued)
	if isBusy {
		return Result{Status: upsert.Busy, Watermark: w.peekWatermark(ctx, o.request.Job)}
	}

	if errors.Is(err, errPaused) {
		return Result{Status: upsert.Paused, Watermark: w.peekWatermark(ctx, o.request.Job)}
	}

	status, message := w.describeFailure(ctx, o.request.Job, err)

	return Result{Status: status, Error: &message}
}

// peekWatermark returns the watermark of a job that runs elsewhere, if it can be had.
func (w *Worker) peekWatermark(ctx context.Context, job string) *string {
	stored, err := w.peekState(ctx, job)
	if err != nil {
		return nil
	}

	return stored.Watermark
}

// peekState reads a job's state without taking the job.
func (w *Worker) peekState(ctx context.Context, job string) (state, error) {
	text, err := w.store.PeekState(ctx, job)
	if err != nil {
		return state{}, err
	}

	return w.decodeStateOf(w.config.Jobs[job], text)
}

// describeFailure returns the status of a run that ended with an error, and the message for people.
func (w *Worker) describeFailure(ctx context.Context, job string, err error) (status, message string) {
	status = upsert.Failed
	if ctx.Err() != nil {
		status = upsert.Interrupted
		err = errInterrupted
	}

	if errors.Is(context.Cause(ctx), errCancelled) {
		err = errCancelled
	}

	return status, w.config.Secrets().Hide(fmt.Sprintf("%s: %v", job, w.config.Jobs[job].HideValues(err)))
}
