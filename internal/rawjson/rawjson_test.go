package rawjson

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"reflect"
	"testing"

	"github.com/tidemark-sync/tidemark/internal/expect"
)

const sample = ` { "a\"\\" : [ 1e3 , { } , [ "]\\" , null ] ] , "\u00e9":{"x":"}\ud83d"},"t":true } `

// rebuild takes a value apart and puts it together again.
func rebuild(v Value) Value {
	switch {
	case v.IsObject():
		whole := Value("{}")
		for name, member := range v.Members() {
			whole = whole.With(string(name), rebuild(member))
		}
		return whole
	case v.IsArray():
		whole := Value("[]")
		for item := range v.Items() {
			whole = whole.Append(rebuild(item))
		}
		return whole
	case v.IsString():
		return Quote(v.Text())
	default:
		return v
	}
}

func FuzzAgreesWithTheStandardLibrary(f *testing.F) {
	f.Add([]byte(sample))
	f.Add([]byte("\"\xff\""))
	f.Add([]byte("12"))
	f.Fuzz(func(t *testing.T, body []byte) {
		value, err := Check(body)
		if errors.Is(err, errTooDeep) {
			return
		}
		if expect.Equal(t, "valid", err == nil, json.Valid(body)); err != nil {
			return
		}
		decode := func(text []byte) (decoded any) {
			d := json.NewDecoder(bytes.NewReader(text))
			d.UseNumber()
			expect.NoError(t, d.Decode(&decoded))
			return decoded
		}
		if got, want := decode(rebuild(value)), decode(body); !reflect.DeepEqual(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestEveryCutIsKnownForOne(t *testing.T) {
	for end := range len(sample) - 1 {
		_, err := Check([]byte(sample[:end]))
		expect.Equal(t, sample[:end], errors.Is(err, io.ErrUnexpectedEOF), true)
	}
}

func TestNestingHasALimit(t *testing.T) {
	for depth, want := range map[int]error{100: nil, 101: errTooDeep, 20_000: errTooDeep} {
		_, err := Check(append(bytes.Repeat([]byte("["), depth), bytes.Repeat([]byte("]"), depth)...))
		expect.Equal(t, "error", err, want)
	}
}
