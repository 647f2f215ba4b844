package api

import (
	"errors"
	"net/http"

	"github.com/tidemark-sync/tidemark/upsert"
)

func (s *Server) listRejects(w http.ResponseWriter, r *http.Request) error {
	name, _, err := s.jobInPath(r)
	if err != nil {
		return err
	}

	query, err := parseQuery(r, "limit", "cursor")
	if err != nil {
		return err
	}

	limit, err := parseLimit(query, defaultListLimit, maxListLimit)
	if err != nil {
		return err
	}

	page, err := s.worker.Store().RejectsAfter(r.Context(), name, query.Get("cursor"), limit)
	if errors.Is(err, upsert.ErrBadCursor) {
		return invalidField(codeInvalidCursor, "cursor", "%v", err)
	}
	if err != nil {
		return err
	}

	return sendJSON(w, http.StatusOK, list[upsert.Reject]{Results: page.Rejects, Meta: listMeta{NextCursor: page.Next}})
}
