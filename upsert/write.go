package upsert

import (
	"context"
	"slices"

	"github.com/tidemark-sync/tidemark/internal/row"
)

// Insert adds rows whose keys are expected to be new, which saves looking them up.
// If the database refuses any of them, it adds none and returns false.
func (tx *Tx) Insert(ctx context.Context, t *Table, rows []*row.Row) (bool, error) {
	err := tx.attempt(ctx, func() error { return tx.insertWithChildren(ctx, t, rows) })
	if isRefusal(err) {
		return false, nil
	}

	return err == nil, err
}

func (tx *Tx) insertWithChildren(ctx context.Context, t *Table, rows []*row.Row) error {
	if err := tx.insert(ctx, t.own().withBookkeeping(), tx.ownLines(rows)); err != nil {
		return err
	}

	for i, child := range t.children() {
		if err := tx.insert(ctx, child.withBookkeeping(), tx.liveLines(childLines(rows, i+1))); err != nil {
			return err
		}
	}

	return tx.recordNewRows(ctx, t, rows)
}

// Write is Edit for rows that are all updates or, if exists is false, all inserts.
func (tx *Tx) Write(ctx context.Context, t *Table, rows []*row.Row, exists bool) error {
	if exists {
		return tx.Edit(ctx, t, Edits{Updates: rows})
	}

	return tx.Edit(ctx, t, Edits{Inserts: rows})
}

// Edits are rows to delete and to store, each with a key of its own. The table has no row for any of Inserts.
type Edits struct {
	Deletes, Updates, Inserts []*row.Row

	// HardDeletes removes the rows of Deletes, which are otherwise marked.
	HardDeletes bool

	// IsReload says that the job reads its records anew, perhaps with more columns. What that
	// fills in of a row whose stamp has not moved is added to its open version, and makes no new one.
	IsReload bool
}

// with returns edits of the same kind, for other rows.
func (e *Edits) with(deletes, updates, inserts []*row.Row) Edits {
	return Edits{Deletes: deletes, Updates: updates, Inserts: inserts, HardDeletes: e.HardDeletes, IsReload: e.IsReload}
}

// Edit deletes and stores rows, and makes their children equal to those given.
// A row that the database refuses gets a Fault, and does not hold the others back.
func (tx *Tx) Edit(ctx context.Context, t *Table, edits Edits) error {
	// A row may be refused only for want of a later one, so the refused ones are tried again while that helps.
	const roundsAllowed = 10

	var refused []refusedEdit

	for range roundsAllowed {
		var err error

		refused, err = tx.isolateRefusals(ctx, t, edits)
		if err != nil {
			return err
		}

		if len(refused) == edits.count() {
			break
		}

		edits = edits.with(nil, nil, nil)
		for _, r := range refused {
			edits.add(r.edit)
		}
	}

	for _, r := range refused {
		r.edit.rows()[0].Fault = r.reason
	}

	return nil
}

func (e *Edits) count() int { return len(e.Deletes) + len(e.Updates) + len(e.Inserts) }

func (e *Edits) rows() []*row.Row { return slices.Concat(e.Deletes, e.Updates, e.Inserts) }

func (e *Edits) add(more Edits) {
	e.Deletes = append(e.Deletes, more.Deletes...)
	e.Updates = append(e.Updates, more.Updates...)
	e.Inserts = append(e.Inserts, more.Inserts...)
}

// halves splits edits in the order in which they are written.
func (e *Edits) halves() (first, second Edits) {
	half := e.count() / 2
	deletes := min(half, len(e.Deletes))
	updates := min(half-deletes, len(e.Updates))
	inserts := half - deletes - updates

	first = e.with(e.Deletes[:deletes], e.Updates[:updates], e.Inserts[:inserts])
	second = e.with(e.Deletes[deletes:], e.Updates[updates:], e.Inserts[inserts:])

	return first, second
}

// A refusedEdit is the edit of one row, and why the database said no.
type refusedEdit struct {
	edit   Edits
	reason error
}

// isolateRefusals writes edits. If the database refuses them, it tries each half, and so on down to single rows.
func (tx *Tx) isolateRefusals(ctx context.Context, t *Table, edits Edits) ([]refusedEdit, error) {
	if edits.count() == 0 {
		return nil, nil
	}

	err := tx.attempt(ctx, func() error { return tx.writeEdits(ctx, t, edits) })

	refusal := refusalOf(err)
	if refusal == nil {
		return nil, err
	}

	if edits.count() == 1 {
		return []refusedEdit{{edit: edits, reason: refusal}}, nil
	}

	first, second := edits.halves()

	refused, err := tx.isolateRefusals(ctx, t, first)
	if err != nil {
		return nil, err
	}

	more, err := tx.isolateRefusals(ctx, t, second)

	return append(refused, more...), err
}

// writeEdits writes rows and their versions, so that the database takes both or neither.
func (tx *Tx) writeEdits(ctx context.Context, t *Table, edits Edits) error {
	reread, err := tx.rereadKeys(ctx, t, edits)
	if err != nil {
		return err
	}

	if err := tx.writeRows(ctx, t, edits); err != nil {
		return err
	}

	return tx.recordRows(ctx, t, edits.rows(), reread)
}

// writeRows goes in the order that suits a user's foreign keys and unique indexes: what is
// gone before what stays, since it may free a value, and what stays before what is new.
func (tx *Tx) writeRows(ctx context.Context, t *Table, edits Edits) error {
	if err := tx.Delete(ctx, t, row.Keys(edits.Deletes), edits.HardDeletes); err != nil {
		return err
	}

	children, err := tx.compareChildren(ctx, t, slices.Concat(edits.Updates, edits.Inserts))
	if err != nil {
		return err
	}

	if err := tx.removeGoneChildren(ctx, t, children); err != nil {
		return err
	}

	if len(edits.Updates) > 0 {
		if err := tx.upsert(ctx, t.own().withBookkeeping(), tx.ownLines(edits.Updates)); err != nil {
			return err
		}
	}

	if len(edits.Inserts) > 0 {
		if err := tx.insert(ctx, t.own().withBookkeeping(), tx.ownLines(edits.Inserts)); err != nil {
			return err
		}
	}

	return tx.storeChildren(ctx, children)
}
