package jobs

import (
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/tidemark-sync/tidemark/internal/isotime"
	"github.com/tidemark-sync/tidemark/upsert"
	"github.com/tidemark-sync/tidemark/watermark"
)

// A Kind is what a run does.
type Kind string

// The kinds of run.
const (
	// Sync pulls what has changed.
	Sync Kind = "run"
	// Resync reads again and overwrites, whatever the stored stamps say.
	Resync Kind = "resync"
	// Verify compares the table with the source, and Repair also mends what differs.
	Verify Kind = "verify"
	Repair Kind = "repair"
)

// A Request asks for one run of a job. Unless it is a Sync, it waits for a job that is busy.
type Request struct {
	Job string `json:"-"`
	// Kind is Sync if it is empty.
	Kind Kind `json:"-"`
	// Since narrows a Resync to the stamps from a time with a zone, or a number. IDs narrows it to some keys.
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
	case r.Kind != "" && r.Kind != Sync && r.Kind != Resync && r.Kind != Verify && r.Kind != Repair:
		return fmt.Errorf("%q is no kind of run", r.Kind)
	case r.Kind != Resync && (r.Since != "" || r.IDs != nil):
		return errors.New("only a resync takes since or ids")
	case r.Since != "" && r.IDs != nil:
		return errors.New("a resync takes either since or ids, not both")
	case r.IDs != nil && len(r.IDs) == 0:
		return errors.New("the list of ids is empty")
	}
	_, _, err := r.since()
	return err
}

func (r Request) since() (stamp watermark.Stamp, isNumber bool, err error) {
	if r.Since == "" {
		return stamp, false, nil
	}
	if n, err := strconv.ParseInt(r.Since, 10, 64); err == nil {
		return watermark.Number(n), true, nil
	}
	t, err := isotime.ParseZoned(r.Since)
	return watermark.At(t), false, err
}

// A misuse is a fault of the Request, which only the source could show.
type misuse struct{ error }

// whole reports whether a run leaves the whole table up to date, and so may move the watermark.
func (r Request) whole() bool {
	return r.Kind == Sync || r.Kind == Resync && r.Since == "" && r.IDs == nil
}

// A Result is how a run ended.
type Result struct {
	Job string `json:"job"`
	// Status is ok, failed, interrupted or busy.
	Status string `json:"status"`
	upsert.Counts
	Watermark *string `json:"watermark"`
	Error     *string `json:"error"`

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

// Drift is how a table differs from its source.
type Drift struct {
	// Missing keys have no live row, Stale ones have a row that differs, and Extra ones
	// are gone from the source. Pending ones differ, but the next run will fetch them.
	Missing, Stale, Extra, Pending Finding
	// Left is how many of the first three are still wrong.
	Left int64
}

// A Finding counts keys, and names the first few.
type Finding struct {
	Count   int64
	Samples []string
}

func (f *Finding) add(key fmt.Stringer) {
	if f.Count++; len(f.Samples) < 5 {
		f.Samples = append(f.Samples, key.String())
	}
}
