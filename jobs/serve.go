package jobs

import (
	"context"
	"sync"
	"time"

	"github.com/tidemark-sync/tidemark/upsert"
)

const (
	// pollEvery is how soon a request that another replica stored is noticed.
	pollEvery = time.Second

	// webhookDelay lets a burst of webhooks become one run.
	webhookDelay = time.Second
)

// A server turns schedules into queued runs, and carries the queue out. Ticks
// and the queue are in the database, so replicas share them and restarts keep them.
type server struct {
	worker *Worker
	timers []*timer
	alerts *alerter

	anyJobPushes bool
	pushTimers   map[string]pushTimer

	// activeJobs has the names of the jobs that this process is running.
	activeJobs sync.Map
	running    sync.WaitGroup

	// lastComplaint keeps an outage from filling the log with one line.
	lastComplaint string
}

// Serve runs the schedules and the queue, sends the outbox, and compacts change logs daily. It
// outlasts any outage. When ctx ends, it lets runs commit what they have read, and returns.
func (w *Worker) Serve(ctx context.Context) {
	s := &server{worker: w, timers: newTimers(w)}
	for _, job := range w.config.Jobs {
		s.anyJobPushes = s.anyJobPushes || job.Push
	}

	s.alerts = w.startAlerter(ctx, w.config.JobNames()...)

	defer s.alerts.close()
	defer s.running.Wait()

	compacting, stopCompacting := context.WithCancel(ctx)
	defer stopCompacting()

	s.running.Go(func() { w.compactDaily(compacting) })

	for ctx.Err() == nil && !w.isRetired.Load() {
		wait := s.poll(ctx)

		select {
		case <-time.After(wait):
		case <-w.queued:
		case <-ctx.Done():
		}
	}
}

// poll queues the runs that are due, and starts those that wait. It returns how long the next poll can wait.
func (s *server) poll(ctx context.Context) time.Duration {
	for _, t := range s.timers {
		if err := t.tick(ctx); err != nil {
			s.complain(ctx, err)
			return pollEvery
		}
	}

	if err := s.queuePushes(ctx); err != nil {
		s.complain(ctx, err)
		return pollEvery
	}

	if err := s.dispatch(ctx); err != nil {
		s.complain(ctx, err)
		return pollEvery
	}

	s.lastComplaint = ""

	wait := pollEvery
	for _, t := range s.timers {
		wait = min(wait, time.Until(t.due))
	}

	return wait
}

func (s *server) complain(ctx context.Context, err error) {
	complaint := err.Error()
	if ctx.Err() != nil || complaint == s.lastComplaint {
		return
	}

	s.lastComplaint = complaint
	s.worker.options.Log.Error("runs cannot start; trying again", "cause", err)
}

// dispatch starts the oldest queued run of each job that has none running here.
func (s *server) dispatch(ctx context.Context) error {
	queue, err := s.worker.store.Queue(ctx)
	if err != nil || len(queue) == 0 {
		return err
	}

	pauses, err := s.worker.store.Pauses(ctx)
	if err != nil {
		return err
	}

	askedAt := time.Now()

	for _, run := range queue {
		// A replica with another config may know a job that this one does not.
		job := s.worker.config.Jobs[run.Job]
		mayRun := job != nil && job.Enabled
		isDelayed := run.Origin == originWebhook && time.Since(run.CreatedAt).Abs() < webhookDelay

		_, isPaused := pauses[run.Job]
		awaitsResume := isPaused && yieldsToPause(Kind(run.Kind), run.Origin)

		if !mayRun || isDelayed || awaitsResume {
			continue
		}

		if _, isActive := s.activeJobs.LoadOrStore(run.Job, true); !isActive {
			s.running.Go(func() { s.runQueued(ctx, run, askedAt) })
		}
	}

	return nil
}

func (s *server) runQueued(ctx context.Context, run upsert.Run, askedAt time.Time) {
	w := s.worker

	result := w.execute(ctx, order{request: requestOf(run), origin: run.Origin, askedAt: askedAt, queuedID: run.ID})
	s.activeJobs.Delete(run.Job)
	s.alerts.noteServed(requestOf(run), result)

	if result.Status != upsert.OK {
		return // the next poll is soon enough, and a wake could spin
	}

	// The change that somebody told of may lie behind the position that was resumed from.
	if result.Resumed && run.Origin != originSchedule {
		if _, err := w.enqueue(ctx, Request{Job: run.Job, Kind: Sync}, run.Origin, ""); err != nil {
			w.options.Log.Warn("no run could be queued to follow the resumed one", "job", run.Job, "cause", err)
		}
	}

	w.wake()
}
