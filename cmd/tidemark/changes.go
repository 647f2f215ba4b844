package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"
)

func (a *app) changes() *cobra.Command {
	var after int64
	var limit int
	command := &cobra.Command{
		Use:   "changes JOB",
		Short: "Print a job's change log as JSON lines",
		Args:  oneJob,
		RunE: func(command *cobra.Command, args []string) error {
			if after < 0 || after > 1<<62 || limit < 0 {
				return usage(errors.New("--after and --limit must be 0 or more"))
			}
			if _, err := a.open(args...); err != nil {
				return err
			}
			if job, _ := a.worker.Job(args[0]); !job.Changes {
				return usage(fmt.Errorf("%s keeps no change log; set changes: true on it", args[0]))
			}
			for left := cmp.Or(limit, math.MaxInt); left > 0; {
				page, err := a.worker.Store().Changes(command.Context(), args[0], after, min(left, 1000))
				if err != nil {
					return fmt.Errorf("%s: %w", args[0], err)
				}
				if err := printJSON(page.Entries...); err != nil || !page.HasMore || len(page.Entries) == 0 {
					return err
				}
				after, left = page.Last, left-len(page.Entries)
			}
			return nil
		},
	}
	command.Flags().Int64Var(&after, "after", 0, "start after this `SEQUENCE`")
	command.Flags().IntVar(&limit, "limit", 0, "print at most this many entries (default all)")
	return command
}
