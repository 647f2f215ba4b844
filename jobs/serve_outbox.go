package jobs

import (
	"context"
	"time"

	"github.com/tidemark-sync/tidemark/upsert"
)

// How long entries that a run has left pending wait for the next. The wait doubles while nothing changes.
const (
	firstPushWait   = 5 * time.Second
	longestPushWait = 5 * time.Minute
)

// A pushTimer remembers the backlog for which a run was last queued.
type pushTimer struct {
	backlog upsert.Backlog
	wait    time.Duration
	due     time.Time
}

// queuePushes queues a run for each job that has entries to send. That run also pulls what the source made of them.
func (s *server) queuePushes(ctx context.Context) error {
	if !s.anyJobPushes {
		return nil
	}

	backlogs, err := s.worker.store.Backlogs(ctx)
	if err != nil {
		return err
	}

	timers := map[string]pushTimer{}

	for _, backlog := range backlogs {
		job := s.worker.config.Jobs[backlog.Job]
		if job == nil || !job.Push || !job.Enabled {
			continue
		}

		timer := s.pushTimers[job.Name]
		timers[job.Name] = timer

		_, isActive := s.activeJobs.Load(job.Name)
		if isActive || (backlog == timer.backlog && time.Now().Before(timer.due)) {
			continue
		}

		wait := firstPushWait
		if backlog == timer.backlog {
			wait = min(2*timer.wait, longestPushWait)
		}

		run := upsert.Run{Job: job.Name, Kind: string(Sync), Origin: originOutbox}
		if _, err := s.worker.store.Enqueue(ctx, run, ""); err != nil {
			return err
		}

		timers[job.Name] = pushTimer{backlog: backlog, wait: wait, due: time.Now().Add(wait)}
	}

	s.pushTimers = timers

	return nil
}
