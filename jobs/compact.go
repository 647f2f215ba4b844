package jobs

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/tidemark-sync/tidemark/upsert"
)

// ChangesKept is how long an entry stays in a change log, at least, under [Worker.Serve].
const ChangesKept = 7 * 24 * time.Hour

// Compact moves to the archive the entries of a job's change log that are older
// than keep, and that every named reader has passed. It returns how many it moved.
func (w *Worker) Compact(ctx context.Context, job string, keep time.Duration) (int64, error) {
	if _, err := w.Job(job); err != nil {
		return 0, err
	}
	return w.store.Compact(ctx, job, time.Now().Add(-keep), func(entries []upsert.Change) error {
		if err := archive(w.config.archiveDir(job), entries); err != nil {
			return fmt.Errorf("the archive cannot be written, so the entries stay: %w; check archive_dir", err)
		}
		return nil
	})
}

func (w *Worker) compactDaily(ctx context.Context) {
	for {
		wait := 24 * time.Hour
		for _, name := range w.config.Jobs() {
			if !w.config.file.Jobs[name].Changes {
				continue
			}
			if moved, err := w.Compact(ctx, name, ChangesKept); err != nil && ctx.Err() == nil && !errors.Is(err, upsert.ErrBusy) {
				w.options.Log.Error("the change log was not compacted", "job", name, "cause", err)
				wait = time.Hour
			} else if moved > 0 {
				w.options.Log.Info("compacted the change log", "job", name, "archived", moved)
			}
		}
		select {
		case <-time.After(wait):
		case <-ctx.Done():
			return
		}
	}
}

// archive writes a file of JSON Lines that survives a power cut. It is named for its first entry,
// so a second try after a crash replaces it, and that entry's time keeps the logs of two databases apart.
func archive(folder string, entries []upsert.Change) error {
	if err := os.MkdirAll(folder, 0o750); err != nil {
		return err
	}
	file, err := os.CreateTemp(folder, ".partial-*")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	defer file.Close()
	out := bufio.NewWriter(file)
	lines := json.NewEncoder(out)
	for _, entry := range entries {
		if err := lines.Encode(entry); err != nil {
			return err
		}
	}
	if err := errors.Join(out.Flush(), file.Chmod(0o640), file.Sync()); err != nil {
		return err
	}
	name := fmt.Sprintf("%012d-%s.jsonl", entries[0].Sequence, entries[0].CreatedAt.UTC().Format("20060102T150405Z"))
	if err := os.Rename(file.Name(), filepath.Join(folder, name)); err != nil {
		return err
	}
	return errors.Join(syncFolder(folder), syncFolder(filepath.Dir(folder)), syncFolder(filepath.Dir(filepath.Dir(folder))))
}

func syncFolder(path string) error {
	folder, err := os.Open(path)
	if err != nil {
		return err
	}
	defer folder.Close()
	return folder.Sync()
}
