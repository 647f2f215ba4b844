package jobs

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/jobs/internal/merge"
	"github.com/tidemark-sync/tidemark/jobs/internal/source"
	"github.com/tidemark-sync/tidemark/watermark"
)

// A verifier compares a listing with the table and, in a repair, mends what differs. It goes batch
// by batch and key by key, so that it needs neither much memory nor any agreement on how keys sort.
type verifier struct {
	job     *openJob
	session *session
	writer  *writer
	request Request
	judge   judge
	repeats *repeatFinder

	// drift is where the findings go.
	drift *Drift

	// provisional has the verdicts that a later record may overturn, where a listing replays old versions.
	provisional map[row.Key]verdict

	// toFetch has the keys whose records a repair has yet to ask for.
	toFetch []row.Key

	// awaitingWindow has keys that count as pending, because their stamps lie in the next run's window.
	awaitingWindow map[row.Key]bool

	// rejectsInDrift counts the rows that are wrong because their records were rejected.
	rejectsInDrift int64

	// reloadWasOrdered says that the job needed a reload before this run began.
	reloadWasOrdered bool
}

func newVerifier(job *openJob, s *session, odd *oddities, request Request, drift *Drift) *verifier {
	return &verifier{
		job:              job,
		session:          s,
		writer:           newOverwriter(job, s, odd),
		request:          request,
		judge:            judge{layout: job.reader.Layout(), deep: request.Deep},
		drift:            drift,
		provisional:      map[row.Key]verdict{},
		repeats:          newRepeatFinder(job, s),
		awaitingWindow:   map[row.Key]bool{},
		reloadWasOrdered: s.next.state.Reload != "",
	}
}

func (v *verifier) repairs() bool { return v.request.Kind == Repair }

func (v *verifier) run(ctx context.Context) error {
	if v.job.table.Missing {
		return errors.New("the job has no table yet, so there is nothing to verify; run it first")
	}

	// Like any other kind of run this ends an interrupted pass, whose seen keys it would mix with its own.
	v.session.beginPass(pass{ID: v.session.runID(), TracksSeenKeys: true})

	if err := v.foreseeNextRun(ctx); err != nil {
		return err
	}

	end, err := v.compareListing(ctx)
	if err != nil {
		return err
	}

	if err := checkDoubt(ctx, v.job, v.session.pass(), end.Doubt, true); err != nil {
		return err
	}

	deletes := &deleteDetector{job: v.job, session: v.session, writer: v.writer, hasListing: end.WasListing}
	if err := v.findExtraRows(ctx, deletes); err != nil {
		return err
	}

	if v.repairs() {
		return v.finishRepair(ctx, deletes)
	}

	if err := v.checkPendingKeys(ctx); err != nil {
		return err
	}

	v.drift.Left = v.drift.Missing.Count + v.drift.Stale.Count + v.drift.Extra.Count

	return v.session.commit(func(tx transaction) error {
		tx.succeed()
		return v.finish(tx, deletes)
	})
}

// compareListing compares every record of the source with its row.
func (v *verifier) compareListing(ctx context.Context) (source.End, error) {
	listing := source.Request{NeedsListing: true, KeysOnly: v.job.can.KeysAreCheap && !v.request.Deep}

	end, err := pipeline{v.job}.read(ctx, listing, func(b batch) error {
		v.job.reportProgress(v.session.pass().Records+int64(len(b.rows)), b.total)
		return v.compare(ctx, b, listing.KeysOnly)
	})
	if err != nil {
		return end, err
	}

	// The verdicts that no later record has overturned are now final.
	for _, key := range slices.Sorted(maps.Keys(v.provisional)) {
		v.count(v.provisional[key], key)

		if v.provisional[key].needsRepair {
			v.fetchLater(key)
		}
	}

	return end, v.fetch(ctx)
}

// compare counts how a batch differs from the table and, in a repair, mends that.
func (v *verifier) compare(ctx context.Context, b batch, keysOnly bool) error {
	toWrite := batch{now: b.now}

	err := v.session.commit(func(tx transaction) error {
		grouped := merge.Group(b.rows, mergePolicy(v.job, tx, b, true))

		needsValues := func(_, _ watermark.Version) bool { return v.request.Deep }
		if err := loadStored(v.job, tx, grouped, needsValues); err != nil {
			return err
		}

		grouped.Apply()
		toWrite.rows = v.judgeBatch(grouped, keysOnly)
		v.repeats.note(tx, b.rows)

		pass := &tx.pending.state.Pass
		pass.Pages += b.pages
		pass.Records += int64(len(b.rows))
		pass.Read.Began = cmp.Or(pass.Read.Began, b.began)
		tx.pending.noteProgress(b.total)

		return noteBatch(v.job, tx, b)
	})
	if err != nil {
		return err
	}

	if err := v.repeats.checkSuspects(ctx); err != nil {
		return err
	}

	return v.repair(ctx, toWrite)
}

// judgeBatch counts the findings of a batch, and returns the records at hand that would mend them.
func (v *verifier) judgeBatch(grouped *merge.Batch, keysOnly bool) (toWrite []row.Row) {
	for _, record := range grouped.Keyless {
		toWrite = append(toWrite, *record)
	}

	for i := range grouped.Keys {
		key := &grouped.Keys[i]
		verdict := v.judge.verdictOn(key)

		if v.job.can.ReplaysOldVersions {
			v.noteProvisional(key.Key, verdict)
			continue
		}

		v.count(verdict, key.Key)

		isIncomplete := keysOnly || (key.Latest != nil && key.Latest.Partial)

		switch {
		case !verdict.needsRepair:
		case isIncomplete:
			v.fetchLater(key.Key)
		default:
			toWrite = append(toWrite, *cmp.Or(key.NewReject, key.Latest))
		}
	}

	return toWrite
}

// count adds a final verdict to the findings.
func (v *verifier) count(final verdict, key row.Key) {
	v.drift.count(final.finding, key)

	switch {
	case final.finding == awaitsNextRun:
		v.notePending(key)
	case final.finding != right && final.hasReject:
		v.rejectsInDrift++
	}
}

func (v *verifier) noteProvisional(key row.Key, latest verdict) {
	if latest == (verdict{}) {
		delete(v.provisional, key)
	} else {
		v.provisional[key] = latest
	}
}

// findExtraRows counts the rows that are gone from the source: as pending where a tombstone is on its way.
func (v *verifier) findExtraRows(ctx context.Context, deletes *deleteDetector) error {
	compare := func(b batch) error { return v.compare(ctx, b, false) }
	noLimit := func(int64) error { return nil }

	if err := deletes.find(ctx, compare, noLimit); err != nil {
		return err
	}

	return deletes.eachGone(ctx, func(keys []row.Key) error {
		for _, key := range keys {
			if v.judge.next.keys[key] {
				v.drift.count(awaitsNextRun, key)
			} else {
				v.drift.count(extra, key)
			}
		}

		return nil
	})
}

// finish records the drift that is left.
func (v *verifier) finish(tx transaction, deletes *deleteDetector) error {
	if err := deletes.forgetSeenKeys(tx); err != nil {
		return err
	}

	tx.pending.drift = &v.drift.Left
	tx.pending.state.RejectsInDrift = v.rejectsInDrift
	tx.pending.state.DriftAfterListing = nil

	if !v.repairs() && v.drift.Extra.Count > 0 {
		tx.pending.state.DriftAfterListing = new(v.drift.Left - v.drift.Extra.Count)
	}

	return nil
}
