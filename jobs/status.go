package jobs

import (
	"cmp"
	"context"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/upsert"
)

// A Status is the health of all jobs.
type Status struct {
	Degraded bool        `json:"degraded"`
	Jobs     []JobStatus `json:"jobs"`
}

// A JobStatus is the health of one job.
type JobStatus struct {
	Job           string     `json:"job"`
	Watermark     *string    `json:"watermark"`
	LastSuccessAt *time.Time `json:"last_success_at"`
	// FreshnessMS is the time since the last success.
	FreshnessMS *int64 `json:"freshness_ms"`
	Rejects     int64  `json:"rejects"`
	// Degraded says that the job is stale, that its last run failed, or that it has rejects.
	Degraded bool `json:"degraded"`

	LastError *string `json:"-"`
	// Drift is how many rows the last verify left wrong, if there has been one.
	Drift *int64 `json:"-"`
	// NextRunAt is zero for a job with no schedule.
	NextRunAt time.Time `json:"-"`

	stale bool
}

// Status reports on each job of the config.
func (w *Worker) Status(ctx context.Context) (Status, error) {
	stored, err := w.store.Jobs(ctx)
	if err != nil {
		return Status{}, err
	}
	known := map[string]upsert.Job{}
	for _, job := range stored {
		known[job.Name] = job
	}
	status, now := Status{Jobs: []JobStatus{}}, time.Now()
	for _, name := range w.config.Jobs() {
		job, config := known[name], w.config.file.Jobs[name]
		s := JobStatus{Job: name, Watermark: job.Watermark, Rejects: job.Rejects, LastError: job.LastError, Drift: job.Drift, stale: true}
		if last := job.LastSuccessAt; last != nil {
			s.LastSuccessAt, s.FreshnessMS = new(last.UTC()), new(max(0, now.Sub(*last).Milliseconds()))
			s.stale = now.After(config.staleAt(*last))
		}
		due, _ := w.dueAt.Load(name)
		if s.NextRunAt, _ = due.(time.Time); s.NextRunAt.IsZero() && config.Schedule.isSet() {
			s.NextRunAt = config.Schedule.next(now)
		}
		s.Degraded = s.stale || s.LastError != nil || s.Rejects > 0
		status.Degraded, status.Jobs = status.Degraded || s.Degraded, append(status.Jobs, s)
	}
	return status, nil
}

func (j *jobConfig) staleAt(lastSuccess time.Time) time.Time {
	switch s := j.Schedule; {
	case j.StaleAfter > 0:
		return lastSuccess.Add(time.Duration(j.StaleAfter))
	case s.isSet():
		return s.next(s.next(s.next(lastSuccess)))
	default:
		return lastSuccess.Add(24 * time.Hour)
	}
}

// Health says in a few words why a job is degraded, or "ok".
func (s JobStatus) Health() string {
	var reasons []string
	if s.LastError != nil {
		reasons = append(reasons, "last run failed")
	}
	if s.LastSuccessAt == nil {
		reasons = append(reasons, "never synced")
	} else if s.stale {
		reasons = append(reasons, "stale")
	}
	if s.Rejects > 0 {
		reasons = append(reasons, "has rejects")
	}
	return cmp.Or(strings.Join(reasons, ", "), "ok")
}
