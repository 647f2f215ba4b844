package feed

import (
	"fmt"
	"strconv"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/jobs/internal/source"
	"github.com/tidemark-sync/tidemark/watermark"
)

// lamportContract is pulled from a logical clock, and told what has been committed.
var lamportContract = contract{
	stamps:          watermark.None,
	defaultPageSize: 500,
	maxPageSize:     1000,
	request:         lamportPull,
	parse:           parseLamportPage,
	isExpiredCursor: isGone,
	acknowledge:     lamportAcknowledge,
	newWriter:       newLamportWriter,
}

func lamportPull(f *Feed, at place) call {
	pageSize := rawjson.Value(strconv.Itoa(f.sizer.Size()))
	body := lamportBody(f, at).With("pageSize", pageSize)

	return call{path: "pull", body: body}
}

func lamportAcknowledge(f *Feed, at place) call {
	return call{path: "ack", body: lamportBody(f, at)}
}

// lamportBody returns the members that a pull and an acknowledgement share.
func lamportBody(f *Feed, at place) rawjson.Value {
	scope := []byte(rawjson.Quote(f.Scope))

	return fmt.Appendf(nil, `{"scope":%s,"cursor":{"lamport":%d}}`, scope, at.number())
}

func parseLamportPage(f *Feed, at place, body rawjson.Value) (page, error) {
	hasMore := body.Get("hasMore")

	clock, err := parseInteger(body.Get("cursor", "lamport"))
	if err != nil || !isBoolean(hasMore) {
		return page{}, f.missingPartError("cursor.lamport or no hasMore")
	}

	if clock < at.number() {
		return page{}, fmt.Errorf("%w: its clock went back from %s to %d", source.ErrExpired, at.Cursor, clock)
	}

	upserts, err := parseLamportGroup(f, body, "upserts", lamportItem)
	if err != nil {
		return page{}, err
	}

	deletes, err := parseLamportGroup(f, body, "deletes", lamportTombstone)
	if err != nil {
		return page{}, err
	}

	return page{
		items:   append(upserts, deletes...),
		next:    place{Cursor: strconv.FormatInt(clock, 10)},
		hasMore: isTrue(hasMore),
	}, nil
}

// parseLamportGroup reads the upserts or the deletes of an answer. Each group has a list of records for each type.
func parseLamportGroup(
	f *Feed, body rawjson.Value, group string, toItem func(kind string, record rawjson.Value) item,
) ([]item, error) {
	var items []item

	for name, records := range body.Get(group).Members() {
		kind := string(name)

		if !records.IsArray() && !records.IsNull() {
			return nil, f.missingPartError(fmt.Sprintf("list under %s.%q", group, kind))
		}

		for record := range records.Items() {
			items = append(items, toItem(kind, record))
		}
	}

	return items, nil
}

func lamportItem(kind string, record rawjson.Value) item {
	return item{
		kind:      kind,
		id:        record.Get("id"),
		updatedAt: record.Get("updatedAt"),
		data:      record,
		raw:       record,
	}
}

// lamportTombstone reads a delete. The contract leaves its shape open, so it may be an object or a bare id.
func lamportTombstone(kind string, record rawjson.Value) item {
	tombstone := lamportItem(kind, record)
	tombstone.deleted = true

	if !record.IsObject() {
		tombstone.id = record
	}

	return tombstone
}
