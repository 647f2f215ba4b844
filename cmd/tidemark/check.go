package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/tidemark-sync/tidemark/jobs"
)

func (a *app) check() *cobra.Command {
	return &cobra.Command{
		Use:   "check [JOB...]",
		Short: "Try the config, the database and the sources, and show what a run would do",
		RunE: func(command *cobra.Command, args []string) error {
			names, err := a.open(args...)
			if err != nil {
				return err
			}
			previews, err := a.worker.Check(command.Context(), names...)
			if a.json && err == nil {
				err = printJSON(previews...)
			}
			for _, p := range previews {
				if !a.json && p.Request != "" {
					printPreview(p)
				}
				if p.Error != nil {
					a.fail(*p.Error)
					err = exit{code: exitFailed}
				}
			}
			return err
		},
	}
}

func printPreview(p jobs.Preview) {
	say("%s", p.Job)
	if p.Reason != nil {
		say("  The next run reads everything again: %s.", *p.Reason)
	}
	say("  %s", p.Request)
	for _, statement := range p.DDL {
		for line := range strings.SplitSeq(statement+";", "\n") {
			say("  %s", line)
		}
	}
	if len(p.DDL) == 0 {
		say("  Its tables need no change.")
	}
}
