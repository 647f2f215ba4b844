package outbox

import (
	"encoding/json"
	"slices"
)

// Notes are what Tidemark remembers of an entry. Their JSON is stored data.
// Package upsert scrubs each member that is an object, other than the intent, as Fields.
type Notes struct {
	// Seen is the row as it stood when the entry was inserted. It is nil if there was none, or it is not known.
	Seen Fields `json:"seen,omitzero"`

	// Base, Ours and Theirs are what is shown of an entry that needs a person.
	Base   Fields `json:"base,omitzero"`
	Ours   Fields `json:"ours,omitzero"`
	Theirs Fields `json:"theirs,omitzero"`

	// ConflictID is set if the source keeps the conflict.
	ConflictID string `json:"conflict_id,omitempty"`

	// Resolutions counts how often a person has chosen ours, over the values in Accepted.
	// IsMerged says that they gave a new payload.
	Resolutions int    `json:"resolutions,omitempty"`
	Accepted    Fields `json:"accepted,omitzero"`
	IsMerged    bool   `json:"merged,omitempty"`

	// Intent is set from just before the write is sent until its fate is known.
	Intent *Intent `json:"intent,omitempty"`

	// ServerErrors counts the times that the source has answered it with a 500.
	ServerErrors int `json:"server_errors,omitempty"`

	Effect
}

// An Effect is what an applied write did to its record. Later entries of the key go on from there.
type Effect struct {
	Operation Operation `json:"operation,omitempty"`

	// Before is the record as it was read for the write, and After as much as is known of it since.
	Before Fields `json:"before,omitzero"`
	After  Fields `json:"after,omitzero"`

	// Written has the paths that the payload set.
	Written []string `json:"written,omitempty"`

	// Version is the one that the source returned for the write. For an entry that needs a person, it is that of Theirs.
	Version string `json:"version,omitempty"`
}

// ChooseOurs has the entry sent again, over the values that were shown.
func (n *Notes) ChooseOurs(isMerged bool) {
	n.Accepted = n.Accepted.With(n.Theirs)
	n.Resolutions++
	n.IsMerged = n.IsMerged || isMerged

	n.Base = nil
	n.Ours = nil
	n.Theirs = nil
	n.ServerErrors = 0
}

// A Base is what it takes to tell the values that a write may replace.
type Base struct {
	// Earlier has the effects of the key's earlier writes that the entry's row did not show yet, in their order.
	Earlier []Effect

	// MovesOnWrite is that of Traits.
	MovesOnWrite []string
}

// anyValue stands in a base for a value that our own write has moved, and that the source did not tell.
var anyValue = json.RawMessage(`{"@any":true}`)

func allows(base Fields, path string, value json.RawMessage) bool {
	return base.holds(path, value) || base.holds(path, anyValue)
}

// baseValues returns the values that the attempt may replace, once its record has been read.
func (a *Attempt) baseValues() Fields {
	base := a.Notes.Seen

	for i, effect := range a.Base.Earlier {
		// If nobody has written since, the record shows all that the write did.
		isLast := i == len(a.Base.Earlier)-1
		if isLast && effect.Version != "" && effect.Version == a.Current.Version {
			effect.After = a.Current.Fields
		}

		base = effect.layOver(base, a.Base.MovesOnWrite)
	}

	switch {
	case a.Operation == Create:
		base = nil
	case a.OwnBase != nil && a.Operation == Update:
		base = a.OwnBase
	default:
		base = base.With(a.OwnBase)
	}

	return base.With(a.Notes.Accepted)
}

// layOver returns a base as it is after the effect. A value that a rival had changed before
// the write stays as it was, so that merging past a rival never makes that one's value ours.
func (e Effect) layOver(base Fields, movesOnWrite []string) Fields {
	switch e.Operation {
	case Delete:
		return nil
	case Create:
		created := Fields{Children: anyValue}
		for _, path := range movesOnWrite {
			created[path] = anyValue
		}

		return created.With(e.After)
	}

	moved := Fields{}

	for _, path := range movesOnWrite {
		if allows(base, path, e.Before[path]) {
			moved[path] = anyValue
		}
	}

	for path, value := range e.After {
		if slices.Contains(e.Written, path) || allows(base, path, e.Before[path]) {
			moved[path] = value
		}
	}

	return base.With(moved)
}
