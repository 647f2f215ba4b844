package feed

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"

	"github.com/tidemark-sync/tidemark/internal/privacy"
	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/internal/reply"
	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/jobs/internal/outbox"
	"github.com/tidemark-sync/tidemark/jobs/internal/source"
	"github.com/tidemark-sync/tidemark/jobs/internal/transport"
)

// Writer returns the way to write the feed's records. Its dialect must be one that [TakesWrites].
func (f *Feed) Writer() outbox.Writer { return f.contract.newWriter(f) }

// A logWriter is what the writers of both numbered feeds share. A record's fields are the members of its data.
// Neither feed can be asked for one record, so that is its stored row, with the changes since the job's cursor.
type logWriter struct{ *Feed }

func (w logWriter) Check(d outbox.Draft) (outbox.Write, error) {
	write, base, err := d.Parse(w.table)
	if err != nil {
		return write, err
	}

	if !write.HasKey || slices.Contains(write.Key.Parts(), "") {
		return write, errors.New("a feed chooses no key; write it as type,id")
	}

	if id := write.Payload.Get("id"); id != nil && id.String() != write.Key.Parts()[1] {
		return write, errors.New("the payload's id differs from the entry's key, and a key cannot be changed")
	}

	write.Ours = w.fieldsIn(write.Payload, false)
	if write.Operation == outbox.Update && len(write.Ours) == 0 {
		return write, errors.New("the payload sets nothing")
	}

	if base != nil {
		write.OwnBase = w.fieldsIn(base, true)
	}

	source.NotePrivate(&write, w.table.Privacy)

	return write, nil
}

// fieldsIn returns the members of data that has not been scrubbed.
func (w logWriter) fieldsIn(data rawjson.Value, isBase bool) outbox.Fields {
	fields := outbox.Fields{}

	for name, value := range data.Members() {
		fields[string(name)] = source.Comparable(w.table.Privacy.At(string(name)), value, isBase)
	}

	delete(fields, "id")

	return fields
}

// storedData returns the data in a row.
func (w logWriter) storedData(stored row.Row) rawjson.Value {
	data := slices.IndexFunc(w.table.Columns, func(c row.Column) bool { return c.Path == "data" })

	return row.JSON.ToJSON(stored.Line.Cells()[data])
}

func (w logWriter) FieldsOf(stored row.Row, write outbox.Write) outbox.Fields {
	fields := outbox.Fields{}
	for name, value := range w.storedData(stored).Members() {
		fields[string(name)] = json.RawMessage(value)
	}

	delete(fields, "id")
	fields.FillWithNulls(write.Ours.Without(write.Hidden).Paths())

	return fields
}

// readLog sets the Current of attempts, and shows visit each change of their keys. It starts where the job's table
// stands, or earlier at from if that is not nil. If the stored rows will not do, it reads the log from its start.
func (w logWriter) readLog(
	ctx context.Context, job outbox.Job, attempts []*outbox.Attempt, from *int64, visit func(*outbox.Attempt, item),
) error {
	at, err := w.start(source.Request{Cursor: job.Cursor})
	if err != nil {
		return err
	}

	at.Done = false

	if from != nil && *from < at.number() {
		at = jumpTo(*from)
	}

	byKey := map[row.Key]*outbox.Attempt{}

	for _, a := range attempts {
		byKey[a.Key] = a
		a.Current = w.storedCurrent(a)

		if a.Stored == nil {
			at = place{}
		}
	}

	end, err := w.follow(ctx, source.Request{}, at, func(p page) error {
		for _, it := range p.items {
			key, keyErr := it.key()

			if a := byKey[key]; a != nil && keyErr == nil && it.fault == nil {
				w.applyItem(a, it)
				visit(a, it)
			}
		}

		return nil
	})
	if err != nil {
		return fmt.Errorf("reading the latest changes: %w", err)
	}

	for _, a := range attempts {
		a.Current.LogEnd = end.number()
		a.Current.CreatesOnce = true
		a.Current.Version = digestOf(a.Current.Fields.Without(a.Hidden), a.Current.Exists)
	}

	return nil
}

func (w logWriter) storedCurrent(a *outbox.Attempt) outbox.Current {
	if a.Stored == nil || a.Stored.Line == nil || a.Stored.Deleted {
		return outbox.Current{}
	}

	current := outbox.Current{Exists: true, IsWhole: true, Key: a.Key, Fields: w.FieldsOf(*a.Stored, a.Write)}

	// The stored data of a job with private values is not the record's.
	if w.table.Privacy == nil {
		current.Record = w.storedData(*a.Stored)
	}

	return current
}

func (w logWriter) applyItem(a *outbox.Attempt, it item) {
	switch {
	case it.deleted:
		a.Current = outbox.Current{}
	case !it.data.IsNull():
		record := slices.Clone(it.data)

		a.Current = outbox.Current{Exists: true, IsWhole: true, Key: a.Key, Record: record}
		a.Current.Fields = w.fieldsOfRecord(record, a.Write)
	}
}

// fieldsOfRecord leaves out the excluded members, but for those that a write asks about.
func (w logWriter) fieldsOfRecord(record rawjson.Value, write outbox.Write) outbox.Fields {
	fields := w.fieldsIn(record, false)

	for path := range fields {
		if w.table.Privacy.At(path).Action() == privacy.Exclude && !slices.Contains(write.Hidden, path) {
			delete(fields, path)
		}
	}

	fields.FillWithNulls(write.Ours.Paths())

	return fields
}

// digestOf stands in for a version. It is the same for a record from the log and from the table.
func digestOf(fields outbox.Fields, exists bool) string {
	if !exists {
		return ""
	}

	hash := sha256.New()

	for _, path := range fields.Paths() {
		if value := rawjson.Value(fields[path]); !value.IsNull() {
			hash.Write(fmt.Appendf(nil, "%q %q\n", path, row.JSON.Spell(value)))
		}
	}

	return fmt.Sprintf("%.12x", hash.Sum(nil))
}

// post makes a call that writes, once, and returns the object in its answer.
func (w logWriter) post(ctx context.Context, c call) (rawjson.Value, error) {
	answer, err := w.send(transport.Writing(ctx), c)
	if err != nil || len(answer.Body) == 0 {
		return nil, err
	}

	if reply.IsWebPage(answer.Body) {
		return nil, reply.ErrWebPage
	}

	body, err := rawjson.Check(answer.Body)
	if err == nil && !body.Get("error").IsNull() {
		return nil, answer.AsError()
	}

	return body, err
}

// outcomeOfBatch says what the error of a whole request means for each of its attempts.
// One bad entry must not take the others with it.
func outcomeOfBatch(err error, attempts int) outbox.Outcome {
	outcome := source.OutcomeOf(err)

	switch reply.Status(err) {
	case http.StatusBadRequest, http.StatusRequestEntityTooLarge, http.StatusUnprocessableEntity:
		if attempts > 1 {
			outcome.Kind = outbox.TooMany
		}
	}

	return outcome
}

func (w logWriter) describe(c call, attempts ...*outbox.Attempt) outbox.Request {
	request := outbox.Request{Method: http.MethodPost, URL: w.url(c), Body: c.body}
	for _, a := range attempts {
		request.Entries = append(request.Entries, a.ID)
	}

	return request
}

// bodiesOf returns the list of what each attempt's intent has fixed.
func bodiesOf(attempts []*outbox.Attempt) rawjson.Value {
	list := rawjson.Value("[]")
	for _, a := range attempts {
		list = list.Append(rawjson.Value(a.Notes.Intent.Body))
	}

	return list
}

// encode writes a struct of strings, numbers and JSON that has been checked, which cannot fail.
func encode[T any](value T) []byte {
	text, _ := json.Marshal(value)

	return text
}
