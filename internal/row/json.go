package row

import (
	"bytes"
	"maps"
	"slices"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
)

// HasNUL reports whether JSON text holds the character NUL.
func HasNUL(json []byte) bool {
	return bytes.Contains(json, []byte(`\u0000`)) && !bytes.Equal(json, withoutNUL(json))
}

func withoutNUL(json []byte) []byte {
	// An escaped backslash is split off first, so that the text \\u0000 stays.
	parts := bytes.Split(json, []byte(`\\`))
	for i, part := range parts {
		parts[i] = bytes.ReplaceAll(part, []byte(`\u0000`), []byte("\uFFFD"))
	}
	return bytes.Join(parts, []byte(`\\`))
}

func appendDocument(dst []byte, value rawjson.Value) ([]byte, error) {
	if HasNUL(value) {
		value = withoutNUL(value)
	}
	normal, err := value.Normal()
	return AppendText(dst, normal), err
}

// document returns the value of a JSON cell, or nil if someone stored something else there.
func (c Cell) document() rawjson.Value {
	value, err := rawjson.Check([]byte(c.Text()))
	if err != nil {
		return nil
	}
	return value
}

func sameDocument(a, b Cell) bool { return sameValue(a.document(), b.document()) }

// sameValue sees through what jsonb does to a document: it respells numbers and drops repeated names.
func sameValue(a, b rawjson.Value) bool {
	switch {
	case a.IsObject() && b.IsObject():
		return maps.EqualFunc(memberMap(a), memberMap(b), sameValue)
	case a.IsArray() && b.IsArray():
		return slices.EqualFunc(slices.Collect(a.Items()), slices.Collect(b.Items()), sameValue)
	}
	left, leftIsNumber := appendDecimal(nil, a)
	right, rightIsNumber := appendDecimal(nil, b)
	return bytes.Equal(a, b) || leftIsNumber && rightIsNumber && Decimal.equal(left, right)
}

func memberMap(objects ...rawjson.Value) map[string]rawjson.Value {
	members := map[string]rawjson.Value{}
	for _, object := range objects {
		for name, value := range object.Members() {
			members[string(name)] = value
		}
	}
	return members
}

func mergeObjects(old, news Cell) Cell {
	members := memberMap(old.document(), news.document())
	if len(members) == 0 {
		return news
	}
	var merged rawjson.Value
	for _, name := range slices.Sorted(maps.Keys(members)) {
		merged = merged.With(name, members[name])
	}
	return AppendText(nil, merged)
}

// ToJSON returns a cell as a JSON value. Numbers keep every digit.
func (t Type) ToJSON(c Cell) rawjson.Value {
	_, isNumber := parseNumber(c)
	switch {
	case c.IsNull():
		return rawjson.Value("null")
	case t == JSON && c.document() != nil, t == Bool, isNumber && t >= Int16 && t <= Double:
		return rawjson.Value(t.Standard(c))
	default:
		return rawjson.Quote(t.Standard(c))
	}
}

// Overlay returns a record with the properties of an earlier one that it lacks.
func Overlay(earlier, later []byte) []byte {
	return []byte(mergeObjects(AppendText(nil, earlier), AppendText(nil, later)).Text())
}
