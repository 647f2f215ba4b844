package jobs

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/tidemark-sync/tidemark/internal/reply"
	"github.com/tidemark-sync/tidemark/jobs/internal/outbox"
	"github.com/tidemark-sync/tidemark/upsert"
)

// Pushed counts what became of the entries of the outbox that a run dealt with.
type Pushed struct {
	Applied  int64 `json:"applied"`
	Conflict int64 `json:"conflict"`
	Rejected int64 `json:"rejected"`
	Unknown  int64 `json:"unknown"`
}

const (
	// waveBytes bounds the payloads that go together. A lamport feed takes 10 MB.
	waveBytes = 4 << 20

	// mostSetbacks is how many waves may leave entries pending before the source is taken to be unwell.
	mostSetbacks = 10
)

// A pusher sends a job's entries of the outbox. It goes in waves of entries with different keys.
// This file chooses the waves, and push_wave.go takes one to its end. Package outbox has the rules.
type pusher struct {
	job     *openJob
	session *session
	writer  *writer
	counts  *Pushed

	clientID string

	// isPaused is asked before each wave.
	isPaused func(context.Context) (bool, error)

	// atOnce is the size of a wave. It falls when the source refuses a whole one.
	atOnce int

	deletes deleteBrake

	// postponed has the entries that stay pending until the next push, and setbacks the reasons.
	postponed map[int64]bool
	setbacks  []error
}

func (w *Worker) newPusher(ctx context.Context, job *openJob, s *session, request Request) (*pusher, error) {
	clientID, err := w.clientID(ctx)

	return &pusher{
		job:       job,
		session:   s,
		writer:    newOverwriter(job, s, &oddities{}),
		counts:    &Pushed{},
		clientID:  clientID,
		isPaused:  func(ctx context.Context) (bool, error) { return w.isPaused(ctx, job.config.Name) },
		atOnce:    job.writes.Traits().AtOnce,
		deletes:   deleteBrake{job: job, isLifted: request.AllowDeletes},
		postponed: map[int64]bool{},
	}, err
}

// clientID returns the name under which this database writes to feeds.
func (w *Worker) clientID(ctx context.Context) (string, error) {
	key, err := w.store.SigningKey(ctx)

	return fmt.Sprintf("tidemark-%.8x", sha256.Sum256(append([]byte("client "), key...))), err
}

// sendOutbox pushes, if the job does, and notes in result what became of its entries.
func (w *Worker) sendOutbox(ctx context.Context, job *openJob, s *session, request Request, result *Result) error {
	if job.writes == nil {
		return nil
	}

	p, err := w.newPusher(ctx, job, s, request)
	if err != nil {
		return err
	}

	result.Pushed = p.counts
	err = p.run(ctx)

	if troubled := p.counts.Conflict + p.counts.Rejected + p.counts.Unknown; troubled > 0 {
		job.log.Warn(fmt.Sprintf("entries of the outbox need a decision; see why with `tidemark outbox %s`",
			job.config.Name), "entries", troubled)
	}

	if err != nil {
		return fmt.Errorf("pushing: %w", err)
	}

	return nil
}

// run is the way of a push.
func (p *pusher) run(ctx context.Context) error {
	// New entries are checked, and get their bases.
	err := p.session.commit(func(tx transaction) (err error) {
		p.counts.Rejected, err = noteBases(p.job, tx)
		if err != nil {
			return err
		}

		return tx.db.PruneOutbox(tx.ctx)
	})
	if err != nil {
		return err
	}

	// What an earlier push may have sent comes before anything new.
	if err := p.recover(ctx); err != nil {
		return err
	}

	// A conflict that cannot be closed at the source must not hold back the writes.
	concedeErr := p.concede(ctx)

	if err := p.sendPending(ctx); err != nil {
		return err
	}

	return joinErrors(joinErrors(p.deletes.refusal, p.firstSetback()), concedeErr)
}

func (p *pusher) firstSetback() error {
	if len(p.setbacks) == 0 {
		return nil
	}

	return fmt.Errorf("%d of the entries stay pending: %w", len(p.postponed), p.setbacks[0])
}

// look runs queries beside the session's commits.
func (p *pusher) look(ctx context.Context, queries func(transaction) error) error {
	return p.job.store.Look(ctx, p.job.config.Name, func(db *upsert.Tx) error {
		return queries(transaction{ctx: ctx, db: db, pending: &p.session.next})
	})
}

// awaiting returns all of the job's entries with a status that await something. They are never many.
func (p *pusher) awaiting(ctx context.Context, status, awaits string) (found []upsert.Entry, err error) {
	const most = 100 * entryPage

	err = p.look(ctx, func(tx transaction) (err error) {
		found, err = tx.db.Awaiting(ctx, status, awaits, 0, most)
		return err
	})

	return found, err
}

// recover takes up the entries that have an intent, in the batches in which they were sent.
func (p *pusher) recover(ctx context.Context) error {
	found, err := p.awaiting(ctx, upsert.Pending, upsert.AwaitsAnswer)
	if err != nil {
		return err
	}

	batchOf := func(stored upsert.Entry) string {
		if intent := notesOf(stored).Intent; intent != nil && intent.Batch != "" {
			return intent.Batch
		}

		return fmt.Sprint("entry ", stored.ID)
	}

	batches := map[string][]upsert.Entry{}
	for _, stored := range found {
		batches[batchOf(stored)] = append(batches[batchOf(stored)], stored)
	}

	for _, stored := range found {
		if batch := batches[batchOf(stored)]; batch[0].ID == stored.ID {
			if goesOn, err := p.takeWave(ctx, batch); !goesOn {
				return err
			}
		}
	}

	return nil
}

// concede tells the source of the conflicts that it keeps, and that people have resolved as theirs.
func (p *pusher) concede(ctx context.Context) error {
	keeper, keepsConflicts := p.job.writes.(outbox.ConflictKeeper)
	if !keepsConflicts {
		return nil
	}

	found, err := p.awaiting(ctx, upsert.Discarded, upsert.AwaitsTelling)
	if err != nil {
		return err
	}

	for _, stored := range found {
		// A refusal says that the source has the conflict no longer.
		if err := keeper.Concede(ctx, notesOf(stored).ConflictID); err != nil && !isClientError(err) {
			return fmt.Errorf("telling the source that entry %d is discarded: %w", stored.ID, err)
		}

		stored.Awaits = ""

		err := p.session.commit(func(tx transaction) error {
			_, err := tx.db.SaveEntry(tx.ctx, stored, upsert.Discarded)
			return err
		})
		if err != nil {
			return err
		}
	}

	return nil
}

func isClientError(err error) bool { return reply.RefusedForGood(err) && reply.Status(err)/100 == 4 }

// sendPending sends waves until no entry is left that may go.
func (p *pusher) sendPending(ctx context.Context) error {
	// An entry that a wave sets free comes after that wave's first, so the search need never look back.
	for after := int64(0); ; {
		wave, err := p.nextWave(ctx, after)
		if err != nil || len(wave) == 0 {
			return err
		}

		after = wave[0].ID - 1

		if goesOn, err := p.takeWave(ctx, wave); !goesOn {
			return err
		}
	}
}

// nextWave returns the first entries after an ID that may be sent.
func (p *pusher) nextWave(ctx context.Context, after int64) (wave []upsert.Entry, err error) {
	err = p.look(ctx, func(tx transaction) (err error) {
		wave, err = tx.db.Sendable(ctx, after, p.atOnce+len(p.postponed), p.deletes.refusal == nil)
		return err
	})
	if err != nil {
		return nil, err
	}

	wave = slices.DeleteFunc(wave, func(stored upsert.Entry) bool { return p.postponed[stored.ID] })
	wave = withinBytes(wave[:min(len(wave), p.atOnce)])

	if !slices.ContainsFunc(wave, func(stored upsert.Entry) bool { return stored.Operation == string(outbox.Delete) }) {
		return wave, nil
	}

	if err := p.deletes.check(ctx); err != nil || p.deletes.refusal == nil {
		return wave, err
	}

	return p.nextWave(ctx, after)
}

// withinBytes returns the first entry, and as many more as waveBytes allows.
func withinBytes(wave []upsert.Entry) []upsert.Entry {
	size := 0

	for i, stored := range wave {
		size += len(orEmpty(stored.Payload))

		if size > waveBytes && i > 0 {
			return wave[:i]
		}
	}

	return wave
}

// A deleteBrake holds all of a job's deletes back once they are more than max_deletes allows.
type deleteBrake struct {
	job      *openJob
	isLifted bool

	// liveBefore is how many rows there were before the last hour's deletes. It is counted when it is first needed.
	liveBefore *int64

	// refusal is set once the brake holds.
	refusal error
}

// check counts anew, since a user may insert more while a push is under way.
func (b *deleteBrake) check(ctx context.Context) error {
	if b.isLifted {
		return nil
	}

	deletes, err := b.job.store.RecentDeletes(ctx, b.job.config.Name)
	if err != nil || deletes.Waiting+deletes.Sent <= fewDeletes {
		return err
	}

	if b.liveBefore == nil {
		live, err := b.job.store.CountRows(ctx, b.job.config.Name, b.job.config.Table)
		if err != nil {
			return err
		}

		b.liveBefore = new(live + deletes.Applied)
	}

	if deletes.Waiting+deletes.Sent > b.job.config.MaxDeletes.Of(*b.liveBefore) {
		b.refusal = fmt.Errorf("%d deletes wait and %d were sent in the last hour, which is more than max_deletes "+
			"allows of %d rows, so no more is sent; if they are right, run `tidemark push %s --allow-deletes`",
			deletes.Waiting, deletes.Sent, *b.liveBefore, b.job.config.Name)
	}

	return nil
}
