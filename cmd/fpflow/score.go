package main

import (
	"cmp"
	"fmt"
	"os/signal"
	"runtime"
	"strconv"

	"github.com/spf13/cobra"

	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/internal/model"
	"fpflow/internal/samples"
	"fpflow/internal/textfile"
)

type scoreFlags struct {
	inducing, at string
	scales       []float64
	lambda       float64
}

func scoreCommand() *cobra.Command {
	var f scoreFlags
	command := &cobra.Command{
		Use: "score SAMPLES.csv", Short: "Estimate ∇ln p from samples, and print it as CSV",
		Long: `Estimate ∇ln p from samples, and print it as CSV with a row for each point.
With --inducing, --length-scale and --lambda all given, this is exactly the paper's sparse
estimator. What is left out is chosen from the data, by cross-validation.`,
		Example: "  fpflow score samples.csv --at grid.csv\n  fpflow score samples.csv --inducing points.csv --length-scale 0.5 --lambda 0.001",
		Args:    cobra.ExactArgs(1),
		RunE:    func(command *cobra.Command, paths []string) error { return f.run(command, paths[0]) },
	}
	flags := command.Flags()
	flags.StringVar(&f.inducing, "inducing", "", "the inducing points, as `POINTS.csv`")
	flags.Float64SliceVar(&f.scales, "length-scale", nil, "the kernel's length scale: `L[,L...]`, one for all columns or one for each")
	flags.Lookup("length-scale").DefValue = ""
	flags.Float64Var(&f.lambda, "lambda", 0, "the regularisation `X`; the paper's is 0.001")
	flags.StringVar(&f.at, "at", "", "evaluate at `POINTS.csv` (default: at the samples)")
	flags.SortFlags = false
	return command
}

func (f scoreFlags) tuning(command *cobra.Command, table samples.Table) (t score.Tuning, err error) {
	if dim := table.Points.Dim(); len(f.scales) > 1 && len(f.scales) != dim {
		return t, usage("--length-scale has %d values, and %s has %d columns; give one, or one for each", len(f.scales), table.Path, dim)
	}
	for _, l := range f.scales {
		if !(l > 1e-150 && l < 1e150) {
			return t, usage("--length-scale %g must be a positive, finite number", l)
		}
		t.LengthScale = append(t.LengthScale, l)
	}
	if command.Flags().Changed("lambda") {
		if t.Lambdas = []float64{f.lambda}; !(f.lambda >= 0 && f.lambda < 1e150) {
			return t, usage("--lambda %g must be a finite number, and not negative", f.lambda)
		}
	}
	if f.inducing == "" {
		return t, nil
	}
	z, err := readLike(f.inducing, table)
	if err != nil {
		return t, err
	}
	if z.Len() > model.MaxInducing {
		return t, textfile.Errorf(f.inducing, 0, 0, "%d inducing points; the limit is %d", z.Len(), model.MaxInducing)
	}
	t.Inducing = score.Given(z)
	return t, nil
}

func (f scoreFlags) run(command *cobra.Command, path string) error {
	signal.Reset() // there are no files to protect, so Ctrl-C may simply end the process
	table, err := samples.Read(path)
	if err != nil {
		return err
	}
	tuning, err := f.tuning(command, table)
	if err = cmp.Or(err, table.CheckDensity()); err != nil {
		return err
	}
	var points sde.Ensemble
	if f.at != "" {
		if points, err = readLike(f.at, table); err != nil {
			return err
		}
	}
	values := table.Points.Clone()
	estimator, err := tuning.Choose(table.Points)
	if err == nil {
		estimator.Workers = runtime.GOMAXPROCS(0)
		err = estimator.Fit(values, table.Points)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if tuning.LengthScale == nil || tuning.Lambdas == nil {
		command.PrintErrf("using length scale %.3g and lambda %g\n", estimator.LengthScale, estimator.Lambda)
	}
	if points != nil {
		values = points.Clone()
		estimator.At(values, points)
	}
	if !values.Finite() {
		return textfile.Errorf(cmp.Or(f.at, path), 0, 0, "the score overflows at these points; rescale their values")
	}
	header := make([]string, values.Dim())
	for k := range header { // the prefix also keeps a spreadsheet from reading a name as a formula
		if header[k] = "score_" + strconv.Itoa(k+1); table.Names != nil {
			header[k] = "score_" + table.Names[k]
		}
	}
	return samples.Write(command.OutOrStdout(), header, values)
}
