package jobs

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tidemark-sync/tidemark/jobs/internal/config"
	"github.com/tidemark-sync/tidemark/upsert"
)

// Options connect a Worker to its surroundings. All may be left out. The
// functions are called from many goroutines, and must not block.
type Options struct {
	Log       *slog.Logger
	UserAgent string

	// OnProgress is told how many records a run has read, and how many it expects, or 0.
	OnProgress func(job string, read, total int64)

	// OnResult is told of each run that has ended.
	OnResult func(Result)

	// OnRetry is told of each request to a source that is tried again.
	OnRetry func(source string)
}

func (o Options) withDefaults() Options {
	o.Log = cmp.Or(o.Log, slog.New(slog.DiscardHandler))
	o.UserAgent = cmp.Or(o.UserAgent, "tidemark")

	if o.OnProgress == nil {
		o.OnProgress = func(string, int64, int64) {}
	}

	if o.OnResult == nil {
		o.OnResult = func(Result) {}
	}

	if o.OnRetry == nil {
		o.OnRetry = func(string) {}
	}

	return o
}

// A Worker runs the jobs of one config. It is safe for concurrent use.
type Worker struct {
	options Options
	config  *config.File

	// store and tokens are shared with the workers of earlier and later configs, which sharers counts.
	store    *upsert.Store
	tokens   *upsert.Tokens
	sharers  *atomic.Int32
	isClosed atomic.Bool

	// tokenConnections is how many connections are set aside for the tokens' locks.
	tokenConnections int

	// clients has one for each source, by its name.
	clients map[string]*sourceClient

	// queued wakes Serve, and nextTicks has the time.Time at which each job's schedule next fires there.
	queued    chan struct{}
	nextTicks sync.Map

	// isRetired says that queued runs are left to another worker.
	isRetired atomic.Bool

	// batchRows and beforeCommit let tests put a crash at every commit boundary.
	batchRows    int
	beforeCommit func() error
}

// New returns a worker. It contacts neither the database nor a source.
func New(c *Config, options Options) (*Worker, error) {
	store, err := upsert.Open(c.file.Database)
	if err != nil {
		return nil, err
	}

	first := &Worker{store: store, tokens: upsert.NewTokens(store), sharers: &atomic.Int32{}}

	w, err := first.Successor(c, options)
	if err != nil {
		_ = store.Close() // it has no connection yet
	}

	return w, err
}

// Successor returns a worker for a newer config with the same database. The two share max_connections, and
// each source's limits, which are the newer config's from now on. With an error, nothing has changed.
func (w *Worker) Successor(c *Config, options Options) (*Worker, error) {
	next := &Worker{
		options:      options.withDefaults(),
		config:       c.file,
		store:        w.store,
		tokens:       w.tokens,
		sharers:      w.sharers,
		clients:      map[string]*sourceClient{},
		queued:       make(chan struct{}, 1),
		batchRows:    defaultBatchRows,
		beforeCommit: func() error { return nil },
	}

	if !c.file.IsOffline {
		for name := range c.file.Sources {
			client, err := next.newSourceClient(name, w.clients[name])
			if err != nil {
				return nil, fmt.Errorf("sources.%s: %w", name, err)
			}

			next.clients[name] = client
		}
	}

	// A token's lock that this worker has taken may outlast it.
	next.tokenConnections = max(c.file.TokenConnections(), w.tokenConnections)
	if err := w.store.LimitConnections(c.file.MaxConnections, next.tokenConnections); err != nil {
		return nil, err
	}

	for name, client := range next.clients {
		client.applyLimits(w.clients[name])
	}

	next.sharers.Add(1)

	return next, nil
}

// Close closes the worker's connections, but for those that it shares with a worker that is still open.
func (w *Worker) Close() error {
	if wasClosed := w.isClosed.Swap(true); wasClosed {
		return nil
	}

	for _, client := range w.clients {
		client.http.Close()
	}

	if others := w.sharers.Add(-1); others > 0 {
		return nil
	}

	w.tokens.Close()

	return w.store.Close()
}

// Store returns the database, for its runs, rejects and change logs.
func (w *Worker) Store() *upsert.Store { return w.store }

// A Job is what the world outside needs to know of a job's config.
type Job struct {
	// Changes says that it keeps a change log.
	Changes       bool
	WebhookSecret string

	// Disabled says that it has enabled: false.
	Disabled bool

	// Table is the name of its own table, and History says that it keeps its rows' versions.
	Table   string
	History bool

	// Source and Entity say what it reads, and FindsDeletes that its runs look for deletes.
	Source, Entity string
	FindsDeletes   bool

	// Pushes says that it sends its entries of the outbox.
	Pushes bool
}

// Job finds a job by its name.
func (w *Worker) Job(name string) (Job, error) {
	job, err := w.config.Job(name)
	if err != nil {
		return Job{}, err
	}

	return Job{
		Changes:       job.Changes,
		WebhookSecret: job.WebhookSecret,
		Disabled:      !job.Enabled,
		Table:         job.Table,
		History:       job.History,
		Source:        job.SourceName,
		Entity:        job.Entity,
		FindsDeletes:  job.FindDeletes.IsOn,
		Pushes:        job.Push,
	}, nil
}

// Run carries out requests side by side, within each source's limits, and returns
// their results in order. Each source's metadata is read once.
func (w *Worker) Run(ctx context.Context, requests ...Request) []Result {
	results := make([]Result, len(requests))
	askedAt := time.Now()

	alerts := w.startAlerter(ctx)
	defer alerts.closeAfterRun(ctx, requests, results)

	var running sync.WaitGroup

	for i, request := range requests {
		running.Go(func() {
			results[i] = w.execute(ctx, order{request: request, origin: originCommand, askedAt: askedAt})
			alerts.noteResult(results[i])
		})
	}

	running.Wait()

	return results
}
