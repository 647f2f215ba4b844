package jobs

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/jobs/internal/source"
	"github.com/tidemark-sync/tidemark/jobs/internal/transport"
)

// A Preview is what a job's next run would do.
type Preview struct {
	Job string `json:"job"`
	// Request is the first that the run would send, and DDL what it would do to the tables.
	Request string   `json:"request"`
	DDL     []string `json:"ddl"`
	// Unfilled names the columns and child tables that the job once filled, and no longer does.
	Unfilled []string `json:"unfilled,omitempty"`
	// Reason says why the run would be a full resync.
	Reason *string `json:"reason"`
	// Advice says how tables that work as they are could be improved.
	Advice []string `json:"advice"`
	Error  *string  `json:"error"`
}

// Check reaches the database and each job's source, and changes nothing but stored tokens.
func (w *Worker) Check(ctx context.Context, jobs ...string) ([]Preview, error) {
	if err := w.store.Check(ctx); err != nil {
		return nil, err
	}

	previews := make([]Preview, len(jobs))
	askedAt := time.Now()

	for i, name := range jobs {
		preview, err := w.preview(transport.Briefly(ctx), name, askedAt)
		if err != nil {
			preview.Error = new(w.config.Secrets().Hide(fmt.Sprintf("%s: %v", name, w.config.Jobs[name].HideValues(err))))
		}

		previews[i] = preview
	}

	return previews, nil
}

// preview plans a job's next run, and probes its source. With an error, it returns as much as it had found out.
func (w *Worker) preview(ctx context.Context, name string, askedAt time.Time) (Preview, error) {
	preview := Preview{Job: name, DDL: []string{}, Advice: []string{}}

	job, err := w.config.JobToRun(name)
	if err != nil {
		return preview, err
	}

	state, err := w.peekState(ctx, name)
	if err != nil {
		return preview, err
	}

	opened, err := w.open(ctx, job, state, askedAt, w.options.Log.With("job", name))
	if err != nil {
		return preview, err
	}

	warnOfMissedExpansions(opened)

	state.adopt(define(job), opened.table.Refill)
	state.Pass = pass{} // a preview shows a run from its start

	p, err := makePlan(planInputsOf(opened, Request{Kind: Sync}, checkpoint{state: state}))
	if err != nil {
		return preview, err
	}

	preview.Request = w.config.Secrets().Hide(opened.reader.Describe(p.read))
	preview.DDL = append(preview.DDL, opened.table.DDL...)
	preview.Advice = append(preview.Advice, opened.table.Advice...)
	preview.Unfilled = opened.table.Reshaping.Unfilled
	preview.Reason = orNil(p.reloadReason)

	if err := w.store.Rehearse(ctx, opened.table, job.HardDeletes()); err != nil {
		return preview, err
	}

	if err := opened.reader.Probe(ctx, source.Probing{Rule: opened.rule, Cursor: p.read.Cursor}); err != nil {
		return preview, err
	}

	return preview, w.probeIndex(ctx, opened, state.Witness, askedAt)
}

// warnOfMissedExpansions names what a job expands, and no run will keep up to date.
func warnOfMissedExpansions(job *openJob) {
	if missed := job.can.MissedExpansions; len(missed) > 0 {
		job.log.Warn("a change to these expansions does not move the stamp, so runs miss it; "+
			"give each a job of its own and join the tables, or schedule `tidemark verify --deep --repair`",
			"expand", strings.Join(missed, ", "))
	}
}
