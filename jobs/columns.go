package jobs

import (
	"context"
	"os"
	"slices"
	"strings"

	"github.com/tidemark-sync/tidemark/jobs/internal/config"
	"github.com/tidemark-sync/tidemark/jobs/internal/source"
	"github.com/tidemark-sync/tidemark/jobs/internal/source/entity"
)

// listTypes spells a job's types for its definition.
func listTypes(job *config.Job) string {
	var items []string
	for path, t := range job.Shaping().Types {
		items = append(items, path+":"+t.String())
	}

	return sortedList(items)
}

// checkPrivatePaths looks for mistakes in exclude and mask when they are new. Later,
// a property that the service no longer has is no reason to stop the job.
func checkPrivatePaths(ctx context.Context, job *config.Job, reader source.Reader, stored state) error {
	set, isEntitySet := reader.(*entity.Source)
	if !isEntitySet || !job.HasPrivateValues() {
		return nil
	}

	changed := define(job).changesSince(stored.Definition)
	areNew := stored.Definition == nil || slices.Contains(changed, "exclude") || slices.Contains(changed, "mask")

	if !areNew {
		return nil
	}

	return set.CheckPrivatePaths(ctx)
}

// reshapeTables renames, converts and scrubs what is stored before anything is read, so that a
// source which then fails does not leave private values in place. It warns once that has committed.
func (w *Worker) reshapeTables(s *session, job *openJob) error {
	reshaping := job.table.Reshaping
	if !reshaping.IsPending {
		return nil
	}

	if reshaping.Scrubs {
		job.log.Info("clearing and masking what is stored")
	}

	if err := s.migrateTable(); err != nil {
		return err
	}

	if len(reshaping.NewlyUnfilled) > 0 {
		job.log.Warn("the job no longer fills these columns or tables; drop them once nothing reads them",
			"names", strings.Join(reshaping.NewlyUnfilled, ", "))
	}

	if len(reshaping.SetAside) > 0 {
		job.log.Warn("the key has changed, so the history starts anew; the earlier versions are in these tables",
			"names", strings.Join(reshaping.SetAside, ", "))
	}

	if !reshaping.Scrubs {
		return nil
	}

	folder := w.config.ArchiveOf(job.config.Name)

	if archives, _ := os.ReadDir(folder); len(archives) > 0 || reshaping.LogWasCompacted {
		job.log.Warn("archives of the change log that are already written may hold values that are now "+
			"excluded or masked; delete or rewrite them", "folder", folder)
	}

	return nil
}
