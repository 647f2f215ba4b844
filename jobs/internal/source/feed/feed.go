// Package feed reads the sources that are not OData services.
//
// All of them share one reader. What sets a kind of feed apart is its contract: contract.go has the
// table of them, and cursor.go, sequence.go, lamport.go and search.go have one each.
//
// A read goes this way:
//
//  1. place.go finds where it starts: at a saved position, at the last run's cursor, or at a window's start.
//  2. read.go follows the pages from there, and fetch.go asks for each.
//  3. The contract parses each answer into items, which look the same for every feed.
//  4. rows.go decodes the items into rows of the table that columns.go lays out.
//
// A full read of a sequence feed starts from its snapshot instead. snapshot.go lays the log over the tables,
// storefile.go, storetable.go and selection.go read the file, and spool.go keeps each key's last entry on disk.
// continuity.go checks that a log is still the one that a cursor or a snapshot came from.
//
// write.go has what the two feeds that take writes share, and write_sequence.go and write_lamport.go the rest.
package feed

import (
	"context"
	"fmt"
	"log/slog"
	"net/url"

	"github.com/tidemark-sync/tidemark/internal/budget"
	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/jobs/internal/source"
	"github.com/tidemark-sync/tidemark/jobs/internal/transport"
)

// Options are a job's settings, as docs/feeds.md describes them.
type Options struct {
	// Dialect names the feed's contract.
	Dialect string

	// Root is the source's URL.
	Root *url.URL

	// Job is the job's name. It is the type of the records, where the feed has only one type.
	Job string

	// Path is the job's entity: where the feed is, under Root.
	Path string

	// Scope is what a lamport feed is asked for.
	Scope string

	// Params are added to every request. A parameter that the contract sets wins over them.
	Params url.Values

	// PageSize is the contract's default if it is zero, and is cut down to the contract's maximum.
	PageSize int

	// Columns are the values to lift out of each record's data, by the name of their column.
	Columns map[string]Column

	// Shaping has the job's exclude and mask.
	Shaping source.Shaping

	// SchemaVersion is what a sequence feed is told with each push, and Resolutions a lamport feed of a conflict's end.
	SchemaVersion int
	Resolutions   Resolutions

	Log *slog.Logger
}

// A Feed reads one job's feed.
type Feed struct {
	Options

	contract contract
	client   *transport.Client
	table    row.Table
	sizer    *budget.Sizer

	// liftedPaths has the path of each lifted column, in the table's order.
	liftedPaths []string
}

// New returns a job's feed. The dialect must be one that [Is] accepts.
func New(client *transport.Client, o Options) *Feed {
	f := &Feed{
		Options:  o,
		contract: contracts[o.Dialect],
		client:   client,
	}

	if f.PageSize == 0 {
		f.PageSize = f.contract.defaultPageSize
	}
	f.PageSize = min(f.PageSize, f.contract.maxPageSize)
	f.sizer = budget.NewSizer(f.PageSize, budget.Learned{})

	f.layOutTable()
	f.shapeTable()

	return f
}

// Layout describes the job's table.
func (f *Feed) Layout() row.Layout {
	return row.Layout{f.table}
}

// Capabilities say how the feed behaves.
func (f *Feed) Capabilities() source.Capabilities {
	return source.Capabilities{
		Stamps:             f.contract.stamps,
		CanRefetch:         f.contract.hasStamps(),
		IsEventLog:         f.isChangeList(),
		ReplaysOldVersions: !f.contract.hasStamps() || f.isChangeList(),
	}
}

// Describe returns the first request of a read.
func (f *Feed) Describe(req source.Request) string {
	if f.wantsSnapshot(req) {
		return f.describeCall(snapshotCall)
	}

	at, _ := f.start(req) // a cursor that cannot be read is the run's to report

	return f.describeCall(f.contract.request(f, at))
}

func (f *Feed) describeCall(c call) string {
	if c.body == nil {
		return "GET " + f.url(c)
	}

	return fmt.Sprintf("POST %s %s", f.url(c), []byte(c.body))
}

// Probe asks for the first page, to see that the feed answers as its contract says.
func (f *Feed) Probe(ctx context.Context, _ source.Probing) error {
	_, err := f.fetch(ctx, f.windowStart(source.Request{}))

	return err
}
