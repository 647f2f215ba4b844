package jobs

import (
	"cmp"
	"slices"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/jobs/internal/merge"
	"github.com/tidemark-sync/tidemark/jobs/internal/source"
	"github.com/tidemark-sync/tidemark/watermark"
)

// Drift is how a table differs from its source. It is stored as JSON, in a [Report].
type Drift struct {
	// Missing keys have no live row, Stale ones have a row that differs, and Extra ones
	// are gone from the source. Pending ones differ, but the next run will fetch them.
	Missing, Stale, Extra, Pending Finding

	// Left is how many of the first three are still wrong.
	Left int64
}

// A Finding counts keys, and names the first few.
type Finding struct {
	Count   int64
	Samples []string
}

// A findingKind names one of the findings of a Drift.
type findingKind int

const (
	right findingKind = iota
	missing
	stale
	extra

	// awaitsNextRun is what people are shown as pending.
	awaitsNextRun
)

// count adds a key to a finding.
func (d *Drift) count(kind findingKind, key row.Key) {
	switch kind {
	case missing:
		d.Missing.add(key)
	case stale:
		d.Stale.add(key)
	case extra:
		d.Extra.add(key)
	case awaitsNextRun:
		d.Pending.add(key)
	case right:
	}
}

func (f *Finding) add(key row.Key) {
	const samples = 5

	f.Count++

	if len(f.Samples) < samples {
		f.Samples = append(f.Samples, key.String())
	}
}

func (f *Finding) remove(key row.Key) {
	f.Count--
	f.Samples = slices.DeleteFunc(f.Samples, func(sample string) bool { return sample == key.String() })
}

// A verdict is what one key counts as, and whether a repair must write it.
type verdict struct {
	finding     findingKind
	needsRepair bool

	// hasReject says that the key's record does not fit, or did not.
	hasReject bool
}

// A judge compares a listed record with its row.
type judge struct {
	layout row.Layout

	// deep compares values, and not only stamps.
	deep bool

	next nextRun
}

// nextRun is what the job's next run will fetch.
type nextRun struct {
	// reloads says that it will overwrite everything.
	reloads bool
	read    source.Request
	rule    watermark.Rule

	// keys has those that the read's cursor leads to. It is nil if stamps tell what will come.
	keys map[row.Key]bool
}

func (j judge) verdictOn(key *merge.Key) verdict {
	record := cmp.Or(key.NewReject, key.Latest)

	// A record that a run has rejected already, and that still does not fit, will fare no better in the next.
	staysRejected := key.NewReject != nil && key.Stored.Reject != nil

	finding := j.compare(key, record)
	if finding != right && !staysRejected && j.next.willApply(key, record) {
		finding = awaitsNextRun
	}

	// A repair ends by clearing the rejects that it did not meet again, so it must write every key that has one.
	hasReject := key.NewReject != nil || key.Stored.Reject != nil

	return verdict{finding: finding, needsRepair: finding != right || hasReject, hasReject: hasReject}
}

func (j judge) compare(key *merge.Key, record *row.Row) findingKind {
	switch {
	case record.Deleted && key.Stored.Live:
		return extra
	case record.Deleted:
		return right
	case !key.Stored.Live:
		return missing
	case key.NewReject != nil || j.differs(key):
		return stale
	default:
		return right
	}
}

func (j judge) differs(key *merge.Key) bool {
	if j.deep {
		return key.Differs(j.layout)
	}

	// Keys and stamps cannot show that a change which was rejected has reached the row after all.
	return key.RejectCleared || key.Latest.Version.Stamp != key.Stored.Version.Stamp
}

// willApply reports whether the next run will fetch a record, and apply it.
func (n nextRun) willApply(key *merge.Key, record *row.Row) bool {
	if n.reloads {
		return true
	}

	if n.keys != nil {
		return n.keys[key.Key]
	}

	stamp := record.Version.Stamp
	isInWindow := stamp.Valid && !stamp.Before(n.read.Since)

	if !n.read.IsFull() && !isInWindow {
		return false
	}

	if !key.Stored.Live {
		return true
	}

	isSkippedAsOlder := stamp.Before(n.rule.Floor(key.Stored.Version))

	return !isSkippedAsOlder && watermark.Decide(key.Stored.Version, record.Version) != watermark.Same
}
