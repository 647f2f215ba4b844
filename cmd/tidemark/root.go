package main

import "github.com/spf13/cobra"

func newRootCommand(app *app) *cobra.Command {
	root := &cobra.Command{
		Use:   "tidemark",
		Short: "Keep database tables equal to an OData service, by pulling only what changed",
		Example: "  tidemark demo\n" +
			"  tidemark init https://example.my.erp.net/api/domain/odata/ 'General_*'\n" +
			"  tidemark run",
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
		// Cobra calls this once it has checked the flags and arguments.
		PersistentPreRun: func(*cobra.Command, []string) {
			app.commandLineAccepted = true
		},
	}

	flags := root.PersistentFlags()
	flags.StringVarP(&app.configFlag, "config", "c", "",
		"the config file (default $TIDEMARK_CONFIG, else tidemark.yaml)")
	flags.BoolVar(&app.json, "json", false, "print results as JSON")

	// The help lists the commands in this order.
	cobra.EnableCommandSorting = false
	root.AddCommand(
		newDemoCommand(app),
		newInitCommand(app),
		newAddCommand(app),
		newCheckCommand(app),
		newRunCommand(app),
		newServeCommand(app),
		newResyncCommand(app),
		newVerifyCommand(app),
		newPauseCommand(app),
		newResumeCommand(app),
		newCancelCommand(app),
		newStatusCommand(app),
		newRunsCommand(app),
		newRejectsCommand(app),
		newHistoryCommand(app),
		newPushCommand(app),
		newOutboxCommand(app),
		newResolveCommand(app),
		newChangesCommand(app),
		newCompactCommand(app),
		newRenameCommand(app),
		newForgetCommand(app),
	)

	addLogLevelFlag(root)
	addJobCompletion(root, app)

	return root
}
