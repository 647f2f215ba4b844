package jobs

import (
	"context"
	"slices"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/jobs/internal/source"
)

// repairsDeeply reports whether every repair of a job compares values, as it must where stamps miss changes.
func repairsDeeply(job *openJob) bool {
	if chosen := job.config.DeepRepair; chosen != nil {
		return *chosen
	}

	return job.can.StampMissesExpansions
}

// mostKeysToFetch bounds the keys that wait to be fetched. They wait because some sources have to be listed for any.
const mostKeysToFetch = 50_000

// repair writes the records at hand, if a repair was asked for.
func (v *verifier) repair(ctx context.Context, toWrite batch) error {
	if v.repairs() && len(toWrite.rows) > 0 {
		if err := v.writer.commitKeepingPosition(toWrite); err != nil {
			return err
		}
	}

	if len(v.toFetch) < mostKeysToFetch {
		return nil
	}

	return v.fetch(ctx)
}

// fetchLater has a repair ask for a key's record.
func (v *verifier) fetchLater(key row.Key) {
	if v.repairs() {
		v.toFetch = append(v.toFetch, key)
	}
}

// fetch asks for the records of the keys that wait, and writes them.
func (v *verifier) fetch(ctx context.Context) error {
	if len(v.toFetch) == 0 {
		return nil
	}

	request := source.Request{Keys: v.toFetch}
	v.toFetch = nil

	absent, err := pipeline{v.job}.readKeys(ctx, request, v.writer.commitKeepingPosition)
	if err != nil || len(absent) == 0 || !v.job.can.KeysAreCheap {
		return err
	}

	return v.fetchFromListing(ctx, absent)
}

// fetchFromListing writes the records of keys that were listed, and did not come when asked for.
// They may have been deleted since, but the source's filter on the key may also lose them.
func (v *verifier) fetchFromListing(ctx context.Context, keys []row.Key) error {
	isWanted := make(map[row.Key]bool, len(keys))
	for _, key := range keys {
		isWanted[key] = true
	}

	_, err := pipeline{v.job}.read(ctx, source.Request{NeedsListing: true}, func(b batch) error {
		b.rows = slices.DeleteFunc(b.rows, func(record row.Row) bool { return !isWanted[record.Key] })
		return v.writer.commitKeepingPosition(b)
	})

	return err
}

// finishRepair deletes the extra rows, unless they are too many.
func (v *verifier) finishRepair(ctx context.Context, deletes *deleteDetector) error {
	if err := v.fetch(ctx); err != nil {
		return err
	}

	v.rejectsInDrift = v.session.next.run.Rejected
	v.drift.Left = v.rejectsInDrift

	limit := &deleteLimit{job: v.job, session: v.session, isLifted: v.request.AllowDeletes}
	if err := limit.check(ctx, deletes.gone); err != nil {
		v.drift.Left += deletes.gone
		return err
	}

	return v.session.commit(func(tx transaction) error {
		if err := deletes.deleteGone(tx); err != nil {
			return err
		}

		if err := tx.db.EndVersionsOfLostRows(tx.ctx, v.job.table); err != nil {
			return err
		}

		// The rejects now include the deletes that the database refused.
		v.rejectsInDrift = tx.pending.run.Rejected
		v.drift.Left = v.rejectsInDrift

		if err := v.finish(tx, deletes); err != nil {
			return err
		}

		if err := v.writer.succeed(tx); err != nil {
			return err
		}

		// The repair has put back any rows that it found lost.
		if !v.reloadWasOrdered {
			tx.pending.state.Reload = ""
		}

		return nil
	})
}

// mendByListing is a repair within another run. It writes what is missing or stale, and leaves what is gone to deletes.
func (v *verifier) mendByListing(ctx context.Context, deletes *deleteDetector) error {
	end, err := v.compareListing(ctx)
	if err != nil {
		return err
	}

	if !end.WasListing {
		return checkDoubt(ctx, v.job, v.session.pass(), end.Doubt, false)
	}

	deletes.hasListing = true

	if err := v.findExtraRows(ctx, deletes); err != nil {
		return err
	}

	return v.fetch(ctx)
}
