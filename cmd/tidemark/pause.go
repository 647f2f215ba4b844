package main

import (
	"github.com/spf13/cobra"

	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/terminal"
)

// A pauseCommand is pause or resume.
type pauseCommand struct {
	app    *app
	pauses bool
}

type pauseState struct {
	Job    string `json:"job"`
	Paused bool   `json:"paused"`
}

func newPauseCommand(app *app) *cobra.Command {
	c := &pauseCommand{app: app, pauses: true}

	return &cobra.Command{
		Use:     "pause JOB...",
		Short:   "Keep jobs from running, in every process, until they are resumed",
		Example: "  tidemark pause products\n  tidemark pause '*'",
		Args:    someJobs,
		RunE:    c.run,
	}
}

func newResumeCommand(app *app) *cobra.Command {
	c := &pauseCommand{app: app}

	return &cobra.Command{
		Use:     "resume JOB...",
		Short:   "Let paused jobs run again",
		Example: "  tidemark resume products",
		Args:    someJobs,
		RunE:    c.run,
	}
}

func (c *pauseCommand) run(command *cobra.Command, args []string) error {
	names, err := c.app.openJobsOffline(args)
	if err != nil {
		return err
	}

	for _, name := range names {
		if err := c.app.worker.SetPaused(command.Context(), name, c.pauses); err != nil {
			return err
		}

		if err := c.print(name); err != nil {
			return err
		}
	}

	return nil
}

func (c *pauseCommand) print(name string) error {
	switch {
	case c.app.json:
		return terminal.PrintJSON(pauseState{Job: name, Paused: c.pauses})
	case c.pauses:
		terminal.Printf("%s is paused. A run that is under way goes on to its end.", name)
	default:
		terminal.Printf("%s may run again.", name)
	}

	return nil
}
