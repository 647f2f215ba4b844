package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/terminal"
	"github.com/tidemark-sync/tidemark/upsert"
)

type cancelCommand struct {
	app *app
}

type cancelled struct {
	RunID int64 `json:"run_id"`
}

func newCancelCommand(app *app) *cobra.Command {
	c := &cancelCommand{app: app}

	return &cobra.Command{
		Use:     "cancel ID",
		Short:   "End a run that is queued or running, in whichever process",
		Example: "  tidemark runs\n  tidemark cancel 1207",
		Args:    cobra.ExactArgs(1),
		RunE:    c.run,
	}
}

func (c *cancelCommand) run(command *cobra.Command, args []string) error {
	id, err := parseID(args[0], "tidemark runs")
	if err != nil {
		return err
	}

	if err := c.app.openOffline(); err != nil {
		return err
	}

	err = c.app.worker.Store().Cancel(command.Context(), id)
	if errors.Is(err, upsert.ErrNoRun) || errors.Is(err, upsert.ErrRunEnded) {
		return usageError(fmt.Errorf("run %d: %w", id, err))
	}
	if err != nil {
		return err
	}

	if c.app.json {
		return terminal.PrintJSON(cancelled{RunID: id})
	}

	terminal.Printf("Run %d is cancelled. What it has committed stays.", id)

	return nil
}
