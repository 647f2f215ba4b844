package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/show"
	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/terminal"
	"github.com/tidemark-sync/tidemark/jobs"
	"github.com/tidemark-sync/tidemark/upsert"
)

type outboxCommand struct {
	app *app

	// listed counts the entries that have been printed, and troubled those of them that need a decision.
	listed, troubled int
}

func newOutboxCommand(app *app) *cobra.Command {
	c := &outboxCommand{app: app}

	return &cobra.Command{
		Use:     "outbox [JOB...]",
		Short:   "List the entries of the outbox that are not settled, and what each conflict is about",
		Example: "  tidemark outbox orders",
		RunE:    c.run,
	}
}

func (c *outboxCommand) run(command *cobra.Command, args []string) error {
	names, err := c.app.openJobsOffline(args)
	if err != nil {
		return err
	}

	for _, name := range names {
		if err := c.list(command.Context(), name); err != nil {
			return err
		}
	}

	switch {
	case c.app.json:
	case c.listed == 0:
		terminal.Printf("Nothing waits in the outbox.")
	case c.troubled > 0:
		terminal.Notef("`tidemark resolve ID ours` sends an entry again, and `tidemark resolve ID theirs` discards it.")
	}

	return c.warnOfStrays(command.Context())
}

func (c *outboxCommand) list(ctx context.Context, job string) error {
	const pageSize = 500

	filter := upsert.EntryFilter{Job: job, Limit: pageSize}

	for {
		entries, err := c.app.worker.Outbox(ctx, filter)
		if err != nil || len(entries) == 0 {
			return err
		}

		for _, entry := range entries {
			if err := c.print(entry); err != nil {
				return err
			}

			filter.After = entry.ID
		}
	}
}

func (c *outboxCommand) print(entry jobs.OutboxEntry) error {
	c.listed++

	if entry.Status != upsert.Pending {
		c.troubled++
	}

	if c.app.json {
		return terminal.PrintJSON(entry)
	}

	printEntry(entry)

	return nil
}

func printEntry(entry jobs.OutboxEntry) {
	what := fmt.Sprint(entry.Operation, " ", entry.Job)
	if entry.Key != nil {
		what += " " + *entry.Key
	}

	terminal.Printf("%d %s: %s, inserted %s", entry.ID, entry.Status, what, show.Ago(&entry.CreatedAt))

	if entry.Detail != nil {
		terminal.Printf("  %s", *entry.Detail)
	}

	if len(entry.Fields) == 0 && entry.Payload != nil {
		terminal.Printf("  %s", *entry.Payload)
	}

	for _, field := range entry.Fields {
		terminal.Printf("  %s", field.Property)
		terminal.Printf("    base:   %s", show.Value(field.Base))
		terminal.Printf("    ours:   %s", show.Value(field.Ours))
		terminal.Printf("    theirs: %s", show.Value(field.Theirs))
	}
}

// warnOfStrays names the entries that nothing here will ever send, such as those with a mistyped job.
func (c *outboxCommand) warnOfStrays(ctx context.Context) error {
	counts, err := c.app.worker.Store().OutboxCounts(ctx)

	for _, count := range counts {
		if job, err := c.app.worker.Job(count.Job); count.Status == upsert.Pending && (err != nil || !job.Pushes) {
			terminal.Notef("The config has no job %q with push: true, so %d pending for that name will not be sent.",
				count.Job, count.Entries)
		}
	}

	return err
}
