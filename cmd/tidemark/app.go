package main

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"slices"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/tidemark-sync/tidemark/jobs"
)

// An app is what the commands share.
type app struct {
	configPath string
	json       bool
	// started says that the command line was accepted.
	started bool
	serving atomic.Bool

	config   *jobs.Config
	log      *slog.Logger
	worker   *jobs.Worker
	progress *progress
}

func (a *app) path() string {
	return cmp.Or(a.configPath, os.Getenv("TIDEMARK_CONFIG"), "tidemark.yaml")
}

func (a *app) load() (err error) {
	if a.config, err = jobs.Load(a.path()); err != nil {
		return usage(err)
	}
	if len(a.config.Jobs()) == 0 {
		return usage(fmt.Errorf("%s has no jobs; add one under jobs, with a source and an entity", a.path()))
	}
	return nil
}

// start makes the worker for the config that has been loaded.
func (a *app) start(options jobs.Options) (err error) {
	a.progress = newProgress()
	a.log = a.config.Logger(a.progress)
	options.Log, options.UserAgent = a.log, "tidemark/"+version()
	if options.OnResult == nil {
		options.OnProgress, options.OnResult = a.progress.update, func(r jobs.Result) { a.progress.end(r.Job) }
	}
	if a.worker, err = jobs.New(a.config, options); err != nil {
		return usage(err)
	}
	return nil
}

// open makes the worker, and returns the named jobs, or all of them if none is named.
func (a *app) open(names ...string) ([]string, error) {
	if err := a.load(); err != nil {
		return nil, err
	}
	if err := a.start(jobs.Options{}); err != nil {
		return nil, err
	}
	var chosen []string
	for _, name := range names {
		if _, err := a.worker.Job(name); err != nil {
			return nil, usage(err)
		}
		if !slices.Contains(chosen, name) {
			chosen = append(chosen, name)
		}
	}
	if chosen == nil {
		return a.config.Jobs(), nil
	}
	return chosen, nil
}

func (a *app) close() {
	if a.worker != nil {
		_ = a.worker.Close() // everything has been committed, or has failed and said so
	}
}

func oneJob(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		return errors.New("name one job")
	}
	return nil
}
