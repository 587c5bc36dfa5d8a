package main

import (
	"github.com/spf13/cobra"

	"fpflow/experiments"
	"fpflow/experiments/lab"
)

func reportCommand() *cobra.Command {
	var o lab.Options
	command := &cobra.Command{
		Use: "report FILE.html", Short: "Write the whole notebook as one file that can be mailed",
		Long: `Write the article, the verdicts and every target's page as one HTML file, with the figures inside it.
It fetches nothing and needs no other file. It is made from the data files alone, and leaves them as they are.`,
		Example: "  fpflow report report.html\n  fpflow report what-if.html --out mine", Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			o.Warn = warner(command)
			if err := experiments.All.Report(command.Context(), o, args[0]); err != nil {
				return err
			}
			return say(command, "wrote %s\n", args[0])
		},
	}
	outFlag(command, &o.Out)
	forceFlag(command, &o.Force)
	return command
}
