package odata

import (
	"bytes"
	"context"
	"fmt"
	"strings"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/internal/reply"
)

// A KeyPart is one property of a key, and its value as [Service.Literal] writes it.
type KeyPart struct{ Name, Literal string }

// GetOne reads the record at Path(key), with the query's Select, Expand and Params. The rest of the
// query, its Filter too, does not apply. A 404 is an [*Error], and an answer with no content is a nil record.
func (s *Service) GetOne(ctx context.Context, q Query, key []KeyPart) ([]byte, error) {
	record, err := s.GetRecord(ctx, q, key)

	return record.JSON, err
}

// GetRecord is GetOne, and also tells the record's ETag.
func (s *Service) GetRecord(ctx context.Context, q Query, key []KeyPart) (Record, error) {
	q = Query{Path: s.withoutDeltaFunction(q.Path), Select: q.Select, Expand: q.Expand, Params: q.Params}
	ctx = reply.OnePage(ctx)

	answer, err := s.askForJSON(ctx, q, s.address(escapePath(q.Path)+keyPredicate(key), q, s.systemOptions(q)))
	if err != nil {
		return Record{}, err
	}

	t, _ := s.Type(q.Path) // the service is the judge of a path that its metadata does not explain

	record, err := readOne(answer, t)
	if err != nil || record == nil {
		return Record{}, err
	}

	record, err = s.completeRecord(ctx, q, t, answer.URL, record)

	return newRecord(answer, record), err
}

// keyPredicate returns a key in its brackets, escaped for a path.
func keyPredicate(key []KeyPart) string {
	isPlain := alphanumericOr("-._~'")
	parts := make([]string, len(key))

	for i, part := range key {
		parts[i] = escapeExcept(part.Literal, isPlain)

		if len(key) > 1 {
			parts[i] = escapeExcept(part.Name, isPlain) + "=" + parts[i]
		}
	}

	return "(" + strings.Join(parts, ",") + ")"
}

// readOne takes a record of a type, which may be nil, out of what any version of OData puts around it.
func readOne(answer reply.Answer, t *Type) (rawjson.Value, error) {
	if answer.HasNoContent() {
		return nil, nil
	}

	if reply.IsWebPage(answer.Body) {
		return nil, reply.ErrWebPage
	}

	record, err := rawjson.Check(bytes.TrimSpace(answer.Body))
	if err != nil {
		return nil, err
	}

	if controlMember(record, t, "error") != nil || controlMember(record, t, "odata.error") != nil {
		return nil, answer.AsError()
	}

	for _, name := range []string{"d", "results", "value"} {
		if inner := controlMember(record, t, name); inner != nil {
			record = inner
		}
	}

	// Some servers answer with a page of one record, or of none.
	if record.IsArray() {
		return onlyItem(record)
	}

	if !record.IsObject() {
		return nil, fmt.Errorf("the answer is not a record: %.200q", record)
	}

	return record, nil
}

// controlMember returns an object or a list that is named like part of an envelope, and is no property of the type.
func controlMember(object rawjson.Value, t *Type, name string) rawjson.Value {
	if _, isProperty := t.Property(name); isProperty || !object.IsObject() {
		return nil
	}

	if member := object.Get(name); member.IsObject() || member.IsArray() {
		return member
	}

	return nil
}

func onlyItem(list rawjson.Value) (rawjson.Value, error) {
	var only rawjson.Value

	for item := range list.Items() {
		if only != nil || !item.IsObject() {
			return nil, fmt.Errorf("the answer is not one record: %.200q", list)
		}

		only = item
	}

	return only, nil
}
