package api

import (
	"context"
	"net/http"

	"github.com/tidemark-sync/tidemark/upsert"
)

type runList = list[upsert.Run]

func (s *Server) listRuns(w http.ResponseWriter, r *http.Request) error {
	query, err := parseQuery(r, "job", "status", "since", "until", "last", "limit", "cursor")
	if err != nil {
		return err
	}

	filter, err := parseRunFilter(query)
	if err != nil {
		return err
	}

	key, err := s.worker.Store().SigningKey(r.Context())
	if err != nil {
		return err
	}

	signer := newCursorSigner(key, query)
	if query.Has("cursor") {
		cursor, isValid := signer.decode(query.Get("cursor"))
		if !isValid {
			return invalidField(codeInvalidCursor, "cursor",
				"was not given for this query; repeat the first request's other parameters")
		}

		filter.Since = cursor.since
		filter.After = &upsert.Run{CreatedAt: cursor.lastCreatedAt, ID: cursor.lastID}
	}

	runs, err := s.readRunList(r.Context(), filter, signer)
	if err != nil {
		return err
	}

	return sendJSON(w, http.StatusOK, runs)
}

// readRunList reads up to the filter's limit of runs, with a cursor if more follow.
func (s *Server) readRunList(ctx context.Context, filter upsert.RunFilter, signer cursorSigner) (runList, error) {
	// One run beyond the limit shows whether more follow.
	limit := filter.Limit
	filter.Limit = limit + 1

	runs, err := s.worker.Store().Runs(ctx, filter)
	if err != nil {
		return runList{}, err
	}

	if len(runs) <= limit {
		return runList{Results: runs}, nil
	}

	last := runs[limit-1]
	next := signer.encode(runCursor{since: filter.Since, lastCreatedAt: last.CreatedAt, lastID: last.ID})

	return runList{Results: runs[:limit], Meta: listMeta{NextCursor: &next}}, nil
}

func (s *Server) getRun(w http.ResponseWriter, r *http.Request) error {
	if err := requireNoQuery(r); err != nil {
		return err
	}

	id, isValid := idInPath(r)
	if !isValid {
		return noSuchRun(r)
	}

	found, err := s.worker.Store().Runs(r.Context(), upsert.RunFilter{ID: id, Limit: 1})
	if err != nil {
		return err
	}

	if len(found) == 0 {
		return noSuchRun(r)
	}

	return sendJSON(w, http.StatusOK, found[0])
}

func noSuchRun(r *http.Request) *apiError {
	return notFound("there is no run %q; runs are kept for 30 days", r.PathValue("id"))
}
