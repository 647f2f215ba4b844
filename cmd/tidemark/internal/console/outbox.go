package console

import (
	"cmp"
	"errors"
	"net/http"
	"strconv"

	"github.com/tidemark-sync/tidemark/jobs"
	"github.com/tidemark-sync/tidemark/upsert"
)

type outboxView struct {
	Config namedJob
	Counts *jobs.OutboxStatus

	// Troubled entries need a decision, and Pending has the first few of the others.
	Troubled, Pending []entryView

	// Next is the ID after which more troubled ones follow, or 0.
	Next int64

	Mistake string
}

// An entryView is an entry of the outbox, with the form that resolves it.
type entryView struct {
	jobs.OutboxEntry

	// Draft is the payload in that form, and IsEdited says that it has come back with a mistake.
	Draft    string
	IsEdited bool
}

// Label is the entry's status.
func (v entryView) Label() string { return v.Status }

// Tone is that of the Label.
func (v entryView) Tone() tone {
	if v.Status == upsert.Pending {
		return toneBusy
	}

	return toneBad
}

// OursLabel says what resolving the entry as ours does.
func (v entryView) OursLabel() string {
	switch {
	case v.Operation == "delete":
		return "Delete the record anyway"
	case v.Status == upsert.Conflict:
		return "Overwrite with ours"
	default:
		return "Send again"
	}
}

func (v outboxView) page() page {
	return page{template: "outbox", Title: "Outbox", Job: v.Config.Name, View: v}
}

func (c *console) outbox(r *http.Request) (page, error) {
	after, _ := strconv.ParseInt(r.URL.Query().Get("after"), 10, 64) // the first page has none

	view, err := c.readOutbox(r, after)

	return view.page(), err
}

func (c *console) readOutbox(r *http.Request, after int64) (view outboxView, err error) {
	const pageSize = 25

	job, err := c.jobInPath(r)
	if err != nil {
		return view, err
	}

	standing, err := c.standingOf(r.Context(), job.Name)
	if err != nil {
		return view, err
	}

	view = outboxView{Config: job, Counts: standing.Outbox}
	troubled := upsert.EntryFilter{Job: job.Name, OnlyTroubled: true, After: after, Limit: pageSize + 1}

	view.Troubled, err = c.entries(r, troubled)
	if err != nil {
		return view, err
	}

	if len(view.Troubled) > pageSize {
		view.Troubled = view.Troubled[:pageSize]
		view.Next = view.Troubled[pageSize-1].ID
	}

	first, err := c.entries(r, upsert.EntryFilter{Job: job.Name, Limit: 2 * pageSize})

	for _, entry := range first {
		if entry.Status == upsert.Pending {
			view.Pending = append(view.Pending, entry)
		}
	}

	return view, err
}

func (c *console) entries(r *http.Request, filter upsert.EntryFilter) ([]entryView, error) {
	entries, err := c.worker.Outbox(r.Context(), filter)

	views := make([]entryView, len(entries))
	for i, entry := range entries {
		views[i] = entryView{OutboxEntry: entry, Draft: *cmp.Or(entry.Payload, new("{}"))}
	}

	return views, err
}

func (c *console) resolve(r *http.Request) (next string, err error) {
	id, err := idInPath(r)
	if err != nil {
		return "", err
	}

	side := r.PostForm.Get("resolution")
	if side != "ours" && side != "theirs" {
		return "", problemf(http.StatusBadRequest, "The form says neither ours nor theirs.")
	}

	resolution := jobs.Resolution{Ours: side == "ours"}
	if r.PostForm.Has("payload") {
		resolution.Payload = new(r.PostForm.Get("payload"))
	}

	resolved, err := c.worker.Resolve(r.Context(), id, resolution)
	if jobs.IsMisuse(err) || errors.Is(err, upsert.ErrNoEntry) {
		return "", c.retryResolution(r, id, resolution, err)
	}

	return jobPath(resolved.Job) + "/outbox", err
}

// retryResolution shows the outbox again, with the mistake and with the payload that was typed.
func (c *console) retryResolution(r *http.Request, id int64, resolution jobs.Resolution, mistake error) error {
	view, err := c.readOutbox(r, id-1)
	if err != nil {
		return err
	}

	view.Mistake = mistake.Error()

	if len(view.Troubled) > 0 && view.Troubled[0].ID == id && resolution.Payload != nil {
		view.Troubled[0].Draft = *resolution.Payload
		view.Troubled[0].IsEdited = true
	}

	return retry{view.page()}
}
