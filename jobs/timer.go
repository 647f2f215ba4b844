package jobs

import (
	"context"
	"time"

	"github.com/tidemark-sync/tidemark/upsert"
)

// A timer is one schedule of one job.
type timer struct {
	job      string
	kind     Kind
	schedule schedule
	// due is when to ask the database again. It is zero at first, so that a tick that was missed is made up for.
	due time.Time
}

func (w *Worker) newTimers() (timers []*timer) {
	for _, name := range w.config.Jobs() {
		job := w.config.file.Jobs[name]
		if job.Schedule.isSet() {
			timers = append(timers, &timer{job: name, kind: Sync, schedule: job.Schedule})
		}
		if job.RepairSchedule.isSet() {
			timers = append(timers, &timer{job: name, kind: Repair, schedule: job.RepairSchedule})
		}
	}
	return timers
}

// tick queues one run for each schedule that has fired, however often it has.
func (s *server) tick(ctx context.Context) error {
	for _, t := range s.timers {
		now := time.Now()
		if now.Before(t.due) {
			continue
		}
		first, err := s.dueAtFirst(ctx, t, now)
		if err != nil {
			return err
		}
		last, err := s.store.Tick(ctx, upsert.Run{Job: t.job, Kind: string(t.kind), Origin: originSchedule}, now, func(last time.Time) bool {
			if last.IsZero() {
				return first
			}
			return !t.schedule.next(last).After(now)
		})
		if err != nil {
			return err
		}
		if t.due = t.schedule.next(last); t.kind == Sync {
			s.dueAt.Store(t.job, t.due)
		}
	}
	return nil
}

// dueAtFirst decides for a schedule that has never ticked: a job that has not synced since its last tick would have been does so at once.
func (s *server) dueAtFirst(ctx context.Context, t *timer, now time.Time) (bool, error) {
	if t.kind != Sync || !t.due.IsZero() {
		return false, nil
	}
	known, err := s.store.Jobs(ctx)
	for _, job := range known {
		if job.Name == t.job && job.LastSuccessAt != nil {
			return !t.schedule.next(*job.LastSuccessAt).After(now), nil
		}
	}
	return true, err
}

func (s *server) untilNextTick() time.Duration {
	wait := time.Hour
	for _, t := range s.timers {
		wait = min(wait, time.Until(t.due))
	}
	return wait
}
