package rawjson

import (
	"bytes"
	"iter"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"
)

// A Value is valid JSON with no space around it, or nil for one that is absent.
type Value []byte

// IsNull reports whether v is null or absent.
func (v Value) IsNull() bool { return len(v) == 0 || v[0] == 'n' }

// IsObject reports whether v is an object.
func (v Value) IsObject() bool { return len(v) > 0 && v[0] == '{' }

// IsArray reports whether v is an array.
func (v Value) IsArray() bool { return len(v) > 0 && v[0] == '[' }

// IsString reports whether v is a string.
func (v Value) IsString() bool { return len(v) > 0 && v[0] == '"' }

// Text returns a string's content, with bad UTF-8 as U+FFFD; nothing for null;
// and any other value as it is written. The result may share v's memory.
func (v Value) Text() []byte {
	if v.IsNull() {
		return nil
	}
	if !v.IsString() {
		return v
	}
	if inner := v[1 : len(v)-1]; bytes.IndexByte(inner, '\\') < 0 && utf8.Valid(inner) {
		return inner
	}
	text, _ := jsontext.AppendUnquote(make([]byte, 0, len(v)), v) // it fails only to say that it mended bad UTF-8
	return text
}

// String returns Text as a string.
func (v Value) String() string { return string(v.Text()) }

// Get follows member names down from v, and returns nil if one is absent.
func (v Value) Get(path ...string) Value {
	for _, want := range path {
		var found Value
		for name, member := range v.Members() {
			if string(name) == want {
				found = member
			}
		}
		v = found
	}
	return v
}

// Members yields an object's names and values, and nothing for other values.
func (v Value) Members() iter.Seq2[[]byte, Value] {
	return func(yield func([]byte, Value) bool) {
		for c := v.Cursor(); c.More(); {
			if name := c.Name(); !yield(name.Text(), c.Value()) {
				return
			}
		}
	}
}

// A Cursor steps through an object's members: More, then Name or SkipName, then Value.
type Cursor struct {
	object Value
	at     int
}

// Cursor returns a cursor at an object's first member. Other values have no members.
func (v Value) Cursor() Cursor {
	if !v.IsObject() {
		return Cursor{Value("{}"), 1}
	}
	return Cursor{v, 1}
}

// More reports whether a member follows.
func (c *Cursor) More() bool {
	c.at = c.object.next(c.at)
	return c.object[c.at] != '}'
}

// Name returns the member's name, as a string value.
func (c *Cursor) Name() Value {
	start := c.at
	c.at = c.object.stringEnd(start)
	return c.object[start:c.at:c.at]
}

// SkipName passes the member's name if it is written just as one that Name returned. That is faster than reading it.
func (c *Cursor) SkipName(name Value) bool {
	if !bytes.HasPrefix(c.object[c.at:], name) {
		return false
	}
	c.at += len(name)
	return true
}

// Value returns the member's value.
func (c *Cursor) Value() Value {
	start := c.object.next(c.at)
	c.at = c.object.valueEnd(start)
	return c.object[start:c.at:c.at]
}

// Items yields an array's values, and nothing for other values.
func (v Value) Items() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		if !v.IsArray() {
			return
		}
		for at := v.next(1); v[at] != ']'; {
			end := v.valueEnd(at)
			if !yield(v[at:end:end]) {
				return
			}
			at = v.next(end)
		}
	}
}

// Normal returns v compact and with its members sorted, so that equal values
// have equal text. Numbers keep their digits.
func (v Value) Normal() (Value, error) {
	return jsontext.AppendFormat(nil, v, append(lenient[:2:2], jsontext.ReorderRawObjects(true))...)
}

// next passes space and separators.
func (v Value) next(at int) int {
	for v[at] <= ' ' || v[at] == ',' || v[at] == ':' {
		at++
	}
	return at
}

func (v Value) stringEnd(at int) int {
	for {
		at += 1 + bytes.IndexByte(v[at+1:], '"')
		slashes := 0
		for v[at-1-slashes] == '\\' {
			slashes++
		}
		if slashes%2 == 0 {
			return at + 1
		}
	}
}

func (v Value) valueEnd(at int) int {
	switch v[at] {
	case '"':
		return v.stringEnd(at)
	case '{', '[':
		return v.nestedEnd(at)
	}
	for v[at] > ' ' && v[at] != ',' && v[at] != '}' && v[at] != ']' {
		at++
	}
	return at
}

func (v Value) nestedEnd(at int) int {
	for depth := 0; ; at++ {
		switch v[at] {
		case '"':
			at = v.stringEnd(at) - 1
		case '{', '[':
			depth++
		case '}', ']':
			if depth--; depth == 0 {
				return at + 1
			}
		}
	}
}
