package ode

import (
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

var errInvalid = errors.New("no valid state")

// decays is two variables that decay to 0, each at its own rate.
type decays struct {
	rates       [2]float64
	slack       float64
	failure     error
	evaluations int
}

func (d *decays) Velocity(dst sde.Ensemble, _ float64, x sde.Ensemble) error {
	d.evaluations++
	for k, rate := range d.rates {
		dst[k][0] = -rate * x[k][0]
	}
	return d.failure
}
func (*decays) Norm(e sde.Ensemble) float64 { return math.Hypot(e[0][0], e[1][0]) }
func (d *decays) Slack(*Step) float64       { return d.slack }

// begin returns an integration from (1, 1) whose first step is planned to be h.
func begin(t *testing.T, system *decays, tolerance, h float64) *Integration {
	t.Helper()
	in := New(system, sde.Ensemble{{1}, {1}}, tolerance)
	require.NoError(t, in.Begin(h, h))
	return in
}

// stiffen makes Chebyshev's the next stepper, as if the second variable had been found to be the fastest.
func stiffen(in *Integration) {
	in.stiffness.stiff = true
	in.mode[1][0] = 3
}

const never = 1e9

func TestTheFirstStepMovesAHundredthOfTheUnit(t *testing.T) {
	in := New(&decays{rates: [2]float64{3, 4}}, sde.Ensemble{{1}, {1}}, 1)
	for _, c := range []struct{ least, most, want float64 }{{0, 1, 0.01 / 5}, {0.03, 1, 0.03}, {0, 0.001, 0.001}} {
		require.NoError(t, in.Begin(c.least, c.most))
		require.Equal(t, control{length: c.want, lastError: 1}, in.control)
	}
	require.True(t, in.Attempt(never, never))
	reached := in.State().Clone()
	require.NoError(t, in.Begin(0, 1))
	require.Zero(t, in.Now())
	require.Equal(t, reached, in.State())
}

func TestAnInvalidStartIsRefused(t *testing.T) {
	require.ErrorIs(t, New(&decays{failure: errInvalid}, sde.Ensemble{{1}, {1}}, 1).Begin(0, 1), errInvalid)
	require.ErrorIs(t, New(&decays{rates: [2]float64{1, math.NaN()}}, sde.Ensemble{{1}, {1}}, 1).Begin(0, 1), sde.ErrNonFinite)
}

func TestAStepStandsOnlyWithinItsTolerance(t *testing.T) {
	const h = 0.1
	for name, c := range map[string]struct {
		stiff            bool
		tolerance, slack float64 // as multiples of the step's estimated error
		want             bool
	}{
		"just within":            {false, 1.001, 0, true},
		"just beyond":            {false, 0.999, 0, false},
		"just within, by slack":  {false, 0.6, 0.401, true},
		"just beyond, by slack":  {false, 0.6, 0.399, false},
		"stiff, and just within": {true, 1.001, 0, true},
		"stiff, so no slack":     {true, 0.999, 1, false},
	} {
		attempt := func(tolerance, slack float64) (*Integration, bool) {
			in := begin(t, &decays{rates: [2]float64{0, 2}, slack: slack}, tolerance, h)
			if c.stiff {
				stiffen(in)
			}
			return in, in.Attempt(never, never)
		}
		trial, _ := attempt(1, 0)
		estimate := errorOfFirstStep(t, trial.stepper, h)
		in, stands := attempt(c.tolerance*estimate, c.slack*estimate)
		require.Equal(t, c.want, stands, name)
		reached := map[bool]float64{true: h}[stands]
		require.Equal(t, reached, in.Now(), name)
		require.InDelta(t, math.Exp(-2*reached), in.State()[1][0], 2e-3, name)
	}
}

// errorOfFirstStep returns the error that a stepper estimates for a decay from 1 at the rate 2.
func errorOfFirstStep(t *testing.T, stepper Stepper, h float64) float64 {
	t.Helper()
	step := NewStep(sde.Ensemble{{1}, {1}})
	step.Length, step.FromSlope[1][0] = h, -2
	require.NoError(t, stepper.Take((&decays{rates: [2]float64{0, 2}}).Velocity, &step))
	return math.Abs(step.Error[1][0])
}

func TestAnInvalidStageShortensTheStep(t *testing.T) {
	for _, stiff := range []bool{false, true} {
		system := &decays{rates: [2]float64{1, 1}}
		in := begin(t, system, never, 1)
		if stiff {
			stiffen(in)
		}
		system.failure = errInvalid
		require.False(t, in.Attempt(never, never))
		require.Equal(t, 0.2, in.Planned())
		require.Equal(t, sde.Ensemble{{1}, {1}}, in.State())
	}
}

func TestAStepKeepsToItsLimits(t *testing.T) {
	for name, c := range map[string]struct{ longest, end, want float64 }{
		"as planned":          {never, never, 2},
		"no longer than told": {0.5, never, 0.5},
		"not past the end":    {never, 1.5, 1.5},
		"leaving no sliver":   {never, 2.0019, 2.0019},
		"but not more":        {never, 2.0021, 2},
	} {
		in := begin(t, &decays{}, 1, 2)
		require.True(t, in.Attempt(c.longest, c.end))
		require.Equal(t, c.want, in.Now(), name)
		require.Equal(t, c.want, in.step.Length, name)
	}
	in := begin(t, &decays{rates: [2]float64{0, 1}}, never, 1e6)
	stiffen(in)
	require.True(t, in.Attempt(never, never))
	require.Equal(t, in.chebyshev.Longest(), in.Now())
}

func TestInterpolationWithinALaterStep(t *testing.T) {
	in, x := begin(t, &decays{rates: [2]float64{1, 2}}, 1, 0.1), sde.NewEnsemble(2, 1)
	require.True(t, in.Attempt(never, never))
	require.True(t, in.Attempt(0.05, never))
	in.Interpolate(x, 0.11)
	require.InDelta(t, math.Exp(-0.11), x[0][0], 1e-7)
	require.InDelta(t, math.Exp(-0.22), x[1][0], 1e-7)
}

func TestFourTolerancesOfSlackBuyTheLowerOrder(t *testing.T) {
	for slack, order := range map[float64]float64{8: 5, 8.001: 4} {
		in := begin(t, &decays{slack: slack}, 2, 1)
		in.Attempt(never, never)
		in.Attempt(never, never)
		require.Equal(t, order, in.stepper.ErrorOrder(), "slack %g", slack)
	}
}

func TestStiffnessIsFoundNearTheLimitOfStability(t *testing.T) {
	const rate = 50
	for share, want := range map[float64]bool{0.74: false, 0.76: true} {
		h := share * DormandPrince.limit / rate
		in := begin(t, &decays{rates: [2]float64{0, rate}}, never, h)
		for range 3 {
			require.True(t, in.Attempt(h, never))
			require.InEpsilon(t, rate, in.chebyshev.Rate, 1e-9)
		}
		require.Equal(t, want, in.stiffness.stiff)
	}
}

func TestStiffnessEndsOnceTheNextStepIsShort(t *testing.T) {
	// With no error to speak of, the next step is five times as long. The rate is taken as 1.2 × 50.
	for product, want := range map[float64]bool{0.99: false, 1.01: true} {
		in := begin(t, &decays{rates: [2]float64{0, 50}}, never, product/5/60)
		stiffen(in)
		require.True(t, in.Attempt(never, never))
		require.Equal(t, want, in.stiffness.stiff)
	}
}

func TestPowerIterationFindsTheFastestRate(t *testing.T) {
	system := &decays{rates: [2]float64{1, 2}}
	in := begin(t, system, 1, 1)
	in.mode = sde.Ensemble{{5}, {5}}
	in.updateRate()
	// Three iterations take the mode from (1, 1) through (1, 4) to (1, 8). A fifth is added for safety.
	require.InEpsilon(t, 1.2*math.Hypot(1, 8)/math.Hypot(1, 4), in.chebyshev.Rate, 1e-6)

	measured := system.evaluations
	for range 10 {
		in.updateRate()
	}
	require.Equal(t, measured, system.evaluations, "a rate is trusted for ten steps")
	in.updateRate()
	require.Equal(t, measured+3, system.evaluations)
}

func TestARateThatCannotBeMeasuredIsKept(t *testing.T) {
	for _, broken := range []decays{{}, {rates: [2]float64{0, math.Inf(1)}}, {rates: [2]float64{0, 1}, failure: errInvalid}} {
		system := new(decays)
		in := begin(t, system, 1, 1)
		stiffen(in)
		*system, in.chebyshev.Rate = broken, 7
		in.updateRate()
		require.Equal(t, 7.0, in.chebyshev.Rate)
	}
}

func TestAFailedStepHasTheRateMeasuredAgain(t *testing.T) {
	system := &decays{rates: [2]float64{0, 50}}
	in := begin(t, system, 1e-9, 1)
	stiffen(in)
	require.False(t, in.Attempt(never, never))
	system.rates[1] = 100
	require.NoError(t, in.Refresh())
	in.Attempt(never, never)
	require.InEpsilon(t, 120, in.chebyshev.Rate, 1e-6)
}

func TestCombineReachesEveryValue(t *testing.T) {
	const n = 5000 // more than two stretches
	x, y := sde.NewEnsemble(2, n), sde.NewEnsemble(2, n)
	for i := range n {
		x[1][i], y[1][i] = float64(i), float64(i*i)
	}
	unset := sde.NewEnsemble(2, n)
	unset[1][0] = math.NaN()
	combine(x, term{2, x}, term{0, unset}, term{1, y})
	for i, got := range x[1] {
		require.Equal(t, float64(2*i+i*i), got)
	}
}

func TestTheRateIsThatAtTheState(t *testing.T) {
	in := New(&scalar{v: func(_, x float64) float64 { return -x * x * x }}, sde.Ensemble{{2}}, 1)
	require.NoError(t, in.Begin(0, 1))
	in.mode[0][0] = 1
	in.updateRate()
	require.InEpsilon(t, 1.2*12, in.chebyshev.Rate, 1e-5)
}
