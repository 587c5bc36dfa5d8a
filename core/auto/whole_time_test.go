package auto_test

import (
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/auto"
	"fpflow/core/metric"
	"fpflow/core/sde"
)

// A pulse of area 3 drives a decay. Its edges are closed, so a stage on one would see the wrong side.
func TestPulsesBetweenBreaks(t *testing.T) {
	for _, c := range []struct{ on, length float64 }{{61.3, 0.1}, {70, 0x1p-30}, {0, 0.001}, {99.5, 0.5}} {
		off, atEdges := c.on+c.length, 0
		eq := sde.Equation{Noise: sde.Additive(0.2), Breaks: []float64{c.on, off}}
		eq.Drift = func(dst sde.Ensemble, time float64, x sde.Ensemble) {
			current := 0.0
			if c.on <= time && time <= off {
				current = 3 / c.length
			}
			if time == c.on || time == off {
				atEdges++
			}
			line(func(v float64) float64 { return current - v/20 })(dst, time, x)
		}
		x := auto.Start(sde.Isotropic(0.1, 0), 256, 1)
		require.NoError(t, auto.Solver{}.Integrate(t.Context(), eq, x, sde.Times(100, 10), nil))
		got := metric.CumulantsOf(x[0])
		require.InDelta(t, -60/c.length*math.Expm1(-c.length/20)*math.Exp((off-100)/20), got.Mean, 1e-5, "%v", c)
		require.InDelta(t, math.Sqrt(0.4-0.39*math.Exp(-10)), got.Std, 1e-4, "%v", c)
		require.Zero(t, atEdges, "%v", c)
	}
}

func TestABriefPulseOfNoiseSpreadsAPoint(t *testing.T) {
	noise := func(dst []float64, time float64, x sde.Ensemble) {
		clear(dst)
		if 50 < time && time < 50.01 {
			constant(10).scalar(dst, time, x)
		}
	}
	eq := sde.Equation{Drift: drift(constant(0)), Noise: sde.Noise{{Func: noise}}, Breaks: []float64{50, 50.01}}
	x := auto.Start(sde.Isotropic(0, 1), 256, 1)
	require.NoError(t, auto.Solver{}.Integrate(t.Context(), eq, x, []float64{0, 100}, nil))
	require.InDelta(t, 1, metric.CumulantsOf(x[0]).Std, 1e-3)
}

// spend runs 256 particles from a point, and returns how often the drift was evaluated.
func spend(t *testing.T, f func(x float64) float64, noise, end, budget float64) (evaluations int, err error) {
	t.Helper()
	eq := sde.Equation{Noise: sde.Additive(noise), Drift: func(dst sde.Ensemble, time float64, x sde.Ensemble) {
		evaluations++
		line(f)(dst, time, x)
	}}
	err = auto.Solver{Budget: budget}.Integrate(t.Context(), eq, auto.Start(sde.Isotropic(0, 1), 256, 1), []float64{0, end}, nil)
	return evaluations, err
}

func TestBudget(t *testing.T) {
	well := func(x float64) float64 { return 4 * x * (1 - x*x) }
	whole, err := spend(t, well, 1, 5, 0)
	require.NoError(t, err)
	// A point start gains almost no time at first. Still, the least budget that lets it finish is about what it needs.
	budget, spent := 1e5, 0
	for ; ; budget *= 1.5 {
		evaluations, err := spend(t, well, 1, 5, budget)
		if err == nil {
			require.Equal(t, whole, evaluations)
			break
		}
		failure, ok := errors.AsType[*sde.Error](err)
		require.True(t, ok)
		require.Equal(t, auto.ErrBudget, failure.Cause)
		spent = evaluations
	}
	require.Greater(t, spent, whole/2)

	// Ten times that budget is given up early, on a horizon that needs far more.
	evaluations, err := spend(t, well, 1, 2e4, 10*budget)
	require.ErrorIs(t, err, auto.ErrBudget)
	require.Less(t, evaluations, 6*whole)
}

func TestAStallIsFoundSoon(t *testing.T) {
	evaluations, err := spend(t, func(x float64) float64 { return -math.Copysign(1, x) }, 0, 100, 0)
	require.ErrorIs(t, err, auto.ErrStalled)
	require.Less(t, evaluations, 4000)
}
