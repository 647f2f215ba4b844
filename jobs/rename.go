package jobs

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"time"

	"github.com/tidemark-sync/tidemark/internal/nearest"
	"github.com/tidemark-sync/tidemark/jobs/internal/config"
	"github.com/tidemark-sync/tidemark/upsert"
)

// IsMisuse reports whether an error of a Worker, such as one of [Worker.Rename],
// is mended in the config or the arguments.
func IsMisuse(err error) bool {
	_, is := errors.AsType[usageError](err)
	return is
}

func misusef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// Rename gives a job's state, history and change log to the name that
// it now has in the config. It waits for a run that has either name.
func (w *Worker) Rename(ctx context.Context, from, to string) error {
	if w.config.Jobs[from] != nil {
		return misusef("the config still has the job %q; change its name there first, and keep its table", from)
	}

	job, err := w.config.Job(to)
	if err != nil {
		return usageError{err}
	}

	release, err := w.holdJobs(ctx, from, to)
	if err != nil {
		return err
	}
	defer release()

	stored, err := w.storedJob(ctx, from)
	if err != nil {
		return err
	}

	// The state's links stay sealed, so a rename needs none of the source's secrets.
	var sealed state
	if err := json.Unmarshal([]byte(cmp.Or(stored.State, "{}")), &sealed); err != nil {
		return fmt.Errorf("the job's state in tidemark_jobs cannot be read: %w", err)
	}

	if err := w.checkTablesSuitRename(ctx, from, job, sealed.Definition); err != nil {
		return err
	}

	if sealed.Definition != nil {
		sealed.FirstName = cmp.Or(sealed.FirstName, from)
	}

	encoded, err := json.Marshal(sealed)
	if err != nil {
		return err
	}

	_, err = moveArchive(w.config.ArchiveOf(from), w.config.ArchiveOf(to), func() error {
		return w.store.RenameJob(ctx, from, to, string(encoded))
	})

	return err
}

// checkTablesSuitRename refuses a rename after which the job would load another table.
func (w *Worker) checkTablesSuitRename(ctx context.Context, from string, job *config.Job, stored definition) error {
	tables, err := w.store.TablesOf(ctx, from)
	if err != nil {
		return err
	}

	if len(tables) > 0 && slices.Contains(define(job).changesSince(stored), "table") {
		// A job whose table was changed before has its earlier ones too.
		current := slices.IndexFunc(tables, func(name string) bool { return digestSetting(name) == stored["table"] })
		table := tables[max(current, 0)]

		return misusef("%q fills the table %q, but %q would load everything into %q; set `table: %q` on %q first",
			from, table, job.Name, job.Table, table, job.Name)
	}

	taken, err := w.store.TablesOf(ctx, job.Name)
	if err != nil {
		return err
	}

	if len(taken) > 0 {
		return misusef("%q has already made the table %q; "+
			"to give that up, run `tidemark forget %s --drop` first", job.Name, taken[0], job.Name)
	}

	return nil
}

// asFirstNamed returns a job under the name that it had before any rename.
// Some feeds have that name in the key of each row, so it must not change for them.
func (s *state) asFirstNamed(job *config.Job) *config.Job {
	if s.FirstName == "" {
		return job
	}

	first := *job
	first.Name = s.FirstName

	return &first
}

// Forgotten says what became of a forgotten job's data.
type Forgotten struct {
	Job string `json:"job"`

	// Tables were dropped if Dropped is set, and kept otherwise.
	Tables  []string `json:"tables"`
	Dropped bool     `json:"dropped"`

	// Archive is where the archive of its change log now is, if it had one that was kept.
	Archive *string `json:"archive"`
}

// Forget removes a job's state, history, rejects and change log. With drop, its tables
// and its archive go too. It waits for a run that has the job.
func (w *Worker) Forget(ctx context.Context, job string, drop bool) (Forgotten, error) {
	if w.config.Jobs[job] != nil && !drop {
		return Forgotten{}, misusef("the config still has the job %q; remove it there first, "+
			"or add --drop to have it start afresh", job)
	}

	release, err := w.holdJobs(ctx, job)
	if err != nil {
		return Forgotten{}, err
	}
	defer release()

	if _, err := w.storedJob(ctx, job); err != nil {
		return Forgotten{}, err
	}

	tables, err := w.store.TablesOf(ctx, job)
	if err != nil {
		return Forgotten{}, err
	}

	var toDrop []string
	if drop {
		toDrop = tables
	}

	// A later job of this name numbers its changes from 1 again, so it must not share the folder.
	// No job's folder has a dot in its name.
	archive := w.config.ArchiveOf(job)
	aside := archive + ".forgotten-" + time.Now().UTC().Format("20060102T150405Z")

	hadArchive, err := moveArchive(archive, aside, func() error { return w.store.ForgetJob(ctx, job, toDrop) })
	if err != nil {
		return Forgotten{}, err
	}

	forgotten := Forgotten{Job: job, Tables: tables, Dropped: drop}

	if hadArchive && drop {
		if err := os.RemoveAll(aside); err != nil {
			return forgotten, fmt.Errorf("the job is forgotten, but its archive is left: %w", err)
		}
	} else if hadArchive {
		forgotten.Archive = &aside
	}

	return forgotten, nil
}

// holdJobs waits until it has the locks of some jobs.
func (w *Worker) holdJobs(ctx context.Context, jobs ...string) (release func(), err error) {
	for try := 1; ctx.Err() == nil; try++ {
		release, err := w.store.HoldJobs(ctx, jobs...)
		if !errors.Is(err, upsert.ErrBusy) {
			return release, err
		}

		if try == 1 {
			w.options.Log.Info("waiting for the run that has the job")
		}
	}

	return nil, fmt.Errorf("stopped before anything was changed: %w", ctx.Err())
}

// storedJob finds a job in the database, whether or not the config has it.
func (w *Worker) storedJob(ctx context.Context, name string) (upsert.Job, error) {
	stored, err := w.store.Jobs(ctx)
	if err != nil {
		return upsert.Job{}, err
	}

	var names []string

	for _, job := range stored {
		if job.Name == name {
			return job, nil
		}

		names = append(names, job.Name)
	}

	slices.Sort(names)

	return upsert.Job{}, misusef("the database has no job %q%s", name, nearest.Hint(name, names))
}

// moveArchive moves a folder, if there is one, and then commits. If that fails, it moves the
// folder back. After a crash between the two, the same command finds no folder, and commits.
func moveArchive(from, to string, commit func() error) (moved bool, err error) {
	if _, err := os.Lstat(from); errors.Is(err, fs.ErrNotExist) {
		return false, commit()
	}

	if err := os.Rename(from, to); err != nil {
		return false, fmt.Errorf("the change log's archive cannot be moved, so nothing was changed: %w", err)
	}

	if err := commit(); err != nil {
		return false, errors.Join(err, os.Rename(to, from))
	}

	return true, nil
}
