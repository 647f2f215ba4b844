package outbox

import (
	"fmt"
	"slices"
	"strings"
)

// A Decision is what is to be done with an attempt whose record has been read.
type Decision int

// The decisions. All but the first two end the attempt.
const (
	Send Decision = iota

	// Repeat sends the same intent again.
	Repeat

	// IsMade says that the source has what the entry asks for, and IsThere that it had that without the entry.
	IsMade
	IsThere

	IsConflict
	IsRefused
	IsUnknown
)

// A Verdict is a decision, with its reason for people.
type Verdict struct {
	Decision Decision
	Reason   string
}

// mostServerErrors is how many times a write that is never made gets a 500, before that counts as a refusal.
const mostServerErrors = 4

// Judge decides on an attempt whose Current is set.
func Judge(a *Attempt) Verdict {
	if a.Notes.Intent != nil && a.Current.Fate != Overtaken {
		return judgeIntent(a)
	}

	switch {
	case !a.Current.Exists:
		return judgeAbsent(a)
	case a.Operation != Delete && a.IsInPlace():
		return Verdict{IsThere, "the source had these values already"}
	case a.Current.Unfit != nil:
		return Verdict{IsRefused, a.Current.Unfit.Error()}
	case a.wasAccepted() && !a.Notes.IsMerged:
		return Verdict{Decision: Send}
	case a.Operation == Create && a.Notes.Resolutions == 0:
		return Verdict{IsConflict, "the source already has such a record, with other values"}
	}

	if paths := a.conflicts(); len(paths) > 0 {
		return Verdict{IsConflict, a.describe(paths)}
	}

	return Verdict{Decision: Send}
}

func judgeIntent(a *Attempt) Verdict {
	wasRefused := a.Outcome.Kind == Doubted || (a.Outcome.Kind == Lost && a.Notes.ServerErrors >= mostServerErrors)

	switch {
	case a.Current.Fate == Made:
		return Verdict{IsMade, "the answer did not tell, and a read showed that the write was made"}
	case a.Current.Fate == NotMadeYet && wasRefused:
		return Verdict{IsRefused, a.Outcome.Err.Error()}
	case a.Current.Fate == NotMadeYet:
		return Verdict{Decision: Repeat}
	}

	reason := "it was sent, and no read can show whether the source made it; look there, and then resolve it"
	if a.Outcome.Err != nil {
		reason += ". The attempt ended with: " + a.Outcome.Err.Error()
	}

	return Verdict{IsUnknown, reason}
}

// judgeAbsent decides where the source has no such record, as far as it was asked.
func judgeAbsent(a *Attempt) Verdict {
	switch {
	case a.Operation == Delete:
		return Verdict{IsThere, "the record was gone already"}
	case a.Operation == Update:
		return Verdict{IsConflict, "the source does not have the record, and an update never creates one"}
	case a.IsStale && !a.Current.CreatesOnce && a.Notes.Resolutions == 0:
		return Verdict{IsUnknown, "it was first tried after stale_after, so it may have come back with a backup " +
			"of the database, and have been sent before; look in the source, and then resolve it"}
	default:
		return Verdict{Decision: Send}
	}
}

// IsInPlace reports whether the record surely has all that the payload sets.
func (a *Attempt) IsInPlace() bool { return !a.IsInexact && a.Current.Fields.Includes(a.Ours) }

// wasAccepted reports whether a person has chosen to write over just this version of the record.
func (a *Attempt) wasAccepted() bool {
	return a.Notes.Resolutions > 0 && a.Current.Version != "" && a.Current.Version == a.Notes.Version
}

// conflicts lists the fields whose values the write would lose.
func (a *Attempt) conflicts() []string {
	base := a.baseValues()
	if a.Operation == Delete {
		return a.changesSince(base)
	}

	var paths []string

	for _, path := range a.Ours.Paths() {
		theirs := a.Current.Fields[path]

		if !allows(base, path, theirs) && !a.Ours.holds(path, theirs) && !a.isWaived(base, path) {
			paths = append(paths, path)
		}
	}

	return paths
}

// isWaived reports whether a resolution covers a field that was not shown.
func (a *Attempt) isWaived(base Fields, path string) bool {
	// An excluded value is never shown, so only a new version can be held against the resolution.
	if slices.Contains(a.Hidden, path) {
		return a.wasAccepted() || (a.Notes.Resolutions > 0 && a.Current.Version == "")
	}

	// A merge may add a field that the record has never had.
	return a.wasAccepted() && base[path] == nil && a.Current.Fields.holds(path, Null)
}

// changesSince lists the fields in which the record differs from a base.
func (a *Attempt) changesSince(base Fields) []string {
	theirs := a.Current.Fields.With(nil)
	if a.Current.IsWhole {
		theirs.FillWithNulls(base.Paths())
	}

	// A user who gives a base for a row that the table lacks has said which fields matter.
	isLimited := a.Notes.Seen == nil && len(a.OwnBase) > 0

	var paths []string

	for _, path := range theirs.Paths() {
		_, isKnown := base[path]
		isHarmless := !isKnown && (isLimited || same(theirs[path], Null))

		if !allows(base, path, theirs[path]) && !isHarmless {
			paths = append(paths, path)
		}
	}

	return paths
}

func (a *Attempt) describe(paths []string) string {
	const mostNamed = 8

	base := a.baseValues()
	isAnyKnown := slices.ContainsFunc(paths, func(path string) bool { return base[path] != nil })

	names := strings.ReplaceAll(strings.Join(paths[:min(len(paths), mostNamed)], ", "), Children, "its children")
	if len(paths) > mostNamed {
		names += fmt.Sprintf(" and %d more", len(paths)-mostNamed)
	}

	if !isAnyKnown {
		return "the table had no base for " + names + ", so the write might undo a change; " +
			"resolve it, or give such entries a base"
	}

	return "the source has changed " + names + " since the entry's base"
}

// Show notes what a person needs to resolve the entry, and ends its intent.
func (a *Attempt) Show() {
	base := a.baseValues()
	theirs := a.Current.Fields.With(nil)

	paths := a.Ours.Paths()
	if a.Operation == Delete && a.Current.Exists {
		paths = a.changesSince(base)
		theirs.FillWithNulls(paths)
	}

	paths = slices.DeleteFunc(paths, func(path string) bool { return slices.Contains(a.Hidden, path) })
	known := slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return base.holds(path, anyValue) })

	a.Notes.Base = base.Only(known)
	a.Notes.Ours = a.Ours.Only(paths)
	a.Notes.Theirs = theirs.Only(paths)
	a.Notes.Intent = nil
	a.Notes.Effect = Effect{Version: a.Current.Version}
}

// NoteEffect replaces the notes of an applied entry with what it did, given what the source returned of the record.
func (a *Attempt) NoteEffect(returned Fields, version string) {
	a.Notes = Notes{Effect: Effect{
		Operation: a.Operation,
		Before:    a.Notes.Before,
		After:     a.Ours.With(returned).Without(a.Hidden),
		Written:   a.Ours.Paths(),
		Version:   version,
	}}
}
