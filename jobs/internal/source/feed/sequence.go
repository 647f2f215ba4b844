package feed

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strconv"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/jobs/internal/source"
	"github.com/tidemark-sync/tidemark/watermark"
)

// sequenceContract is a numbered log of changes, with a snapshot to start from.
var sequenceContract = contract{
	stamps:          watermark.None,
	defaultPageSize: 500,
	maxPageSize:     1000,
	hasSnapshot:     true,

	// The log says when an entry was made, and the snapshot when a row was updated.
	updatedAtDependsOnRead: true,

	request:         sequenceRequest,
	parse:           parseSequencePage,
	confirm:         confirmSameLog,
	isExpiredCursor: isGone,
	newWriter:       newSequenceWriter,
}

func sequenceRequest(f *Feed, at place) call {
	return deltaCall(at.number(), f.sizer.Size())
}

func deltaCall(after int64, limit int) call {
	params := url.Values{}
	params.Set("after", strconv.FormatInt(after, 10))
	params.Set("limit", strconv.Itoa(limit))

	return call{path: "delta", params: params}
}

func parseSequencePage(f *Feed, at place, body rawjson.Value) (page, error) {
	entries := body.Get("entries")
	hasMore := body.Get("has_more")
	pageEnd, pageEndErr := parseInteger(body.Get("last_sequence"))
	logEnd, logEndErr := parseInteger(body.Get("latest_sequence"))

	// An empty list may be written as null, but it must be there.
	hasEntries := entries.IsArray() || string(entries) == "null"
	if !hasEntries || !isBoolean(hasMore) || pageEndErr != nil || logEndErr != nil {
		return page{}, f.missingPartError("entries, last_sequence, latest_sequence or has_more")
	}

	now := f.client.Now()
	if err := checkLogContinues(at, logEnd, now); err != nil {
		return page{}, err
	}

	after := at.number()

	items, err := itemsAfter(entries, after)
	if err != nil {
		return page{}, f.missingPartError("sequence in one of its entries")
	}

	// The cursor never moves back, whatever an empty page gives as its end.
	pageEnd = max(pageEnd, after)

	skipsNumbers := int64(len(items)) < pageEnd-after
	isEmpty := pageEnd == 0
	endsEarly := !isTrue(hasMore) && pageEnd < logEnd

	next := place{
		Cursor:         strconv.FormatInt(pageEnd, 10),
		ReadAt:         now,
		AwaitsSnapshot: at.AwaitsSnapshot,
		Gap:            at.Gap || skipsNumbers || isEmpty || endsEarly,
	}

	if pageEnd == after {
		next.Entry = at.Entry
	} else if last := findEntry(items, pageEnd); last != nil {
		next.Entry = newWitness(last)
	}

	// latest_sequence may have been looked up before the entries, so only a page without any shows a short log.
	if logEnd < pageEnd && len(items) == 0 {
		next.ShortEnd = &logEnd
	}

	return page{
		items:     items,
		next:      next,
		hasMore:   isTrue(hasMore),
		remaining: logEnd - pageEnd,
	}, nil
}

// itemsAfter returns the entries whose sequence is above a number, in the order
// of their sequences. It fails if an entry's sequence cannot be read.
func itemsAfter(entries rawjson.Value, after int64) ([]item, error) {
	type numberedItem struct {
		sequence int64
		item     item
	}

	var numbered []numberedItem
	for entry := range entries.Items() {
		sequence, err := parseInteger(entry.Get("sequence"))
		if err != nil {
			return nil, err
		}

		if sequence > after {
			numbered = append(numbered, numberedItem{sequence: sequence, item: entryItem(entry)})
		}
	}

	slices.SortStableFunc(numbered, func(a, b numberedItem) int {
		return cmp.Compare(a.sequence, b.sequence)
	})

	var items []item
	for _, n := range numbered {
		items = append(items, n.item)
	}

	return items, nil
}

// findEntry returns the entry with a sequence, or nil if the items lack it.
func findEntry(items []item, sequence int64) rawjson.Value {
	for _, it := range slices.Backward(items) {
		if it.sequence() == sequence {
			return it.raw
		}
	}

	return nil
}

// sequence returns the number of an item that came in a page of the log.
func (it item) sequence() int64 {
	number, _ := parseInteger(rawjson.Value(it.raw).Get("sequence")) // itemsAfter has read it before

	return number
}

// entryItem reads one entry of the log.
func entryItem(entry rawjson.Value) item {
	operation := entry.Get("operation").String()
	payload := entry.Get("payload")

	it := item{
		kind:      entry.Get("table_name").String(),
		id:        entry.Get("entity_id"),
		updatedAt: entry.Get("created_at"),
		data:      payload,
		deleted:   operation == "delete" || isMarkedDeleted(payload),
		raw:       entry,
	}

	switch {
	case operation != "upsert" && operation != "delete":
		it.fault = fmt.Errorf("the operation %.60q is neither upsert nor delete", operation)
	case operation == "upsert" && entry.Get(unreadablePayload) != nil:
		it.fault = errors.New("its payload in the snapshot's change_log is not JSON")
	}

	return it
}

// isMarkedDeleted reports whether a record's deleted_at is set. The zero values of a client's language are not.
func isMarkedDeleted(record rawjson.Value) bool {
	switch record.Get("deleted_at").String() {
	case "", "0", "false", "0001-01-01T00:00:00Z":
		return false
	default:
		return true
	}
}

// gapDoubt describes a full read of a log whose numbers have gaps. Those are harmless
// if only superseded entries were compacted away, but the contract lets any old entry go.
func gapDoubt(end place) *source.Doubt {
	const gaps = "the log is empty or has gaps, which may hide their records, "

	if end.AwaitsSnapshot {
		return &source.Doubt{Reason: gaps + "and its snapshot is not ready; run again when it is", MayPass: true}
	}

	return &source.Doubt{Reason: gaps + "and there is no snapshot; delete those rows yourself if they are gone"}
}
