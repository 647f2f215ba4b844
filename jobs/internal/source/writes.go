package source

import (
	"encoding/json"
	"net/http"

	"github.com/tidemark-sync/tidemark/internal/privacy"
	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/internal/reply"
	"github.com/tidemark-sync/tidemark/jobs/internal/outbox"
	"github.com/tidemark-sync/tidemark/jobs/internal/transport"
)

// A Writable is a Reader whose records can be written.
type Writable interface {
	Writer() outbox.Writer
}

// OutcomeOf says what the error of a write means, on any source.
func OutcomeOf(err error) outbox.Outcome {
	status := reply.Status(err)

	switch {
	case transport.TurnedAway(err):
		return outbox.Outcome{Kind: outbox.TurnedAway, Err: err}
	case status >= http.StatusBadRequest && status < http.StatusInternalServerError:
		return outbox.Outcome{Kind: outbox.Refused, Err: err}
	default:
		return outbox.Outcome{Kind: outbox.Lost, Err: err}
	}
}

// Comparable returns a value as it is compared: masked if the job masks it, and in the clear if it excludes it.
// In a user's base, a mask stands for itself.
func Comparable(place *privacy.Place, value rawjson.Value, isBase bool) json.RawMessage {
	if place.Action() == privacy.Exclude || (isBase && privacy.IsMask(value)) {
		return json.RawMessage(value)
	}

	return json.RawMessage(place.Scrub(value))
}

// NotePrivate notes in a write which of its fields are excluded, or have parts that may be.
func NotePrivate(w *outbox.Write, policy *privacy.Policy) {
	for _, path := range w.Ours.With(w.OwnBase).Paths() {
		switch place := policy.At(path); {
		case place.Action() == privacy.Exclude:
			w.Hidden = append(w.Hidden, path)
		case place != nil && place.Action() == privacy.Keep:
			w.IsInexact = true
		}
	}
}
