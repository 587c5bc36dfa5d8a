package main

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"fpflow/experiments"
	"fpflow/experiments/lab"
)

func outFlag(command *cobra.Command, out *string) {
	command.Flags().StringVar(out, "out", ".", "the `DIR` that holds results/ and figures/")
}

func forceFlag(command *cobra.Command, force *bool) {
	command.Flags().BoolVar(force, "force", false, "replace files that fpflow is not known to have written")
}

func scaleFlags(command *cobra.Command, o *lab.Options) {
	command.Flags().StringVar((*string)(&o.Scale), "scale", "paper", "paper or quick")
	command.Flags().StringArrayVar(&o.Set, "set", nil, "change a setting to `KEY=VALUE`, with commas in a list; \"fpflow list TARGET\" shows the keys")
}

// gatherChanges lets one --set be followed by several KEY=VALUE, and returns the other arguments.
func gatherChanges(o *lab.Options, args []string) (targets []string, err error) {
	for _, arg := range args {
		switch {
		case !strings.Contains(arg, "="):
			targets = append(targets, arg)
		case len(o.Set) == 0:
			return nil, usage("%q is no target; to change a setting, put --set before it", arg)
		default:
			o.Set = append(o.Set, arg)
		}
	}
	if len(targets) == 0 {
		return nil, usage("no target is named; `fpflow list` shows them")
	}
	return targets, nil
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
Finished jobs are cached, so after an interruption the same command goes on where it stopped.
With --set it answers a what-if: the figure and page say what was changed, and no claim gets a verdict.`,
		Example: `  fpflow run fig3
  fpflow run all --scale quick --out quick
  fpflow run fig3 --set lambda=0.1 --set particles=500,1000 --out mine
  fpflow run fig5 --reps 1000 --cache cache --shard 7/50`,
		ValidArgs: append(experiments.All.Names(), "all"),
		Args:      cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, targets []string) (err error) {
			if targets, err = gatherChanges(&o, targets); err != nil {
				return err
			}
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
	scaleFlags(command, &o)
	outFlag(command, &o.Out)
	flags.StringVar(&o.Cache, "cache", "", "the `DIR` for finished jobs (default: .fpflow/cache under --out)")
	flags.Uint64Var(&o.Seed, "seed", 1, "the `N` from which all random streams derive")
	flags.Var(&count{&o.Reps, 10000}, "reps", "repetitions (default: the target's own)")
	jobsFlag(command, &o.Jobs)
	flags.StringVar(&shard, "shard", "", "compute only share `I/N` into the cache, and write no results")
	flags.BoolVar(&o.Force, "force", false, "replace better or unreadable results, and files that are not fpflow's")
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
	forceFlag(command, &o.Force)
	return command
}
