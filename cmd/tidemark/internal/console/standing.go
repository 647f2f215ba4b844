package console

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/show"
	"github.com/tidemark-sync/tidemark/jobs"
	"github.com/tidemark-sync/tidemark/upsert"
)

// A tone is how something is coloured. Its words always say the same.
type tone string

const (
	toneGood  tone = "good"
	toneBad   tone = "bad"
	toneBusy  tone = "busy"
	toneWarn  tone = "warn"
	toneQuiet tone = "quiet"
)

// A standing is how a job is doing, and what it is at.
type standing struct {
	jobs.JobStatus

	// Running and Queued are its runs that have not ended.
	Running *runView
	Queued  []runView
}

// standings returns the standing of each job of the config, by name.
func (c *console) standings(ctx context.Context) ([]standing, error) {
	const mostOpenRuns = 5000

	// The runs come first. Read second, a load that has just ended would show as a job that never synced.
	open := map[string][]runView{}

	for _, status := range []string{upsert.Queued, upsert.Running} {
		runs, err := c.worker.Store().NotedRuns(ctx, upsert.RunFilter{Status: status, Limit: mostOpenRuns})
		if err != nil {
			return nil, err
		}

		for _, run := range slices.Backward(runs) {
			// It may have started between the two queries.
			open[run.Job] = slices.DeleteFunc(open[run.Job], func(r runView) bool { return r.ID == run.ID })
			open[run.Job] = append(open[run.Job], newRunView(run))
		}
	}

	status, err := c.worker.Status(ctx)
	if err != nil {
		return nil, err
	}

	all := make([]standing, len(status.Jobs))

	for i, job := range status.Jobs {
		all[i].JobStatus = job

		for _, run := range open[job.Job] {
			if run.Status == upsert.Running {
				all[i].Running = &run
			} else {
				all[i].Queued = append(all[i].Queued, run)
			}
		}
	}

	return all, nil
}

func (c *console) standingOf(ctx context.Context, job string) (standing, error) {
	all, err := c.standings(ctx)
	if err != nil {
		return standing{}, err
	}

	return all[slices.IndexFunc(all, func(s standing) bool { return s.Job == job })], nil
}

// IsLoading reports whether all that the job lacks is the full read that is under way, or about to be.
func (s standing) IsLoading() bool {
	isAboutToRun := len(s.Queued) > 0 && s.PausedAt == nil

	return s.Degraded && s.OnlyAwaitsLoad() && (s.Running != nil || isAboutToRun)
}

// IsInTrouble reports whether the job needs a person.
func (s standing) IsInTrouble() bool { return s.Degraded && !s.IsLoading() }

// Label says how the job is doing in a word or two.
func (s standing) Label() string {
	switch {
	case s.Disabled:
		return "disabled"
	case s.IsLoading() && s.LastSuccessAt == nil:
		return "first load"
	case s.IsLoading():
		return "reloading"
	case s.LastError != nil:
		return "failing"
	case s.Degraded:
		return "degraded"
	case s.PausedAt != nil:
		return "paused"
	default:
		return "healthy"
	}
}

// Tone is that of the Label.
func (s standing) Tone() tone {
	switch {
	case s.Disabled:
		return toneQuiet
	case s.IsLoading():
		return toneBusy
	case s.Degraded:
		return toneBad
	case s.PausedAt != nil:
		return toneWarn
	default:
		return toneGood
	}
}

// Why gives the reasons for trouble.
func (s standing) Why() string {
	if !s.IsInTrouble() {
		return ""
	}

	why := strings.Replace(s.Health(), "has rejects", count(s.Rejects, "rejected record"), 1)
	why = strings.Replace(why, "has writes", count(s.Outbox.Troubled(), "write"), 1)

	if s.Drift != nil {
		why = strings.Replace(why, "has drifted", count(*s.Drift, "row")+" adrift", 1)
	}

	return why
}

// NextRun says when the job will next sync by itself.
func (s standing) NextRun() string {
	switch {
	case s.Disabled:
		return "never"
	case s.PausedAt != nil:
		return "once resumed"
	case len(s.Queued) > 0:
		return "queued"
	case s.NextRunAt.IsZero():
		return "not scheduled"
	default:
		return "in " + wholeSpan(time.Until(s.NextRunAt))
	}
}

// wholeSpan is show.Span with no fraction, for a time that is only an estimate.
func wholeSpan(d time.Duration) string {
	return strings.Replace(show.Span(max(time.Second, d.Round(time.Second))), ".0", "", 1)
}
