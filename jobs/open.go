package jobs

import (
	"cmp"
	"context"
	"log/slog"
	"sync/atomic"
	"time"

	"github.com/tidemark-sync/tidemark/internal/secret"
	"github.com/tidemark-sync/tidemark/jobs/internal/config"
	"github.com/tidemark-sync/tidemark/jobs/internal/outbox"
	"github.com/tidemark-sync/tidemark/jobs/internal/source"
	"github.com/tidemark-sync/tidemark/jobs/internal/transport"
	"github.com/tidemark-sync/tidemark/upsert"
	"github.com/tidemark-sync/tidemark/watermark"
)

// An openJob is a job whose source has been opened and whose tables have been planned.
// The parts of a run share it, and none of them changes it.
type openJob struct {
	config *config.Job
	log    *slog.Logger

	reader source.Reader
	can    source.Capabilities
	clock  *transport.Clock
	rule   watermark.Rule

	// writes is nil unless the job pushes.
	writes outbox.Writer

	secrets *secret.Set

	store *upsert.Store
	table *upsert.Table

	// batchRows is how many rows close a batch.
	batchRows int

	// readsUnderWay counts its pipelines. There are two when the handling of a batch reads again.
	readsUnderWay atomic.Int32

	// reportProgress is told how many records have been read, and how many are expected.
	reportProgress func(read, total int64)
}

// open reads the source's metadata and plans the tables. It changes nothing: tables are made with the first batch.
func (w *Worker) open(
	ctx context.Context, job *config.Job, stored state, askedAt time.Time, log *slog.Logger,
) (*openJob, error) {
	client := w.clients[job.SourceName]

	reader, err := client.openReader(ctx, stored.asFirstNamed(job), stored.notesFor(define(job)), askedAt, log)
	if err != nil {
		return nil, err
	}

	if err := checkPrivatePaths(ctx, job, reader, stored); err != nil {
		return nil, err
	}

	capabilities := reader.Capabilities()

	rule, err := job.Overlap.Rule(capabilities.Stamps)
	if err != nil {
		return nil, err
	}

	rule.Zoneless = capabilities.StampsAreZoneless

	table, err := w.planTables(ctx, job, reader)
	if err != nil {
		return nil, err
	}

	if err := w.refillIfUnfilled(ctx, table, stored, reader); err != nil {
		return nil, err
	}

	var writes outbox.Writer
	if writable, takesWrites := reader.(source.Writable); job.Push && takesWrites {
		writes = writable.Writer()
	}

	return &openJob{
		writes:         writes,
		secrets:        w.config.Secrets(),
		config:         job,
		log:            log,
		reader:         reader,
		can:            capabilities,
		clock:          client.http.Clock,
		rule:           rule,
		store:          w.store,
		table:          table,
		batchRows:      w.batchRows,
		reportProgress: func(read, total int64) { w.options.OnProgress(job.Name, read, total) },
	}, nil
}

// pageSize is how many records the job asks for in a page.
func (j *openJob) pageSize() int64 { return int64(cmp.Or(j.config.PageSize, defaultPageSize)) }
