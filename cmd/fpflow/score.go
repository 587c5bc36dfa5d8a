package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strconv"

	"github.com/spf13/cobra"

	"fpflow/core/score"
	"fpflow/internal/model"
	"fpflow/internal/samples"
	"fpflow/internal/textfile"
)

type scoreFlags struct {
	sampleFlags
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
estimator. What is left out is chosen from the data, by cross-validation.
A file is a table with a row for each point: CSV or other text, .npy, or the output of PLUMED,
GROMACS, Stan, GetDist or Cobaya. For standard input, give - in place of one file.`,
		Example: `  fpflow score samples.csv --at grid.csv
  fpflow score COLVAR --columns phi,psi
  fpflow score samples.csv --inducing points.csv --length-scale 0.5 --lambda 0.001`,
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, paths []string) error { return f.run(command, paths[0]) },
	}
	flags := command.Flags()
	flags.StringVar(&f.inducing, "inducing", "", "the inducing points, as `POINTS.csv`")
	flags.Float64SliceVar(&f.scales, "length-scale", nil, "the kernel's length scale, as `L[,L...]`: one, or one for each column")
	flags.Lookup("length-scale").DefValue = ""
	flags.Float64Var(&f.lambda, "lambda", 0, "the regularisation `X`; the paper's is 0.001")
	flags.StringVar(&f.at, "at", "", "evaluate at `POINTS.csv` (default: at the samples)")
	f.addTo(command)
	return command
}

func (f scoreFlags) tuning(command *cobra.Command, table, inducing samples.Table) (t score.Tuning, err error) {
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
	if z := inducing.Points; z != nil {
		if z.Len() > model.MaxInducing {
			return t, textfile.Errorf(inducing.Path, 0, 0, "%d inducing points; the limit is %d", z.Len(), model.MaxInducing)
		}
		t.Inducing = score.Given(z)
	}
	t.Workers = f.workers()
	return t, nil
}

// read returns the samples, and the points of --inducing and --at. A table that was not asked for is empty.
func (f scoreFlags) read(command *cobra.Command, path string) (table, inducing, at samples.Table, err error) {
	options, err := f.options(command, path, f.inducing, f.at)
	if err == nil {
		table, err = options.Read(path)
	}
	if err == nil && f.inducing != "" {
		inducing, err = options.ReadLike(f.inducing, table)
	}
	if err == nil && f.at != "" {
		at, err = options.ReadLike(f.at, table)
	}
	return table, inducing, at, err
}

func (f scoreFlags) run(command *cobra.Command, path string) error {
	signal.Reset() // there are no files to protect, so Ctrl-C may simply end the process
	stage, stop := showStages(command)
	defer stop()

	stage.begin("reading")
	table, inducing, at, err := f.read(command, path)
	stage.begin("")
	printWarnings(command, table, inducing, at)
	if err != nil {
		return err
	}
	stage.begin("tuning")
	tuning, err := f.tuning(command, table, inducing)
	if err = cmp.Or(err, table.CheckDensity()); err != nil {
		return err
	}
	tuning.Progress = stage.reach
	estimator, err := tuning.Choose(table.Points)
	if err != nil {
		return fmt.Errorf("%s: %w", table.Path, err)
	}

	stage.begin("fitting")
	values := table.Points.Clone()
	estimator.Workers = f.workers()
	if err := estimator.Fit(values, table.Points); err != nil {
		return fmt.Errorf("%s: %w", table.Path, err)
	}
	if at.Points != nil {
		values = at.Points.Clone()
		estimator.At(values, at.Points)
	}
	stage.begin("")
	if tuning.LengthScale == nil || tuning.Lambdas == nil {
		command.PrintErrf("using length scale %.3g and lambda %g\n", estimator.LengthScale, estimator.Lambda)
	}
	if !values.Finite() {
		return textfile.Errorf(cmp.Or(at.Path, table.Path), 0, 0, "the score overflows at these points; rescale their values")
	}

	if isRegularFile(command.OutOrStdout()) { // otherwise the rows may be on their way to the same screen
		stage.begin("writing")
	}
	return samples.Write(command.OutOrStdout(), scoreHeader(table), values)
}

// scoreHeader names the output's columns. The prefix also keeps a spreadsheet from reading a name as a formula.
func scoreHeader(table samples.Table) []string {
	header := make([]string, table.Points.Dim())
	for k := range header {
		header[k] = "score_" + strconv.Itoa(k+1)
		if table.Names != nil {
			header[k] = "score_" + table.Names[k]
		}
	}
	return header
}

func isRegularFile(w io.Writer) bool {
	file, isFile := w.(*os.File)
	if !isFile {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode().IsRegular()
}
