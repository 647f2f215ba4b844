package jobs

import (
	"context"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/upsert"
	"github.com/tidemark-sync/tidemark/watermark"
)

// A slot is one key of a batch: what the table has for it, and what the batch makes of that.
type slot struct {
	key    row.Key
	stored upsert.Stored
	// actual is the stored row's values, where they were needed.
	actual *row.Row
	// guard is the version that a record must not be older than.
	guard watermark.Version
	// latest is the last record that passed the guard, and reject one after it that does not fit.
	latest, reject *row.Row
	// base is what a partial record completes, and whole says that a record came that needed none.
	base  *row.Row
	whole bool
}

// weigh looks a batch's keys up, and plays its records over them in order. It also returns the
// records with no key. byValue says where hashes will not do, and a row's values must be read.
func (r *run) weigh(ctx context.Context, tx *upsert.Tx, b batch, byValue func(stored, record watermark.Version) bool) (slots []slot, keyless []*row.Row, err error) {
	index, keys := make(map[row.Key]int, len(b.rows)), make([]row.Key, 0, len(b.rows))
	for i := range b.rows {
		if key := b.rows[i].Key; key == "" && b.rows[i].Fault != nil {
			keyless = append(keyless, &b.rows[i])
		} else if _, known := index[key]; !known {
			index[key], keys = len(keys), append(keys, key)
		}
	}
	if slots, err = r.lookUp(ctx, tx, keys, b); err != nil {
		return nil, nil, err
	}
	slotOf := func(record *row.Row) *slot {
		if record.Key == "" && record.Fault != nil {
			return &slot{}
		}
		return &slots[index[record.Key]]
	}
	var wanted []*slot
	for i := range b.rows {
		if s := slotOf(&b.rows[i]); s.stored.Exists && s.actual == nil && (b.rows[i].Partial || byValue(s.stored.Version, b.rows[i].Version)) {
			s.actual, wanted = &row.Row{}, append(wanted, s)
		}
	}
	if err := r.loadValues(ctx, tx, wanted); err != nil {
		return nil, nil, err
	}
	for i := range b.rows {
		slotOf(&b.rows[i]).play(&b.rows[i], r.shape.Layout)
	}
	return slots, keyless, nil
}

func (r *run) lookUp(ctx context.Context, tx *upsert.Tx, keys []row.Key, b batch) ([]slot, error) {
	stored, err := tx.Lookup(ctx, r.table, keys)
	if err != nil {
		return nil, err
	}
	slots := make([]slot, len(keys))
	for i := range slots {
		slots[i] = slot{key: keys[i], stored: stored[i]}
		// A deleted row yields to any record that comes back. In a history, even a resync must keep to the order of stamps.
		if stored[i].Live && (!r.overwrite || r.shape.Events) && !r.rule.Ahead(stored[i].Version.Stamp, b.now) {
			slots[i].guard = stored[i].Version
		}
	}
	if !r.shape.Events {
		return slots, nil
	}
	tombstones, err := tx.Tombstones(ctx, keys)
	for i, stamp := range tombstones {
		if !stored[i].Live && !r.rule.Ahead(stamp, b.now) {
			slots[i].guard.Stamp = stamp
		}
	}
	return slots, err
}

func (r *run) loadValues(ctx context.Context, tx *upsert.Tx, slots []*slot) error {
	keys := make([]row.Key, len(slots))
	for i, s := range slots {
		keys[i] = s.key
	}
	rows, err := tx.Load(ctx, r.table, keys)
	for i := range rows {
		slots[i].actual, slots[i].base = &rows[i], &rows[i]
	}
	return err
}

func (s *slot) play(record *row.Row, layout row.Layout) {
	switch {
	case watermark.Decide(s.guard, record.Version) == watermark.Older:
		return
	case record.Fault != nil:
		s.reject = record
		return
	case record.Partial && s.base != nil:
		*record = layout.Merge(*record, *s.base)
	case record.Partial:
		*record = layout.Merge(*record, row.Row{})
	}
	if !record.Partial {
		s.reject, s.whole = nil, true
	}
	if s.latest, s.guard = record, record.Version; !record.Deleted {
		s.base = record
	}
}

// differs reports whether a live row is not what the slot's latest record says.
func (s *slot) differs(layout row.Layout) bool {
	stored, latest := s.stored.Version, s.latest.Version
	if s.actual == nil {
		return watermark.Decide(stored, latest) != watermark.Same
	}
	return stored.Stamp != latest.Stamp || !layout.Same(*s.actual, *s.latest)
}
