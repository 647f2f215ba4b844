package api

import (
	"fmt"
	"net/http"

	"github.com/tidemark-sync/tidemark/jobs"
)

type runRequest struct {
	AllowDeletes bool `json:"allow_deletes"`
}

type resyncRequest struct {
	Since        *string  `json:"since"`
	IDs          []string `json:"ids"`
	AllowDeletes bool     `json:"allow_deletes"`
}

type verifyRequest struct {
	Deep         bool `json:"deep"`
	Repair       bool `json:"repair"`
	AllowDeletes bool `json:"allow_deletes"`
}

type acceptedResponse struct {
	RunID int64 `json:"run_id"`
}

func (s *Server) startRun(w http.ResponseWriter, r *http.Request) error {
	var body runRequest
	if err := readJSON(r, &body); err != nil {
		return err
	}

	return s.enqueue(w, r, jobs.Request{Kind: jobs.Sync, AllowDeletes: body.AllowDeletes})
}

func (s *Server) startResync(w http.ResponseWriter, r *http.Request) error {
	var body resyncRequest
	if err := readJSON(r, &body); err != nil {
		return err
	}

	request := jobs.Request{Kind: jobs.Resync, IDs: body.IDs, AllowDeletes: body.AllowDeletes}
	if body.Since != nil {
		if !isValidSince(*body.Since) {
			return invalidField(codeInvalidTime, "since",
				"must be a time with a zone, as in 2026-01-31T09:00:00Z, a date, a time ago such as 7d, or an integer")
		}

		request.Since = *body.Since
	}

	return s.enqueue(w, r, request)
}

func (s *Server) startVerify(w http.ResponseWriter, r *http.Request) error {
	var body verifyRequest
	if err := readJSON(r, &body); err != nil {
		return err
	}

	request := jobs.Request{Kind: jobs.Verify, Deep: body.Deep, AllowDeletes: body.AllowDeletes}
	if body.Repair {
		request.Kind = jobs.Repair
	}

	return s.enqueue(w, r, request)
}

// isValidSince reports whether a resync can start at since. An empty one is refused, as it would resync everything.
func isValidSince(since string) bool {
	request := jobs.Request{Kind: jobs.Resync, Since: since}

	return since != "" && request.Validate() == nil
}

// enqueue queues a request for the job in the path, and answers with the run's id.
func (s *Server) enqueue(w http.ResponseWriter, r *http.Request, request jobs.Request) error {
	name, job, err := s.jobInPath(r)
	if err != nil {
		return err
	}

	if job.Disabled {
		return refuseDisabled()
	}

	request.Job = name
	if err := request.Validate(); err != nil {
		return invalidField(codeInvalidRequest, "body", "%v", err)
	}

	runID, err := s.worker.Enqueue(r.Context(), request, r.Header.Get("Idempotency-Key"))
	if err != nil {
		return err
	}

	return sendAccepted(w, runID)
}

func sendAccepted(w http.ResponseWriter, runID int64) error {
	w.Header().Set("Location", fmt.Sprintf("/v1/runs/%d", runID))

	return sendJSON(w, http.StatusAccepted, acceptedResponse{RunID: runID})
}

func refuseDisabled() error {
	return refuse(http.StatusConflict, "JOB_DISABLED", "the job has enabled: false in the config")
}
