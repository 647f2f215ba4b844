package api

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strconv"

	"github.com/tidemark-sync/tidemark/jobs"
	"github.com/tidemark-sync/tidemark/upsert"
)

func (s *Server) listOutbox(w http.ResponseWriter, r *http.Request) error {
	asked, err := s.parseJobList(r)
	if err != nil {
		return err
	}

	after, err := strconv.ParseUint(asked.query.Get("cursor"), 10, sequenceBits)
	if err != nil && asked.query.Has("cursor") {
		return invalidField(codeInvalidCursor, "cursor", "is not the cursor of a page of the outbox")
	}

	// One entry beyond the limit shows whether more follow.
	filter := upsert.EntryFilter{Job: asked.job, After: int64(after), Limit: asked.limit + 1}

	entries, err := s.worker.Outbox(r.Context(), filter)
	if err != nil {
		return err
	}

	page := list[jobs.OutboxEntry]{Results: entries}
	if len(entries) > asked.limit {
		page.Results = entries[:asked.limit]
		page.Meta.NextCursor = new(fmt.Sprint(entries[asked.limit-1].ID))
	}

	return sendJSON(w, http.StatusOK, page)
}

func (s *Server) startPush(w http.ResponseWriter, r *http.Request) error {
	var body runRequest
	if err := readJSON(r, &body); err != nil {
		return err
	}

	if _, job, err := s.jobInPath(r); err == nil && !job.Pushes {
		return notFound("the job sends no outbox; set push: true on it")
	}

	return s.enqueue(w, r, jobs.Request{Kind: jobs.Push, AllowDeletes: body.AllowDeletes})
}

type resolveRequest struct {
	Resolution string          `json:"resolution"`
	Payload    json.RawMessage `json:"payload"`
}

func (s *Server) resolveEntry(w http.ResponseWriter, r *http.Request) error {
	var body resolveRequest
	if err := readJSON(r, &body); err != nil {
		return err
	}

	if body.Resolution != "ours" && body.Resolution != "theirs" {
		return invalidField(codeInvalidRequest, "resolution", "must be ours or theirs")
	}

	resolution := jobs.Resolution{Ours: body.Resolution == "ours"}
	if body.Payload != nil && string(body.Payload) != "null" {
		resolution.Payload = new(string(body.Payload))
	}

	if err := resolution.Validate(); err != nil {
		return invalidField(codeInvalidRequest, "payload", "%v", err)
	}

	id, _ := idInPath(r) // no entry has the ID 0

	resolved, err := s.worker.Resolve(r.Context(), id, resolution)

	switch {
	case errors.Is(err, upsert.ErrNoEntry):
		return notFound("%v", err)
	case jobs.IsMisuse(err):
		return refuse(http.StatusConflict, "NOT_RESOLVABLE", "%v", err)
	case err != nil:
		return err
	default:
		return sendJSON(w, http.StatusOK, resolved)
	}
}
