package main

import (
	"math"

	"github.com/spf13/cobra"

	"fpflow/core/metric"
	"fpflow/core/sde"
	"fpflow/internal/samples"
)

// The limits of exact transport above one dimension.
const (
	maxTransportPairs  = 1_000_000_000
	maxTransportPoints = 1_000_000
)

// readLike reads a file whose columns are those of another.
func readLike(path string, other samples.Table) (sde.Ensemble, error) {
	table, err := samples.Read(path)
	if err != nil {
		return nil, err
	}
	return table.Match(other.Names, other.Points.Dim())
}

func distanceCommand() *cobra.Command {
	return &cobra.Command{
		Use: "distance A.csv B.csv", Short: "Print the exact 1-Wasserstein distance between two samples",
		Example: "  fpflow distance mine/particles.csv measured.csv", Args: cobra.ExactArgs(2),
		RunE: func(command *cobra.Command, paths []string) error {
			a, err := samples.Read(paths[0])
			if err != nil {
				return err
			}
			b, err := readLike(paths[1], a)
			if err != nil {
				return err
			}
			var distance float64
			if n, m := a.Points.Len(), b.Len(); b.Dim() == 1 {
				distance = metric.W1(a.Points[0], b[0])
			} else if int64(n)*int64(m) > maxTransportPairs || max(n, m) > maxTransportPoints {
				return usage("%s and %s have %d and %d rows; above one dimension the limit is %d rows in a file and %d pairs of rows",
					paths[0], paths[1], n, m, maxTransportPoints, maxTransportPairs)
			} else if distance, err = metric.Transport(command.Context(), a.Points, b); err != nil {
				return err
			}
			if math.IsInf(distance, 0) || math.IsNaN(distance) {
				return usage("the distance between %s and %s overflows; rescale their values", paths[0], paths[1])
			}
			return say(command, "%.15g\n", distance)
		},
	}
}
