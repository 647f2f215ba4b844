package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/show"
	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/terminal"
	"github.com/tidemark-sync/tidemark/internal/isotime"
	"github.com/tidemark-sync/tidemark/upsert"
)

type historyCommand struct {
	app *app
	key string
	at  string
}

func newHistoryCommand(app *app) *cobra.Command {
	c := &historyCommand{app: app}
	command := &cobra.Command{
		Use:     "history JOB --id KEY [--at TIME]",
		Short:   "Show each version of a row and what changed, or the row as it was",
		Example: "  tidemark history products --id 17\n  tidemark history products --id 17 --at 7d",
		Args:    c.checkArgs,
		RunE:    c.run,
	}

	flags := command.Flags()
	flags.StringVar(&c.key, "id", "", "the row's `KEY`; the parts of a composite key have commas between them")
	flags.StringVar(&c.at, "at", "", "show the row as it was at this `TIME`: one with its zone, a date in UTC, or 7d ago")

	return command
}

func (c *historyCommand) checkArgs(command *cobra.Command, args []string) error {
	if !command.Flags().Changed("id") {
		return errors.New("name the row with --id KEY")
	}

	return exactlyOneJob(command, args)
}

func (c *historyCommand) run(command *cobra.Command, args []string) error {
	var at *time.Time

	if command.Flags().Changed("at") {
		moment, err := isotime.ParseMoment(c.at, time.Now())
		if err != nil {
			return usageError(fmt.Errorf("--at: %w", err))
		}

		at = &moment
	}

	name, job, err := c.app.openOneJobOffline(args[0])
	if err != nil {
		return err
	}

	versions, err := c.app.worker.Store().VersionsOf(command.Context(), name, job.Table, c.key)
	if errors.Is(err, upsert.ErrBadKey) || errors.Is(err, upsert.ErrNoHistory) {
		return usageError(fmt.Errorf("%s: %w", name, err))
	}
	if err != nil {
		return err
	}

	if !job.History {
		terminal.Notef("%s no longer has history: true, so its latest changes may be missing here.", name)
	}

	if at != nil {
		versions = slices.DeleteFunc(versions, func(v upsert.Version) bool { return !v.WasCurrentAt(*at) })
	}

	return c.print(name, versions, at)
}

func (c *historyCommand) print(job string, versions []upsert.Version, at *time.Time) error {
	switch {
	case c.app.json:
		return terminal.PrintJSON(versions...)
	case len(versions) == 0 && at != nil:
		terminal.Printf("The history of %s has no row with the key %s at %s.", job, c.key, show.Moment(*at))
	case len(versions) == 0:
		terminal.Printf("The history of %s has no row with the key %s.", job, c.key)
	}

	for i, version := range versions {
		if i > 0 {
			terminal.Printf("")
		}

		terminal.Printf("%s %s, %s", version.Table, version.Key, show.VersionSpan(version))

		if version.Changes == nil || at != nil {
			printValues(version.Values)
		} else {
			printChanges(version.Changes)
		}
	}

	return nil
}

// printValues leaves out the columns that are null.
func printValues(object json.RawMessage) {
	for _, field := range show.Fields(object) {
		if !field.IsNull {
			terminal.Printf("  %s: %s", field.Name, field.Value)
		}
	}
}

func printChanges(changes []upsert.ColumnChange) {
	if len(changes) == 0 {
		terminal.Printf("  as it was before")
	}

	for _, change := range changes {
		terminal.Printf("  %s: %s -> %s", change.Column, show.Value(change.From), show.Value(change.To))
	}
}
