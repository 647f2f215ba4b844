package api

import (
	"errors"
	"io"
	"net/http"
	"strconv"

	// This gives the bytes that encoding/json does, and spends a third less time on a change log's payloads.
	json "github.com/go-json-experiment/json/v1"
)

// How many results a page of a list has.
const (
	defaultListLimit = 50
	maxListLimit     = 200
)

// A list is one page of results.
type list[T any] struct {
	Results []T      `json:"results"`
	Meta    listMeta `json:"meta"`
}

type listMeta struct {
	// NextCursor is nil on the last page.
	NextCursor *string `json:"next_cursor"`
}

type errorResponse struct {
	Error *apiError `json:"error"`
}

// sendJSON answers with a value. If the value does not encode, it writes nothing and returns the error.
func sendJSON[T any](w http.ResponseWriter, status int, value T) error {
	body, err := json.Marshal(value)
	if err != nil {
		return err
	}

	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Content-Length", strconv.Itoa(len(body)+len("\n")))
	w.WriteHeader(status)

	// These fail only if the caller has gone. Appending the newline would copy the body.
	_, _ = w.Write(body)
	_, _ = io.WriteString(w, "\n")

	return nil
}

// sendError answers with a handler's error. The text of an unexpected one goes only to the log.
func (s *Server) sendError(w http.ResponseWriter, r *http.Request, err error) {
	id := w.Header().Get(requestIDHeader)

	answer, isExpected := errors.AsType[*apiError](err)
	if !isExpected {
		s.log.Error("a request failed", "path", r.URL.Path, "request_id", id, "cause", err)
		answer = refuse(http.StatusServiceUnavailable, "UNAVAILABLE",
			"the database did not answer as it should; the log has the cause, under this request's id")
	}

	answer.RequestID = id
	_ = sendJSON(w, answer.status, errorResponse{Error: answer}) // an apiError always encodes
}
