package rawjson

import "github.com/go-json-experiment/json/jsontext"

// Quote returns text as a JSON string, with bad UTF-8 as U+FFFD.
func Quote[T ~string | ~[]byte](text T) Value {
	quoted, _ := jsontext.AppendQuote(nil, text) // it fails only to say that it mended bad UTF-8
	return quoted
}

// With adds a member to the end of an object, in place. A nil v is an empty object.
func (v Value) With(name string, member Value) Value {
	return append(append(append(append(v.reopen('{'), Quote(name)...), ':'), member...), '}')
}

// Append adds an item to the end of an array, in place. A nil v is an empty array.
func (v Value) Append(item Value) Value {
	return append(append(v.reopen('['), item...), ']')
}

func (v Value) reopen(bracket byte) Value {
	if len(v) <= len("{}") {
		return Value{bracket}
	}
	v[len(v)-1] = ','
	return v
}
