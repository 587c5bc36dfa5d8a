package solve

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"fpflow/core/density"
	"fpflow/core/exact"
	"fpflow/core/sde"
)

// Files named whole_… make whole runs, and come last. The others look at one part each, in milliseconds.

// linear returns a problem whose law is Gaussian, and known.
func linear(a, g []float64, start sde.Gaussian, end, every float64) (Problem, exact.OU) {
	dim := len(start.Mean)
	process := exact.OU{A: mat.NewDense(dim, dim, a), G: mat.NewDense(dim, len(g)/dim, g), Start: start}
	equation := sde.Equation{Drift: sde.Linear(process.A), Noise: sde.NoiseMatrix(process.G)}
	return Problem{Equation: equation, Start: start, Times: sde.Times(end, every)}, process
}

// trusted solves a problem, and requires that the given solver answers with no warning.
func trusted(t *testing.T, p Problem, o Options, by Solver) *Solution {
	t.Helper()
	o.Workers = max(o.Workers, 1)
	s, err := Solve(t.Context(), p, o)
	require.NoError(t, err)
	require.Empty(t, s.Warnings)
	require.Equal(t, by, s.By, s.Why)
	require.Len(t, s.Rows, len(p.Times))
	require.True(t, o.NoCheck == (s.Check == nil))
	return s
}

// each returns the field that applies f to every coordinate.
func each(f func(x float64) float64) sde.Field {
	return func(dst sde.Ensemble, _ float64, x sde.Ensemble) {
		for k, column := range x {
			for i, value := range column {
				dst[k][i] = f(value)
			}
		}
	}
}

func (s *Solution) last() Row { return s.Rows[len(s.Rows)-1] }

// ofLast returns the observable that applies f to the last coordinate.
func ofLast(name string, f func(x float64) float64) Observable {
	return Observable{name, func(dst []float64, t float64, x sde.Ensemble) { each(f)(sde.Ensemble{dst}, t, x[x.Dim()-1:]) }}
}

// fickle returns an observable that differs at each call, so that no step settles it.
func fickle() Observable {
	calls := 0.0
	return Observable{"fickle", func(dst []float64, _ float64, _ sde.Ensemble) {
		calls++
		copy(dst, slices.Repeat([]float64{math.Mod(calls, 2)}, len(dst)))
	}}
}

// resting is a problem in which nothing moves.
func resting(start sde.Start, times ...float64) Problem {
	return Problem{Equation: sde.Equation{Drift: each(func(float64) float64 { return 0 })}, Start: start, Times: times}
}

// dear makes p's drift count as so costly that a reference takes only some thousands of paths.
func dear(p Problem) Problem {
	p.DriftCost = 3e4
	return p
}

// cells returns the law that spreads each mass evenly between two edges.
func cells(edges []float64, mass ...float64) density.Marginal {
	return density.FromCells(edges, mass, math.Inf(-1), math.Inf(1))
}

func uniform(lower, upper float64) density.Marginal { return cells([]float64{lower, upper}, 1) }

// tailed returns a law around 0 whose upper quantiles at 1e-2, 1e-3 and 1e-4 grow as with these two tail indices.
func tailed(first, second float64) density.Marginal {
	near := math.Pow(10, 1/first)
	far := near * math.Pow(10, 1/second)
	return cells([]float64{-0.5, 0, 0.5, 1, near, far, 2 * far}, 0.5, 0.25, 0.24, 9e-3, 9e-4, 1e-4)
}
