package main

import (
	"cmp"
	"log/slog"
	"slices"

	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/show"
	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/terminal"
	"github.com/tidemark-sync/tidemark/jobs"
)

// reportResults prints how runs ended, and returns an error if any of them failed.
func (a *app) reportResults(results []jobs.Result) error {
	printErr := a.printResults(results)

	code := exitOK
	for _, result := range results {
		if result.Error != nil {
			a.reportJobError(*result.Error)
			code = exitFailed
		}

		if result.Misused {
			code = exitUsage
		}
	}

	if code != exitOK {
		return silentExit(code)
	}

	return printErr
}

func (a *app) printResults(results []jobs.Result) error {
	if a.json {
		return terminal.PrintJSON(results...)
	}

	if len(results) > 0 && results[0].Kind == jobs.Push {
		return printPushes(results)
	}

	if err := printPulls(results); err != nil {
		return err
	}

	didPush := func(result jobs.Result) bool { return result.Pushed != nil && *result.Pushed != jobs.Pushed{} }

	pushes := slices.DeleteFunc(slices.Clone(results), func(result jobs.Result) bool { return !didPush(result) })
	if len(pushes) == 0 {
		return nil
	}

	terminal.Printf("")

	return printPushes(pushes)
}

func printPushes(results []jobs.Result) error {
	table := terminal.NewTable("OUTBOX OF", "STATUS", "APPLIED", "CONFLICT", "REJECTED", "UNKNOWN")

	for _, result := range results {
		pushed := cmp.Or(result.Pushed, &jobs.Pushed{})
		table.AddRow(result.Job, result.Status, pushed.Applied, pushed.Conflict, pushed.Rejected, pushed.Unknown)
	}

	return table.Print()
}

func printPulls(results []jobs.Result) error {
	table := terminal.NewTable(
		"JOB", "STATUS", "READ", "INSERTED", "UPDATED", "UNCHANGED", "DELETED", "REJECTED", "WATERMARK", "TOOK",
	)
	table.MayOmit("WATERMARK", "TOOK", "UNCHANGED")
	for _, result := range results {
		table.AddRow(
			result.Job,
			result.Status,
			result.Read,
			result.Inserted,
			result.Updated,
			result.Unchanged,
			result.Deleted,
			result.Rejected,
			show.Optional(result.Watermark),
			show.Span(result.Took),
		)
	}

	return table.Print()
}

// reportJobError prints a job's error to standard error. If the log is JSON, the
// error becomes an entry of it, so that whatever collects the log can read every line.
func (a *app) reportJobError(message string) {
	_, logIsJSON := a.log.Handler().(*slog.JSONHandler)
	if logIsJSON {
		a.log.Error(message)
		return
	}

	terminal.Notef("tidemark: %s", message)
}
