package main

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"fpflow/experiments"
	"fpflow/experiments/lab"
)

func listCommand() *cobra.Command {
	return &cobra.Command{
		Use: "list", Short: "List the targets, with the time each takes at the paper's scale on two cores",
		Example: "  fpflow list", Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			rows, total := [][]string{{"target", "section", "subject", "time"}}, time.Duration(0)
			for _, t := range experiments.All {
				rows, total = append(rows, []string{t.Name, t.Section, t.Subject, about(t.Time)}), total+t.Time
			}
			return printTable(command.OutOrStdout(), append(rows, []string{"all", "", "Every target above", about(total)}), nil)
		},
	}
}

func outFlag(command *cobra.Command, out *string) {
	command.Flags().StringVar(out, "out", ".", "the `DIR` that holds results/ and figures/")
}

func jobsFlag(command *cobra.Command, jobs *int) {
	command.Flags().Var(&count{jobs, 1024}, "jobs", "workers, which never change the data (default: all cores)")
}

// count is a flag for a whole number from 1 to most.
type count struct {
	value *int
	most  int
}

func (c *count) Type() string   { return "N" }
func (c *count) String() string { return strconv.Itoa(*c.value) }

func (c *count) Set(text string) (err error) {
	if *c.value, err = strconv.Atoi(text); err != nil || *c.value < 1 || *c.value > c.most {
		return usage("it must be a whole number from 1 to %d", c.most)
	}
	return nil
}

func parseShard(text string) (s lab.Shard, err error) {
	index, shards, _ := strings.Cut(text, "/")
	if cmp.Or((&count{&s.Count, 1 << 20}).Set(shards), (&count{&s.Index, s.Count}).Set(index)) != nil {
		return s, usage("--shard %q must be I/N with I from 1 to N, such as 2/8", text)
	}
	return s, nil
}

func runCommand() *cobra.Command {
	var o lab.Options
	var shard string
	command := &cobra.Command{
		Use:   "run TARGET...|all",
		Short: "Compute targets, and write their data, figures and pages",
		Long: `Compute targets, and write their data, figures and pages.
Finished jobs are cached, so after an interruption the same command goes on where it stopped.`,
		Example: `  fpflow run fig3
  fpflow run all --scale quick --out quick
  fpflow run fig5 --reps 1000 --cache cache --shard 7/50`,
		ValidArgs: append(experiments.All.Names(), "all"),
		Args:      cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, targets []string) (err error) {
			if command.Flags().Changed("shard") {
				if o.Shard, err = parseShard(shard); err != nil {
					return err
				}
			}
			bar := newProgressBar(command)
			defer bar.clear()
			var printing error
			o.Progress = bar.update
			o.Warn = func(err error) {
				bar.clear()
				warner(command)(err)
			}
			o.Finished = func(result lab.Result) {
				bar.clear()
				printing = cmp.Or(printing, printResult(command, result, o.DryRun))
			}
			err = experiments.All.Run(command.Context(), o, targets...)
			return cmp.Or(err, printing)
		},
	}
	flags := command.Flags()
	flags.StringVar((*string)(&o.Scale), "scale", "paper", "paper or quick")
	outFlag(command, &o.Out)
	flags.StringVar(&o.Cache, "cache", "", "the `DIR` for finished jobs (default: .fpflow/cache under --out)")
	flags.Uint64Var(&o.Seed, "seed", 1, "the `N` from which all random streams derive")
	flags.Var(&count{&o.Reps, 10000}, "reps", "repetitions (default: the target's own)")
	jobsFlag(command, &o.Jobs)
	flags.StringVar(&shard, "shard", "", "compute only share `I/N` into the cache, and write no results")
	flags.BoolVar(&o.Force, "force", false, "replace paper-scale or unreadable results even by smaller ones")
	flags.BoolVar(&o.DryRun, "dry-run", false, "check the request and count the jobs left, but compute nothing")
	flags.SortFlags = false
	return command
}

func printResult(command *cobra.Command, r lab.Result, dry bool) error {
	if dry {
		return say(command, "%s, %s scale: %d jobs to compute and %d in the cache\n", r.Target, r.Scale, r.Computed, r.Cached)
	}
	err := say(command, "%s, %s scale: %d jobs computed and %d from the cache, in %s\n", r.Target, r.Scale, r.Computed, r.Cached, about(r.Elapsed))
	if err != nil || r.Summary == nil {
		return err
	}
	return cmp.Or(printTable(command.OutOrStdout(), r.Summary, nil), say(command, "wrote %s\n\n", strings.Join(r.Files, " and ")))
}

func drawCommand() *cobra.Command {
	var o lab.Options
	command := &cobra.Command{
		Use: "draw [TARGET...]", Short: "Make the figures and pages again, from the data files alone",
		Example: "  fpflow draw\n  fpflow draw fig3 --out quick", ValidArgs: experiments.All.Names(),
		RunE: func(command *cobra.Command, targets []string) error {
			var printing error
			o.Warn, o.Finished = warner(command), func(r lab.Result) { printing = cmp.Or(printing, say(command, "wrote %s\n", r.Files[0])) }
			err := experiments.All.Draw(command.Context(), o, targets...)
			return cmp.Or(err, printing)
		},
	}
	outFlag(command, &o.Out)
	return command
}
