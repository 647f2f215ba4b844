package jobs

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/tidemark-sync/tidemark/internal/secret"
	"github.com/tidemark-sync/tidemark/internal/slots"
	"github.com/tidemark-sync/tidemark/jobs/internal/config"
	"github.com/tidemark-sync/tidemark/upsert"
)

// grace is how long a run that was told to stop may take to commit what it has read.
const grace = 5 * time.Second

// A session holds a job's lease for one run, and is the one way in which that run commits.
type session struct {
	// next is what the next commit starts from: the last one's checkpoint, and whatever the run has decided since.
	// Outside a transaction, only the session's own methods change it.
	next checkpoint

	lease   *upsert.Lease
	secrets *secret.Set

	// log also fills warnings.
	log      *slog.Logger
	warnings *warningList

	// table is nil until the job has been opened.
	table *upsert.Table

	// writing is the context of all commits. It outlasts the run's own by the grace period.
	writing context.Context

	// hasOldSeenKeys says that earlier passes may have left seen keys, which the next commit drops.
	hasOldSeenKeys bool

	beforeCommit func() error

	// end frees the job.
	end func()
}

// A checkpoint is what a commit records beside its rows.
type checkpoint struct {
	state state
	run   upsert.Run

	// syncedAsOf, if set, marks the end of a run that left all of the table up to date as of that time.
	syncedAsOf time.Time

	// drift, if set, is how many rows are known to be wrong.
	drift *int64

	// progress is that of the run's read.
	progress upsert.Progress
}

// progressToNote spares a write for the many runs that end with their first page.
func (c *checkpoint) progressToNote() *upsert.Progress {
	isUnderWay := c.run.Status == upsert.Running && c.progress.Done > 0 && c.progress.Done != c.progress.Total
	if !isUnderWay {
		return nil
	}

	return &c.progress
}

// noteProgress follows the pass's count of records. A total of 0 is not known.
func (c *checkpoint) noteProgress(total int64) {
	c.progress.Done = c.state.Pass.Records
	c.progress.Total = total
}

// A transaction is a commit in the making.
type transaction struct {
	ctx context.Context
	db  *upsert.Tx

	// pending is a copy of the session's next checkpoint. It takes that one's place only if the transaction commits.
	pending *checkpoint
}

// succeed makes this the last transaction of a run that went well.
func (tx transaction) succeed() {
	tx.pending.state.Pass = pass{}
	tx.pending.run.Status = upsert.OK
}

// beginSession takes the job, and records the start of a run.
func (w *Worker) beginSession(ctx context.Context, job *config.Job, o order) (*session, error) {
	warnings := &warningList{file: w.config}
	log := slog.New(slog.NewMultiHandler(w.options.Log.Handler(), warningHandler{warnings})).With("job", job.Name)
	jobSlots := w.clients[job.SourceName].jobSlots

	lease, run, err := w.lock(ctx, jobSlots, o, log)
	if err != nil {
		return nil, err
	}

	writing, stopWriting := withGrace(ctx)

	s := &session{
		lease:        lease,
		secrets:      w.config.Secrets(),
		log:          log,
		warnings:     warnings,
		writing:      writing,
		beforeCommit: w.beforeCommit,
	}
	s.end = func() {
		stopWriting()
		lease.Release()
		jobSlots.Release()
	}

	s.next.run = run

	return s, nil
}

// lock takes one of the source's job slots and then the job, and starts the order's run.
func (w *Worker) lock(
	ctx context.Context, jobSlots *slots.Slots, o order, log *slog.Logger,
) (*upsert.Lease, upsert.Run, error) {
	run := upsert.Run{ID: o.queuedID, Job: o.request.Job, Kind: string(o.request.Kind), Origin: o.origin}
	run.Status = upsert.Running

	for try := 1; ; try++ {
		if err := jobSlots.Take(ctx); err != nil {
			return nil, run, err
		}

		// The config may have been replaced while the run waited for its slot.
		if o.queuedID != 0 && w.isRetired.Load() {
			jobSlots.Release()
			return nil, run, upsert.ErrBusy
		}

		lease, id, err := w.lockUnlessPaused(ctx, run)
		if err == nil {
			run.ID = id
			return lease, run, nil
		}

		jobSlots.Release()

		if !errors.Is(err, upsert.ErrBusy) || !o.waitsForLock() {
			return nil, run, err
		}

		if try == 1 {
			log.Info("waiting for the run that has the job")
		}
	}
}

// lockUnlessPaused looks for a pause as late as it can, since a run may have waited long for its slot.
func (w *Worker) lockUnlessPaused(ctx context.Context, run upsert.Run) (*upsert.Lease, int64, error) {
	if yieldsToPause(Kind(run.Kind), run.Origin) {
		isPaused, err := w.isPaused(ctx, run.Job)
		if err != nil {
			return nil, 0, err
		}

		if isPaused {
			return nil, 0, errPaused
		}
	}

	return w.store.LockAndStart(ctx, run)
}

// withGrace returns a context that ends a grace period after ctx does, or when stop is called.
func withGrace(ctx context.Context) (_ context.Context, stop func()) {
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stopWatching := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })

	return later, func() {
		stopWatching()
		cancel()
	}
}

// loadState reads the state that the job's last commit left.
func (s *session) loadState() (err error) {
	s.next.state, err = decodeState(s.lease.State, s.secrets)
	s.next.run.Watermark = s.next.state.Watermark

	return err
}

// adopt names the tables that the session's commits write to, and makes the state that of the job's definition.
func (s *session) adopt(job *openJob) {
	s.table = job.table
	s.next.state.adopt(define(job.config), job.table.Refill)
}

// runID returns the run's number.
func (s *session) runID() int64 { return s.next.run.ID }

// pass returns the pass as of the last commit.
func (s *session) pass() pass { return s.next.state.Pass }

// beginPass makes p the job's pass, from the next commit on.
func (s *session) beginPass(p pass) {
	s.next.state.Pass = p
	s.next.progress = upsert.Progress{Before: p.Records}
	s.hasOldSeenKeys = true
}

// dropPass keeps the pass from being resumed.
func (s *session) dropPass() { s.next.state.Pass = pass{} }

// forgetPosition keeps the pass, but lets no later run resume it.
func (s *session) forgetPosition() { s.next.state.Pass.Position = "" }

// trackSeenKeys has the pass note the keys that it meets from now on.
func (s *session) trackSeenKeys() { s.next.state.Pass.TracksSeenKeys = true }

// orderReload drops the pass, and makes runs full resyncs until one has finished.
func (s *session) orderReload(reason string) { s.next.state.orderReload(reason) }

// setWitness replaces the witness.
func (s *session) setWitness(w *witness) { s.next.state.Witness = w }

// noteFilterFailed remembers that the source's filter has lost the witness.
func (s *session) noteFilterFailed() { s.next.state.FilterFailed = true }

// noteKeysKept remembers whether the source gave a new record the key that was asked for.
func (s *session) noteKeysKept(areKept bool) { s.next.state.SourceKeepsKeys = areKept }

// clearSuspects forgets the keys that came twice.
func (s *session) clearSuspects() { s.next.state.Suspects = nil }

// becomeResync records the run as a resync, with its reason.
func (s *session) becomeResync(reason string) {
	s.next.run.Kind = string(Resync)
	s.next.run.Reason = new(s.secrets.Hide(reason))
}

// commit runs work in a transaction, and commits it together with the checkpoint that it leaves.
func (s *session) commit(work func(transaction) error) error {
	if err := s.migrateTable(); err != nil {
		return err
	}

	err := s.transact(func(tx transaction) error {
		if s.hasOldSeenKeys {
			if err := tx.db.ForgetSeen(tx.ctx, s.table, s.pass().ID); err != nil {
				return err
			}
		}

		return work(tx)
	})
	if err != nil {
		return err
	}

	s.hasOldSeenKeys = false

	return nil
}

// migrateTable runs the DDL that the tables need, if any. DDL commits by itself, so that
// its locks are short, but together with the state that says what must be filled.
func (s *session) migrateTable() error {
	if !s.table.Pending() {
		return nil
	}

	if err := s.transact(func(tx transaction) error { return tx.db.Migrate(tx.ctx, s.table) }); err != nil {
		return err
	}

	s.table.Migrated()

	return nil
}

// transact is one transaction, which stores the checkpoint as work leaves it.
func (s *session) transact(work func(transaction) error) error {
	pending := s.next

	err := s.lease.Commit(s.writing, func(db *upsert.Tx) (upsert.Checkpoint, error) {
		if err := work(transaction{ctx: s.writing, db: db, pending: &pending}); err != nil {
			return upsert.Checkpoint{}, err
		}

		pending.run.Watermark = pending.state.Watermark

		encoded, err := pending.state.encode(s.secrets)
		if err != nil {
			return upsert.Checkpoint{}, err
		}

		stored := upsert.Checkpoint{
			State:      encoded,
			Run:        pending.run,
			Synced:     !pending.syncedAsOf.IsZero(),
			SyncedAsOf: pending.syncedAsOf,
			Drift:      pending.drift,
			Progress:   pending.progressToNote(),
		}

		return stored, s.beforeCommit()
	})
	if err != nil {
		return err
	}

	s.next = pending

	return nil
}

// A failure is how a run ended that did not go well.
type failure struct {
	status, message string

	// degrades says that the job counts as degraded until it is next synced.
	degrades bool

	// dropsPass says that the next run must not resume this one.
	dropsPass bool

	// driftLeft is how many rows the run found wrong and left so.
	driftLeft int64
}

// recordFailure stores how a run failed. Unless the pass must be dropped, the stored
// state is left alone, since a commit that seemed to fail may have gone through.
func (s *session) recordFailure(f failure) {
	s.next.run.Status = f.status
	s.next.run.Error = &f.message

	stored := upsert.Checkpoint{Run: s.next.run, Degraded: f.degrades}
	if f.driftLeft > 0 {
		stored.Drift = &f.driftLeft
	}

	// The state describes tables that have been migrated, so it cannot be stored before that.
	canStoreState := s.table != nil && !s.table.Pending()

	err := s.lease.Commit(s.writing, func(*upsert.Tx) (_ upsert.Checkpoint, err error) {
		if f.dropsPass && canStoreState {
			s.dropPass()

			stored.State, err = s.next.state.encode(s.secrets)
			if err != nil {
				return stored, err
			}
		}

		return stored, s.beforeCommit()
	})
	if err != nil {
		s.log.Debug("the failure could not be recorded, so the run will show as interrupted", "cause", err)
	}
}
