package jobs

import (
	"context"
	"maps"
	"sync"
	"time"

	"github.com/tidemark-sync/tidemark/jobs/internal/config"
	"github.com/tidemark-sync/tidemark/jobs/internal/transport"
)

// Serve keeps a source's metadata between runs, until it is old or a run meets a sign that it has changed.
// That run loses nothing: what it cannot place goes to _extra or to the rejects, and the next run, which
// reads the metadata again, fills the new or wider column from a full read.

const (
	metadataKeptFor = 15 * time.Minute

	// A sign that stays counts the 1st, the 8th and the 64th time that it is met, and so on.
	signBackoff = 8

	// mostSigns bounds what is remembered of a job whose records each have properties of their own.
	mostSigns = 1000
)

// A sign is a reason to think that the metadata has changed.
type sign struct {
	kind signKind
	// property is the path of an undeclared one.
	property string
}

type signKind int

const (
	signUndeclared signKind = iota
	signReject
	signRefusal
	signFailure
	// signMisfit is metadata that suits the job's config or its tables no longer.
	signMisfit
)

// runSigns gathers the signs that one run meets.
type runSigns struct {
	mu  sync.Mutex
	met map[sign]bool
}

type runSignsKey struct{}

// watchForSigns returns the context for a run, through which its signs are gathered.
func watchForSigns(ctx context.Context) context.Context {
	ctx = context.WithValue(ctx, runSignsKey{}, &runSigns{met: map[sign]bool{}})

	return transport.OnRefusal(ctx, func() { noteSign(ctx, sign{kind: signRefusal}) })
}

// noteSign does nothing outside a run.
func noteSign(ctx context.Context, s sign) {
	signs, isRun := ctx.Value(runSignsKey{}).(*runSigns)
	if !isRun {
		return
	}

	signs.mu.Lock()
	defer signs.mu.Unlock()

	if s.kind != signUndeclared || len(signs.met) < mostSigns {
		signs.met[s] = true
	}
}

func signsOf(ctx context.Context) map[sign]bool {
	signs := ctx.Value(runSignsKey{}).(*runSigns)

	signs.mu.Lock()
	defer signs.mu.Unlock()

	return maps.Clone(signs.met)
}

// A metadataAge decides whether the metadata that a source last sent is still good.
type metadataAge struct {
	mu sync.Mutex

	// askedAt is when the last read began. It is zero if that failed.
	askedAt time.Time
	// doubtedAt is when a sign last counted.
	doubtedAt time.Time

	// timesMet counts the runs that have met each sign, by the job's name.
	timesMet map[string]map[sign]int
}

func (a *metadataAge) noteRead(askedAt time.Time, err error) {
	a.mu.Lock()
	defer a.mu.Unlock()

	a.askedAt = askedAt
	if err != nil {
		a.askedAt = time.Time{}
	}
}

// isGoodFor reports whether a run can do with metadata that was read before it was asked for.
func (a *metadataAge) isGoodFor(o order) bool {
	a.mu.Lock()
	defer a.mu.Unlock()

	isRoutine := o.queuedID != 0 && (o.request.Kind == Sync || o.origin == originSchedule)
	isOlderThanRun := a.askedAt.Before(o.askedAt)

	return isRoutine && isOlderThanRun && a.askedAt.After(a.doubtedAt) && time.Since(a.askedAt) < metadataKeptFor
}

// meet notes that a run of a job has met a sign, and reports whether it counts this time.
func (a *metadataAge) meet(job string, s sign) bool {
	a.mu.Lock()
	defer a.mu.Unlock()

	if a.timesMet == nil {
		a.timesMet = map[string]map[sign]int{}
	}

	if a.timesMet[job] == nil {
		a.timesMet[job] = map[sign]int{}
	}

	times := a.timesMet[job]
	if s.kind == signUndeclared && len(times) >= mostSigns {
		return false
	}

	times[s]++
	if !isPowerOf(signBackoff, times[s]) {
		return false
	}

	a.doubtedAt = time.Now()

	return true
}

// forgetAllBut makes the signs that have gone count at once if they come back.
// An undeclared property has not gone just because no record of one run had it.
func (a *metadataAge) forgetAllBut(job string, met map[sign]bool) {
	a.mu.Lock()
	defer a.mu.Unlock()

	maps.DeleteFunc(a.timesMet[job], func(s sign, _ int) bool { return s.kind != signUndeclared && !met[s] })
}

func isPowerOf(base, n int) bool {
	for n%base == 0 {
		n /= base
	}

	return n == 1
}

// openForRun opens a job with the kept metadata, if that is good, and otherwise with metadata that is read for it.
func (w *Worker) openForRun(ctx context.Context, job *config.Job, s *session, o order) (*openJob, error) {
	age := &w.clients[job.SourceName].metadataAge

	if age.isGoodFor(o) {
		opened, err := w.open(ctx, job, s.next.state, time.Time{}, s.log)

		// Another process may have changed the tables by newer metadata, which this one must not undo.
		if err == nil && !opened.table.ChangesColumns {
			return opened, nil
		}

		misfit := sign{kind: signMisfit}
		noteSign(ctx, misfit)

		if counts := age.meet(job.Name, misfit); !counts {
			return opened, err
		}
	}

	opened, err := w.open(ctx, job, s.next.state, o.askedAt, s.log)
	if err != nil {
		noteSign(ctx, sign{kind: signMisfit})
	}

	return opened, err
}

// weighSigns decides, at the end of a run, whether the next one reads the metadata again.
func (w *Worker) weighSigns(ctx context.Context, job *config.Job, rejected int64, runErr error) {
	age := &w.clients[job.SourceName].metadataAge
	met := signsOf(ctx)

	if rejected > 0 {
		met[sign{kind: signReject}] = true
	}

	isOutage := transport.GaveUp(runErr) || transport.LacksToken(runErr) || ctx.Err() != nil
	if runErr != nil && !isOutage && !met[sign{kind: signMisfit}] {
		met[sign{kind: signFailure}] = true
	}

	age.forgetAllBut(job.Name, met)

	for s := range met {
		// A misfit has been weighed already, when the job was opened.
		if s.kind != signMisfit {
			age.meet(job.Name, s)
		}
	}
}
