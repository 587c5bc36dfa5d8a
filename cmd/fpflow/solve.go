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
	command := &cobra.Command{
		Use: "solve MODEL.toml", Short: "Solve your own equation, and check the result by Monte Carlo",
		Long: `Solve the equation in a model file, and write moments.csv, particles.csv, summary.png and run.json.
An independent Monte Carlo run checks the result, and a disagreement gets a warning.
"fpflow example" has commented model files to start from.`,
		Example: "  fpflow example kramers > kramers.toml\n  fpflow solve kramers.toml --out kramers --gif", Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, paths []string) error {
			m, err := model.Load(paths[0])
			if err != nil {
				return err
			}
			bar, began := newProgressBar(command), time.Now()
			o.Check, o.Jobs = !unchecked, cmp.Or(o.Jobs, runtime.GOMAXPROCS(0))
			o.Progress = func(stage string, done, total int) {
				if done == 0 {
					began = time.Now()
				}
				if elapsed := time.Since(began); elapsed > time.Second {
					bar.update(lab.Progress{Target: stage, Done: done, Total: total, Fraction: float64(done) / float64(total), Elapsed: elapsed})
				}
			}
			bar.unit = "output times"
			report, err := solve.Run(command.Context(), m, o)
			bar.clear()
			if report == nil {
				return err
			}
			return cmp.Or(printSolution(command, m, report, o.Out), err)
		},
	}
	command.Flags().StringVar(&o.Out, "out", ".", "the `DIR` to write to")
	jobsFlag(command, &o.Jobs)
	command.Flags().BoolVar(&unchecked, "no-check", false, "skip the Monte Carlo check")
	command.Flags().BoolVar(&o.GIF, "gif", false, "also write flow.gif, which animates the densities")
	command.Flags().SortFlags = false
	return command
}

func printSolution(command *cobra.Command, m *model.Model, r *solve.Report, out string) error {
	rows := [][]string{{fmt.Sprintf("t = %.6g", r.Reached), "mean", "std", "skewness", "excess kurtosis"}}
	for k, name := range m.Variables {
		row := []string{name}
		for _, column := range r.Last[1+4*k:][:4] {
			row = append(row, strings.Replace(fmt.Sprintf("%.5g", column.Value), "NaN", "", 1))
		}
		rows = append(rows, row)
	}
	status := fmt.Sprintf("%s with %d particles took %s.", r.Settings.Method, r.Settings.Particles, about(time.Duration(math.Round(r.SolveSeconds*1e9))))
	if r.Check != nil && r.Check.Warning == "" {
		status += fmt.Sprintf(" A Monte Carlo check with %d paths agrees.", r.Check.Paths)
	}
	err := cmp.Or(printTable(command.OutOrStdout(), rows, nil), say(command, "%s\nwrote %s in %s\n", status, strings.Join(r.Files, ", "), filepath.Clean(out)))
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
