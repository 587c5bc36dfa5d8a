package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"fpflow/experiments"
	"fpflow/experiments/lab"
	"fpflow/internal/accuracy"
	"fpflow/internal/results"
)

const everyErrorHelp = "list every error, and not only those that changed"

func compareCommand() *cobra.Command {
	var all bool
	command := &cobra.Command{
		Use: "compare OLD NEW [TARGET...]", Short: "Tell whether one folder's results are less accurate than another's",
		Long: `Compare the errors in two output folders, target by target. Exit 1 means that some error is
larger in NEW, beyond sampling error. Exit 2 means that nothing could be compared, or that a
folder has a fault.`,
		Example: "  fpflow run fig3 --set lambda=300 --out mine\n  fpflow compare . mine fig3", Args: cobra.MinimumNArgs(2),
		RunE: func(command *cobra.Command, args []string) error {
			comparisons, err := experiments.All.Compare(lab.Options{Warn: warner(command)}, args[0], args[1], args[2:]...)
			if err != nil {
				return usage("%v", err) // exit 1 is for lost accuracy alone
			}
			return reportComparisons(command, comparisons, all)
		},
	}
	command.Flags().BoolVar(&all, "all", false, everyErrorHelp)
	return command
}

func regressCommand() *cobra.Command {
	var o lab.Options
	var all bool
	command := &cobra.Command{
		Use: "regress [TARGET...]", Short: "Tell whether this program is less accurate than the stored results",
		Long: `Compute a fixed part of each target's jobs again, on the stored seed, and compare their errors
with the stored ones as "fpflow compare" does. Nothing is written. Lost accuracy is exit 1.`,
		Example: "  fpflow regress\n  fpflow regress fig3 --all", ValidArgs: experiments.All.Names(),
		RunE: func(command *cobra.Command, targets []string) error {
			bar := newProgressBar(command)
			o.Progress, o.Warn = bar.update, warner(command)
			comparisons, err := experiments.All.Regress(command.Context(), o, targets...)
			bar.clear()
			if errors.Is(err, results.ErrMissing) {
				return usage("%v", err)
			}
			if err != nil {
				return err
			}
			return reportComparisons(command, comparisons, all)
		},
	}
	outFlag(command, &o.Out)
	jobsFlag(command, &o.Jobs)
	command.Flags().BoolVar(&all, "all", false, everyErrorHelp)
	return command
}

// reportComparisons prints the findings, and returns the error that sets the exit code.
func reportComparisons(command *cobra.Command, comparisons []lab.Comparison, all bool) error {
	var worse, judged []string
	failures := ""
	for _, c := range comparisons {
		if c.Outcome() == accuracy.Worse {
			worse = append(worse, c.Target)
		}
		if c.Failure != nil {
			failures += "\na job now fails: " + c.Failure.Error()
		}
		if slices.ContainsFunc(c.Changes, func(change lab.Change) bool { return change.Outcome != accuracy.Undecided }) {
			judged = append(judged, c.Target)
		}
	}
	for _, rows := range [][][]string{targetRows(comparisons), errorRows(comparisons, all)} {
		if len(rows) == 1 {
			continue
		}
		if err := printTable(command.OutOrStdout(), rows, nil); err != nil {
			return err
		}
	}
	err := say(command, "%s%s", listed("Settings that differ", comparisons, settingsOf), listed("Not compared", comparisons, skippedOf))
	switch {
	case err != nil:
		return err
	case len(worse) > 0:
		return fmt.Errorf("accuracy was lost in %s%s", strings.Join(worse, ", "), failures)
	case len(judged) == 0:
		return usage("nothing could be compared")
	}
	return say(command, "%s\n", wrap("No loss of accuracy beyond sampling error in "+strings.Join(judged, ", ")+".", lineWidth))
}

func targetRows(comparisons []lab.Comparison) [][]string {
	rows := [][]string{{"target", "result", "errors", "seeds", "new / old", "least visible loss"}}
	for _, c := range comparisons {
		if len(c.Changes) == 0 {
			continue
		}
		var ratios, visible []float64
		for _, change := range c.Changes {
			ratios, visible = append(ratios, change.Ratio), append(visible, change.Visible)
		}
		seeds := "differ"
		if c.SameSeed {
			seeds = "same"
		}
		rows = append(rows, []string{c.Target, outcomeText(c.Outcome()), fmt.Sprint(len(c.Changes)), seeds, spanText(ratios, ratioText), spanText(visible, lossText)})
	}
	return rows
}

func errorRows(comparisons []lab.Comparison, all bool) [][]string {
	rows := [][]string{{"target", "error", "result", "new / old", "least visible loss"}}
	for _, c := range comparisons {
		for _, change := range c.Changes {
			if all || change.Outcome != accuracy.Same {
				rows = append(rows, []string{c.Target, change.Name, outcomeText(change.Outcome), ratioText(change.Ratio), lossText(change.Visible)})
			}
		}
	}
	return rows
}

func outcomeText(outcome accuracy.Outcome) string {
	if outcome == accuracy.Worse {
		return "WORSE"
	}
	return string(outcome)
}

func ratioText(ratio float64) string { return strings.TrimSuffix(fmt.Sprintf("%#.3g", ratio), ".") }

// lossText writes a ratio above 1 as people say it.
func lossText(ratio float64) string {
	switch {
	case ratio >= 1000:
		return "none visible"
	case ratio >= 2:
		return "×" + ratioText(ratio)
	}
	return fmt.Sprintf("%.0f%%", 100*(ratio-1))
}

func spanText(values []float64, text func(float64) string) string {
	least, most := text(slices.Min(values)), text(slices.Max(values))
	if least == most {
		return least
	}
	return least + " to " + most
}

func settingsOf(c lab.Comparison) []string { return c.Settings }

func skippedOf(c lab.Comparison) []string {
	if slices.ContainsFunc(c.Changes, func(change lab.Change) bool { return change.Outcome == accuracy.Undecided }) {
		return append(slices.Clone(c.Skipped), "the undecided errors, since a single run on each side cannot tell a change from chance")
	}
	return c.Skipped
}

// listed writes each distinct line once under a heading, after the targets that have it.
func listed(heading string, comparisons []lab.Comparison, linesOf func(lab.Comparison) []string) string {
	var lines []string
	targets := map[string][]string{}
	for _, c := range comparisons {
		for _, line := range linesOf(c) {
			if targets[line] == nil {
				lines = append(lines, line)
			}
			targets[line] = append(targets[line], c.Target)
		}
	}
	if len(lines) == 0 {
		return ""
	}
	text := heading + ":\n"
	for _, line := range lines {
		const indent = "    "
		item := wrap(strings.Join(targets[line], ", ")+": "+line, lineWidth-len(indent))
		text += "  " + strings.ReplaceAll(item, "\n", "\n"+indent) + "\n"
	}
	return text
}
