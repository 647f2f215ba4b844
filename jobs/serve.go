package jobs

import (
	"context"
	"encoding/json"
	"fmt"
	"sync"
	"time"

	"github.com/tidemark-sync/tidemark/upsert"
)

// Who asked for a run.
const (
	originSchedule = "schedule"
	originAPI      = "api"
	originWebhook  = "webhook"
)

const (
	// pollEvery is how soon a request that another replica stored is noticed.
	pollEvery = time.Second
	// settle lets a burst of webhooks become one run.
	settle = time.Second
)

// Enqueue stores a request for [Worker.Serve], here or on another replica, and returns
// the ID of its run. For 24 hours, a request with the same key gets the same ID, and adds nothing.
func (w *Worker) Enqueue(ctx context.Context, request Request, key string) (int64, error) {
	return w.enqueue(ctx, request, originAPI, key)
}

// Notify says that a job's source has changed. Events that come close together share a run, and a repeated ID does nothing.
func (w *Worker) Notify(ctx context.Context, job, eventID string) (int64, error) {
	return w.enqueue(ctx, Request{Job: job, Kind: Sync}, originWebhook, eventID)
}

func (w *Worker) enqueue(ctx context.Context, request Request, origin, key string) (int64, error) {
	options, err := json.Marshal(request)
	if err != nil {
		return 0, err
	}
	if key != "" {
		key = fmt.Sprintf("%s %s %q %s", origin, request.Kind, request.Job, key)
	}
	defer w.wake()
	return w.store.Enqueue(ctx, upsert.Run{Job: request.Job, Kind: string(request.Kind), Origin: origin, Request: string(options)}, key)
}

func (w *Worker) wake() {
	select {
	case w.queued <- struct{}{}:
	default:
	}
}

// A server turns schedules into queued runs, and carries the queue out. Ticks
// and the queue are in the database, so replicas share them and restarts keep them.
type server struct {
	*Worker
	timers  []*timer
	active  sync.Map
	running sync.WaitGroup
}

// Serve runs the schedules and the queue, and compacts change logs daily. It
// outlasts any outage. When ctx ends, it lets runs commit what they have read, and returns.
func (w *Worker) Serve(ctx context.Context) {
	s := &server{Worker: w, timers: w.newTimers()}
	defer s.running.Wait()
	s.running.Go(func() { w.compactDaily(ctx) })
	var trouble string
	for ctx.Err() == nil {
		err := s.tick(ctx)
		if err == nil {
			err = s.dispatch(ctx)
		}
		wait := pollEvery
		if err == nil {
			trouble, wait = "", min(wait, s.untilNextTick())
		} else if ctx.Err() == nil && err.Error() != trouble {
			trouble = err.Error()
			w.options.Log.Error("runs cannot start; trying again", "cause", err)
		}
		select {
		case <-time.After(wait):
		case <-w.queued:
		case <-ctx.Done():
		}
	}
}

// dispatch starts the oldest queued run of each job that has none running here.
func (s *server) dispatch(ctx context.Context) error {
	queue, err := s.store.Queue(ctx)
	asked := time.Now()
	for _, record := range queue {
		settling := record.Origin == originWebhook && time.Since(record.CreatedAt).Abs() < settle
		if s.config.file.Jobs[record.Job] == nil || settling { // a replica with another config may know the job
			continue
		}
		if _, taken := s.active.LoadOrStore(record.Job, true); !taken {
			s.running.Go(func() { s.carryOut(ctx, record, asked) })
		}
	}
	return err
}

func (s *server) carryOut(ctx context.Context, record upsert.Run, asked time.Time) {
	request := Request{Job: record.Job, Kind: Kind(record.Kind)}
	if record.Request != "" {
		if err := json.Unmarshal([]byte(record.Request), &request); err != nil {
			request.Kind = "unreadable"
		}
	}
	result := s.execute(ctx, request, upsert.Run{ID: record.ID, Origin: record.Origin}, asked)
	s.active.Delete(record.Job)
	if result.Status != upsert.OK {
		return // the next poll is soon enough, and a wake could spin
	}
	// The change that somebody told of may lie behind the position that was resumed from.
	if result.Resumed && record.Origin != originSchedule {
		if _, err := s.enqueue(ctx, Request{Job: record.Job, Kind: Sync}, record.Origin, ""); err != nil {
			s.options.Log.Warn("no run could be queued to follow the resumed one", "job", record.Job, "cause", err)
		}
	}
	s.wake()
}
