package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/pattern"
	"github.com/tidemark-sync/tidemark/jobs"
)

// matchJobs returns the names of the config's jobs that some patterns stand for, each once, or all if there are
// no patterns. Each pattern must match a job. The app must be open.
func (a *app) matchJobs(patterns []string) ([]string, error) {
	all := a.config.Jobs()
	if len(patterns) == 0 {
		return all, nil
	}

	var chosen []string

	for _, typed := range patterns {
		matches, err := pattern.Match(typed, all)
		if err != nil {
			return nil, usageError(err)
		}

		if len(matches) == 0 {
			return nil, usageError(a.noSuchJob(typed))
		}

		for _, name := range matches {
			if !slices.Contains(chosen, name) {
				chosen = append(chosen, name)
			}
		}
	}

	return chosen, nil
}

func (a *app) noSuchJob(typed string) error {
	if pattern.IsGlob(typed) {
		return fmt.Errorf("no job matches %q; `tidemark status` lists the jobs", typed)
	}

	_, err := a.worker.Job(typed)

	return err
}

// matchOneJob is matchJobs for a command that works on a single job.
func (a *app) matchOneJob(typed string) (string, error) {
	names, err := a.matchJobs([]string{typed})
	if err != nil {
		return "", err
	}

	if len(names) > 1 {
		return "", usageError(fmt.Errorf("%q matches %d jobs; name one of %s", typed, len(names), shortList(names)))
	}

	return names[0], nil
}

// shortList joins the first few names.
func shortList(names []string) string {
	const mostShown = 8

	if len(names) <= mostShown {
		return strings.Join(names, ", ")
	}

	return fmt.Sprintf("%s and %d more", strings.Join(names[:mostShown], ", "), len(names)-mostShown)
}

// openEnabledJobs is openJobs without the disabled jobs. It says so of one that was asked for by its name.
func (a *app) openEnabledJobs(patterns []string) ([]string, error) {
	names, err := a.openJobs(patterns)
	if err != nil {
		return nil, err
	}

	var enabled []string

	for _, name := range names {
		job, err := a.worker.Job(name)
		if err != nil {
			return nil, err
		}

		if !job.Disabled {
			enabled = append(enabled, name)
		} else if len(patterns) > 0 && (len(names) == 1 || slices.Contains(patterns, name)) {
			a.log.Warn("left out, since it has enabled: false", "job", name)
		}
	}

	return enabled, nil
}

// errAllDisabled is for a command whose success would claim something of a table.
var errAllDisabled = usageError(errors.New("each job that was chosen has enabled: false; remove that to use it"))

// openJobsOffline is openJobs for a command that reaches no source, and so needs none of the sources' secrets.
func (a *app) openJobsOffline(patterns []string) ([]string, error) {
	if err := a.openOffline(); err != nil {
		return nil, err
	}

	return a.matchJobs(patterns)
}

// openOneJobOffline is openJobsOffline for a command that works on a single job.
func (a *app) openOneJobOffline(typed string) (name string, job jobs.Job, err error) {
	if err := a.openOffline(); err != nil {
		return "", job, err
	}

	name, err = a.matchOneJob(typed)
	if err != nil {
		return "", job, err
	}

	job, err = a.worker.Job(name)

	return name, job, err
}

// forEachJob returns a copy of a request for each job.
func forEachJob(request jobs.Request, names []string) []jobs.Request {
	requests := make([]jobs.Request, len(names))
	for i, name := range names {
		requests[i] = request
		requests[i].Job = name
	}

	return requests
}
