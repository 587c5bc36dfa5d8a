// Package worked lets a test hold an equation to values that were worked out from the formulas. A solver and its
// reference share the equation, so no comparison of the two would show a mistyped one.
package worked

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
)

// Point is a state, with the drift f and the diffusion matrix D = GGᵀ there, as worked out from the formulas.
type Point struct {
	T    float64
	X, F []float64
	D    [][]float64
}

// Diagonal returns a diagonal matrix.
func Diagonal(entries ...float64) [][]float64 {
	matrix := make([][]float64, len(entries))
	for k, entry := range entries {
		matrix[k] = make([]float64, len(entries))
		matrix[k][k] = entry
	}
	return matrix
}

// Equation requires an equation's drift and diffusion at a point. The point is the
// last of several particles, so that a formula that mixes up particles shows.
func Equation(t *testing.T, eq sde.Equation, want Point) {
	t.Helper()
	const particles, last = 3, 2
	dim := len(want.X)
	x, drift := sde.NewEnsemble(dim, particles), sde.NewEnsemble(dim, particles)
	for k, value := range want.X {
		x[k] = []float64{value / 2, value / 3, value}
	}
	eq.Drift(drift, want.T, x)

	g, amplitudes := sde.NewEnsemble(dim, eq.Noise.Sources()), make([]float64, particles)
	for _, term := range eq.Noise {
		term.Eval(amplitudes, want.T, x)
		g[term.Row][term.Source] += amplitudes[last]
	}
	for k := range dim {
		near(t, want.F[k], drift[k][last], "drift %d at %v", k, want.X)
		for l := range dim {
			near(t, want.D[k][l], floats.Dot(g[k], g[l]), "diffusion %d, %d at %v", k, l, want.X)
		}
	}
}

// Gaussian requires a start's mean and covariance.
func Gaussian(t *testing.T, start sde.Gaussian, mean []float64, covariance [][]float64) {
	t.Helper()
	assert.Equal(t, mean, start.Mean)
	for k, row := range covariance {
		for l, want := range row {
			near(t, want, start.Cov.At(k, l), "covariance %d, %d of the start", k, l)
		}
	}
}

// near allows for the seven digits to which a value is worked out, in whatever units.
func near(t *testing.T, want, got float64, message ...any) {
	t.Helper()
	assert.InDelta(t, want, got, 1e-6*math.Abs(want), message...)
}
