package odata

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"sync"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/internal/reply"
)

// A Write creates a record if it has no Key, deletes one if it has no Body, and otherwise changes some properties.
type Write struct {
	// Path and Params are as in a Query.
	Path   string
	Params url.Values
	Key    []KeyPart

	// IfMatch is the record's ETag, or * to ask only that it exists.
	IfMatch string

	// Body is JSON in the service's own version. NumbersAreText says that its Int64s and decimals are strings.
	Body           []byte
	NumbersAreText bool
}

// A Record is as much of one entity as a service has sent.
type Record struct {
	// JSON is nil if it sent none.
	JSON []byte

	// ID is the entity's URL, and ETag its version. Either may be empty.
	ID, ETag string
}

// IsLegacy reports whether the service speaks a version before V4.
func (s *Service) IsLegacy() bool { return s.model.isLegacy }

// Target returns the method and the URL of a write.
func (s *Service) Target(w Write) (method, address string) {
	path := escapePath(s.withoutDeltaFunction(w.Path))
	if w.Key != nil {
		path += keyPredicate(w.Key)
	}

	address = s.address(path, Query{Params: w.Params}, nil)

	switch {
	case w.Key == nil:
		return http.MethodPost, address
	case w.Body == nil:
		return http.MethodDelete, address
	case s.model.isLegacy:
		return "MERGE", address
	default:
		return http.MethodPatch, address
	}
}

// ErrNotSent is wrapped by the error of a write that failed for want of a CSRF token, and so was not made.
var ErrNotSent = errors.New("the service gives no CSRF token that it then accepts")

// Send makes a write. It sends it a second time only if the service asks for a new CSRF token.
// The http.Client must not repeat it either.
func (s *Service) Send(ctx context.Context, w Write) (Record, error) {
	token, err := s.csrf.firstToken(ctx, s, w)
	if err != nil {
		return Record{}, fmt.Errorf("%w: %w", ErrNotSent, err)
	}

	answer, err := s.sendWrite(ctx, w, token)
	if reply.WantsCSRFToken(err) {
		token, err = s.csrf.renew(ctx, s, w, token)
		if err != nil {
			return Record{}, fmt.Errorf("%w: %w", ErrNotSent, err)
		}

		answer, err = s.sendWrite(ctx, w, token)
	}

	switch {
	case reply.WantsCSRFToken(err):
		return Record{}, fmt.Errorf("%w: %w", ErrNotSent, err)
	case err != nil:
		return Record{}, err
	case answer.IsDeferred():
		return Record{}, errors.New("the service has put the write off, with 202 Accepted")
	}

	var record rawjson.Value

	if len(bytes.TrimSpace(answer.Body)) > 0 {
		t, _ := s.Type(w.Path) // the service is the judge of a path that its metadata does not explain

		record, err = readOne(answer, t)
	}

	return newRecord(answer, record), err
}

func (s *Service) sendWrite(ctx context.Context, w Write, csrfToken string) (reply.Answer, error) {
	method, address := s.Target(w)

	request, err := http.NewRequestWithContext(ctx, method, address, bytes.NewReader(w.Body))
	if err != nil {
		return reply.Answer{}, err
	}

	request.Header = s.headers(Query{})

	set := func(name, value string, applies bool) {
		if applies {
			request.Header.Set(name, value)
		}
	}

	set("If-Match", w.IfMatch, w.IfMatch != "")
	set(csrfHeader, csrfToken, csrfToken != "")
	set("Content-Type", "application/json", w.Body != nil)
	set("Content-Type", "application/json;IEEE754Compatible=true", w.NumbersAreText && !s.model.isLegacy)
	set("Prefer", "return=representation", w.Body != nil && !s.model.isLegacy && !s.profile.Queries.PlainHeaders)

	return reply.Do(s.client, request, reply.MaxPage)
}

// newRecord adds to a record, which may be nil, what its answer's headers say of it.
func newRecord(answer reply.Answer, record rawjson.Value) Record {
	return Record{
		JSON: record,
		ID:   cmp.Or(ReadEntry(record).ID, answer.Header("OData-EntityId"), answer.Header("Location")),
		ETag: cmp.Or(ETagOf(record), answer.Header("ETag")),
	}
}

// ETagOf returns the ETag in a record, from any version of OData.
func ETagOf(record []byte) string {
	for name, value := range rawjson.Value(record).Members() {
		if controlName(string(name)) == "etag" {
			return value.String()
		}
	}

	return rawjson.Value(record).Get("__metadata", "etag").String()
}

const csrfHeader = "X-CSRF-Token"

// A csrfToken is what SAP wants with each write, beside the cookies that came with it.
type csrfToken struct {
	mu         sync.Mutex
	token      string
	wasFetched bool
}

// firstToken returns the token that a write is first sent with, which may be none.
func (c *csrfToken) firstToken(ctx context.Context, s *Service, w Write) (string, error) {
	c.mu.Lock()
	defer c.mu.Unlock()

	if c.wasFetched || !s.profile.Writes.NeedsCSRFToken {
		return c.token, nil
	}

	return c.fetch(ctx, s, w)
}

// renew replaces a token that was refused. Writes that saw the same one refused fetch once between them.
func (c *csrfToken) renew(ctx context.Context, s *Service, w Write, refused string) (string, error) {
	c.mu.Lock()
	defer c.mu.Unlock()

	if c.token != refused {
		return c.token, nil
	}

	return c.fetch(ctx, s, w)
}

// fetch asks at the service's root and, if that brings no token, for one record of the write's set.
func (c *csrfToken) fetch(ctx context.Context, s *Service, w Write) (string, error) {
	addresses := []string{
		s.address("", Query{Params: w.Params}, nil),
		s.URL(Query{Path: s.withoutDeltaFunction(w.Path), Params: w.Params, Top: 1}),
	}

	c.token = ""

	for _, address := range addresses {
		request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
		if err != nil {
			return "", err
		}

		request.Header = s.headers(Query{})
		request.Header.Set(csrfHeader, "Fetch")

		answer, err := reply.Do(s.client, request, reply.MaxPage)
		if err != nil && !reply.RefusedForGood(err) {
			return "", err
		}

		c.token = answer.Header(csrfHeader)
		if c.token != "" {
			break
		}
	}

	c.wasFetched = true

	return c.token, nil
}
