package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/tidemark-sync/tidemark/jobs"
)

func (a *app) resync() *cobra.Command {
	request := jobs.Request{Kind: jobs.Resync}
	command := &cobra.Command{
		Use:   "resync JOB [--since TIME | --id KEY...]",
		Short: "Read a job's records again and overwrite its rows, whatever their stamps say",
		Args: func(command *cobra.Command, args []string) error {
			if request.IDs != nil { // further keys may follow one --id
				args = args[:min(len(args), 1)]
			}
			if command.Flags().Changed("since") && request.Since == "" {
				return errors.New("--since is empty; leave it out to resync everything")
			}
			return oneJob(command, args)
		},
		RunE: func(command *cobra.Command, args []string) error {
			request.Job, request.IDs = args[0], append(request.IDs, args[1:]...)
			if err := request.Validate(); err != nil {
				return usage(err)
			}
			if _, err := a.open(request.Job); err != nil {
				return err
			}
			return a.report(a.worker.Run(command.Context(), request))
		},
	}
	command.Flags().StringVar(&request.Since, "since", "", "only the records stamped from this `TIME`, with its zone (or from this number)")
	command.Flags().StringArrayVar(&request.IDs, "id", nil, "only the record with this `KEY`; the parts of a composite key have commas between them")
	command.Flags().BoolVar(&request.AllowDeletes, "allow-deletes", false, allowDeletesHelp)
	return command
}
