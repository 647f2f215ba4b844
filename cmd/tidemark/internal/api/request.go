package api

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tidemark-sync/tidemark/internal/nearest"
	"github.com/tidemark-sync/tidemark/jobs"
)

const maxNameBytes = 400

// jobInPath finds the job that a route's {job} names.
func (s *Server) jobInPath(r *http.Request) (name string, job jobs.Job, err error) {
	name = r.PathValue("job")

	job, err = s.worker.Job(name)
	if err != nil {
		return "", jobs.Job{}, notFound("%v", err)
	}

	return name, job, nil
}

// idInPath reads a route's {id}.
func idInPath(r *http.Request) (id int64, isValid bool) {
	id, err := strconv.ParseInt(r.PathValue("id"), 10, 64)

	return id, err == nil && id > 0
}

// parseQuery returns a request's query, if it has only known parameters, once each.
func parseQuery(r *http.Request, known ...string) (url.Values, error) {
	query, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		return nil, invalidField(codeInvalidRequest, "query", "%v", err)
	}

	for name, values := range query {
		if !slices.Contains(known, name) {
			hint := nearest.Hint(name, known)
			return nil, invalidField(codeInvalidRequest, "query", "unknown parameter %q%s", name, hint)
		}

		if len(values) > 1 {
			return nil, invalidField(codeInvalidRequest, name, "is given more than once")
		}
	}

	return query, nil
}

// requireNoQuery refuses a request that has any parameter.
func requireNoQuery(r *http.Request) error {
	_, err := parseQuery(r)

	return err
}

func parseLimit(query url.Values, defaultLimit, maxLimit int) (int, error) {
	if !query.Has("limit") {
		return defaultLimit, nil
	}

	limit, err := strconv.Atoi(query.Get("limit"))
	if err != nil || limit < 1 || limit > maxLimit {
		return 0, invalidField(codeInvalidLimit, "limit", "must be from 1 to %d", maxLimit)
	}

	return limit, nil
}

// isStorableName reports whether a database can take a name.
func isStorableName(name string) bool {
	return len(name) <= maxNameBytes && utf8.ValidString(name) && !strings.ContainsFunc(name, unicode.IsControl)
}

func readBody(r *http.Request) ([]byte, error) {
	body, err := io.ReadAll(r.Body)
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return nil, refuse(http.StatusRequestEntityTooLarge, "TOO_LARGE", "the body is larger than the limit of 1 MiB")
	}
	if err != nil {
		return nil, refuse(http.StatusBadRequest, codeInvalidRequest, "the body did not arrive whole, or not in time")
	}

	return body, nil
}

// readJSON reads a request that has no parameters, and whose body is a JSON object with only the fields of T.
// An empty body leaves the target as it is.
func readJSON[T any](r *http.Request, target *T) error {
	if err := requireNoQuery(r); err != nil {
		return err
	}

	body, err := readBody(r)
	if err != nil {
		return err
	}

	if len(bytes.TrimSpace(body)) == 0 {
		return nil
	}

	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(target); err != nil {
		return invalidJSON(err)
	}

	// The decoder stops after the first value, while Valid reads to the end.
	if !json.Valid(body) {
		return invalidField(codeInvalidRequest, "body", "more follows the object")
	}

	return nil
}

// invalidJSON words a decoder's error for the caller.
func invalidJSON(err error) *apiError {
	if wrongType, found := errors.AsType[*json.UnmarshalTypeError](err); found {
		field := cmp.Or(wrongType.Field, "body")
		return invalidField(codeInvalidRequest, field, "cannot be a JSON %s; it takes a value of type %s",
			wrongType.Value, wrongType.Type.Kind())
	}

	problem := strings.TrimPrefix(err.Error(), "json: ")

	return invalidField(codeInvalidRequest, "body", "%s", problem)
}

// A jobList is a request for one page of a list that belongs to a job. Its cursor is in the query.
type jobList struct {
	job   string
	query url.Values
	limit int
}

func (s *Server) parseJobList(r *http.Request) (jobList, error) {
	name, _, err := s.jobInPath(r)
	if err != nil {
		return jobList{}, err
	}

	query, err := parseQuery(r, "limit", "cursor")
	if err != nil {
		return jobList{}, err
	}

	limit, err := parseLimit(query, defaultListLimit, maxListLimit)

	return jobList{job: name, query: query, limit: limit}, err
}
