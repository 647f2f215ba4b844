package api

import (
	"errors"
	"net/http"

	"github.com/tidemark-sync/tidemark/upsert"
)

func (s *Server) listRejects(w http.ResponseWriter, r *http.Request) error {
	asked, err := s.parseJobList(r)
	if err != nil {
		return err
	}

	page, err := s.worker.Store().RejectsAfter(r.Context(), asked.job, asked.query.Get("cursor"), asked.limit)
	if errors.Is(err, upsert.ErrBadCursor) {
		return invalidField(codeInvalidCursor, "cursor", "%v", err)
	}
	if err != nil {
		return err
	}

	return sendJSON(w, http.StatusOK, list[upsert.Reject]{Results: page.Rejects, Meta: listMeta{NextCursor: page.Next}})
}
