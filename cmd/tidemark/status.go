package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/show"
	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/terminal"
	"github.com/tidemark-sync/tidemark/jobs"
)

type statusCommand struct {
	app   *app
	check bool
}

func newStatusCommand(app *app) *cobra.Command {
	c := &statusCommand{app: app}
	command := &cobra.Command{
		Use:     "status [JOB...]",
		Short:   "Show each job's health, freshness and watermark",
		Example: "  tidemark status\n  tidemark status --check --json",
		RunE:    c.run,
	}

	command.Flags().BoolVar(&c.check, "check", false, "exit with 3 if a job is degraded")

	return command
}

func (c *statusCommand) run(command *cobra.Command, args []string) error {
	names, err := c.app.openJobsOffline(args)
	if err != nil {
		return err
	}

	status, err := c.app.worker.Status(command.Context())
	if err != nil {
		return err
	}

	status.Jobs = slices.DeleteFunc(status.Jobs, func(job jobs.JobStatus) bool { return !slices.Contains(names, job.Job) })
	status.Degraded = slices.ContainsFunc(status.Jobs, func(job jobs.JobStatus) bool { return job.Degraded })

	if err := c.print(status); err != nil {
		return err
	}

	if c.check && status.Degraded {
		return silentExit(exitDegraded)
	}

	return nil
}

func (c *statusCommand) print(status jobs.Status) error {
	if c.app.json {
		return terminal.PrintJSON(status)
	}

	table := terminal.NewTable("JOB", "HEALTH", "LAST SUCCESS", "WATERMARK", "REJECTS")
	table.MayOmit("REJECTS", "WATERMARK")
	for _, job := range status.Jobs {
		table.AddRow(job.Job, job.Health(), show.Ago(job.LastSuccessAt), show.Optional(job.Watermark), job.Rejects)
	}

	if err := table.Print(); err != nil {
		return err
	}

	for _, job := range status.Jobs {
		if job.LastError != nil && !job.Disabled {
			terminal.Printf("%s", *job.LastError)
		}

		if outbox := show.Outbox(job.Outbox); outbox != "" {
			terminal.Printf("%s: its outbox has %s", job.Job, outbox)
		}
	}

	return nil
}
