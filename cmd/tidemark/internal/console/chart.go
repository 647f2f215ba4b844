package console

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/show"
	"github.com/tidemark-sync/tidemark/jobs"
	"github.com/tidemark-sync/tidemark/upsert"
)

// The size of a chart, in the units of its viewBox, and how many bars fit in it.
const (
	chartWidth  = 600
	chartHeight = 100
	barsAcross  = 60
)

// A chart has time from left to right, from a job's oldest charted run until now.
type chart struct {
	Name string

	// Start labels the left edge, and Top the upper one. Summary says in words what the chart shows.
	Start, Top, Summary string

	// Line has the points of an area. A chart has that or Bars, unless there is nothing to show.
	Line string
	Bars []bar
}

// A bar is the runs of one stretch of time.
type bar struct {
	X, Y, Width, Height float64
	Tone                tone
	Title               string
}

// A timeline places times in a chart.
type timeline struct{ start, end time.Time }

func timelineOf(newestFirst []runView, now time.Time) timeline {
	start := now.Add(-10 * time.Second)
	if n := len(newestFirst); n > 0 && newestFirst[n-1].CreatedAt.Before(start) {
		start = newestFirst[n-1].CreatedAt
	}

	return timeline{start: start, end: now}
}

// share returns how far along a time lies, from 0 to 1.
func (t timeline) share(at time.Time) float64 {
	return min(1, max(0, float64(at.Sub(t.start))/float64(t.end.Sub(t.start))))
}

// chartFreshness shows how old the table's data was.
// That grows, and falls when a sync ends, to the time since its start.
func chartFreshness(newestFirst []runView, now time.Time) chart {
	type point struct {
		at  time.Time
		age time.Duration
	}

	var (
		points []point
		asOf   time.Time
	)

	for _, run := range slices.Backward(newestFirst) {
		isSync := run.Kind == string(jobs.Sync) || (run.Kind == string(jobs.Resync) && run.Scope == "")
		if !isSync || run.Status != upsert.OK || run.StartedAt == nil || run.FinishedAt == nil {
			continue
		}

		if !asOf.IsZero() {
			points = append(points, point{at: *run.FinishedAt, age: run.FinishedAt.Sub(asOf)})
		}

		asOf = *run.StartedAt
		points = append(points, point{at: *run.FinishedAt, age: run.FinishedAt.Sub(asOf)})
	}

	axis := timelineOf(newestFirst, now)
	c := chart{Name: "Age of the data", Start: show.Ago(&axis.start), Summary: "No sync has ended yet."}

	if len(points) == 0 {
		return c
	}

	points = append(points, point{at: now, age: now.Sub(asOf)})

	oldest := time.Second
	for _, p := range points {
		oldest = max(oldest, p.age)
	}

	var line strings.Builder

	fmt.Fprintf(&line, "%.1f,%d", axis.share(points[0].at)*chartWidth, chartHeight)

	for _, p := range points {
		height := float64(max(p.age, 0)) / float64(oldest) * chartHeight
		fmt.Fprintf(&line, " %.1f,%.1f", axis.share(p.at)*chartWidth, chartHeight-height)
	}

	fmt.Fprintf(&line, " %d,%d", chartWidth, chartHeight)

	c.Line = line.String()
	c.Top = show.Span(oldest)
	c.Summary = fmt.Sprintf("%s now, and %s at most", show.Span(max(0, now.Sub(asOf))), c.Top)

	return c
}

// A stretch sums up the runs of one bar.
type stretch struct {
	upsert.Counts
	runs, failed int64
}

func (s stretch) changed() int64 { return s.Inserted + s.Updated + s.Deleted }

// chartRows shows how many rows the runs changed. A stretch with a failed run gets the full height.
func chartRows(newestFirst []runView, now time.Time) chart {
	axis := timelineOf(newestFirst, now)

	var (
		stretches     [barsAcross]stretch
		most, changed int64
	)

	for _, run := range newestFirst {
		s := &stretches[min(int(axis.share(run.CreatedAt)*barsAcross), barsAcross-1)]
		s.runs++
		s.Inserted += run.Inserted
		s.Updated += run.Updated
		s.Deleted += run.Deleted

		if run.Status == upsert.Failed {
			s.failed++
		}

		most = max(most, s.changed())
		changed += run.Changed()
	}

	c := chart{Name: "Rows changed", Start: show.Ago(&axis.start), Summary: "No runs yet."}
	if len(newestFirst) == 0 {
		return c
	}

	c.Top = count(most, "row") + ", on a log scale"
	c.Summary = count(changed, "row") + " in " + count(int64(len(newestFirst)), "run")

	for i, s := range stretches {
		if s.runs > 0 {
			c.Bars = append(c.Bars, s.bar(i, most))
		}
	}

	return c
}

// bar grows with the logarithm of the rows changed, or a first load would flatten all the other bars.
func (s stretch) bar(index int, most int64) bar {
	const (
		spacing = chartWidth / barsAcross
		lowest  = 3
	)

	share := math.Log1p(float64(s.changed())) / math.Log1p(float64(max(most, 1)))

	b := bar{
		X:      float64(index*spacing + 1),
		Width:  spacing - 2,
		Height: math.Round(lowest + share*(chartHeight-lowest)),
		Tone:   toneBusy,
		Title: fmt.Sprintf("%s: %d inserted, %d updated, %d deleted",
			count(s.runs, "run"), s.Inserted, s.Updated, s.Deleted),
	}

	if s.failed > 0 {
		b.Height = chartHeight
		b.Tone = toneBad
		b.Title += fmt.Sprintf("; %d failed", s.failed)
	}

	b.Y = chartHeight - b.Height

	return b
}
