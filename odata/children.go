package odata

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/internal/reply"
)

// GetChildren reads all the items of a collection of one of a query's records, from
// Path(key)/property, and returns them as a JSON array. The query must expand that property.
func (s *Service) GetChildren(ctx context.Context, q Query, record []byte, property string) ([]byte, error) {
	return s.getChildren(reply.OnePage(ctx), q, record, property)
}

func (s *Service) getChildren(ctx context.Context, q Query, record []byte, property string) ([]byte, error) {
	i := slices.IndexFunc(q.Expand, func(e Expand) bool { return e.Property == property })
	if i < 0 {
		return nil, fmt.Errorf("the query does not expand %q", property)
	}

	t, err := s.Type(q.Path)
	if err != nil {
		return nil, err
	}

	key, err := s.keyParts(t, record)
	if err != nil {
		return nil, err
	}

	inner := Query{Select: q.Expand[i].Select, Expand: q.Expand[i].Expand, PageSize: q.PageSize, Params: q.Params}
	path := escapePath(s.withoutDeltaFunction(q.Path)) + keyPredicate(key) + "/" + escapePath(property)

	reader := nestedReader{service: s, query: inner, expected: t}.into(property)

	return reader.appendLinked(ctx, rawjson.Value("[]"), s.address(path, inner, s.systemOptions(inner)))
}

// keyParts takes a record's key from its properties or, failing that, from its id.
func (s *Service) keyParts(t *Type, record rawjson.Value) ([]KeyPart, error) {
	values, err := t.keyValues(record)
	if err != nil {
		return nil, err
	}

	key := make([]KeyPart, len(values))

	for i, name := range t.Key {
		p, _ := t.Property(name)

		literal, err := s.Literal(p, values[i])
		if err != nil {
			return nil, err
		}

		key[i] = KeyPart{Name: name, Literal: literal}
	}

	return key, nil
}

func (t *Type) keyValues(record rawjson.Value) ([]string, error) {
	var values []string

	for _, name := range t.Key {
		value := record.Get(strings.Split(name, "/")...)
		if value.IsNull() {
			return t.KeyOf(ReadEntry(record).ID)
		}

		values = append(values, value.String())
	}

	return values, nil
}

// liftExpandCap returns a record with all the items of each collection that the vendor may have cut off unannounced.
func (s *Service) liftExpandCap(ctx context.Context, q Query, record rawjson.Value) (rawjson.Value, error) {
	limit := s.profile.Paging.ExpandCap
	if limit == 0 {
		return record, nil
	}

	for _, e := range q.Expand {
		inline := slices.Collect(record.Get(e.Property).Items())
		if len(inline) < limit || hasNextLink(record, e.Property) {
			continue
		}

		items, err := s.getChildren(ctx, q, record, e.Property)
		if err != nil {
			return nil, fmt.Errorf("%q may stop at %d items, so all were asked for: %w", e.Property, limit, err)
		}

		record = record.Replace(e.Property, items)
	}

	return record, nil
}

func hasNextLink(record rawjson.Value, property string) bool {
	for name, member := range record.Members() {
		if linked, isLink := linkedProperty(string(name)); isLink && linked == property && !member.IsNull() {
			return true
		}
	}

	return false
}
