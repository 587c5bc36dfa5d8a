package main

import (
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"fpflow/internal/samples"
)

// sampleFlags are those that score and distance share.
type sampleFlags struct {
	columns     []string
	skipMissing bool
	jobs        int
}

func (f *sampleFlags) addTo(command *cobra.Command) {
	flags := command.Flags()
	flags.StringArrayVar(&f.columns, "columns", nil, "the coordinates, as a `LIST` of names or numbers: phi,psi or 2,4-6")
	flags.BoolVar(&f.skipMissing, "skip-missing", false, "leave out rows with a missing value")
	jobsFlag(command, &f.jobs)
	flags.SortFlags = false
}

func (f sampleFlags) workers() int {
	if f.jobs == 0 {
		return runtime.GOMAXPROCS(0)
	}
	return f.jobs
}

// options says how to read the command's files, which are at paths.
func (f sampleFlags) options(command *cobra.Command, paths ...string) (samples.Options, error) {
	o := samples.Options{SkipMissing: f.skipMissing, Stdin: command.InOrStdin()}
	for _, list := range f.columns {
		o.Columns = append(o.Columns, samples.SplitColumns(list)...)
	}
	if slices.Contains(o.Columns, "") {
		return o, usage("--columns has an empty item; give names or numbers with commas between them, as in x,y or 2,3")
	}
	if first := slices.Index(paths, "-"); first >= 0 && slices.Contains(paths[first+1:], "-") {
		return o, usage("standard input can be read only once; give - for one file, and a path for the other")
	}
	return o, nil
}

func printWarnings(command *cobra.Command, tables ...samples.Table) {
	for _, table := range tables {
		for _, warning := range table.Warnings {
			warner(command)(warning)
		}
	}
}
