package console

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strings"
)

// mostUnfolded is how many jobs that need nobody are listed before their group starts folded.
const mostUnfolded = 15

type overviewView struct {
	Summary string
	Tone    tone
	Filter  string
	Groups  []*group

	// Matches counts the jobs that the filter lets through.
	Matches int
}

// A group is the jobs that are in one state.
type group struct {
	ID, Name string
	Tone     tone
	Jobs     []standing
	IsFolded bool
}

func (c *console) overview(r *http.Request) (page, error) {
	all, err := c.standings(r.Context())
	if err != nil {
		return page{}, err
	}

	var (
		trouble  = &group{ID: "trouble", Name: "In trouble", Tone: toneBad}
		working  = &group{ID: "working", Name: "At work", Tone: toneBusy}
		paused   = &group{ID: "paused", Name: "Paused", Tone: toneWarn}
		healthy  = &group{ID: "healthy", Name: "Healthy", Tone: toneGood}
		disabled = &group{ID: "disabled", Name: "Disabled", Tone: toneQuiet}
	)

	view := overviewView{
		Filter: strings.TrimSpace(r.URL.Query().Get("q")),
		Groups: []*group{trouble, working, paused, healthy, disabled},
	}
	view.Summary, view.Tone = summarize(all)

	for _, job := range all {
		if !job.matches(view.Filter) {
			continue
		}

		view.Matches++

		switch {
		case job.Disabled:
			disabled.Jobs = append(disabled.Jobs, job)
		case job.IsInTrouble():
			trouble.Jobs = append(trouble.Jobs, job)
		case job.IsLoading() || (job.Running != nil && job.Running.IsLong()):
			working.Jobs = append(working.Jobs, job)
		case job.PausedAt != nil:
			paused.Jobs = append(paused.Jobs, job)
		default:
			healthy.Jobs = append(healthy.Jobs, job)
		}
	}

	// Among hundreds that wait for a first load, those that are moving come first.
	slices.SortStableFunc(working.Jobs, func(a, b standing) int { return cmp.Compare(a.waits(), b.waits()) })

	for _, g := range []*group{paused, healthy, disabled} {
		g.IsFolded = view.Filter == "" && len(g.Jobs) > mostUnfolded
	}

	return page{template: "overview", Title: view.Summary, IsLive: true, View: view}, nil
}

// waits is 1 for a job that is not running, for sorting.
func (s standing) waits() int {
	if s.Running == nil {
		return 1
	}

	return 0
}

// matches reports whether each word of a filter is in the job's name, its state or its error.
func (s standing) matches(filter string) bool {
	if filter == "" {
		return true
	}

	about := []string{s.Job, s.Label(), s.Why()}
	if s.LastError != nil {
		about = append(about, *s.LastError)
	}

	if s.Running != nil {
		about = append(about, "running")
	}

	text := strings.ToLower(strings.Join(about, " "))

	for word := range strings.FieldsSeq(strings.ToLower(filter)) {
		if !strings.Contains(text, word) {
			return false
		}
	}

	return true
}

// summarize returns a text such as "3 jobs healthy" or "1 of 3 jobs degraded".
func summarize(all []standing) (string, tone) {
	var inTrouble, loading, paused, enabled int64

	for _, job := range all {
		if job.Disabled {
			continue
		}

		enabled++

		switch {
		case job.IsInTrouble():
			inTrouble++
		case job.IsLoading():
			loading++
		case job.PausedAt != nil:
			paused++
		}
	}

	ofAll := count(enabled, "job")

	switch {
	case inTrouble > 0:
		return fmt.Sprintf("%d of %s degraded", inTrouble, ofAll), toneBad
	case loading > 0:
		return fmt.Sprintf("%d of %s loading", loading, ofAll), toneBusy
	case paused > 0:
		return fmt.Sprintf("%d of %s paused", paused, ofAll), toneWarn
	default:
		return ofAll + " healthy", toneGood
	}
}
