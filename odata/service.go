// Package odata reads from OData services, and writes to them: V4 and 4.01, the JSON of V2 and V3,
// and ERP.net's Domain API.
//
// [Open] reads a service's metadata. [Service.Pages] then yields the pages of a
// [Query], with each record as raw JSON. Credentials, retries and timeouts are
// the business of the *http.Client that it is given.
package odata

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"net/http"
	"net/url"
	"strings"
	"sync/atomic"

	"github.com/tidemark-sync/tidemark/internal/paging"
	"github.com/tidemark-sync/tidemark/internal/profile"
	"github.com/tidemark-sync/tidemark/internal/reply"
)

// Error is a service's refusal. Its fields are Status (int), and Code, Message
// and RequestID (strings, as the service gave them).
type Error = reply.Error

// Options change how a service is addressed. The zero Options suit most.
type Options struct {
	// Dialect is found from the metadata when it is empty.
	Dialect Dialect

	// Profile names the vendor whose ways the service has: erpnet, business-central, dataverse,
	// finance-operations, graph, successfactors, sap-gateway or standard. It is found from the service when empty.
	Profile string

	// Params are added to each request that this package builds, and never to a link.
	Params url.Values

	// RebaseLinks moves links to another origin onto the service's own. Without it they are errors.
	RebaseLinks bool
}

// A Service is an OData service whose metadata has been read. It is safe for concurrent use.
type Service struct {
	client  *http.Client
	root    *url.URL
	options Options
	model   *model
	profile *profile.Profile

	// needsFormat is set once the service has been found to send JSON only under $format=json.
	needsFormat atomic.Bool

	csrf csrfToken
}

// Open reads the metadata of the service at root.
func Open(ctx context.Context, client *http.Client, root string, options Options) (*Service, error) {
	base, err := url.Parse(root)
	if err != nil || base.Host == "" {
		return nil, errors.New("the service's root is not an absolute URL")
	}

	if err := options.checkProfile(); err != nil {
		return nil, err
	}

	base.RawQuery = ""
	base.Fragment = ""

	s := &Service{client: client, root: base.JoinPath("/"), options: options}

	s.model, err = s.readMetadata(ctx)
	if err != nil {
		return nil, fmt.Errorf("$metadata: %w", err)
	}

	s.profile = s.chooseProfile()

	return s, nil
}

func (s *Service) readMetadata(ctx context.Context) (*model, error) {
	address := s.root.String() + withQuery("$metadata", encodeParams(s.options.Params))

	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, err
	}

	request.Header.Set("Accept", "application/xml")

	answer, err := reply.Do(s.client, request, reply.MaxMetadata)
	if reply.Status(err) == http.StatusNotFound {
		return nil, fmt.Errorf("%w; the url must be the service's root, where $metadata is", err)
	}
	if err != nil {
		return nil, err
	}

	return parseMetadata(answer.Body)
}

// Pages yields each page of a query, and stops at the first error.
func (s *Service) Pages(ctx context.Context, q Query) iter.Seq2[*Page, error] {
	return func(yield func(*Page, error) bool) {
		var progress paging.Progress

		for link := s.URL(q); link != ""; {
			page, err := s.Get(ctx, q, link)
			if err == nil {
				err = progress.Step(page.content(), page.Next)
			}

			if !yield(page, err) || err != nil {
				return
			}

			link = page.Next
		}
	}
}

// Get reads one page of a query, from [Service.URL] or from a link that an
// earlier page gave. If the body ends early, the error wraps io.ErrUnexpectedEOF.
func (s *Service) Get(ctx context.Context, q Query, link string) (*Page, error) {
	ctx = reply.OnePage(ctx)

	page, err := s.fetch(ctx, q, link)
	if err != nil {
		return nil, err
	}

	t, _ := s.Type(q.Path) // the service is the judge of a path that its metadata does not explain

	for i, record := range page.Records {
		page.Records[i], err = s.completeRecord(ctx, q, t, page.base, record)
		if err != nil {
			return nil, err
		}
	}

	return page, nil
}

// fetch reads one page as it comes, without following the links within its records.
func (s *Service) fetch(ctx context.Context, q Query, link string) (*Page, error) {
	answer, err := s.askForJSON(ctx, q, link)
	if err != nil {
		return nil, err
	}

	page, err := s.parsePage(answer)
	if err != nil {
		return nil, err
	}

	// SAP's extractors hand out their delta link as a next link, which leads to another, without end.
	if len(page.Records) == 0 && s.hasOnlyDeltaToken(q, page.Next) {
		page.Delta = page.Next
		page.Next = ""
	}

	return page, nil
}

// send requests a URL, with the headers of a query.
func (s *Service) send(ctx context.Context, q Query, target *url.URL) (reply.Answer, error) {
	request := &http.Request{Method: http.MethodGet, URL: target, Header: s.headers(q)}

	return reply.Do(s.client, request.WithContext(ctx), reply.MaxPage)
}

func (s *Service) headers(q Query) http.Header {
	header := http.Header{"Accept": {"application/json"}}
	if s.profile.Queries.PlainHeaders {
		return header
	}

	if s.model.isLegacy {
		header.Set("MaxDataServiceVersion", "3.0")
	} else {
		// Without this, services written in JavaScript round 64-bit integers and decimals.
		header.Set("Accept", "application/json;IEEE754Compatible=true, application/json;q=0.9")
	}

	var preferences []string

	if q.TrackChanges {
		preferences = append(preferences, "odata.track-changes")
	}

	if q.PageSize > 0 {
		preferences = append(preferences, fmt.Sprintf("odata.maxpagesize=%d", q.PageSize))
	}

	if preferences != nil {
		header.Set("Prefer", strings.Join(preferences, ", "))
	}

	return header
}

// Root returns the address of the service, which ends in a slash.
func (s *Service) Root() string { return s.root.String() }
