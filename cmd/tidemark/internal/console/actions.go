package console

import (
	"cmp"
	"crypto/rand"
	"errors"
	"net/http"
	"net/url"
	"strings"

	"github.com/tidemark-sync/tidemark/jobs"
	"github.com/tidemark-sync/tidemark/upsert"
)

// A runForm asks for a run, and says how many rows that could delete.
type runForm struct {
	Config namedJob
	Kind   jobs.Kind
	Bounds jobs.DeleteBounds

	// OutboxDeletes is how many records of the source the run's push would delete.
	OutboxDeletes int64

	// LastVerify, if set, tells how many rows are likely to go.
	LastVerify *runView

	// Scope is all, since or keys. Since and Keys are as they were typed.
	Scope, Since, Keys string
	Deep, AllowDeletes bool

	// Once makes one run of a form that is sent twice.
	Once    string
	Mistake string
}

var formTitles = map[jobs.Kind]string{
	jobs.Sync:   "Run",
	jobs.Resync: "Resync",
	jobs.Verify: "Verify",
	jobs.Repair: "Repair",
	jobs.Push:   "Push",
}

// runMayDelete reports whether a plain run of a job can find rows to be gone, or has entries that might delete.
func runMayDelete(job namedJob, s standing) bool {
	findsDeletes := s.LastSuccessAt != nil && (job.FindsDeletes || s.NeedsReload())

	return findsDeletes || (job.Pushes && s.Outbox.Pending > 0)
}

// readRunForm reads the job and the kind of run in the path, and the fields in values.
func (c *console) readRunForm(r *http.Request, values url.Values) (*runForm, error) {
	job, err := c.jobInPath(r)
	if err != nil {
		return nil, err
	}

	kind := jobs.Kind(r.PathValue("kind"))
	if formTitles[kind] == "" || (kind == jobs.Push && !job.Pushes) {
		_, err := noSuchPage(r)
		return nil, err
	}

	if job.Disabled {
		return nil, problemf(http.StatusConflict, "The job has enabled: false in the config.")
	}

	return &runForm{
		Config:       job,
		Kind:         kind,
		Scope:        cmp.Or(values.Get("scope"), "all"),
		Since:        strings.TrimSpace(values.Get("since")),
		Keys:         values.Get("keys"),
		Deep:         values.Has("deep"),
		AllowDeletes: values.Has("allow_deletes"),
		Once:         values.Get("once"),
	}, nil
}

// confirmation shows the form that asks before a run starts. A link may fill it in, but never lifts the limit.
func (c *console) confirmation(r *http.Request) (page, error) {
	form, err := c.readRunForm(r, r.URL.Query())
	if err != nil {
		return page{}, err
	}

	form.AllowDeletes = false

	return c.pageOfForm(r, form)
}

func (c *console) pageOfForm(r *http.Request, form *runForm) (_ page, err error) {
	name := form.Config.Name
	form.Once = rand.Text()

	if form.Kind != jobs.Verify {
		form.Bounds, err = c.worker.DeleteBounds(r.Context(), name)
		if err != nil {
			return page{}, err
		}
	}

	if form.Config.Pushes && (form.Kind == jobs.Sync || form.Kind == jobs.Push) {
		deletes, err := c.worker.Store().RecentDeletes(r.Context(), name)
		if err != nil {
			return page{}, err
		}

		form.OutboxDeletes = deletes.Waiting
	}

	form.LastVerify, err = c.lastVerify(r, name)

	return page{template: "confirm", Title: formTitles[form.Kind], Job: name, View: form}, err
}

// start queues a run. One that can delete must come from the form that said so.
func (c *console) start(r *http.Request) (next string, err error) {
	form, err := c.readRunForm(r, r.PostForm)
	if err != nil {
		return "", err
	}

	standing, err := c.standingOf(r.Context(), form.Config.Name)
	if err != nil {
		return "", err
	}

	isHarmless := form.Kind == jobs.Verify || (form.Kind == jobs.Sync && !runMayDelete(form.Config, standing))
	if form.Once == "" && (!isHarmless || form.AllowDeletes) {
		return jobPath(form.Config.Name) + "/" + string(form.Kind), nil
	}

	request, err := form.request()
	if err != nil {
		form.Mistake = err.Error()

		again, err := c.pageOfForm(r, form)

		return "", cmp.Or[error](err, retry{again})
	}

	id, err := c.worker.Enqueue(r.Context(), request, form.Once)

	return runPath(id), err
}

// request returns what the form asks for. A scope that was chosen and left empty never becomes everything.
func (f *runForm) request() (jobs.Request, error) {
	request := jobs.Request{Job: f.Config.Name, Kind: f.Kind, Deep: f.Deep, AllowDeletes: f.AllowDeletes}
	keys := nonEmptyLines(f.Keys)

	switch {
	case f.Scope == "since" && f.Since != "":
		request.Since = f.Since
	case f.Scope == "since":
		return request, errors.New("say since when, or choose every record")
	case f.Scope == "keys" && len(keys) > 0:
		request.IDs = keys
	case f.Scope == "keys":
		return request, errors.New("give one key or more, or choose every record")
	case f.Scope != "all" || f.Since != "" || len(keys) > 0:
		return request, errors.New("every record is chosen, and yet a time or keys are given; choose one, or clear them")
	}

	return request, request.Validate()
}

func nonEmptyLines(text string) []string {
	var lines []string

	for line := range strings.Lines(text) {
		if line := strings.TrimSpace(line); line != "" {
			lines = append(lines, line)
		}
	}

	return lines
}

func (c *console) pause(r *http.Request) (next string, err error) { return c.setPaused(r, true) }

func (c *console) resume(r *http.Request) (next string, err error) { return c.setPaused(r, false) }

func (c *console) setPaused(r *http.Request, isPaused bool) (next string, err error) {
	job, err := c.jobInPath(r)
	if err != nil {
		return "", err
	}

	return jobPath(job.Name), c.worker.SetPaused(r.Context(), job.Name, isPaused)
}

// cancel goes on to the run's page also if it has just ended, or is not there. That page says so.
func (c *console) cancel(r *http.Request) (next string, err error) {
	id, err := idInPath(r)
	if err != nil {
		return "", err
	}

	err = c.worker.Store().Cancel(r.Context(), id)
	if errors.Is(err, upsert.ErrRunEnded) || errors.Is(err, upsert.ErrNoRun) {
		return runPath(id), nil
	}

	return runPath(id), err
}
