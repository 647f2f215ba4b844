package main

import (
	"cmp"
	"fmt"
	"io"
	"log/slog"
	"os"
	"sync/atomic"

	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/terminal"
	"github.com/tidemark-sync/tidemark/jobs"
)

// An app is what the commands share. Most begin with openJobs or its like, which set config, log and worker.
type app struct {
	// configFlag and json are the flags that every command has.
	configFlag string
	json       bool

	config *jobs.Config
	log    *slog.Logger
	worker *jobs.Worker

	// predecessor, if set, is the worker of an earlier config, whose limits the app's own is to share.
	predecessor *jobs.Worker

	// commandLineAccepted says that cobra has checked the flags and arguments, so any error is the command's own.
	commandLineAccepted bool
	// serving says that the process has become a daemon.
	serving atomic.Bool
}

func (a *app) configPath() string {
	return cmp.Or(a.configFlag, os.Getenv("TIDEMARK_CONFIG"), "tidemark.yaml")
}

// loadConfig reads the config file, which must have a job.
func (a *app) loadConfig() (*jobs.Config, error) {
	return a.loadConfigWith(jobs.Load)
}

func (a *app) loadConfigWith(load func(path string) (*jobs.Config, error)) (*jobs.Config, error) {
	path := a.configPath()

	config, err := load(path)
	if err != nil {
		return nil, usageError(err)
	}

	if len(config.Jobs()) == 0 {
		return nil, usageError(fmt.Errorf("%s has no jobs; add one under jobs, or with `tidemark add SET`", path))
	}

	return config, nil
}

// open loads the config file, and starts a worker for it.
func (a *app) open() error {
	config, err := a.loadConfig()
	if err != nil {
		return err
	}

	return a.startWorker(config)
}

// openOffline is open for a command that reaches no source, and so needs none of the sources' secrets.
func (a *app) openOffline() error {
	config, err := a.loadConfigWith(jobs.LoadOffline)
	if err != nil {
		return err
	}

	return a.startWorker(config)
}

// openJobs opens the app, and returns the jobs that some patterns stand for, as matchJobs does.
func (a *app) openJobs(patterns []string) ([]string, error) {
	if err := a.open(); err != nil {
		return nil, err
	}

	return a.matchJobs(patterns)
}

// startWorker starts a worker whose runs draw progress bars.
func (a *app) startWorker(config *jobs.Config) error {
	progress := terminal.NewProgress()
	options := jobs.Options{
		OnProgress: progress.Update,
		OnResult: func(result jobs.Result) {
			progress.End(result.Job)
		},
	}

	return a.startWorkerWith(config, options, progress)
}

// startWorkerWith starts a worker with the caller's own hooks. It fills in the options' Log and UserAgent.
func (a *app) startWorkerWith(config *jobs.Config, options jobs.Options, logTo io.Writer) error {
	tuneMemoryForJobs(len(config.Jobs()))

	options.Log = config.Logger(logTo)
	options.UserAgent = "tidemark/" + version()

	newWorker := jobs.New
	if a.predecessor != nil {
		newWorker = a.predecessor.Successor
	}

	worker, err := newWorker(config, options)
	if err != nil {
		return usageError(err)
	}

	a.config = config
	a.log = options.Log
	a.worker = worker
	a.predecessor = nil

	return nil
}

func (a *app) close() {
	if a.worker != nil {
		_ = a.worker.Close() // everything has been committed, or has failed and said so
	}
}
