package score_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"fpflow/core/score"
	"fpflow/core/sde"
)

// turned rotates points, or vectors, in the plane.
func turned(x sde.Ensemble) sde.Ensemble {
	sin, cos := math.Sincos(0.7)
	y := x.Clone()
	for i := range x.Len() {
		y[0][i], y[1][i] = cos*x[0][i]-sin*x[1][i], sin*x[0][i]+cos*x[1][i]
	}
	return y
}

// With one length scale no direction is special, so the score turns with the particles.
func TestTheScoreTurnsWithTheParticles(t *testing.T) {
	l := score.LengthScale{1.5}
	for name, on := range map[string]func(z sde.Ensemble) score.Estimator{
		"polynomial": func(sde.Ensemble) score.Estimator { return &score.Linear{Basis: score.Polynomial{Degree: 3}} },
		"kernel":     func(sde.Ensemble) score.Estimator { return &score.Kernel{LengthScale: l, Lambda: 1} },
		"radial": func(z sde.Ensemble) score.Estimator {
			return &score.Linear{Basis: score.Radial{Centres: score.Given(z), LengthScale: l}, Lambda: 0.1}
		},
		"sparse": func(z sde.Ensemble) score.Estimator {
			return &score.Sparse{Inducing: score.Given(z), LengthScale: l, Lambda: 0.1}
		},
		"potential": func(z sde.Ensemble) score.Estimator {
			return &score.Potential{Inducing: score.Given(z), LengthScale: l, Lambda: 0.1}
		},
	} {
		x, z := cloud(80, 5), cloud(15, 6)
		before, after := on(z), on(turned(z))
		require.Less(t, gap(turned(fit(t, before, x)), fit(t, after, turned(x))), 1e-8, name)
		require.InEpsilon(t, before.Cost(0)+before.Cost(1), after.Cost(0)+after.Cost(1), 1e-8, name)
	}
}

// The default length scale follows each coordinate, so each may have its own unit and place.
// Potential is left out: its penalty adds up all the coordinates' derivatives.
func TestEachCoordinateMayHaveItsOwnUnit(t *testing.T) {
	units := []float64{1e-6, -1e5}
	for name, e := range map[string]score.Estimator{
		"polynomial":    &score.Linear{Basis: score.Polynomial{Degree: 3}},
		"trigonometric": &score.Linear{Basis: score.Trigonometric{Order: 1}},
		"radial":        &score.Linear{Basis: score.Radial{Centres: score.Grid(16)}, Lambda: 0.1},
		"kernel":        &score.Kernel{Lambda: 1},
		"sparse":        &score.Sparse{Inducing: score.Grid(16), Lambda: 0.1},
	} {
		x := cloud(80, 7)
		want, cost := fit(t, e, x), e.Cost(1)
		for k, unit := range units {
			floats.Scale(unit, x[k])
		}
		slices.Reverse(x)
		got := fit(t, e, x)
		slices.Reverse(got)
		for k, unit := range units {
			floats.Scale(unit, got[k])
		}
		require.Less(t, gap(want, got), 1e-8, name)
		require.InEpsilon(t, cost, e.Cost(0)*units[1]*units[1], 1e-8, name)
	}
}

func TestUniformPointsFillTheBoxAnewEachTime(t *testing.T) {
	lo, hi := []float64{-1, 10}, []float64{3, 11}
	placement := score.Uniform(1000, rand.NewPCG(1, 2))
	first := placement.Points(lo, hi).Clone()
	for k, column := range first {
		margin := (hi[k] - lo[k]) / 200 // 1000 draws miss the outer hundredth once in 23,000 times
		require.InDelta(t, lo[k]+margin, floats.Min(column), margin)
		require.InDelta(t, hi[k]-margin, floats.Max(column), margin)
	}
	require.NotEqual(t, first, placement.Points(lo, hi))
}
