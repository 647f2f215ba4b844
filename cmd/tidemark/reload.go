package main

import (
	"context"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/api"
	"github.com/tidemark-sync/tidemark/jobs"
)

// A generation is the worker of one reading of the config.
type generation struct {
	app *app

	// ended is closed when its last run has ended.
	ended chan struct{}
}

// runSchedules serves the jobs until ctx ends, and reads the config again at each hangup. A run that
// is under way ends under the config that it began with, and its lock holds back the job's next one.
func (c *serveCommand) runSchedules(ctx context.Context, server *api.Server, hangups <-chan os.Signal) {
	var retiring sync.WaitGroup
	defer retiring.Wait()

	current := startGeneration(ctx, &app{config: c.app.config, log: c.app.log, worker: c.app.worker})

	for {
		select {
		case <-current.ended:
			return
		case <-hangups:
		}

		next, waitForRequests, err := c.reload(current.app, server)
		if err != nil {
			current.app.log.Error("the config was not reloaded, so the old one stays in use", "cause", err)
			continue
		}

		old := current
		old.app.worker.Retire()
		retiring.Go(func() {
			<-old.ended
			waitForRequests()
			old.app.close()
		})

		// The process closes the newest worker as it ends, after the API has stopped.
		c.app.worker = next.worker
		current = startGeneration(ctx, next)
	}
}

func startGeneration(ctx context.Context, opened *app) generation {
	isScheduled := func(job jobs.JobOutline) bool { return job.IsScheduled }
	if !slices.ContainsFunc(opened.config.Outline().Jobs, isScheduled) {
		opened.log.Warn("no job is scheduled, so one syncs only when the API, a webhook or its outbox asks; " +
			"set schedule on a job or in defaults")
	}

	g := generation{app: opened, ended: make(chan struct{})}

	go func() {
		defer close(g.ended)
		opened.worker.Serve(ctx)
	}()

	return g
}

// reload opens the config as it is now, and hands the API over to it. With an error, nothing has changed.
// waitForRequests returns once the API no longer uses the worker that was running.
func (c *serveCommand) reload(running *app, server *api.Server) (next *app, waitForRequests func(), err error) {
	config, err := c.app.loadConfig()
	if err != nil {
		return nil, nil, err
	}

	kept, err := config.TakeOverFrom(running.config)
	if err != nil {
		return nil, nil, err
	}

	if err := api.CheckAddress(config.Listen, config.APIToken); err != nil {
		return nil, nil, err
	}

	next = &app{predecessor: running.worker}
	if err := c.startWorker(next, config); err != nil {
		return nil, nil, err
	}

	waitForRequests = server.HandOver(api.New(next.worker, c.metrics, config.APIToken, next.log))
	c.metrics.Follow(config)

	if len(kept) > 0 {
		next.log.Warn("some settings keep their old values until a restart", "settings", strings.Join(kept, ", "))
	}

	next.log.Info("reloaded the config", "jobs", len(config.Jobs()))

	return next, waitForRequests, nil
}
