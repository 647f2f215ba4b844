package jobs

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/internal/isotime"
	"github.com/tidemark-sync/tidemark/upsert"
	"github.com/tidemark-sync/tidemark/watermark"
)

// A Kind is what a run does.
type Kind string

// The kinds of run.
const (
	// Sync sends the outbox, if the job has push: true, and then pulls what has changed.
	Sync Kind = "run"
	// Resync reads again and overwrites, whatever the stored stamps say.
	Resync Kind = "resync"
	// Verify compares the table with the source, and Repair also mends what differs.
	Verify Kind = "verify"
	Repair Kind = "repair"
	// Push sends the outbox, and pulls nothing.
	Push Kind = "push"
)

// A Request asks for one run of a job. Unless it is a Sync, it waits for a job that is busy.
type Request struct {
	Job string `json:"-"`

	// Kind is Sync if it is empty.
	Kind Kind `json:"-"`

	// Since narrows a Resync to the stamps from a time with a zone, a date in UTC, a length
	// of time ago such as 7d, or a number. IDs narrows it to some keys.
	Since string   `json:"since,omitempty"`
	IDs   []string `json:"ids,omitempty"`

	// Deep makes a Verify or Repair compare values, and not only keys and stamps.
	Deep bool `json:"deep,omitempty"`

	// AllowDeletes lifts the limit of max_deletes.
	AllowDeletes bool `json:"allow_deletes,omitempty"`
}

// Validate checks what can be checked without the source.
func (r Request) Validate() error {
	switch {
	case !slices.Contains([]Kind{"", Sync, Resync, Verify, Repair, Push}, r.Kind):
		return fmt.Errorf("%q is no kind of run", r.Kind)
	case r.Kind != Resync && r.isNarrow():
		return errors.New("only a resync takes since or ids")
	case r.Since != "" && r.IDs != nil:
		return errors.New("a resync takes either since or ids, not both")
	case r.IDs != nil && len(r.IDs) == 0:
		return errors.New("the list of ids is empty")
	case r.Since != "":
		_, _, err := parseSince(r.Since)
		return err
	default:
		return nil
	}
}

// parseSince reads a Request's Since, which is a number or a time.
func parseSince(text string) (since watermark.Stamp, isNumber bool, err error) {
	if number, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64); err == nil {
		return watermark.Number(number), true, nil
	}

	moment, err := isotime.ParseMoment(text, time.Now())
	if err != nil {
		return since, false, err
	}

	return watermark.At(moment), false, nil
}

// fixedAt returns the request with a Since such as 7d counted back from now, so that a wait does not move it.
func (r Request) fixedAt(now time.Time) Request {
	r.Since = isotime.FixSince(r.Since, now)
	return r
}

// isNarrow reports whether the request is for only some of the records.
func (r Request) isNarrow() bool { return r.Since != "" || r.IDs != nil }

// movesWatermark reports whether the run leaves all of the table up to date.
func (r Request) movesWatermark() bool {
	return r.Kind == Sync || (r.Kind == Resync && !r.isNarrow())
}

// failureDegrades reports whether the job is degraded when the run fails.
// A verify only looks, and a narrow resync says little about the job.
func (r Request) failureDegrades() bool {
	return r.movesWatermark() || r.Kind == Repair
}

// A Result is how a run ended.
type Result struct {
	Job string `json:"job"`

	// Status is ok, failed, interrupted, busy or paused.
	Status string `json:"status"`
	upsert.Counts
	Watermark *string `json:"watermark"`
	Error     *string `json:"error"`

	// Pushed is set if the run has sent the outbox.
	Pushed *Pushed `json:"pushed,omitempty"`

	Kind Kind `json:"-"`

	// Reason says why a Sync became a Resync.
	Reason string `json:"-"`

	// Since is where the window began, or empty if everything was read.
	Since string `json:"-"`

	// Resumed says that the run finished an earlier one, and so may have missed what changed meanwhile.
	Resumed bool          `json:"-"`
	Took    time.Duration `json:"-"`

	// Misused says that the Request does not suit the job.
	Misused bool `json:"-"`

	// Drift is what a Verify or Repair found.
	Drift Drift `json:"-"`
}
