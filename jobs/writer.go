package jobs

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/jobs/internal/merge"
	"github.com/tidemark-sync/tidemark/upsert"
)

// A writer is the one way by which a job's rows change. It works inside the session's transactions.
// The database's side writes each row's version with it. Then every change passes
// through keepBooks, which keeps the rejects, the run's counts and the change log.
type writer struct {
	job      *openJob
	session  *session
	oddities *oddities
	repeats  *repeatFinder

	// plan is what the writer follows.
	plan plan

	// insertOnly skips the lookups of keys, until a key comes twice or a record needs more thought.
	insertOnly bool
}

// newWriter returns a writer that treats records as a plan says.
func newWriter(job *openJob, s *session, odd *oddities, p plan) *writer {
	repeats := newRepeatFinder(job, s)
	repeats.goOnAfter(p.pass.Last)

	return &writer{
		job:        job,
		session:    s,
		oddities:   odd,
		repeats:    repeats,
		plan:       p,
		insertOnly: p.insertOnly,
	}
}

// newOverwriter returns a writer that overwrites whatever is stored.
func newOverwriter(job *openJob, s *session, odd *oddities) *writer {
	return newWriter(job, s, odd, plan{ignoresStoredStamps: true})
}

// commitAndAdvance stores a batch, and moves the pass past it.
func (w *writer) commitAndAdvance(b batch) error {
	return w.commit(func(tx transaction) error {
		tx.pending.state.Pass.advance(b)
		tx.pending.noteProgress(b.total)

		changes, err := w.write(tx, b)
		if err != nil {
			return err
		}

		w.lookForRepeats(tx, b, changes)

		return nil
	})
}

// commitKeepingPosition stores a batch that is no part of the pass's own read, such as records asked for by key.
func (w *writer) commitKeepingPosition(b batch) error {
	return w.commit(func(tx transaction) error {
		_, err := w.write(tx, b)
		return err
	})
}

// commit commits some work, and then fails if the pass has had too many rejects.
func (w *writer) commit(work func(transaction) error) error {
	if err := w.session.commit(work); err != nil {
		return err
	}

	return w.checkMaxRejects()
}

// write makes the changes that a batch calls for, and returns them.
func (w *writer) write(tx transaction, b batch) (merge.Changes, error) {
	if err := w.guardTable(tx); err != nil {
		return merge.Changes{}, err
	}

	if _, err := noteBases(w.job, tx); err != nil {
		return merge.Changes{}, err
	}

	changes, err := w.insertOrMerge(tx, b)
	if err != nil {
		return changes, err
	}

	if err := w.keepBooks(tx, b.rows, changes); err != nil {
		return changes, err
	}

	if changes.BringsNews {
		tx.pending.state.Mark = tx.pending.state.Mark.WithNews(b.now)
	}

	return changes, noteBatch(w.job, tx, b)
}

// guardTable notices a table that someone has emptied. It comes before any write, which might hide that.
// A pass that would call the table up to date must then start over. Any other leaves a reload to the next run.
func (w *writer) guardTable(tx transaction) error {
	isLost, err := tableLostWitness(w.job, tx)
	if err != nil || !isLost {
		return err
	}

	if w.plan.movesWatermark {
		return errRowsLost
	}

	state := &tx.pending.state
	state.Reload = cmp.Or(state.Reload, errRowsLost.Error())
	state.Witness = nil
	state.Pass.Newest = nil

	return nil
}

// lookForRepeats makes suspects of the keys that the pass has brought with different records.
func (w *writer) lookForRepeats(tx transaction, b batch, changes merge.Changes) {
	if w.insertOnly {
		return // the table's primary key would have refused a repeat
	}

	w.repeats.note(tx, b.rows)

	// In a table that was empty, a row that differs came from this same pass, however long ago.
	if w.plan.insertOnly {
		w.repeats.suspect(tx, slices.Concat(row.Keys(changes.Updates), changes.SkippedOlder)...)
	}
}

// olderThanEarlierReads returns the keys that were skipped as older, but for those whose newer record came in
// this same read. Ranges are read side by side, so a record that moves between two can overtake its old version.
func (w *writer) olderThanEarlierReads(changes merge.Changes) []row.Key {
	if len(changes.SkippedOlder) == 0 || w.plan.insertOnly {
		return nil
	}

	stored := row.Keys(slices.Concat(changes.Inserts, changes.Updates, changes.Unchanged))

	return slices.DeleteFunc(slices.Clone(changes.SkippedOlder), func(key row.Key) bool {
		return w.repeats.recalls(key) || slices.Contains(stored, key)
	})
}

// insertOrMerge stores a batch, and returns what that changed.
func (w *writer) insertOrMerge(tx transaction, b batch) (merge.Changes, error) {
	if w.insertOnly {
		changes, inserted, err := w.insertAsNew(tx, b)
		if inserted || err != nil {
			return changes, err
		}

		// Where one batch was not all new, later ones will likely not be either.
		w.insertOnly = false
	}

	changes, err := w.merge(tx, b)
	if err != nil {
		return changes, err
	}

	err = w.applyChanges(tx, &changes)

	return changes, err
}

// insertAsNew stores a batch as new rows, without looking its keys up. It stores all of them, or none.
func (w *writer) insertAsNew(tx transaction, b batch) (changes merge.Changes, inserted bool, err error) {
	changes, arePlain := merge.AllNew(b.rows)
	if !arePlain {
		return changes, false, nil
	}

	inserted, err = tx.db.Insert(tx.ctx, w.job.table, changes.Inserts)

	return changes, inserted, err
}

// merge works out the changes from the batch and from what is stored.
func (w *writer) merge(tx transaction, b batch) (merge.Changes, error) {
	policy := mergePolicy(w.job, tx, b, w.plan.ignoresStoredStamps)
	grouped := merge.Group(b.rows, policy)

	if err := loadStored(w.job, tx, grouped, policy.HashesMayMislead); err != nil {
		return merge.Changes{}, err
	}

	grouped.Apply()

	return grouped.Changes(), nil
}

// delete removes live rows whose records are gone from the source.
func (w *writer) delete(tx transaction, keys []row.Key) error {
	if _, err := noteBases(w.job, tx); err != nil {
		return err
	}

	var changes merge.Changes
	for _, key := range keys {
		changes.Deletes = append(changes.Deletes, &row.Row{Key: key, Deleted: true})
	}

	if err := w.applyChanges(tx, &changes); err != nil {
		return err
	}

	return w.keepBooks(tx, nil, changes)
}

// forget is delete for keys that may have a reject, and need not have a live row.
func (w *writer) forget(tx transaction, keys []row.Key) error {
	if len(keys) == 0 {
		return nil
	}

	live, _, err := splitByLiveRow(w.job, tx, keys)
	if err != nil {
		return err
	}

	if err := tx.db.Unreject(tx.ctx, keys); err != nil {
		return err
	}

	return w.delete(tx, live)
}

// forgetPushed is forget for the records that a push has deleted, which is no part of any pass.
func (w *writer) forgetPushed(tx transaction, keys []row.Key) error {
	if len(keys) == 0 {
		return nil
	}

	if err := w.guardTable(tx); err != nil {
		return err
	}

	if err := w.forget(tx, keys); err != nil {
		return err
	}

	// An unfinished first load has no witness yet, and must not be taken to have ended.
	if !tx.pending.state.KeepsWitness {
		return nil
	}

	return ensureWitness(w.job, tx)
}

// succeed makes this the last transaction of a run that went well.
func (w *writer) succeed(tx transaction) error {
	if err := w.guardTable(tx); err != nil {
		return err
	}

	if w.plan.movesWatermark {
		tx.pending.state.promoteNewest(w.plan.read.IsFull())
	}

	tx.succeed()

	if err := pruneHistory(w.job, tx); err != nil {
		return err
	}

	return ensureWitness(w.job, tx)
}

// applyChanges writes changes to the tables. A row that the database refuses moves to the changes' rejects.
func (w *writer) applyChanges(tx transaction, changes *merge.Changes) error {
	edits := upsert.Edits{
		Deletes:     changes.Deletes,
		Updates:     changes.Updates,
		Inserts:     changes.Inserts,
		HardDeletes: w.job.config.HardDeletes(),
		IsReload:    tx.pending.state.Refills,
	}
	if err := tx.db.Edit(tx.ctx, w.job.table, edits); err != nil {
		return err
	}

	if err := tx.db.NoteTombstones(tx.ctx, changes.Tombstones); err != nil {
		return err
	}

	changes.Deletes = moveRefused(changes.Deletes, &changes.Rejects)
	changes.Updates = moveRefused(changes.Updates, &changes.Rejects)
	changes.Inserts = moveRefused(changes.Inserts, &changes.Rejects)

	return nil
}

// moveRefused adds the rows that have a Fault to rejects, and returns the others.
func moveRefused(rows []*row.Row, rejects *[]*row.Row) (accepted []*row.Row) {
	accepted = rows[:0]

	for _, r := range rows {
		if r.Fault != nil {
			*rejects = append(*rejects, r)
		} else {
			accepted = append(accepted, r)
		}
	}

	return accepted
}

// keepBooks accounts for changes that have been stored. read has the records that caused them, if any did.
func (w *writer) keepBooks(tx transaction, read []row.Row, changes merge.Changes) error {
	pass := &tx.pending.state.Pass

	if err := tx.db.Unreject(tx.ctx, changes.ClearedRejects); err != nil {
		return err
	}

	if err := tx.db.Reject(tx.ctx, pass.ID, changes.Rejects, w.session.secrets.Hide); err != nil {
		return err
	}

	pass.Rejected += int64(len(changes.Rejects))
	addCounts(&tx.pending.run.Counts, len(read), changes)

	tx.pending.state.followChanges(changes)

	w.oddities.note(read)
	w.oddities.noteOlder(w.olderThanEarlierReads(changes))

	if !w.job.config.Changes {
		return nil
	}

	return tx.db.LogChanges(tx.ctx, w.job.table, inOrderOfArrival(read, changes))
}

func addCounts(counts *upsert.Counts, read int, changes merge.Changes) {
	handled := len(changes.Inserts) + len(changes.Updates) + len(changes.Deletes) + len(changes.Rejects)

	counts.Read += int64(read)
	counts.Inserted += int64(len(changes.Inserts))
	counts.Updated += int64(len(changes.Updates))
	counts.Deleted += int64(len(changes.Deletes))
	counts.Rejected += int64(len(changes.Rejects))
	counts.Unchanged += int64(max(0, read-handled))
}

// inOrderOfArrival returns the rows that changed, in the order in which their records came.
func inOrderOfArrival(read []row.Row, changes merge.Changes) []*row.Row {
	arrival := make(map[*row.Row]int, len(read))
	for i := range read {
		arrival[&read[i]] = i
	}

	changed := slices.Concat(changes.Inserts, changes.Updates, changes.Deletes)
	slices.SortStableFunc(changed, func(a, b *row.Row) int { return arrival[a] - arrival[b] })

	return changed
}

func (w *writer) checkMaxRejects() error {
	rejected := w.session.pass().Rejected
	allowed := w.job.config.MaxRejects

	if rejected <= int64(allowed) {
		return nil
	}

	return notResumableError{fmt.Errorf("%d records were rejected, which is more than max_rejects (%d); "+
		"see why with `tidemark rejects %s`", rejected, allowed, w.job.config.Name)}
}
