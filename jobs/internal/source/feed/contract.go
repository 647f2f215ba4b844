package feed

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"path"
	"strconv"

	"github.com/tidemark-sync/tidemark/internal/budget"
	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/internal/reply"
	"github.com/tidemark-sync/tidemark/jobs/internal/outbox"
	"github.com/tidemark-sync/tidemark/watermark"
)

// contracts has the contract of each dialect.
var contracts = map[string]contract{
	"cursor":   cursorContract,
	"sequence": sequenceContract,
	"lamport":  lamportContract,
	"search":   searchContract,
}

// Is reports whether a dialect is a feed's.
func Is(dialect string) bool {
	_, ok := contracts[dialect]

	return ok
}

// TakesWrites reports whether a feed's dialect has a push side.
func TakesWrites(dialect string) bool { return contracts[dialect].newWriter != nil }

// A contract describes one kind of feed.
type contract struct {
	// stamps is watermark.Time for a feed that is read by a window of time. It is
	// watermark.None for a numbered feed, which is read from its cursor alone.
	stamps watermark.Kind

	defaultPageSize int
	maxPageSize     int

	// changeListName is the last part of the path at which the feed lists changes
	// in place of records. It is empty if the feed has no such path.
	changeListName string

	// hasSnapshot says that the feed may offer a SQLite file of all its records, for a full read to start from.
	hasSnapshot bool

	// updatedAtDependsOnRead says that one version of a record has different times, depending
	// on where it was read from. Comparing them would find drift where there is none.
	updatedAtDependsOnRead bool

	// request returns the call for the page at a place.
	request func(f *Feed, at place) call

	// parse reads the answer to that call.
	parse func(f *Feed, at place, body rawjson.Value) (page, error)

	// confirm checks that the first page of a read follows from the place that the read began at,
	// and may add to the page's next place. It is nil if the feed gives no means to tell.
	confirm func(ctx context.Context, f *Feed, at place, first *page) error

	// isExpiredCursor recognises the refusal of a cursor that is of no more use.
	isExpiredCursor func(refusal *reply.Error) bool

	// acknowledge returns the call that tells the feed of a committed place.
	// It is nil if the feed does not want to be told.
	acknowledge func(f *Feed, at place) call

	// newWriter is nil for a feed that takes no writes.
	newWriter func(f *Feed) outbox.Writer
}

func (c contract) hasStamps() bool {
	return c.stamps != watermark.None
}

// A call is a request without the job's URL and parameters. One with a body is a POST, and any other a GET.
type call struct {
	// path is added to the job's path.
	path   string
	params url.Values
	body   rawjson.Value
}

// A page is one answer of a feed, parsed.
type page struct {
	items []item

	// next is the place after the page.
	next place

	// hasMore says that another page follows.
	hasMore bool

	// remaining is how many records are still to come, if the feed says.
	remaining int64

	// claim holds the page's bytes in the budget, until the next page is fetched.
	claim *budget.Claim
}

// An item is a record, taken apart into what the records of all feeds have.
type item struct {
	// kind is the record's type. With id, it makes the key.
	kind string
	id   rawjson.Value

	updatedAt rawjson.Value

	// data is null when the feed did not send it, and what is stored then stays.
	data rawjson.Value

	// deleted marks a tombstone.
	deleted bool

	// fault is set if the contract has already found a reason to reject the record.
	fault error

	// raw is the record as it came.
	raw []byte
}

// isChangeList reports whether the job reads a list of changes, and not a list of records.
func (f *Feed) isChangeList() bool {
	name := f.contract.changeListName

	return name != "" && path.Base(f.Path) == name
}

// missingPartError returns the error for an answer that lacks something which its contract demands.
func (f *Feed) missingPartError(part string) error {
	return fmt.Errorf("the answer has no %s, so it is no page of a %s feed; "+
		"check the job's entity and the source's dialect", part, f.Dialect)
}

func isBoolean(value rawjson.Value) bool {
	return string(value) == "true" || string(value) == "false"
}

func isTrue(value rawjson.Value) bool {
	return string(value) == "true"
}

// parseInteger reads an integer, which may be written as a number or as a string.
func parseInteger(value rawjson.Value) (int64, error) {
	return strconv.ParseInt(value.String(), 10, 64)
}

// isGone recognises how the numbered feeds refuse a cursor.
func isGone(refusal *reply.Error) bool {
	return refusal.Status == http.StatusGone
}
