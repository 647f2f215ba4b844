package jobs

import (
	"cmp"
	"context"
	"log/slog"
	"sync"
	"time"

	"github.com/tidemark-sync/tidemark/internal/profile"
	"github.com/tidemark-sync/tidemark/internal/slots"
	"github.com/tidemark-sync/tidemark/jobs/internal/config"
	"github.com/tidemark-sync/tidemark/jobs/internal/source"
	"github.com/tidemark-sync/tidemark/jobs/internal/source/entity"
	"github.com/tidemark-sync/tidemark/jobs/internal/source/feed"
	"github.com/tidemark-sync/tidemark/jobs/internal/transport"
	"github.com/tidemark-sync/tidemark/odata"
)

// A sourceClient is what the jobs of one source share: its connections, its limits and its metadata.
type sourceClient struct {
	config *config.Source
	http   *transport.Client

	index *sharedIndex

	// jobSlots bounds the jobs that run at once, since each holds a batch and connections to the database.
	jobSlots *slots.Slots

	// mu guards the outcome of the last attempt to read the metadata.
	mu         sync.Mutex
	service    *odata.Service
	serviceErr error
	openedAt   time.Time

	metadataAge metadataAge
}

const (
	fewestJobSlots = 4
	mostJobSlots   = 16

	defaultPageSize = 1000

	// lamportRate is the number of requests a second that the contract of that dialect allows.
	lamportRate = 1
)

// newSourceClient returns the client of one of the worker's sources. It shares the limits of
// an earlier one, if that is not nil, and leaves them as they are until applyLimits is called.
func (w *Worker) newSourceClient(name string, earlier *sourceClient) (*sourceClient, error) {
	c := w.config.Sources[name]
	options := w.options

	jobSlots := &slots.Slots{}

	var limits *transport.Limits

	if earlier != nil {
		jobSlots = earlier.jobSlots
		limits = earlier.http.Limits
	}

	httpClient, err := transport.New(transport.Options{
		Root:        c.Root,
		Auth:        c.Auth,
		Headers:     c.Headers,
		Reread:      c.Credentials,
		Timeout:     time.Duration(c.Timeout),
		RetryFor:    time.Duration(c.RetryFor),
		Concurrency: c.Concurrency,
		Limits:      limits,
		CAFile:      c.CAFile,
		CertFile:    c.CertFile,
		KeyFile:     c.KeyFile,
		UserAgent:   options.UserAgent,
		Tokens:      w.tokens,
		Secrets:     w.config.Secrets(),
		Log:         options.Log.With("source", name),
		OnRetry:     func() { options.OnRetry(name) },
	})
	if err != nil {
		return nil, err
	}

	return &sourceClient{
		config:   c,
		http:     httpClient,
		index:    &sharedIndex{clock: httpClient.Clock, log: options.Log.With("source", name)},
		jobSlots: jobSlots,
	}, nil
}

// applyLimits sets the source's limits as its config has them. earlier is as for newSourceClient.
func (c *sourceClient) applyLimits(earlier *sourceClient) {
	c.jobSlots.Resize(jobsAtOnce(c.config))
	c.http.SetConcurrency(c.config.Concurrency)

	// A rate that came from the vendor's profile stays, since only the metadata may tell the vendor.
	if earlier != nil && earlier.config.RateLimit != c.config.RateLimit {
		c.http.SetRate(0)
	}

	if c.config.Dialect == "lamport" {
		c.limitRate(lamportRate)
	} else {
		c.limitRate(profile.Named(cmp.Or(c.config.Profile, c.config.Dialect)).RequestsPerSecond)
	}
}

// jobsAtOnce returns how many of a source's jobs may run side by side.
func jobsAtOnce(c *config.Source) int {
	// Most jobs then send no request, and only wait for the database, which can flush many commits at once.
	if c.ChangeIndex {
		return mostJobSlots
	}

	return min(max(c.Concurrency, fewestJobSlots), mostJobSlots)
}

// limitRate sets the source's rate_limit or, if it has none, the vendor's. Zero is no limit.
func (c *sourceClient) limitRate(vendorRate float64) {
	if rate := cmp.Or(float64(c.config.RateLimit), vendorRate); rate > 0 {
		c.http.SetRate(rate)
	}
}

// openService reads the metadata of an OData source. Jobs share the outcome
// of any attempt that ended after they were asked for.
func (c *sourceClient) openService(ctx context.Context, askedAt time.Time) (*odata.Service, error) {
	c.mu.Lock()
	defer c.mu.Unlock()

	if c.openedAt.After(askedAt) {
		return c.service, c.serviceErr
	}

	options := odata.Options{
		Dialect:     odata.Dialect(c.config.Dialect),
		Profile:     c.config.Profile,
		Params:      c.config.Params(),
		RebaseLinks: c.config.RebaseLinks,
	}

	startedAt := time.Now()

	c.serviceErr = c.http.RetryIfCut(ctx, func() (err error) {
		c.service, err = odata.Open(ctx, c.http.Client, c.config.Root.String(), options)
		return err
	})

	c.metadataAge.noteRead(startedAt, c.serviceErr)
	c.openedAt = time.Now()

	// One job that was stopped says nothing of the source.
	if ctx.Err() != nil {
		c.openedAt = time.Time{}
	}

	if c.serviceErr == nil {
		c.limitRate(profile.Named(c.service.Profile()).RequestsPerSecond)
	}

	return c.service, c.serviceErr
}

// openReader returns the source as one job sees it.
func (c *sourceClient) openReader(
	ctx context.Context, job *config.Job, notes source.Notes, askedAt time.Time, log *slog.Logger,
) (source.Reader, error) {
	if feed.Is(c.config.Dialect) {
		return feed.New(c.http, feed.Options{
			Dialect:  c.config.Dialect,
			Root:     c.config.Root,
			Job:      job.Name,
			Path:     job.Entity,
			Scope:    job.Scope,
			Params:   job.Params(),
			PageSize: job.PageSize,
			Columns:  job.Columns,
			Shaping:  job.Shaping(),
			Log:      log,

			SchemaVersion: job.SchemaVersion,
			Resolutions:   c.config.Resolutions,
		}), nil
	}

	service, err := c.openService(ctx, askedAt)
	if err != nil {
		return nil, err
	}

	reader, err := entity.New(service, c.http, entity.Options{
		Path:      job.Entity,
		Watermark: job.Watermark,
		Key:       job.Key,
		Zone:      c.config.Timezone.Location,
		Notes:     notes,
		Filter:    job.Filter,
		Select:    job.Select,
		Expand:    job.Expand,
		Shaping:   job.Shaping(),
		Params:    job.Params(),
		PageSize:  cmp.Or(job.PageSize, defaultPageSize),
		Paging:    job.Paging,
		Count:     *job.Count,
		Ranges:    c.config.Concurrency,
		Log:       log,

		OnUndeclared: func(path string) { noteSign(ctx, sign{kind: signUndeclared, property: path}) },
	})
	if err != nil {
		return nil, entity.ExplainRename(ctx, service, job.Entity, err)
	}

	return reader, nil
}
