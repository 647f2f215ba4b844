package console

import (
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/show"
	"github.com/tidemark-sync/tidemark/jobs"
	"github.com/tidemark-sync/tidemark/upsert"
)

// A runView is a run as pages show it.
type runView struct {
	upsert.Run
	jobs.Report

	Progress    upsert.Progress
	IsCancelled bool
}

func newRunView(run upsert.NotedRun) runView {
	return runView{
		Run:         run.Run,
		Report:      jobs.ReportOf(run),
		Progress:    run.Progress(),
		IsCancelled: run.CancelledAt != nil,
	}
}

func (c *console) runViews(r *http.Request, filter upsert.RunFilter) ([]runView, error) {
	runs, err := c.worker.Store().NotedRuns(r.Context(), filter)

	views := make([]runView, len(runs))
	for i, run := range runs {
		views[i] = newRunView(run)
	}

	return views, err
}

// IsOpen reports whether the run has yet to end.
func (v runView) IsOpen() bool { return v.Status == upsert.Queued || v.Status == upsert.Running }

// IsLong reports whether the run is more than the moment that most take.
func (v runView) IsLong() bool {
	return v.Kind != string(jobs.Sync) || (v.StartedAt != nil && time.Since(*v.StartedAt) > 3*time.Second)
}

// Label is the run's status, which tells a cancel from any other interruption.
func (v runView) Label() string {
	switch {
	case v.IsCancelled && v.Status == upsert.Running:
		return "cancelling"
	case v.IsCancelled && v.Status == upsert.Interrupted:
		return "cancelled"
	default:
		return v.Status
	}
}

// Tone is that of the Label.
func (v runView) Tone() tone {
	switch v.Status {
	case upsert.OK:
		return toneGood
	case upsert.Failed:
		return toneBad
	case upsert.Interrupted:
		return toneWarn
	default:
		return toneBusy
	}
}

// Took says how long the run took, or has been running.
func (v runView) Took() string {
	switch {
	case v.StartedAt != nil && v.FinishedAt != nil:
		return show.Span(v.FinishedAt.Sub(*v.StartedAt))
	case v.StartedAt != nil && v.Status == upsert.Running:
		return show.Span(time.Since(*v.StartedAt))
	default:
		return "-"
	}
}

// Changed counts the rows that the run wrote.
func (v runView) Changed() int64 { return v.Inserted + v.Updated + v.Deleted }

// PushSummary says what became of the entries of the outbox, if the run dealt with any.
func (v runView) PushSummary() string {
	pushed := v.Pushed
	if pushed == (jobs.Pushed{}) {
		return ""
	}

	troubled := show.Outbox(&jobs.OutboxStatus{
		Conflict: pushed.Conflict,
		Rejected: pushed.Rejected,
		Unknown:  pushed.Unknown,
	})

	return strings.TrimSuffix(fmt.Sprintf("Outbox: %d applied, %s", pushed.Applied, troubled), ", ") + "."
}

// HasTotal reports whether a bar can show how far the run has come.
func (v runView) HasTotal() bool { return v.Progress.Done > 0 && v.Progress.Total >= v.Progress.Done }

// Pace returns as much as is known of a text such as "4,000 of 9,000 records, 500/s, 10s left".
func (v runView) Pace() string {
	p := v.Progress
	if p.Done == 0 || v.StartedAt == nil {
		return "for " + v.Took()
	}

	text := count(p.Done, "record")
	if v.HasTotal() {
		text = humanize.Comma(p.Done) + " of " + count(p.Total, "record")
	}

	elapsed := p.At.Sub(*v.StartedAt)
	if elapsed <= 0 || p.Done <= p.Before {
		return text
	}

	perSecond := float64(p.Done-p.Before) / elapsed.Seconds()
	text += fmt.Sprintf(", %s/s", humanize.Comma(int64(max(perSecond, 1))))

	if p.Total > p.Done {
		left := time.Duration(float64(p.Total-p.Done) / perSecond * float64(time.Second))
		text += ", " + wholeSpan(left) + " left"
	}

	return text
}

// A findingView is one line of what a verify found.
type findingView struct {
	jobs.Finding
	Name, Meaning string
}

// Findings returns those of a verify or a repair.
func (v runView) Findings() []findingView {
	return []findingView{
		{Finding: v.Drift.Missing, Name: "Missing", Meaning: "in the source, with no live row"},
		{Finding: v.Drift.Stale, Name: "Stale", Meaning: "the row differs from the record"},
		{Finding: v.Drift.Extra, Name: "Extra", Meaning: "gone from the source"},
		{Finding: v.Drift.Pending, Name: "Pending", Meaning: "left to the next run"},
	}
}

func (c *console) run(r *http.Request) (page, error) {
	id, err := idInPath(r)
	if err != nil {
		return page{}, err
	}

	found, err := c.runViews(r, upsert.RunFilter{ID: id, Limit: 1})
	if err != nil {
		return page{}, err
	}

	if len(found) == 0 {
		return page{}, problemf(http.StatusNotFound, "There is no run %d. Runs are kept for 30 days.", id)
	}

	run := found[0]

	return page{template: "run", Title: fmt.Sprint("Run ", id), Job: run.Job, IsLive: run.IsOpen(), View: run}, nil
}

type runsView struct {
	Runs       []runView
	OnlyFailed bool

	// Older is the address of the next page, if there is one.
	Older string
}

func (c *console) runs(r *http.Request) (page, error) {
	const pageSize = 50

	job, err := c.jobInPath(r)
	if err != nil {
		return page{}, err
	}

	query := r.URL.Query()
	view := runsView{OnlyFailed: query.Has("failed")}
	filter := upsert.RunFilter{Job: job.Name, Limit: pageSize + 1, After: parseRunPlace(query)}

	if view.OnlyFailed {
		filter.Status = upsert.Failed
	}

	view.Runs, err = c.runViews(r, filter)

	if len(view.Runs) > pageSize {
		view.Runs = view.Runs[:pageSize]
		last := view.Runs[pageSize-1]

		query.Set("before", fmt.Sprint(last.CreatedAt.UnixMicro()))
		query.Set("id", fmt.Sprint(last.ID))
		view.Older = jobPath(job.Name) + "/runs?" + query.Encode()
	}

	return page{template: "runs", Title: "Runs", Job: job.Name, View: view}, err
}

// parseRunPlace returns the last run of the page before, or nil for the first page.
func parseRunPlace(query url.Values) *upsert.Run {
	const timeBits = 57 // so that the year has four digits

	micros, timeErr := strconv.ParseUint(query.Get("before"), 10, timeBits)
	id, idErr := strconv.ParseInt(query.Get("id"), 10, 64)

	if timeErr != nil || idErr != nil {
		return nil
	}

	return &upsert.Run{CreatedAt: time.UnixMicro(int64(micros)), ID: id}
}
