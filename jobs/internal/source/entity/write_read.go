package entity

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/internal/reply"
	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/jobs/internal/outbox"
	"github.com/tidemark-sync/tidemark/jobs/internal/source"
	"github.com/tidemark-sync/tidemark/jobs/internal/transport"
	"github.com/tidemark-sync/tidemark/odata"
	"github.com/tidemark-sync/tidemark/watermark"
)

func (w *writer) Read(ctx context.Context, job outbox.Job, attempts []*outbox.Attempt) error {
	sideBySide(attempts, func(a *outbox.Attempt) {
		var err error

		if a.Operation == outbox.Create {
			err = w.readForCreate(ctx, job, a)
		} else {
			err = w.readForChange(ctx, a)
		}

		a.Current.Err = err
	})

	for _, a := range attempts {
		err := a.Current.Err
		if transport.GaveUp(err) || transport.LacksToken(err) || reply.Status(err) == http.StatusUnauthorized {
			return err
		}
	}

	return ctx.Err()
}

// readForChange reads the record of an update or a delete.
func (w *writer) readForChange(ctx context.Context, a *outbox.Attempt) error {
	record, err := w.readByKey(ctx, w.queryFor(a.Write), a.Key)
	if err != nil {
		return err
	}

	a.Current = w.currentOf(record, a.Write)

	if a.Notes.Intent != nil {
		a.Current.Fate = fateOfChange(a)
	}

	return nil
}

// fateOfChange tells from a record what became of an update or a delete.
func fateOfChange(a *outbox.Attempt) outbox.Fate {
	current := a.Current
	isUpdate := a.Operation == outbox.Update
	isSameVersion := current.Version != "" && current.Version == a.Notes.Intent.Version
	wasRefused := a.Outcome.Kind == outbox.Doubted

	switch {
	case !current.Exists && isUpdate:
		return outbox.Overtaken
	case !current.Exists, isUpdate && a.IsInPlace():
		return outbox.Made
	case isSameVersion, wasRefused && current.Version == "":
		return outbox.NotMadeYet
	case !isUpdate && current.Version == "" && current.Fields.Includes(a.Notes.Before):
		return outbox.NotMadeYet
	case wasRefused && !a.Outcome.IsOfRepeat, !isUpdate:
		return outbox.Overtaken
	case current.Version != "" && current.Fields.Includes(a.Ours):
		return outbox.Made
	default:
		// It may have been made and then undone by somebody else, and a repeat would undo that.
		return outbox.Unknowable
	}
}

// readForCreate looks for the record of a create, where that can be told and matters.
func (w *writer) readForCreate(ctx context.Context, job outbox.Job, a *outbox.Attempt) error {
	var (
		record odata.Record
		err    error
	)

	q := w.queryFor(a.Write)
	externalID := w.externalID(a.Payload)
	keyIsKept := a.HasKey && (job.KeepsKeys || w.vendor.Writes.KeepsKeys)
	wasSent := a.Notes.Intent != nil

	switch {
	case externalID != nil:
		record, err = w.readByValues(ctx, q, externalID)
	case a.HasKey && (wasSent || a.IsStale):
		record, err = w.readByKey(ctx, q, a.Key)
	}

	if err != nil {
		return err
	}

	a.Current = w.currentOf(record, a.Write)
	a.Current.CreatesOnce = externalID != nil || keyIsKept

	// Only a merge can be sent over a record that is there. Any other create is the service's to refuse.
	isOurs := a.Current.Exists && a.Current.Fields.Includes(a.Ours)
	if !wasSent && externalID == nil && !isOurs {
		a.Current = outbox.Current{CreatesOnce: keyIsKept}
	}

	if wasSent {
		a.Current.Fate, err = w.fateOfCreate(ctx, a, externalID != nil)
	}

	return err
}

func (w *writer) fateOfCreate(ctx context.Context, a *outbox.Attempt, isMerge bool) (outbox.Fate, error) {
	current := a.Current
	wasThereBefore := a.Notes.Before != nil

	switch {
	case current.Exists && wasThereBefore:
		if current.Version != "" && current.Version == a.Notes.Intent.Version {
			return outbox.NotMadeYet, nil
		}

		if current.Fields.Includes(a.Ours) {
			return outbox.Made, nil
		}

		return outbox.Unknowable, nil
	case current.Exists && (isMerge || current.Fields.Includes(a.Ours)):
		return outbox.Made, nil
	case !current.Exists && current.CreatesOnce:
		return outbox.NotMadeYet, nil
	case a.Outcome.Kind != outbox.Doubted:
		return outbox.Unknowable, nil
	}

	mayBeThere, err := w.mayHaveBeenCreated(ctx, a)
	if mayBeThere || err != nil {
		return outbox.Unknowable, err
	}

	return outbox.NotMadeYet, nil
}

// mayHaveBeenCreated reports whether any record that has changed lately looks like that of a create.
func (w *writer) mayHaveBeenCreated(ctx context.Context, a *outbox.Attempt) (bool, error) {
	const stampsMayLag = 10 * time.Minute

	if w.stamp.kind != watermark.Time {
		return true, nil
	}

	q := w.queryFor(a.Write)
	q.Filter = []string{w.compareStamp("ge", watermark.At(a.Notes.Intent.At.Add(-stampsMayLag)))}

	// A service may trim a text, or change its case.
	loosely := func(value []byte) string {
		return strings.ToLower(strings.TrimSpace(row.JSON.Spell(rawjson.Value(value))))
	}

	for page, err := range w.service.Pages(ctx, q) {
		if err != nil {
			return true, err
		}

		for _, record := range page.Records {
			theirs := w.currentOf(odata.Record{JSON: record}, a.Write).Fields
			differs := func(path string) bool { return loosely(theirs[path]) != loosely(a.Ours[path]) }

			if !slices.ContainsFunc(a.Ours.Paths(), differs) {
				return true, nil
			}
		}
	}

	return false, nil
}

// queryFor asks for what the job reads of a record, whatever its filter, and for all that a write sets.
func (w *writer) queryFor(write outbox.Write) odata.Query {
	q := w.wholeQuery()
	q.Filter = nil
	q.Path = strings.TrimSuffix(q.Path, "/delta")

	// Only a delete can lose children. References stay, since their columns have their keys.
	q.Expand = slices.DeleteFunc(slices.Clone(q.Expand), func(e odata.Expand) bool {
		p, _ := w.entityType.Property(e.Property)
		return p.Collection && write.Operation != outbox.Delete
	})

	names := []string{w.vendor.Writes.VersionProperty}
	for _, p := range slices.Concat(w.jobKey, w.addressKey) {
		names = append(names, p.Name)
	}

	q.Select = slices.Clone(q.Select)
	if len(q.Select) == 0 && w.vendor.Queries.DefaultSelect != "" {
		q.Select = []string{"*"}
	}

	for _, path := range append(names, write.Ours.With(write.OwnBase).Paths()...) {
		p, isDeclared := w.entityType.Property(topName(path))
		isExpanded := slices.ContainsFunc(q.Expand, func(e odata.Expand) bool { return e.Property == p.Name })

		switch {
		case !isDeclared, isExpanded:
		case p.Navigation && !w.layout.comesAsReference(p):
			q.Expand = append(q.Expand, odata.Expand{Property: p.Name, Select: p.Target.Key})
		case len(q.Select) > 0:
			q.Select = withName(q.Select, p.Name)
		}

		q.Omit = slices.DeleteFunc(slices.Clone(q.Omit), func(name string) bool { return name == p.Name })
	}

	return q
}

// readByKey returns the zero Record if the service has none. A 404 may be about the route, so it alone is not believed.
func (w *writer) readByKey(ctx context.Context, q odata.Query, key row.Key) (odata.Record, error) {
	if w.isAddressedByJobKey() {
		record, err := w.readAt(ctx, q, key)
		if !reply.RefusedForGood(err) && (err != nil || record.JSON != nil) {
			return record, err
		}
	}

	parts, err := w.keyParts(w.jobKey, key)
	if err != nil {
		return odata.Record{}, err
	}

	hasOtherKey := func(record rawjson.Value) bool {
		own, isThere := keyIn(record, w.jobKey)
		return isThere && !isSameLoosely(string(own), string(key))
	}

	record, err := w.readWhere(ctx, q, parts, hasOtherKey)
	if !reply.RefusedForGood(err) {
		return record, err
	}

	return odata.Record{}, w.confirmGone(ctx, key, err)
}

// confirmGone lists the set for a key that cannot be asked for. If that has the key, it returns the refusal.
func (w *writer) confirmGone(ctx context.Context, key row.Key, refusal error) error {
	return w.readByListing(ctx, source.Request{Keys: []row.Key{key}, KeysOnly: true}, func(page source.Page) error {
		if len(page.Rows()) > 0 {
			return fmt.Errorf("reading the record: %w", refusal)
		}

		return nil
	})
}

func (w *writer) readAt(ctx context.Context, q odata.Query, address row.Key) (record odata.Record, err error) {
	parts, err := w.keyParts(w.addressKey, address)
	if err != nil {
		return record, err
	}

	err = w.client.RetryIfCut(ctx, func() (err error) {
		record, err = w.service.GetRecord(ctx, q, parts)
		return err
	})

	return record, err
}

// readByValues finds the record that has each member of an object.
func (w *writer) readByValues(ctx context.Context, q odata.Query, values rawjson.Value) (odata.Record, error) {
	var parts []odata.KeyPart

	for name, value := range values.Members() {
		p, _ := w.entityType.Property(string(name)) // the payload has been checked

		literal, err := w.literal(p, value.String())
		if err != nil {
			return odata.Record{}, err
		}

		parts = append(parts, odata.KeyPart{Name: p.Name, Literal: literal})
	}

	if w.privacy() != nil {
		ctx = transport.WithPrivateQuery(ctx)
	}

	hasOtherValues := func(record rawjson.Value) bool {
		for name, value := range values.Members() {
			if own := record.Get(string(name)); own != nil && !isSameLoosely(own.String(), value.String()) {
				return true
			}
		}

		return false
	}

	return w.readWhere(ctx, q, parts, hasOtherValues)
}

// isSameLoosely compares texts as a service may, whose database ignores case and padding.
func isSameLoosely(a, b string) bool {
	return strings.EqualFold(strings.TrimSpace(a), strings.TrimSpace(b))
}

// readWhere returns the one record whose properties have some literals, or the zero Record.
// A service may ignore the filter, so it passes over the records for which isOther holds.
func (w *writer) readWhere(
	ctx context.Context, q odata.Query, parts []odata.KeyPart, isOther func(record rawjson.Value) bool,
) (found odata.Record, _ error) {
	for _, part := range parts {
		q.Filter = append(q.Filter, w.service.AnyOf(part.Name, []string{part.Literal}))
	}

	for page, err := range w.service.Pages(ctx, q) {
		if err != nil {
			return found, err
		}

		for _, record := range page.Records {
			if isOther(record) {
				continue
			}

			if found.JSON != nil {
				return found, errors.New("the service has several such records, so it is not clear which one is meant")
			}

			found = odata.Record{JSON: record, ID: odata.ReadEntry(record).ID, ETag: odata.ETagOf(record)}
		}
	}

	return found, nil
}

// ownVersionPrefix marks a version that is the vendor's property. No ETag starts like that.
const ownVersionPrefix = "version "

func isOwnVersion(version string) bool { return strings.HasPrefix(version, ownVersionPrefix) }

func (w *writer) versionOf(record odata.Record) string {
	if member := w.versionMember(record.JSON); record.ETag == "" && member != nil {
		return ownVersionPrefix + member.Get(w.vendor.Writes.VersionProperty).String()
	}

	return record.ETag
}

func (w *writer) currentOf(record odata.Record, write outbox.Write) outbox.Current {
	if record.JSON == nil || w.deleteMarks.sayDeleted(record.JSON) {
		return outbox.Current{}
	}

	current := outbox.Current{Exists: true, Record: record.JSON, Version: w.versionOf(record)}
	current.Key, _ = keyIn(record.JSON, w.jobKey) // only a create has a use for it

	current.Fields = w.fieldsIn(record.JSON, write.Ours.With(write.OwnBase), false)
	current.Fields.FillWithNulls(write.Ours.Paths())

	if write.Operation == outbox.Delete && len(w.layout.tables) > 1 {
		if rows := w.decode(source.Request{Keys: []row.Key{write.Key}}, [][]byte{record.JSON}); len(rows) > 0 {
			current.Fields[outbox.Children] = w.digestChildren(rows[0])
		}
	}

	return current
}
