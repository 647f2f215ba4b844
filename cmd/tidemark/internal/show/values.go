package show

import (
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/jobs"
	"github.com/tidemark-sync/tidemark/upsert"
)

// A Field is one member of a JSON object, for people to read.
type Field struct {
	Name, Value string
	IsNull      bool
}

// Fields returns the members of a JSON object, in their order.
func Fields(object json.RawMessage) []Field {
	var fields []Field

	for name, value := range rawjson.Value(object).Members() {
		fields = append(fields, Field{Name: string(name), Value: Value(json.RawMessage(value)), IsNull: value.IsNull()})
	}

	return fields
}

// Value writes a JSON value, or a dash for nil. Text loses its quotes, unless it could then be taken for no value.
func Value(value json.RawMessage) string {
	if value == nil {
		return "-"
	}

	raw := rawjson.Value(value)
	if !raw.IsString() {
		return string(value)
	}

	text := string(raw.Text())
	if text == "" || text == "null" || text == "-" {
		return string(value)
	}

	return text
}

// Moment writes a time in UTC, with as much of a fraction as it has.
func Moment(t time.Time) string {
	return t.UTC().Format("2006-01-02T15:04:05.999999Z")
}

// VersionSpan says from when to when a version held.
func VersionSpan(v upsert.Version) string {
	span := "from " + Moment(v.ValidFrom)

	switch {
	case v.ValidTo == nil:
		return span + " on"
	case v.EndsInDelete:
		return span + ", deleted " + Moment(*v.ValidTo)
	default:
		return span + " to " + Moment(*v.ValidTo)
	}
}

// Outbox returns a text such as "3 pending, 1 in conflict", and nothing for an outbox that is empty or nil.
func Outbox(status *jobs.OutboxStatus) string {
	if status == nil {
		return ""
	}

	var parts []string

	add := func(entries int64, word string) {
		if entries > 0 {
			parts = append(parts, fmt.Sprint(entries, " ", word))
		}
	}

	add(status.Pending, upsert.Pending)
	add(status.Conflict, "in conflict")
	add(status.Rejected, upsert.Rejected)
	add(status.Unknown, upsert.Unknown)

	return strings.Join(parts, ", ")
}
