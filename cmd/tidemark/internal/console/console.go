// Package console is the web pages of `tidemark serve`. Package api decides who may see them, and who may post.
//
// A page is a function that gathers a view, and the template of the same name in templates/. Every page works as
// plain HTML. assets/console.js only keeps the parts that are marked data-live up to date, and filters as one types.
package console

import (
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"strconv"

	"github.com/tidemark-sync/tidemark/jobs"
)

// Prefixes are where the console has pages, beside the overview at the root.
var Prefixes = []string{"/jobs/", "/runs/", "/assets/"}

type console struct {
	worker *jobs.Worker
	log    *slog.Logger

	// canAct is false without an API token.
	canAct bool
}

// New returns the pages of a worker. Unless canAct is set, they have no buttons, and say why.
func New(worker *jobs.Worker, canAct bool, log *slog.Logger) http.Handler {
	c := &console{worker: worker, canAct: canAct, log: log}

	pages := map[string]func(*http.Request) (page, error){
		"/{$}":                c.overview,
		"/jobs/{job}":         c.job,
		"/jobs/{job}/runs":    c.runs,
		"/jobs/{job}/rejects": c.rejects,
		"/jobs/{job}/outbox":  c.outbox,
		"/jobs/{job}/row":     c.row,
		"/jobs/{job}/{kind}":  c.confirmation,
		"/runs/{id}":          c.run,
		"/":                   noSuchPage,
	}

	actions := map[string]func(*http.Request) (next string, err error){
		"/jobs/{job}/{kind}":      c.start,
		"/jobs/{job}/pause":       c.pause,
		"/jobs/{job}/resume":      c.resume,
		"/jobs/{job}/outbox/{id}": c.resolve,
		"/runs/{id}/cancel":       c.cancel,
	}

	mux := http.NewServeMux()
	mux.Handle("GET /assets/{file}", http.FileServerFS(assets))

	for path, gather := range pages {
		mux.Handle("GET "+path, c.showing(gather))
	}

	for path, act := range actions {
		mux.Handle("POST "+path, c.acting(act))
	}

	return mux
}

// showing answers with a page.
func (c *console) showing(gather func(*http.Request) (page, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		p, err := gather(r)
		if err != nil {
			p = c.pageOfError(w, r, err)
		}

		c.render(w, p)
	}
}

// acting does what a form asks, and sends the browser on to a page, so that a reload does not do it again.
func (c *console) acting(act func(*http.Request) (next string, err error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if err := r.ParseForm(); err != nil {
			c.render(w, c.pageOfError(w, r, problemf(http.StatusBadRequest, "The form cannot be read: %v.", err)))
			return
		}

		next, err := act(r)
		if err != nil {
			c.render(w, c.pageOfError(w, r, err))
			return
		}

		http.Redirect(w, r, next, http.StatusSeeOther)
	}
}

// A problem is an error that is meant for the operator.
type problem struct {
	status  int
	message string
}

func (p problem) Error() string { return p.message }

func problemf(status int, format string, args ...any) error {
	return problem{status: status, message: fmt.Sprintf(format, args...)}
}

// A retry is an error that shows a form again, with what was typed and what is wrong with it.
type retry struct{ page page }

func (retry) Error() string { return "the form has a mistake" }

// pageOfError shows a problem as it is. The text of any other error goes only to the log.
func (c *console) pageOfError(w http.ResponseWriter, r *http.Request, err error) page {
	if again, isRetry := errors.AsType[retry](err); isRetry {
		again.page.status = http.StatusBadRequest
		return again.page
	}

	shown, isExpected := errors.AsType[problem](err)
	if !isExpected {
		id := w.Header().Get("X-Request-Id")
		c.log.Error("a request failed", "path", r.URL.Path, "request_id", id, "cause", err)

		shown.status = http.StatusServiceUnavailable
		shown.message = "The database did not answer as it should. The log has the cause, under the request id " + id + "."
	}

	return page{template: "problem", status: shown.status, Title: http.StatusText(shown.status), View: shown.message}
}

func noSuchPage(*http.Request) (page, error) {
	return page{}, problemf(http.StatusNotFound, "There is no such page.")
}

// A namedJob is a job of the config.
type namedJob struct {
	jobs.Job
	Name string
}

func (c *console) jobInPath(r *http.Request) (namedJob, error) {
	name := r.PathValue("job")

	job, err := c.worker.Job(name)
	if err != nil {
		return namedJob{}, problemf(http.StatusNotFound, "In this config, %v", err)
	}

	return namedJob{Job: job, Name: name}, nil
}

func idInPath(r *http.Request) (int64, error) {
	id, err := strconv.ParseInt(r.PathValue("id"), 10, 64)
	if err != nil || id <= 0 {
		return 0, problemf(http.StatusNotFound, "%q is not an ID.", r.PathValue("id"))
	}

	return id, nil
}

func jobPath(name string) string { return "/jobs/" + url.PathEscape(name) }

func runPath(id int64) string { return fmt.Sprint("/runs/", id) }
