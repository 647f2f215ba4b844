package entity

import (
	"errors"
	"fmt"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/jobs/internal/outbox"
	"github.com/tidemark-sync/tidemark/jobs/internal/source"
)

func (w *writer) Check(d outbox.Draft) (outbox.Write, error) {
	write, base, err := d.Parse(w.layout.tables[ownTable])
	if err != nil {
		return write, err
	}

	if write.HasKey {
		if _, err := w.keyParts(w.jobKey, write.Key); err != nil {
			return write, err
		}
	}

	if base != nil {
		write.OwnBase = w.allFieldsIn(base, true)
	}

	if write.Operation != outbox.Delete {
		if err := w.checkPayload(&write); err != nil {
			return write, fmt.Errorf("the payload: %w", err)
		}
	}

	source.NotePrivate(&write, w.privacy())

	return write, nil
}

// checkPayload brings a write's payload into the service's own JSON, and finds its fields.
func (w *writer) checkPayload(write *outbox.Write) error {
	if name := w.vendor.Writes.VersionProperty; name != "" && write.Payload.Get(name) != nil {
		return fmt.Errorf("%s is Tidemark's to send; leave it out", name)
	}

	typed, err := w.settleKey(write)
	if err != nil {
		return err
	}

	e := &encoder{writer: w, mayNest: write.Operation == outbox.Create, numbersAsText: w.service.IsLegacy()}

	write.Payload, err = e.object(w.entityType, "", typed)
	if err != nil {
		return err
	}

	// A service that is written in JavaScript would spoil a fragile number, unless all such numbers come as text.
	if e.hasFragileNumber && !w.vendor.Queries.PlainHeaders {
		e.numbersAsText = true
		write.NumbersAreText = true
		write.Payload, _ = e.object(w.entityType, "", typed) // it has just passed
	}

	write.Ours = w.allFieldsIn(write.Payload, false)
	if write.Operation == outbox.Update && len(write.Ours) == 0 {
		return errors.New("it sets no property")
	}

	for path := range write.Ours {
		write.IsInexact = write.IsInexact || w.columns[path].Shape.IsTyped
	}

	return nil
}

// settleKey makes the entry's key and the payload's agree.
// It returns the payload with the key for a create, and without it for an update.
func (w *writer) settleKey(write *outbox.Write) (rawjson.Value, error) {
	payload := write.Payload

	if !write.HasKey {
		write.Key, write.HasKey = keyIn(payload, w.jobKey)
		return payload, nil
	}

	var missing rawjson.Value

	for i, cell := range row.Line(write.Key).Cells() {
		p := w.jobKey[i]
		_, isDeclared := w.entityType.Property(p.Name)
		given, _ := keyIn(payload, w.jobKey[i:i+1])

		switch {
		case valueAt(payload, p.Name) != nil && given != row.Key(cell):
			return nil, fmt.Errorf("its %s differs from the entry's key, and a key cannot be changed", p.Name)
		case valueAt(payload, p.Name) == nil && isDeclared:
			missing = missing.With(p.Name, columnType(p).ToJSON(cell))
		}
	}

	if write.Operation == outbox.Create {
		return joinObjects(missing, payload), nil
	}

	changes := rawjson.Value("{}")

	for name, value := range payload.Members() {
		if w.isField(string(name)) {
			changes = changes.With(string(name), value)
		}
	}

	return changes, nil
}
