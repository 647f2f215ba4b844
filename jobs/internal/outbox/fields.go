package outbox

import (
	"encoding/json"
	"maps"
	"slices"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/internal/row"
)

// Fields are values of one record, by their paths.
// They are as the job's table would hold them, so a masked one is a mask.
type Fields map[string]json.RawMessage

// Children is the path of a digest of a record's children. No property has a name that starts with an @.
const Children = "@children"

// Null is the value of a field that has none.
var Null = json.RawMessage("null")

func same(a, b json.RawMessage) bool {
	return row.SameJSON(rawjson.Value(a), rawjson.Value(b))
}

// holds reports whether a field is known, and has a value.
func (f Fields) holds(path string, value json.RawMessage) bool {
	own, isKnown := f[path]

	return isKnown && value != nil && same(own, value)
}

// Includes reports whether each of some fields is here, with the same value.
func (f Fields) Includes(some Fields) bool {
	for path, value := range some {
		if !f.holds(path, value) {
			return false
		}
	}

	return true
}

// Paths lists the fields in order.
func (f Fields) Paths() []string { return slices.Sorted(maps.Keys(f)) }

// FillWithNulls adds the paths that are not there yet.
func (f Fields) FillWithNulls(paths []string) {
	for _, path := range paths {
		if f[path] == nil {
			f[path] = Null
		}
	}
}

// Only returns those of the fields that have some paths.
func (f Fields) Only(paths []string) Fields {
	chosen := Fields{}

	for _, path := range paths {
		if value, isKnown := f[path]; isKnown {
			chosen[path] = value
		}
	}

	return chosen
}

// Without returns a copy that lacks some paths.
func (f Fields) Without(paths []string) Fields {
	rest := maps.Clone(f)
	for _, path := range paths {
		delete(rest, path)
	}

	return rest
}

// With returns a copy with other fields laid over it.
func (f Fields) With(others Fields) Fields {
	merged := make(Fields, len(f)+len(others))
	maps.Copy(merged, f)
	maps.Copy(merged, others)

	return merged
}
