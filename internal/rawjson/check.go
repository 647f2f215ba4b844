// Package rawjson takes JSON apart without copying it. A body is checked once,
// with jsontext; everything else here trusts that check and only finds edges.
package rawjson

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
)

const maxDepth = 100

var errTooDeep = fmt.Errorf("the body is nested deeper than the limit of %d levels", maxDepth)

// Bad text in one record must not fail its page, so it passes here and is mended when it is read.
var lenient = []jsontext.Options{jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true)}

// Check returns the one JSON value that body holds. The error for a body that
// ends early wraps io.ErrUnexpectedEOF.
func Check(body []byte) (Value, error) {
	d := NewDecoder(body)
	value := d.Value()
	return value, d.Finish()
}

// A Decoder checks a body while it walks it. It keeps its first fault for Finish.
type Decoder struct {
	body []byte
	json *jsontext.Decoder
	err  error
}

// NewDecoder returns a decoder whose values are slices of body.
func NewDecoder(body []byte) *Decoder {
	return &Decoder{body: body, json: jsontext.NewDecoder(bytes.NewBuffer(body), lenient...)}
}

// Enter steps into the next value if it starts with the bracket.
func (d *Decoder) Enter(bracket byte) bool {
	if d.err != nil || d.json.PeekKind() != jsontext.Kind(bracket) {
		return false
	}
	if _, d.err = d.json.ReadToken(); d.json.StackDepth() > maxDepth {
		d.err = errTooDeep
	}
	return d.err == nil
}

// More reports whether the object or array goes on, and steps out of it if not.
func (d *Decoder) More() bool {
	if d.err != nil {
		return false
	}
	if kind := d.json.PeekKind(); kind == '}' || kind == ']' {
		_, d.err = d.json.ReadToken()
		return false
	}
	return true
}

// Value returns the next name or value, or nil after a fault.
func (d *Decoder) Value() Value {
	if d.err != nil {
		return nil
	}
	var read []byte
	if read, d.err = d.json.ReadValue(); d.err != nil {
		return nil
	}
	end := int(d.json.InputOffset())
	value := Value(d.body[end-len(read) : end : end])
	if value.deeperThan(maxDepth - d.json.StackDepth()) {
		d.err = errTooDeep
		return nil
	}
	return value
}

// Finish checks that there was no fault, and that nothing follows the value.
func (d *Decoder) Finish() error {
	switch {
	case errors.Is(d.err, io.EOF), errors.Is(d.err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the body ends early: %w", io.ErrUnexpectedEOF)
	case errors.Is(d.err, errTooDeep), d.err != nil && strings.Contains(d.err.Error(), "exceeded max depth"): // jsontext's own limit
		return errTooDeep
	case d.err != nil:
		return fmt.Errorf("the body is not valid JSON: %.300s", d.err.Error()) // it quotes names, which can be of any length
	}
	if _, err := d.json.ReadToken(); !errors.Is(err, io.EOF) {
		return errors.New("the body is not valid JSON: more follows its end")
	}
	return nil
}

func (v Value) deeperThan(limit int) bool {
	if bytes.Count(v, []byte("{"))+bytes.Count(v, []byte("[")) <= limit {
		return false
	}
	for at, depth := 0, 0; at < len(v); at++ {
		switch v[at] {
		case '"':
			at = v.stringEnd(at) - 1
		case '}', ']':
			depth--
		case '{', '[':
			if depth++; depth > limit {
				return true
			}
		}
	}
	return false
}
