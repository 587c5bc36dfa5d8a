package main

import (
	"cmp"
	"time"

	"github.com/spf13/cobra"

	"fpflow/experiments"
	"fpflow/experiments/lab"
)

func listCommand() *cobra.Command {
	var o lab.Options
	command := &cobra.Command{
		Use: "list [TARGET]", Short: "List the targets, or the settings of one",
		Long: `List the targets, with the time each takes at the paper's scale on two cores.
With a target, list its settings: the keys that "fpflow run --set" takes, their values,
and where those come from.`,
		Example:   "  fpflow list\n  fpflow list fig3\n  fpflow list fig5 --set dimensions=6,7",
		ValidArgs: experiments.All.Names(),
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) == 0 && len(o.Set) == 0 {
				return listTargets(command)
			}
			targets, err := gatherChanges(&o, args)
			if err != nil {
				return err
			}
			if len(targets) > 1 {
				return usage("each target has its own settings; name one")
			}
			return listSettings(command, o, targets[0])
		},
	}
	scaleFlags(command, &o)
	return command
}

func listTargets(command *cobra.Command) error {
	rows, total := [][]string{{"target", "section", "subject", "time"}}, time.Duration(0)
	for _, t := range experiments.All {
		rows, total = append(rows, []string{t.Name, t.Section, t.Subject, about(t.Time)}), total+t.Time
	}
	return printTable(command.OutOrStdout(), append(rows, []string{"all", "", "Every target above", about(total)}), nil)
}

func listSettings(command *cobra.Command, o lab.Options, target string) error {
	settings, err := experiments.All.Settings(o, target)
	if err != nil {
		return err
	}
	rows := [][]string{{"key", "value", "origin", "meaning"}}
	for _, s := range settings {
		rows = append(rows, []string{s.Key.Name, s.Value, string(s.Origin), s.Name})
	}
	return cmp.Or(
		printTable(command.OutOrStdout(), rows, nil),
		say(command, "To change one: fpflow run %s --set KEY=VALUE --out DIR\n", target))
}
