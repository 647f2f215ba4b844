// Package entity makes an OData entity set a [source.Reader].
//
// layout.go turns the metadata into tables, and decode.go turns records into their rows.
// read.go pages through a request without loss: each chain of pages is a partition, which
// follows links or pages by key (keyset.go). Its end is proven by a count (count.go), or by asking
// for more (end.go). keys.go asks for single records, and probe.go tries each kind of request.
// write.go and the files named like it send the entries of the outbox.
package entity

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"sync"
	"time"

	"github.com/tidemark-sync/tidemark/internal/budget"
	"github.com/tidemark-sync/tidemark/internal/profile"
	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/jobs/internal/source"
	"github.com/tidemark-sync/tidemark/jobs/internal/transport"
	"github.com/tidemark-sync/tidemark/odata"
	"github.com/tidemark-sync/tidemark/watermark"
)

// The values of Options.Watermark that name no property.
const (
	Delta = "delta"
	None  = "none"
)

// The ways to page. These words stand in configs, and in stored positions.
const (
	pagingAuto   = ""
	pagingByLink = "link"
	pagingByKey  = "key"
)

// Options are a job's settings, as docs/config.md describes them.
type Options struct {
	Path, Watermark, Filter string
	Select, Expand          []string
	Params                  url.Values
	PageSize                int

	// Key names the properties of the job's key, in place of the declared ones. A
	// name that starts with the path of an expanded collection is of that one's key.
	Key []string

	// Zone is that of the times whose type has none, or nil for UTC.
	Zone *time.Location

	// Shaping has the job's exclude, mask, rename and types.
	Shaping source.Shaping

	// Notes are those of the last Page that was committed.
	Notes source.Notes

	// Paging is link, key, or empty to choose by the links that come.
	Paging string

	// Count turns on the check against short reads.
	Count bool

	// Ranges is how many parts a large read may be split into.
	Ranges int

	Log *slog.Logger

	// OnUndeclared, if set, is told of a property that a record has, and that its type does not allow.
	OnUndeclared func(path string)
}

// A Source reads one job's entity set.
type Source struct {
	options Options
	log     *slog.Logger
	service *odata.Service
	vendor  *profile.Profile
	client  *transport.Client

	layout *layout
	stamp  stampProperty

	deleteMarks deleteMarks

	privatePaths []privatePath

	// key is empty if the key is known only from each record's id.
	key []odata.Property

	// query asks for everything that the job wants.
	query odata.Query

	// selection and keyLookup are what the service has shown of its ways since the Source was made.
	selection selection
	keyLookup keyLookup

	sizer *budget.Sizer

	warnOfOffsets sync.Once
}

// New checks a job against a service's metadata.
func New(service *odata.Service, client *transport.Client, options Options) (*Source, error) {
	if err := checkAPI(service); err != nil {
		return nil, err
	}

	entityType, err := service.Type(options.Path)
	if err != nil {
		return nil, err
	}

	s := &Source{
		options: options,
		log:     options.Log,
		service: service,
		vendor:  profile.Named(service.Profile()),
		client:  client,
		sizer:   newSizer(options),

		deleteMarks: findDeleteMarks(profile.Named(service.Profile()), entityType),
	}

	s.stamp, err = findStamp(service, entityType, options)
	if err != nil {
		return nil, err
	}

	projection, err := parseProjection(options.Select, options.Expand)
	if err != nil {
		return nil, err
	}

	s.layout, err = newLayout(s.vendor, entityType, &projection, s.stamp.property, options)
	if err != nil {
		return nil, err
	}

	if err := s.shape(entityType, &projection); err != nil {
		return nil, err
	}

	s.key = s.layout.roots[ownTable].key
	s.stamp.zone = s.layout.zoneOf(s.stamp.property)
	s.selection.start(entityType, projection, options.Notes)
	s.keyLookup.start(s)

	if options.Paging == pagingByKey && !s.canPageByKey() {
		return nil, errors.New("paging: key cannot work on ERP.net, with delta links, " +
			"or without a key that the service can sort and compare; remove it")
	}

	s.query = odata.Query{
		Path:     options.Path,
		Select:   s.deleteMarks.addTo(projection.Select),
		Expand:   projection.Expand,
		Filter:   []string{options.Filter},
		PageSize: options.PageSize,
		Params:   options.Params,
	}

	return s, nil
}

// usesDeltaLinks reports whether the job follows delta links, in place of a stamp.
func (s *Source) usesDeltaLinks() bool { return s.options.Watermark == Delta }

// Layout describes the job's tables.
func (s *Source) Layout() row.Layout { return s.layout.tables }

// Capabilities say what the entity set can be asked.
func (s *Source) Capabilities() source.Capabilities {
	hasKey := s.key != nil

	can := source.Capabilities{
		Stamps:                s.stamp.kind,
		StampsAreZoneless:     isZoneless(s.stamp.property),
		StampMissesExpansions: s.options.Watermark != None && s.layout.stampMissesExpansions,
		KeysAreCheap:          hasKey,
		KeysPerRequest:        s.keyLookup.keysPerRequest,
		Counter:               s.counter(),
		CanRefetch:            hasKey,
	}

	if s.stamp.kind != watermark.None {
		can.MissedExpansions = s.layout.knownMisses
		can.OnceUnfilled = s.layout.onceUnfilled
	}

	if s.usesDeltaLinks() {
		can.DecodePartial = s.decodePartial
	}

	return can
}

// Describe returns the first request of a read.
func (s *Source) Describe(request source.Request) string {
	r := s.newRead(request, nil)
	r.restart()

	_, link := r.nextRequest(r.at.Partitions[0])

	return "GET " + link
}

// Read hands each page of a request to emit.
func (s *Source) Read(ctx context.Context, request source.Request, emit source.Emit) (source.End, error) {
	if request.Keys != nil {
		return source.End{}, s.readWholeRecords(ctx, request, emit)
	}

	return s.newRead(request, emit).run(ctx)
}

func (s *Source) get(ctx context.Context, q odata.Query, link string) (*odata.Page, error) {
	return getPage(ctx, s.client, s.service, q, link)
}

// getPage reads one page, and again if its body is cut short.
func getPage(
	ctx context.Context, client *transport.Client, service *odata.Service, q odata.Query, link string,
) (page *odata.Page, err error) {
	err = client.RetryIfCut(ctx, func() (err error) {
		page, err = service.Get(ctx, q, link)
		return err
	})

	return page, err
}

// askForOne asks for the key and the stamp of a query's first record.
func (s *Source) askForOne(ctx context.Context, q odata.Query) (*odata.Page, error) {
	q.Path = s.options.Path
	q.Params = s.options.Params
	q.Select = s.keyAndStamp()
	q.Top = 1

	return s.get(ctx, q, s.service.URL(q))
}

// keyAndStamp names the properties that a listing of keys selects.
func (s *Source) keyAndStamp() []string {
	var names []string
	for _, p := range s.key {
		names = withName(names, topName(p.Name))
	}

	return s.deleteMarks.addTo(withName(names, topName(s.stamp.property.Name)))
}

// literal returns a property's value as it stands in a filter.
func (s *Source) literal(p odata.Property, value string) (string, error) {
	literal, err := s.service.Literal(p, value)
	if err != nil {
		return "", fmt.Errorf("cannot put a value in a filter: %w", err)
	}

	return literal, nil
}
