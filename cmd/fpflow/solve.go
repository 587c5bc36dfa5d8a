package main

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"fpflow/experiments/lab"
	"fpflow/internal/model"
	"fpflow/internal/solve"
)

func solveCommand() *cobra.Command {
	var o solve.Options
	var unchecked bool
	var sets []string
	command := &cobra.Command{
		Use: "solve MODEL.toml", Short: "Solve your own equation, and check the result",
		Long: `Solve the equation in a model file, and write its moments, quantiles and densities, the last particles,
a picture and run.json. A grid, particles or Monte Carlo paths answer, whichever gets the law right.
A method that the model names is obeyed, and gets a warning if it fails the check.
"fpflow example" has commented model files to start from.`,
		Example: "  fpflow example kramers > kramers.toml\n  fpflow solve kramers.toml --out kramers --gif\n  fpflow solve kramers.toml --set gamma=2 --set end=20 --out damped", Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, paths []string) error {
			m, err := model.Load(paths[0], sets...)
			if err != nil {
				return err
			}
			o.Check, o.Jobs = !unchecked, cmp.Or(o.Jobs, runtime.GOMAXPROCS(0))
			report, err := solveWithProgress(command, m, o)
			if report == nil {
				return err
			}
			return cmp.Or(printSolution(command, m, report, o.Out), err)
		},
	}
	command.Flags().StringVar(&o.Out, "out", ".", "the `DIR` to write to")
	command.Flags().StringArrayVar(&sets, "set", nil, "change a parameter, or a key of [solver] or [time], as `NAME=VALUE`; may be repeated")
	jobsFlag(command, &o.Jobs)
	command.Flags().BoolVar(&unchecked, "no-check", false, "skip the check; particles that stall still hand over")
	command.Flags().BoolVar(&o.GIF, "gif", false, "also write flow.gif, which animates the densities")
	forceFlag(command, &o.Force)
	command.Flags().SortFlags = false
	return command
}

func solveWithProgress(command *cobra.Command, m *model.Model, o solve.Options) (*solve.Report, error) {
	stages, stop := showStages(command)
	defer stop()
	stages.bar.status = func(p lab.Progress) string {
		return fmt.Sprintf("t = %.3g of %.3g", p.Fraction*m.Times[len(m.Times)-1], m.Times[len(m.Times)-1])
	}
	current := "starting"
	stages.begin(current)
	o.Progress = func(stage string, done, total int) {
		if stage != current || done == 0 {
			current = stage
			stages.begin(stage)
		}
		stages.reach(float64(done) / float64(total))
	}
	o.Warn = func(err error) {
		stages.begin(current) // clears the line
		warner(command)(err)
	}
	return solve.Run(command.Context(), m, o)
}

func printSolution(command *cobra.Command, m *model.Model, r *solve.Report, out string) error {
	rows := [][]string{{fmt.Sprintf("t = %.6g", r.Reached), "mean", "std", "skewness", "excess kurtosis"}}
	last := r.Solution.Rows[len(r.Solution.Rows)-1]
	for k, c := range last.Cumulants {
		row := []string{m.Variables[k]}
		for _, value := range []float64{c.Mean, c.Std, c.Skew, c.Kurt} {
			row = append(row, strings.Replace(fmt.Sprintf("%.5g", value), "NaN", "", 1))
		}
		rows = append(rows, row)
	}
	var lines []string
	if last.Exits != nil {
		lines = append(lines, fmt.Sprintf("The survival is %.5g, and the table describes the survivors.", last.Survival))
	}
	lines = append(append(lines, r.Answered()), r.Assurance()...)
	took := about(time.Duration(math.Round(r.WallSeconds * 1e9)))
	lines = append(lines, fmt.Sprintf("took %s, and wrote %s in %s", took, strings.Join(r.Files, ", "), filepath.Clean(out)))
	err := cmp.Or(printTable(command.OutOrStdout(), rows, nil), say(command, "%s\n", wrap(strings.Join(lines, "\n"), lineWidth)))
	for _, warning := range r.Warnings {
		command.PrintErrln("warning:", warning)
	}
	return err
}

func exampleCommand() *cobra.Command {
	return &cobra.Command{
		Use: "example [NAME]", Aliases: []string{"examples"}, Short: "List the built-in model files, or print one",
		Example: "  fpflow example\n  fpflow example kramers > kramers.toml", Args: cobra.MaximumNArgs(1), ValidArgs: model.Examples(),
		RunE: func(command *cobra.Command, names []string) error {
			if len(names) == 1 {
				text, err := model.Example(names[0])
				if err != nil {
					return err
				}
				return say(command, "%s", text)
			}
			rows := [][]string{{"name", "model"}}
			for _, name := range model.Examples() {
				text, err := model.Example(name)
				if err != nil {
					return err
				}
				description, _, _ := strings.Cut(string(text), "\n")
				rows = append(rows, []string{name, strings.TrimPrefix(description, "# ")})
			}
			return printTable(command.OutOrStdout(), rows, nil)
		},
	}
}
