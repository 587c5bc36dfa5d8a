package main

import (
	"math"
	"os/signal"

	"github.com/spf13/cobra"

	"fpflow/core/metric"
)

// The limits of exact transport above one dimension.
const (
	maxTransportPairs  = 1_000_000_000
	maxTransportPoints = 1_000_000
)

type distanceFlags struct {
	sampleFlags
	weights string
}

func distanceCommand() *cobra.Command {
	var f distanceFlags
	command := &cobra.Command{
		Use: "distance A.csv B.csv", Short: "Print the exact 1-Wasserstein distance between two samples",
		Long: `Print the exact 1-Wasserstein distance between two samples, with Euclidean cost.
A file is a table with a row for each point: CSV or other text, .npy, or the output of PLUMED,
GROMACS, Stan, GetDist or Cobaya. For standard input, give - in place of one file.`,
		Example: `  fpflow distance mine/particles.csv measured.csv
  fpflow distance COLVAR.0 COLVAR.1 --columns phi,psi
  fpflow distance chain.1.txt draws.csv --columns a,b --weights weight`,
		Args: cobra.ExactArgs(2), RunE: func(command *cobra.Command, paths []string) error { return f.run(command, paths) },
	}
	command.Flags().StringVar(&f.weights, "weights", "", "the `COLUMN` of weights; a file without it has equal weights")
	f.addTo(command)
	return command
}

func (f distanceFlags) run(command *cobra.Command, paths []string) error {
	signal.Reset() // there are no files to protect, so Ctrl-C may simply end the process
	options, err := f.options(command, paths...)
	if err != nil {
		return err
	}
	options.Weights = f.weights
	if f.weights == "" && command.Flags().Changed("weights") {
		return usage("--weights is empty; give the name or the number of a column")
	}
	stage, stop := showStages(command)
	defer stop()

	stage.begin("reading")
	a, b, err := options.ReadPair(paths[0], paths[1])
	if err != nil {
		return err
	}
	stage.begin("")
	printWarnings(command, a, b)
	n, m := a.Points.Len(), b.Points.Len()
	if a.Points.Dim() > 1 && (int64(n)*int64(m) > maxTransportPairs || max(n, m) > maxTransportPoints) {
		return usage("%s and %s have %d and %d rows; above one dimension the limit is %d rows in a file and %d pairs of rows; thin them, or compare one column at a time with --columns",
			a.Path, b.Path, n, m, maxTransportPoints, maxTransportPairs)
	}
	errOverflow := usage("the distance between %s and %s overflows; rescale their values", a.Path, b.Path)

	stage.begin("transport")
	var distance float64
	switch {
	case a.Points.Dim() == 1 && a.Weights == nil && b.Weights == nil: // takes values too large to square
		distance = metric.W1(a.Points[0], b.Points[0])
	case !a.Points.Finite() || !b.Points.Finite():
		return errOverflow
	default:
		o := metric.Options{WeightsX: a.Weights, WeightsY: b.Weights, Workers: f.workers(), Progress: stage.reach}
		if distance, err = metric.TransportWith(command.Context(), a.Points, b.Points, o); err != nil {
			return err
		}
	}
	if math.IsInf(distance, 0) || math.IsNaN(distance) {
		return errOverflow
	}
	stage.begin("")
	return say(command, "%.15g\n", distance)
}
