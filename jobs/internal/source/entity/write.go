package entity

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"sync"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/internal/reply"
	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/jobs/internal/outbox"
	"github.com/tidemark-sync/tidemark/jobs/internal/source"
	"github.com/tidemark-sync/tidemark/jobs/internal/transport"
	"github.com/tidemark-sync/tidemark/odata"
)

// A writer makes the entity set an [outbox.Writer]. write_payload.go checks what users ask for,
// write_encoder.go puts that into the service's JSON, write_fields.go makes records comparable,
// and write_read.go finds a record and the fate of a write.
type writer struct {
	*Source

	entityType *odata.Type

	// columns has those of the job's own table, by their paths.
	columns map[string]row.Column

	// jobKey has the properties of the job's key, and addressKey those by which the service addresses a record.
	jobKey, addressKey []odata.Property
}

// Writer returns the way to write the set's records.
func (s *Source) Writer() outbox.Writer {
	w := &writer{Source: s, entityType: s.selection.entityType, columns: map[string]row.Column{}, jobKey: s.key}

	for _, column := range s.layout.tables[ownTable].Columns {
		w.columns[column.Path] = column
	}

	// ERP.net addresses a document by its own GUID, and not by the key that it declares.
	w.addressKey = declaredKey(w.entityType)
	if id, hasID := w.entityType.Property(s.vendor.Records.IDProperty); hasID {
		w.addressKey = []odata.Property{id}
	}

	if w.jobKey == nil {
		w.jobKey = []odata.Property{{Name: s.vendor.Records.IDProperty, Type: "Edm.Guid"}}
	}

	if w.addressKey == nil {
		w.addressKey = w.jobKey
	}

	return w
}

func (w *writer) Traits() outbox.Traits {
	traits := outbox.Traits{AtOnce: max(1, w.options.Ranges)}
	if stamp := w.stamp.property.Name; stamp != "" {
		traits.MovesOnWrite = []string{stamp}
	}

	return traits
}

// isAddressedByJobKey reports whether the job's key alone gives a record's address.
func (w *writer) isAddressedByJobKey() bool {
	return slices.EqualFunc(w.jobKey, w.addressKey, func(a, b odata.Property) bool { return a.Name == b.Name })
}

// sideBySide does some work for each attempt, all at once.
func sideBySide(attempts []*outbox.Attempt, work func(*outbox.Attempt)) {
	var working sync.WaitGroup

	for _, a := range attempts {
		working.Go(func() { work(a) })
	}

	working.Wait()
}

func (w *writer) Intend(_ outbox.Job, attempts []*outbox.Attempt) {
	for _, a := range attempts {
		intent := &outbox.Intent{Version: a.Current.Version, At: w.client.Now()}

		switch a.Operation {
		case outbox.Create:
			// A merge into a record that is there changes it, and so goes under its version.
			controls := joinObjects(w.mergeAnnotations(a.Payload), w.versionMember(a.Current.Record))
			intent.Body = []byte(joinObjects(controls, a.Payload))
		case outbox.Update:
			intent.Body = []byte(joinObjects(w.versionMember(a.Current.Record), a.Payload))
		case outbox.Delete:
		}

		a.Notes.Intent = intent
	}
}

// joinObjects returns the members of one object, which may be nil, and then those of another.
func joinObjects(first, second rawjson.Value) rawjson.Value {
	joined := rawjson.Value("{}")

	for _, object := range []rawjson.Value{first, second} {
		for name, value := range object.Members() {
			joined = joined.With(string(name), value)
		}
	}

	return joined
}

// versionMember returns an object with the vendor's version of a record, or nil if it has none.
func (w *writer) versionMember(record rawjson.Value) rawjson.Value {
	name := w.vendor.Writes.VersionProperty
	if name == "" || record.Get(name).IsNull() {
		return nil
	}

	return rawjson.Value(nil).With(name, record.Get(name))
}

// externalID returns the members of a payload by which the vendor can find its record again, or nil.
func (w *writer) externalID(payload rawjson.Value) (id rawjson.Value) {
	merge := w.vendor.Writes.Merge
	if merge == nil || payload.Get(merge.Properties[0]).String() == "" {
		return nil
	}

	for _, name := range merge.Properties {
		if value := payload.Get(name); !value.IsNull() {
			id = id.With(name, value)
		}
	}

	return id
}

func (w *writer) mergeAnnotations(payload rawjson.Value) rawjson.Value {
	id := w.externalID(payload)
	if id == nil {
		return nil
	}

	merge := w.vendor.Writes.Merge

	return rawjson.Value(nil).With(merge.Action, rawjson.Quote(merge.Value)).With(merge.FindBy, id)
}

// request returns the write of an attempt that has an intent.
func (w *writer) request(a *outbox.Attempt) (request odata.Write, err error) {
	request = odata.Write{Path: w.options.Path, Params: w.options.Params, Body: a.Notes.Intent.Body}
	request.NumbersAreText = a.NumbersAreText

	if a.Operation == outbox.Create {
		return request, nil
	}

	switch version := a.Notes.Intent.Version; {
	case version != "" && !isOwnVersion(version):
		request.IfMatch = version
	case !w.vendor.Queries.PlainHeaders:
		request.IfMatch = "*" // without it, Dataverse would create a record that has just been deleted
	}

	if w.isAddressedByJobKey() {
		request.Key, err = w.keyParts(w.jobKey, a.Key)
		return request, err
	}

	address, isKnown := w.addressIn(odata.Record{JSON: a.Current.Record, ID: odata.ReadEntry(a.Current.Record).ID})
	if !isKnown {
		return request, errors.New("the record does not say at which address it is")
	}

	request.Key, err = w.keyParts(w.addressKey, address)

	return request, err
}

func (w *writer) Describe(_ outbox.Job, attempts []*outbox.Attempt) []outbox.Request {
	var requests []outbox.Request

	for _, a := range attempts {
		// An attempt with no address would be refused before it is sent.
		if request, err := w.request(a); err == nil {
			method, address := w.service.Target(request)
			requests = append(requests, outbox.Request{
				Entries: []int64{a.ID}, Method: method, URL: address, IfMatch: request.IfMatch, Body: request.Body,
			})
		}
	}

	return requests
}

func (w *writer) Send(ctx context.Context, _ outbox.Job, attempts []*outbox.Attempt) {
	sideBySide(attempts, func(a *outbox.Attempt) { a.Outcome = w.send(ctx, a) })
}

func (w *writer) send(ctx context.Context, a *outbox.Attempt) outbox.Outcome {
	request, err := w.request(a)
	if err != nil {
		return outbox.Outcome{Kind: outbox.Refused, Err: err}
	}

	returned, err := w.service.Send(transport.Writing(ctx), request)
	if err != nil {
		return w.outcomeOf(a.Operation, err)
	}

	outcome := outbox.Outcome{
		Kind:    outbox.Applied,
		Fields:  w.fieldsIn(returned.JSON, a.Ours, false),
		Version: w.versionOf(returned),
	}

	if a.Operation == outbox.Create {
		outcome.Key = w.keyOfCreated(ctx, returned)
	}

	return outcome
}

// outcomeOf doubts the refusals that may be about the record's version, and those that may be crashes.
func (w *writer) outcomeOf(operation outbox.Operation, err error) outbox.Outcome {
	if errors.Is(err, odata.ErrNotSent) {
		return outbox.Outcome{Kind: outbox.TurnedAway, Err: err}
	}

	outcome := source.OutcomeOf(err)

	refusal, isRefusal := errors.AsType[*reply.Error](err)
	if !isRefusal || outcome.Kind == outbox.TurnedAway {
		return outcome
	}

	switch refusal.Status {
	case http.StatusNotFound, http.StatusConflict, http.StatusPreconditionFailed:
		if operation != outbox.Create {
			outcome.Kind = outbox.Doubted
		}
	case http.StatusInternalServerError:
		vendor := w.vendor.Writes

		if vendor.RefusesWith500 && refusal.Code == vendor.DuplicateCode {
			outcome.Kind = outbox.Refused
		} else if vendor.RefusesWith500 {
			outcome.Kind = outbox.Doubted
		}
	}

	return outcome
}

// keyOfCreated returns the key that the service gave a new record, or nothing if it does not tell.
func (w *writer) keyOfCreated(ctx context.Context, created odata.Record) row.Key {
	if key, isThere := keyIn(created.JSON, w.jobKey); isThere {
		return key
	}

	address, isKnown := w.addressIn(created)
	if !isKnown || w.isAddressedByJobKey() {
		return address
	}

	q := odata.Query{Path: w.options.Path, Params: w.options.Params, Select: w.keyAndStamp()}

	record, err := w.readAt(ctx, q, address)
	if err != nil {
		w.log.Warn("the key of a new record could not be read", "cause", err)
	}

	key, _ := keyIn(record.JSON, w.jobKey) // the write was made all the same

	return key
}

// addressIn returns the key in a record's address, from its properties or else from its id.
func (w *writer) addressIn(record odata.Record) (address row.Key, isKnown bool) {
	if key, isThere := keyIn(record.JSON, w.addressKey); isThere {
		return key, true
	}

	var names []string
	for _, p := range w.addressKey {
		names = append(names, p.Name)
	}

	values, err := (&odata.Type{Key: names}).KeyOf(record.ID)
	if err != nil {
		return "", false
	}

	return joinKey(w.addressKey, func(i int) rawjson.Value { return rawjson.Quote(values[i]) })
}

// keyIn returns the key that some properties of a record make, if it has them all.
func keyIn(record rawjson.Value, properties []odata.Property) (key row.Key, isThere bool) {
	return joinKey(properties, func(i int) rawjson.Value { return valueAt(record, properties[i].Name) })
}

func joinKey(properties []odata.Property, valueOf func(i int) rawjson.Value) (key row.Key, isWhole bool) {
	cells := make([]row.Cell, len(properties))

	for i, p := range properties {
		cell, err := columnType(p).AppendKey(nil, valueOf(i).Text())
		if err != nil || !isPrimitive(valueOf(i)) {
			return "", false
		}

		cells[i] = cell
	}

	return row.Key(row.Join(cells)), true
}

// keyParts returns a key as it stands in an address or a filter.
func (w *writer) keyParts(properties []odata.Property, key row.Key) ([]odata.KeyPart, error) {
	parts := make([]odata.KeyPart, len(properties))

	for i, cell := range row.Line(key).Cells() {
		literal, err := w.literal(properties[i], columnType(properties[i]).Standard(cell))
		if err != nil {
			return nil, err
		}

		parts[i] = odata.KeyPart{Name: properties[i].Name, Literal: literal}
	}

	return parts, nil
}
