package jobs

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/jobs/internal/config"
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
	// FreshnessMS is the time since LastSuccessAt, which is when the last successful run began its read.
	FreshnessMS *int64 `json:"freshness_ms"`
	Rejects     int64  `json:"rejects"`
	// Degraded says that the table is not known to be right. Health says why.
	Degraded bool `json:"degraded"`
	// Disabled says that the job has enabled: false. It is then never degraded.
	Disabled bool `json:"disabled,omitempty"`
	// PausedAt is set while the job is paused. That alone does not degrade it.
	PausedAt *time.Time `json:"paused_at,omitempty"`
	// Outbox is nil for a job that neither pushes nor has entries.
	Outbox *OutboxStatus `json:"outbox,omitempty"`

	LastError *string `json:"-"`
	// Drift is how many rows the last verify left wrong, if there has been one.
	Drift *int64 `json:"-"`
	// NextRunAt is zero for a job with no schedule.
	NextRunAt time.Time `json:"-"`

	isStale, hasDrift, needsReload bool
}

// Status reports on each job of the config.
func (w *Worker) Status(ctx context.Context) (Status, error) {
	stored, err := w.store.Jobs(ctx)
	if err != nil {
		return Status{}, err
	}

	pauses, err := w.store.Pauses(ctx)
	if err != nil {
		return Status{}, err
	}

	storedByName := map[string]upsert.Job{}
	for _, job := range stored {
		storedByName[job.Name] = job
	}

	status := Status{Jobs: []JobStatus{}}
	now := time.Now()

	outboxes, err := w.outboxStatuses(ctx, now)
	if err != nil {
		return Status{}, err
	}

	for _, name := range w.config.JobNames() {
		job := w.jobStatus(w.config.Jobs[name], storedByName[name], now)
		job.Outbox = outboxes[name]
		job.Degraded = !job.Disabled && len(job.troubles()) > 0

		if pausedAt, isPaused := pauses[name]; isPaused {
			job.PausedAt = new(pausedAt.UTC())
		}

		status.Jobs = append(status.Jobs, job)
		status.Degraded = status.Degraded || job.Degraded
	}

	return status, nil
}

func (w *Worker) jobStatus(job *config.Job, stored upsert.Job, now time.Time) JobStatus {
	status := JobStatus{
		Job:       job.Name,
		Disabled:  !job.Enabled,
		Watermark: stored.Watermark,
		Rejects:   stored.Rejects,
		LastError: stored.LastError,
		Drift:     stored.Drift,
		NextRunAt: w.nextRunAt(job, now),
	}

	if last := stored.LastSuccessAt; last != nil {
		status.LastSuccessAt = new(last.UTC())
		status.FreshnessMS = new(max(0, now.Sub(*last).Milliseconds()))
		status.isStale = now.After(job.StaleAt(*last))
	}

	// A state that cannot be read fails the next run, with the reason.
	if state, err := w.stateForStatus(job, stored.State); err == nil {
		isKnown := func(setting string) bool { return !w.config.IsUnknown(job, setting) }
		isOfOtherDefinition := slices.ContainsFunc(define(job).changesSince(state.Definition), isKnown)

		status.needsReload = isOfOtherDefinition || (state.Reload != "" && stored.LastSuccessAt != nil)
		status.hasDrift = stored.Drift != nil && *stored.Drift > state.RejectsInDrift
	}

	return status
}

// stateForStatus decodes a state. While secrets are unknown, its links stay sealed: they would seem to be outdated.
func (w *Worker) stateForStatus(job *config.Job, text string) (state, error) {
	if !w.config.HasUnknown() {
		return w.decodeStateOf(job, text)
	}

	var sealed state
	err := json.Unmarshal([]byte(cmp.Or(text, "{}")), &sealed)
	sealed.followMove(job)

	return sealed, err
}

// nextRunAt returns when a job's schedule next fires, which Serve knows best.
func (w *Worker) nextRunAt(job *config.Job, now time.Time) time.Time {
	stored, _ := w.nextTicks.Load(job.Name)
	if tick, isKnown := stored.(time.Time); isKnown {
		return tick
	}

	if job.Enabled && job.Schedule.IsSet() {
		return job.Schedule.Next(now)
	}

	return time.Time{}
}

// Health says in a few words why a job is degraded, or "ok", or "disabled". It starts with "paused" if it is.
func (s JobStatus) Health() string {
	if s.Disabled {
		return "disabled"
	}

	words := s.troubles()
	if s.PausedAt != nil {
		words = slices.Insert(words, 0, "paused")
	}

	return cmp.Or(strings.Join(words, ", "), "ok")
}

// OnlyAwaitsLoad reports whether a job is degraded for nothing but the lack of a full read: its first, or a reload.
func (s JobStatus) OnlyAwaitsLoad() bool {
	return (s.LastSuccessAt == nil || s.needsReload) && s.LastError == nil && s.Rejects == 0 && !s.hasStuckWrites()
}

func (s JobStatus) hasStuckWrites() bool { return s.Outbox.Troubled() > 0 || s.Outbox.isOverdue() }

// NeedsReload reports whether the job's next run will be a full resync.
func (s JobStatus) NeedsReload() bool { return s.needsReload }

// troubles lists the reasons for which a job is degraded.
func (s JobStatus) troubles() []string {
	var reasons []string

	if s.LastError != nil {
		reasons = append(reasons, "last run failed")
	}

	if s.LastSuccessAt == nil {
		reasons = append(reasons, "never synced")
	}

	if s.isStale {
		reasons = append(reasons, "stale")
	}

	if s.Rejects > 0 {
		reasons = append(reasons, "has rejects")
	}

	if s.hasDrift {
		reasons = append(reasons, "has drifted")
	}

	if s.Outbox.Troubled() > 0 {
		reasons = append(reasons, "has writes to resolve")
	}

	if s.Outbox.isOverdue() {
		reasons = append(reasons, "has unsent writes")
	}

	if s.needsReload {
		reasons = append(reasons, "needs a resync")
	}

	return reasons
}
