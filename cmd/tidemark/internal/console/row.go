package console

import (
	"errors"
	"net/http"
	"slices"
	"time"

	"github.com/tidemark-sync/tidemark/internal/isotime"
	"github.com/tidemark-sync/tidemark/upsert"
)

// mostShown bounds the children and the versions on a row's page.
const mostShown = 200

type rowView struct {
	Config namedJob

	// Key and At are as they were typed. Mistake says what is wrong with one of them.
	Key, At string
	Mistake string

	// Rows has the row and then its children, and Versions the newest first. Of each, Omitted counts those left out.
	Rows                         []upsert.StoredRow
	Versions                     []upsert.Version
	RowsOmitted, VersionsOmitted int64

	HasHistory bool
}

func (c *console) row(r *http.Request) (page, error) {
	job, err := c.jobInPath(r)
	if err != nil {
		return page{}, err
	}

	view := &rowView{Config: job, Key: r.URL.Query().Get("key"), At: r.URL.Query().Get("at")}
	shown := page{template: "row", Title: "Look up a row", Job: job.Name, View: view}

	if view.Key == "" {
		return shown, nil
	}

	rows, err := c.worker.Store().RowsOf(r.Context(), job.Name, job.Table, view.Key)
	if errors.Is(err, upsert.ErrBadKey) || errors.Is(err, upsert.ErrNoTable) {
		view.Mistake = err.Error()
		return shown, retry{shown}
	}
	if err != nil {
		return shown, err
	}

	view.Rows, view.RowsOmitted = firstFew(rows)

	versions, err := c.worker.Store().VersionsOf(r.Context(), job.Name, job.Table, view.Key)
	if errors.Is(err, upsert.ErrNoHistory) {
		return shown, nil
	}

	view.HasHistory = true

	if view.At == "" {
		slices.Reverse(versions)
	} else {
		at, err := isotime.ParseMoment(view.At, time.Now())
		if err != nil {
			view.Mistake = err.Error()
			return shown, retry{shown}
		}

		versions = slices.DeleteFunc(versions, func(v upsert.Version) bool { return !v.WasCurrentAt(at) })
	}

	view.Versions, view.VersionsOmitted = firstFew(versions)

	return shown, err
}

func firstFew[T any](all []T) (few []T, omitted int64) {
	few = all[:min(len(all), mostShown)]

	return few, int64(len(all) - len(few))
}
