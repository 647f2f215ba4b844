package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tidemark-sync/tidemark/jobs"
)

func (a *app) init() *cobra.Command {
	var d draft
	command := &cobra.Command{
		Use:   "init URL [SET...]",
		Short: "List a service's entity sets, or write a config that syncs some",
		Long: "With only a URL, init lists the service's entity sets and their likely watermarks. With sets, it writes a config.\n" +
			"Each credential can also come from the environment, as TIDEMARK_TOKEN, TIDEMARK_CLIENT_SECRET and so on.\n" +
			"The config refers to those variables, and never holds a secret.",
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) == 0 {
				return usage(errors.New("give the service's URL, as in `tidemark init https://example.my.erp.net/api/domain/odata/`"))
			}
			if _, err := os.Lstat(a.path()); err == nil && len(args) > 1 {
				return usage(fmt.Errorf("%s already exists, and init never overwrites; add the job to it, or name another file with --config", a.path()))
			}
			if err := d.describeSource(args[0]); err != nil {
				return usage(err)
			}
			var err error
			if a.config, err = jobs.Parse("the new config", d.yaml(), d.lookup); err != nil {
				return usage(err)
			}
			if err := a.start(jobs.Options{}); err != nil {
				return err
			}
			dialect, sets, err := a.worker.Discover(command.Context(), sourceName, args[1:]...)
			if err != nil {
				return err
			}
			if len(args) == 1 {
				return a.listSets(sets)
			}
			d.addJobs(dialect, sets)
			return a.writeConfig(&d, sets)
		},
	}
	flags := command.Flags()
	flags.StringVar(&d.token, "token", "", "a bearer token")
	flags.StringVar(&d.username, "username", "", "the user name for basic auth")
	flags.StringVar(&d.password, "password", "", "the password for basic auth")
	flags.StringVar(&d.clientID, "client-id", "", "the OAuth client's id")
	flags.StringVar(&d.clientSecret, "client-secret", "", "the OAuth client's secret")
	flags.StringVar(&d.tokenURL, "token-url", "", "where OAuth tokens come from (default ERP.net's, on the service's host)")
	flags.StringArrayVar(&d.scopes, "scope", nil, "an OAuth scope")
	flags.StringArrayVar(&d.headers, "header", nil, "a `HEADER` for every request, as 'X-Api-Key: value'")
	flags.StringVar(&d.caFile, "ca-file", "", "the certificate of a private authority")
	return command
}

func (a *app) listSets(sets []jobs.Set) error {
	if a.json {
		return printJSON(sets...)
	}
	defer tell("To sync some, run init again with their names after the URL.")
	t := newTable("ENTITY SET", "LIKELY WATERMARK")
	for _, set := range sets {
		t.row(set.Path, set.Watermark)
	}
	return t.print()
}

func (a *app) writeConfig(d *draft, sets []jobs.Set) error {
	file, err := os.OpenFile(a.path(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if err != nil {
		return err
	}
	_, err = file.Write(d.yaml())
	if err := errors.Join(err, file.Close()); err != nil {
		return errors.Join(err, os.Remove(a.path()))
	}
	for _, set := range sets {
		if set.Watermark == "none" {
			tell("%s: no property looks like a time of last change, so the watermark is none and each run reads everything.", set.Path)
		}
	}
	if unset := d.unsetVariables(); unset != nil {
		tell("The config holds no secrets. Export %s before you run it.", strings.Join(unset, " and "))
	}
	if a.json {
		return printJSON(sets...)
	}
	for _, set := range sets {
		say("%s: the watermark is %s.", set.Path, set.Watermark)
	}
	say("Wrote %s. Next: `tidemark run`.", a.path())
	return nil
}
