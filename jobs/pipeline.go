package jobs

import (
	"context"
	"time"

	"github.com/tidemark-sync/tidemark/internal/budget"
	"github.com/tidemark-sync/tidemark/internal/panics"
	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/jobs/internal/source"
	"github.com/tidemark-sync/tidemark/watermark"
)

// A batch closes when it has enough rows or enough bytes of JSON, or when its first page has waited long enough.
// It also closes when the budget runs short, since only its commit gives bytes back.
const (
	defaultBatchRows = 6000
	batchBytes       = 4 << 20
	longestWait      = 500 * time.Millisecond

	// A batch of this size does not wait for more pages while the database waits for it.
	worthwhileBytes = 512 << 10
)

// A batch is the rows of pages that commit together.
type batch struct {
	rows []row.Row

	// pages counts those that had records, and size is the bytes of their JSON.
	pages int64
	size  int

	// claims counts its entries in the pipeline's heldPages.
	claims int

	// began is the source's clock when the read began.
	began time.Time

	// The rest are as of the last page. now is the source's clock.
	now      time.Time
	position string
	total    int64
	ceiling  watermark.Stamp
	notes    *source.Notes
}

// A fetchedPage is a page, with the source's clock when the read began and when the page came.
type fetchedPage struct {
	page       source.Page
	began, now time.Time
}

// A pipeline reads from a job's source in three stages, which work side by side:
// fetch pages, gather their rows into batches, and hand those over.
type pipeline struct{ job *openJob }

// read gives the batches of a request to handle, in order.
// When the source fails, the pages that came before are still handled.
func (p pipeline) read(ctx context.Context, request source.Request, handle func(batch) error) (source.End, error) {
	isWithinRead := p.job.readsUnderWay.Add(1) > 1
	defer p.job.readsUnderWay.Add(-1)

	// The outer read gives nothing back until this one has ended.
	if isWithinRead {
		ctx = budget.Exempt(ctx)
	}

	var held heldPages
	defer held.releaseAll()

	fetching, stopFetching := context.WithCancel(ctx)
	defer stopFetching()

	pages := make(chan fetchedPage, 1)
	batches := make(chan batch)

	var (
		end                            source.End
		fetchErr, gatherErr, handleErr error
	)

	go func() {
		defer close(pages)

		fetchErr = panics.Catch(func() (err error) {
			end, err = p.fetch(fetching, request, &held, pages)
			return err
		})
	}()

	go func() {
		defer close(batches)

		gatherErr = panics.Catch(func() error {
			p.gather(budget.Of(ctx), pages, batches)
			return nil
		})

		// After a panic, the stage before must not be left blocked.
		stopFetching()
		drain(pages)
	}()

	for b := range batches {
		handleErr = panics.Catch(func() error { return handle(b) })
		held.release(b.claims)

		if handleErr != nil {
			stopFetching()
			drain(batches)
		}
	}

	// An error of a later stage is what stopped the earlier ones.
	return end, firstError(handleErr, gatherErr, fetchErr)
}

// fetch sends each page of a request on. It never drops one, even when the
// read is being stopped, since the position of a later page would skip it.
func (p pipeline) fetch(
	ctx context.Context, request source.Request, held *heldPages, pages chan<- fetchedPage,
) (source.End, error) {
	// The start is marked before the first request: whatever changes while that is answered may be missed.
	startTime := p.job.clock.Start()

	return p.job.reader.Read(ctx, request, func(page source.Page) error {
		held.add(page.Claim)
		pages <- fetchedPage{page: page, began: startTime().Truncate(time.Second), now: p.job.clock.Now()}

		return ctx.Err()
	})
}

// gather decodes pages into batches, until there are no more.
func (p pipeline) gather(pool *budget.Pool, pages <-chan fetchedPage, batches chan<- batch) {
	likelyRows := 0

	for first := range pages {
		b := batch{rows: make([]row.Row, 0, likelyRows), began: first.began}
		p.add(&b, first)

		if wasTaken := p.fill(&b, pool, pages, batches); !wasTaken {
			batches <- b
		}

		likelyRows = len(b.rows)
	}
}

// fill adds pages to a batch until it closes, or until the next stage is idle and takes it as it is.
func (p pipeline) fill(b *batch, pool *budget.Pool, pages <-chan fetchedPage, batches chan<- batch) (wasTaken bool) {
	waitedEnough := time.After(longestWait)

	for len(b.rows) < p.job.batchRows && b.size < batchBytes {
		// Nothing is ever sent on a nil channel.
		var taker chan<- batch
		if b.size >= worthwhileBytes {
			taker = batches
		}

		select {
		case taker <- *b:
			return true
		case page, more := <-pages:
			if !more {
				return false
			}

			p.add(b, page)
		case <-pool.Short():
			return false
		case <-waitedEnough:
			return false
		}
	}

	return false
}

// add decodes a page into a batch.
func (p pipeline) add(b *batch, fetched fetchedPage) {
	rows := fetched.page.Rows()

	for i := range rows {
		version := &rows[i].Version
		version.Ahead = p.job.rule.Ahead(version.Stamp, fetched.now)
		b.size += len(rows[i].Raw)
	}

	b.rows = append(b.rows, rows...)
	b.claims++

	if len(rows) > 0 && !fetched.page.Continues {
		b.pages++
	}

	b.now = fetched.now
	b.position = fetched.page.Position
	b.total = fetched.page.Total
	b.ceiling = fetched.page.Ceiling
	b.notes = fetched.page.Notes
}

// readKeys gives the records of a request's keys to handle, and returns the keys that have none.
func (p pipeline) readKeys(ctx context.Context, request source.Request, handle func(batch) error) ([]row.Key, error) {
	came := map[row.Key]bool{}

	_, err := p.read(ctx, request, func(b batch) error {
		for i := range b.rows {
			came[b.rows[i].Key] = true
		}

		return handle(b)
	})
	if err != nil {
		return nil, err
	}

	var absent []row.Key

	for _, key := range request.Keys {
		if !came[key] {
			absent = append(absent, key)
		}
	}

	return absent, nil
}

// drain discards what comes from a channel until it is closed.
func drain[T any](channel <-chan T) {
	for range channel {
		continue
	}
}

func firstError(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}

	return nil
}
