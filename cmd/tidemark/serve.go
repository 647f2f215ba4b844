package main

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/api"
	"github.com/tidemark-sync/tidemark/jobs"
	"github.com/tidemark-sync/tidemark/upsert"
)

type serveCommand struct {
	app     *app
	metrics *api.Metrics
}

func newServeCommand(app *app) *cobra.Command {
	c := &serveCommand{app: app}

	return &cobra.Command{
		Use:     "serve",
		Short:   "Run the jobs' schedules, the console and the API, until stopped; SIGHUP reloads the config",
		Example: "  tidemark serve --config /etc/tidemark/tidemark.yaml",
		Args:    cobra.NoArgs,
		RunE:    c.run,
	}
}

func (c *serveCommand) run(command *cobra.Command, _ []string) error {
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)

	config, err := c.app.loadConfig()
	if err != nil {
		return err
	}

	c.metrics = api.NewMetrics(config)

	server, listener, err := c.listen(command.Context(), config)
	if err != nil {
		return err
	}

	return c.serve(command.Context(), server, listener, hangups)
}

// listen starts the app's worker, and opens the port of its API.
func (c *serveCommand) listen(ctx context.Context, config *jobs.Config) (*api.Server, net.Listener, error) {
	if err := c.startWorker(c.app, config); err != nil {
		return nil, nil, err
	}

	server := api.New(c.app.worker, c.metrics, config.APIToken, c.app.log)

	listener, err := server.Listen(ctx, config.Listen)
	if errors.Is(err, api.ErrExposed) {
		return nil, nil, usageError(err)
	}
	if err != nil {
		return nil, nil, err
	}

	c.app.serving.Store(true)
	url := "http://" + listener.Addr().String()
	c.app.log.Info("serving", "url", url, "jobs", len(config.Jobs()), "version", version())

	return server, listener, nil
}

// startWorker gives an app a worker that counts and logs its runs, and draws no progress bars.
func (c *serveCommand) startWorker(into *app, config *jobs.Config) error {
	options := jobs.Options{
		OnRetry: c.metrics.OnRetry,
		OnResult: func(result jobs.Result) {
			c.metrics.OnResult(result)
			logResult(into.log, result)
		},
	}

	return into.startWorkerWith(config, options, os.Stderr)
}

// serve runs the API and the schedules side by side, until ctx ends or the API fails.
func (c *serveCommand) serve(
	ctx context.Context, server *api.Server, listener net.Listener, hangups <-chan os.Signal,
) error {
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error {
		return server.Serve(ctx, listener)
	})

	c.runSchedules(ctx, server, hangups)

	return group.Wait()
}

func logResult(log *slog.Logger, result jobs.Result) {
	log = log.With(
		"job", result.Job,
		"kind", result.Kind,
		"status", result.Status,
		"took", result.Took.Round(time.Millisecond),
		"read", result.Read,
		"inserted", result.Inserted,
		"updated", result.Updated,
		"deleted", result.Deleted,
		"rejected", result.Rejected,
	)

	switch result.Status {
	case upsert.Failed:
		log.Error("run ended", "cause", *result.Error)
	case upsert.Busy, upsert.Paused:
		log.Debug("run waits")
	default:
		log.Info("run ended")
	}
}
