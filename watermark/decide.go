package watermark

// A Version identifies one state of a record.
type Version struct {
	Stamp Stamp
	// Hash is a digest of the record's content.
	Hash int64
	// Ahead says that Stamp lay in the source's future when the record was read.
	Ahead bool
}

// A Verdict is what to do with a record whose key has a row.
type Verdict int

// The verdicts. Only Apply writes the row.
const (
	Apply Verdict = iota
	Same
	Older
)

// Decide compares a record with the version last applied to its row. A stamp
// that was ahead protects nothing: a row dated 2099 would refuse its correction.
func Decide(stored, record Version) Verdict {
	switch {
	case !stored.Ahead && record.Stamp.Before(stored.Stamp):
		return Older
	case record.Stamp == stored.Stamp && record.Hash == stored.Hash:
		return Same
	default:
		return Apply
	}
}
