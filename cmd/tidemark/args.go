package main

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"
)

// exactlyOneJob checks the arguments of a command that takes one job's name.
func exactlyOneJob(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		return errors.New("name one job")
	}

	return nil
}

// addAllowDeletesFlag gives a command the flag --allow-deletes.
func addAllowDeletesFlag(command *cobra.Command, allow *bool) {
	command.Flags().BoolVar(allow, "allow-deletes", false,
		"go on even if more would be deleted than max_deletes allows")
}

// someJobs checks the arguments of a command that takes one or more names or patterns of jobs.
func someJobs(_ *cobra.Command, args []string) error {
	if len(args) == 0 {
		return errors.New("name one job or more")
	}

	return nil
}

// parseID reads the number of something that another command lists.
func parseID(typed, listedBy string) (int64, error) {
	id, err := strconv.ParseInt(typed, 10, 64)
	if err != nil || id <= 0 {
		return 0, usageError(fmt.Errorf("%q is not an ID; `%s` lists them", typed, listedBy))
	}

	return id, nil
}
