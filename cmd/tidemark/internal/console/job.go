package console

import (
	"errors"
	"net/http"
	"slices"
	"time"

	"github.com/tidemark-sync/tidemark/upsert"
)

// How much a job's page has of each list.
const (
	runsCharted  = 200
	runsListed   = 8
	rejectsShown = 3
)

type jobView struct {
	Config   namedJob
	Standing standing

	Freshness, Rows chart

	Runs    []runView
	Rejects []upsert.Reject
	Tables  []upsert.TableInfo

	// LastVerify is nil if none has compared the whole table.
	LastVerify *runView
}

// RunMayDelete reports whether a plain run can find rows to be gone.
func (v jobView) RunMayDelete() bool { return runMayDelete(v.Config, v.Standing) }

func (c *console) job(r *http.Request) (page, error) {
	ctx := r.Context()

	job, err := c.jobInPath(r)
	if err != nil {
		return page{}, err
	}

	view := jobView{Config: job}

	view.Standing, err = c.standingOf(ctx, job.Name)
	if err != nil {
		return page{}, err
	}

	runs, err := c.runViews(r, upsert.RunFilter{Job: job.Name, Limit: runsCharted})
	if err != nil {
		return page{}, err
	}

	view.Runs = runs[:min(len(runs), runsListed)]
	view.Freshness = chartFreshness(runs, time.Now())
	view.Rows = chartRows(runs, time.Now())

	view.LastVerify, err = c.lastVerify(r, job.Name)
	if err != nil {
		return page{}, err
	}

	rejects, err := c.worker.Store().RejectsAfter(ctx, job.Name, "", rejectsShown)
	if err != nil {
		return page{}, err
	}

	view.Rejects = rejects.Rejects
	view.Tables, err = c.worker.Store().Describe(ctx, job.Name, job.Table)

	return page{template: "job", Title: job.Name, IsLive: true, View: view}, err
}

// lastVerify returns the job's last verify or repair that has findings, or nil.
func (c *console) lastVerify(r *http.Request, job string) (*runView, error) {
	const lookedAt = 10

	verifies, err := c.runViews(r, upsert.RunFilter{Job: job, OnlyVerifies: true, Limit: lookedAt})

	i := slices.IndexFunc(verifies, func(run runView) bool { return run.Drift != nil })
	if i < 0 {
		return nil, err
	}

	return &verifies[i], nil
}

func (c *console) rejects(r *http.Request) (page, error) {
	const pageSize = 25

	job, err := c.jobInPath(r)
	if err != nil {
		return page{}, err
	}

	rejects, err := c.worker.Store().RejectsAfter(r.Context(), job.Name, r.URL.Query().Get("cursor"), pageSize)
	if errors.Is(err, upsert.ErrBadCursor) {
		return noSuchPage(r)
	}

	return page{template: "rejects", Title: "Rejects", Job: job.Name, View: rejects}, err
}
