package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/terminal"
	"github.com/tidemark-sync/tidemark/jobs"
)

type pushCommand struct {
	app          *app
	dryRun       bool
	allowDeletes bool
}

func newPushCommand(app *app) *cobra.Command {
	c := &pushCommand{app: app}
	command := &cobra.Command{
		Use:     "push [JOB...]",
		Short:   "Send the outbox without pulling, for the named jobs or for all with push: true",
		Example: "  tidemark push --dry-run\n  tidemark push orders",
		RunE:    c.run,
	}

	command.Flags().BoolVar(&c.dryRun, "dry-run", false, "print the requests, and send none")
	addAllowDeletesFlag(command, &c.allowDeletes)

	return command
}

func (c *pushCommand) run(command *cobra.Command, args []string) error {
	names, err := c.choose(args)
	if err != nil {
		return err
	}

	if c.dryRun {
		return c.preview(command.Context(), names)
	}

	request := jobs.Request{Kind: jobs.Push, AllowDeletes: c.allowDeletes}

	return c.app.reportResults(c.app.worker.Run(command.Context(), forEachJob(request, names)...))
}

// choose leaves out the jobs that do not push, unless they are asked for by name, which is then refused.
func (c *pushCommand) choose(patterns []string) ([]string, error) {
	names, err := c.app.openEnabledJobs(patterns)
	if err != nil {
		return nil, err
	}

	names = slices.DeleteFunc(names, func(name string) bool {
		job, _ := c.app.worker.Job(name) // it has been matched
		return !job.Pushes && !slices.Contains(patterns, name)
	})

	if len(names) == 0 {
		return nil, usageError(errors.New("none of the enabled jobs that were chosen has push: true"))
	}

	return names, nil
}

func (c *pushCommand) preview(ctx context.Context, names []string) error {
	var printErr error

	shown := 0

	for _, name := range names {
		err := c.app.worker.PreviewPush(ctx, name, func(planned jobs.PlannedWrite) {
			printErr = cmp.Or(printErr, c.printPlanned(planned))
			shown++
		})
		if jobs.IsMisuse(err) {
			return usageError(fmt.Errorf("%s: %w", name, err))
		}
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}

	if shown == 0 && !c.app.json {
		terminal.Printf("Nothing waits to be sent.")
	}

	return printErr
}

func (c *pushCommand) printPlanned(planned jobs.PlannedWrite) error {
	if c.app.json {
		return terminal.PrintJSON(planned)
	}

	heading := planned.Job + ", " + nameEntries(planned.Entries)
	if planned.Note != "" {
		heading += ": " + planned.Note
	}

	terminal.Printf("%s", heading)

	if planned.Method != "" {
		terminal.Printf("  %s %s", planned.Method, planned.URL)
	}

	if planned.IfMatch != "" {
		terminal.Printf("  If-Match: %s", planned.IfMatch)
	}

	if planned.Body != "" {
		terminal.Printf("  %s", planned.Body)
	}

	return nil
}

func nameEntries(ids []int64) string {
	if len(ids) == 1 {
		return fmt.Sprint("entry ", ids[0])
	}

	numbers := make([]string, len(ids))
	for i, id := range ids {
		numbers[i] = strconv.FormatInt(id, 10)
	}

	return "entries " + strings.Join(numbers, ", ")
}
