package grid

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/sde"
)

// function is a function of time and place.
type function func(t, x float64) float64

func constant(value float64) function { return func(_, _ float64) float64 { return value } }

func (f function) scalar() sde.Scalar {
	return func(dst []float64, t float64, x sde.Ensemble) {
		for i := range dst {
			dst[i] = f(t, x[0][i])
		}
	}
}

// equation returns dX = f dt + g dW, within a range if one is given.
func equation(f, g function, bounds ...sde.Range) sde.Equation {
	return sde.Equation{
		Drift:  func(dst sde.Ensemble, t float64, x sde.Ensemble) { f.scalar()(dst[0], t, x) },
		Noise:  sde.Noise{{Func: g.scalar()}},
		Domain: bounds,
	}
}

func withBreaks(eq sde.Equation, breaks ...float64) sde.Equation {
	eq.Breaks = breaks
	return eq
}

func point(x float64) sde.Start { return sde.Isotropic(0, x) }

func uniform(lower, upper float64) sde.Start {
	return sde.Uniform{Lower: []float64{lower}, Upper: []float64{upper}}
}

func indicator(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

func sign(x float64) float64 { return indicator(x > 0) - indicator(x < 0) }

func root(x float64) float64 { return math.Sqrt(max(x, 0)) }

var phi = distuv.UnitNormal.CDF

// upTo returns 0 and ten more times.
func upTo(end float64) []float64 { return floats.Span(make([]float64, 11), 0, end) }

// attempt solves, and checks what must hold of every state.
func attempt(t *testing.T, eq sde.Equation, start sde.Start, times []float64, observables ...function) ([]State, Report, error) {
	t.Helper()
	var solver Solver
	for _, observable := range observables {
		solver.Observables = append(solver.Observables, observable.scalar())
	}
	var states []State
	report, err := solver.Solve(t.Context(), eq, start, times, func(s State) error {
		require.Equal(t, times[len(states)], s.Time)
		require.InDelta(t, 1, s.Survival+s.ExitLower+s.ExitUpper, 1e-9)
		if s.Survival > 0 {
			lower, upper := eq.Domain.Range(0).At(s.Time)
			require.Len(t, s.Edges, len(s.Mass)+1)
			require.InDelta(t, 1, floats.Sum(s.Mass), 1e-9)
			require.GreaterOrEqual(t, floats.Min(s.Mass), 0.0)
			require.True(t, slices.IsSorted(s.Edges) && len(slices.Compact(slices.Clone(s.Edges))) == len(s.Edges))
			require.GreaterOrEqual(t, s.Edges[0], lower)
			require.LessOrEqual(t, s.Edges[len(s.Mass)], upper)
		}
		s.Edges, s.Mass, s.Means = slices.Clone(s.Edges), slices.Clone(s.Mass), slices.Clone(s.Means)
		states = append(states, s)
		return nil
	})
	return states, report, err
}

// solve is attempt for a problem that must settle.
func solve(t *testing.T, eq sde.Equation, start sde.Start, times []float64, observables ...function) ([]State, Report) {
	t.Helper()
	states, report, err := attempt(t, eq, start, times, observables...)
	require.NoError(t, err)
	require.Len(t, states, len(times))
	require.True(t, report.Settled, "%+v", report)
	return states, report
}

// distances returns the largest difference from a distribution function, and the L1 distance of the densities.
func distances(s State, below function) (largest, l1 float64) {
	const parts = 8
	var sum, before float64
	for i, m := range s.Mass {
		for k := 1.0; k <= parts; k++ {
			want := below(s.Time, s.Edges[i]+k/parts*(s.Edges[i+1]-s.Edges[i]))
			l1 += math.Abs(want - before - m/parts)
			sum, before = sum+m/parts, want
		}
		largest = max(largest, math.Abs(sum-before))
	}
	return largest, l1 + 1 - before
}
