package main

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/spf13/cobra"

	"fpflow/experiments"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/results"
)

func verifyCommand() *cobra.Command {
	var o lab.Options
	var short, all bool
	command := &cobra.Command{
		Use: "verify [TARGET...]", Short: "Recompute a sample of the stored numbers, and compare",
		Long: `Check every stored table against its checksums, the figures and pages against the tables,
and a random sample of each target's jobs against a fresh computation. A mismatch is exit 1.`,
		Example: "  fpflow verify\n  fpflow verify fig3 --all", ValidArgs: experiments.All.Names(),
		RunE: func(command *cobra.Command, targets []string) error {
			budget := 10.0
			switch {
			case short && all:
				return usage("--short and --all exclude each other")
			case short:
				budget = 0
			case all:
				budget = math.Inf(1)
			}
			if !command.Flags().Changed("seed") {
				o.Seed = rand.Uint64N(1e6)
			}
			bar := newProgressBar(command)
			o.Progress, o.Warn = bar.update, warner(command)
			checks, err := experiments.All.Verify(command.Context(), o, budget, targets...)
			bar.clear()
			if checks != nil {
				err = cmp.Or(printChecks(command, checks), err)
			}
			switch {
			case err == nil:
				return say(command, "The results agree with this code (sample --seed %d).\n", o.Seed)
			case is[lab.UsageError](err) || is[*results.FormatError](err) || command.Context().Err() != nil:
				return err
			}
			return fmt.Errorf("verify failed (sample --seed %d):\n%v", o.Seed, err) // not wrapped: a mismatch is no usage error
		},
	}
	outFlag(command, &o.Out)
	jobsFlag(command, &o.Jobs)
	command.Flags().Uint64Var(&o.Seed, "seed", 0, "the `N` that picks the sample (default: a new one each time)")
	command.Flags().BoolVar(&short, "short", false, "recompute only the cheapest job of each kind")
	command.Flags().BoolVar(&all, "all", false, "recompute every job")
	return command
}

func printChecks(command *cobra.Command, checks []lab.Check) error {
	rows := [][]string{{"target", "jobs recomputed", "numbers", "deviation", "allowed", "result"}}
	for _, c := range checks {
		result := "agrees"
		if len(c.Faults) > 0 {
			result = "FAILS"
		}
		rows = append(rows, []string{
			c.Target, fmt.Sprintf("%d of %d", c.Recomputed, c.Jobs), fmt.Sprint(c.Numbers), claim.Number(c.Deviation), claim.Number(c.Tolerance), result,
		})
	}
	return printTable(command.OutOrStdout(), rows, nil)
}
