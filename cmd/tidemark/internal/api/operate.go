package api

import (
	"errors"
	"net/http"

	"github.com/tidemark-sync/tidemark/upsert"
)

type pauseResponse struct {
	Job    string `json:"job"`
	Paused bool   `json:"paused"`
}

// setPaused returns the handler that pauses a job, or the one that resumes it.
func (s *Server) setPaused(isPaused bool) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		if err := readJSON(r, &struct{}{}); err != nil {
			return err
		}

		name, _, err := s.jobInPath(r)
		if err != nil {
			return err
		}

		if err := s.worker.SetPaused(r.Context(), name, isPaused); err != nil {
			return err
		}

		return sendJSON(w, http.StatusOK, pauseResponse{Job: name, Paused: isPaused})
	}
}

func (s *Server) cancelRun(w http.ResponseWriter, r *http.Request) error {
	if err := readJSON(r, &struct{}{}); err != nil {
		return err
	}

	id, isValid := idInPath(r)
	if !isValid {
		return noSuchRun(r)
	}

	err := s.worker.Store().Cancel(r.Context(), id)

	switch {
	case errors.Is(err, upsert.ErrNoRun):
		return noSuchRun(r)
	case errors.Is(err, upsert.ErrRunEnded):
		return refuse(http.StatusConflict, "RUN_ENDED", "%v", err)
	case err != nil:
		return err
	default:
		return sendAccepted(w, id)
	}
}
