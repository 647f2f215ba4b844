package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/terminal"
	"github.com/tidemark-sync/tidemark/jobs"
	"github.com/tidemark-sync/tidemark/upsert"
)

type resolveCommand struct {
	app     *app
	payload string
}

func newResolveCommand(app *app) *cobra.Command {
	c := &resolveCommand{app: app}
	command := &cobra.Command{
		Use:   "resolve ID ours|theirs",
		Short: "Send an entry of the outbox again over what was shown, or discard it",
		Example: "  tidemark resolve 17 theirs\n" +
			`  tidemark resolve 18 ours --payload '{"Stock":40}'`,
		Args: c.checkArgs,
		RunE: c.run,
	}

	command.Flags().StringVar(&c.payload, "payload", "", "with ours, send this `JSON` in place of the entry's payload")

	return command
}

func (*resolveCommand) checkArgs(_ *cobra.Command, args []string) error {
	if len(args) != 2 || (args[1] != "ours" && args[1] != "theirs") {
		return errors.New("give an entry's ID, and then ours or theirs")
	}

	return nil
}

func (c *resolveCommand) run(command *cobra.Command, args []string) error {
	id, err := parseID(args[0], "tidemark outbox")
	if err != nil {
		return err
	}

	resolution := jobs.Resolution{Ours: args[1] == "ours"}
	if command.Flags().Changed("payload") {
		resolution.Payload = &c.payload
	}

	if err := c.app.openOffline(); err != nil {
		return err
	}

	resolved, err := c.app.worker.Resolve(command.Context(), id, resolution)

	switch {
	case errors.Is(err, upsert.ErrNoEntry):
		return usageError(fmt.Errorf("%d: %w", id, err))
	case jobs.IsMisuse(err):
		return usageError(err)
	case err != nil:
		return err
	case c.app.json:
		return terminal.PrintJSON(resolved)
	case resolution.Ours:
		terminal.Printf("Entry %d is pending again. The next run or push of %s sends it.", id, resolved.Job)
	default:
		terminal.Printf("Entry %d is discarded.", id)
	}

	return nil
}
