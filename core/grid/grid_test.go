package grid

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"fpflow/core/metric"
	"fpflow/core/sde"
)

var ornsteinUhlenbeck = equation(func(_, x float64) float64 { return -x }, constant(1))

// There are more times here than checkpoints, so most states come from within a step.
func TestEveryColumnOfAGaussian(t *testing.T) {
	t.Parallel()
	const window = 1e-3
	times := floats.Span(make([]float64, 601), 0, 3)
	states, report := solve(t, ornsteinUhlenbeck, sde.Isotropic(0.2, 1), times,
		func(_, x float64) float64 { return x * x },
		func(t, x float64) float64 { return indicator(x < t/3) },
		func(_, x float64) float64 { return indicator(0.5 < x && x < 0.5+10*window) })
	assert.Empty(t, report.Unsettled)
	for _, s := range states {
		mean, variance := math.Exp(-s.Time), 0.5-0.46*math.Exp(-2*s.Time)
		below := func(x float64) float64 { return phi((x - mean) / math.Sqrt(variance)) }
		require.InDelta(t, mean, s.Cumulants.Mean, 1e-4)
		require.InEpsilon(t, math.Sqrt(variance), s.Cumulants.Std, 3e-4)
		require.InDelta(t, 0, s.Cumulants.Skew, 3e-3)
		require.InDelta(t, 0, s.Cumulants.Kurt, 3e-3)
		require.InDelta(t, mean*mean+variance, s.Means[0], 3e-4)
		require.InDelta(t, below(s.Time/3), s.Means[1], 2e-4)
		require.InDelta(t, below(0.5+10*window)-below(0.5), s.Means[2], 2e-5)
		require.InDelta(t, 0.5/variance-1, s.EntropyRate, 2e-3/variance)
	}
}

func TestMomentsOfALognormal(t *testing.T) {
	t.Parallel()
	states, report := solve(t, equation(constant(0), func(_, x float64) float64 { return x }), point(1), []float64{0, 2})
	w, got := math.Exp(2), states[1].Cumulants
	assert.Empty(t, report.Unsettled)
	assert.InEpsilon(t, 1, got.Mean, 1e-3)
	assert.InEpsilon(t, math.Sqrt(w-1), got.Std, 1e-3)
	assert.InEpsilon(t, (w+2)*math.Sqrt(w-1), got.Skew, 0.01)
	assert.InEpsilon(t, w*w*w*w+2*w*w*w+3*w*w-6, got.Kurt, 0.02)
}

func TestTheFirstStateIsExact(t *testing.T) {
	cloud := sde.Isotropic(1, 0).Sample(2000, rand.NewPCG(1, 2))
	for _, c := range []struct {
		start sde.Start
		want  metric.Cumulants
	}{
		{point(3), metric.Cumulants{Mean: 3}},
		{uniform(3, 3), metric.Cumulants{Mean: 3}},
		{sde.Isotropic(2, 3), metric.Cumulants{Mean: 3, Std: 2}},
		{uniform(0, 2), metric.Cumulants{Mean: 1, Std: 1 / math.Sqrt(3), Kurt: -1.2}},
		{cloud, metric.CumulantsOf(cloud[0])},
	} {
		states, _ := solve(t, ornsteinUhlenbeck, c.start, []float64{5, 6})
		first, last := states[0].Cumulants, states[1].Cumulants
		assert.InDeltaSlice(t, []float64{c.want.Mean, c.want.Std, c.want.Skew, c.want.Kurt}, []float64{first.Mean, first.Std, first.Skew, first.Kurt}, 1e-12)
		assert.InDelta(t, c.want.Mean/math.E, last.Mean, 3e-4)
		assert.InDelta(t, math.Sqrt(0.5+(c.want.Std*c.want.Std-0.5)*math.Exp(-2)), last.Std, 3e-4)
	}
}

func TestRunsRepeatExactly(t *testing.T) {
	first, _ := solve(t, ornsteinUhlenbeck, point(1), upTo(1))
	second, _ := solve(t, ornsteinUhlenbeck, point(1), upTo(1))
	assert.Equal(t, first[1:], second[1:])
}

func TestSeveralNoiseTermsAddUp(t *testing.T) {
	eq := ornsteinUhlenbeck
	eq.Noise = sde.Noise{{Source: 0, Value: 1}, {Source: 0, Value: 2}, {Source: 1, Value: -4}}
	states, _ := solve(t, eq, point(0), []float64{0, 20})
	assert.InEpsilon(t, 5*math.Sqrt(0.5), states[1].Cumulants.Std, 3e-4)
}

func TestFailuresNameTheirTime(t *testing.T) {
	square := func(_, x float64) float64 { return x * x }
	for name, c := range map[string]struct {
		eq       sde.Equation
		from, to float64
	}{
		"blow-up":            {equation(square, constant(0)), 0.999, 1.001},
		"blow-up with noise": {equation(square, constant(0.1)), 0.8, 0.95},
		"a drift that ends":  {equation(func(t, _ float64) float64 { return math.Sqrt(0.77 - t) }, constant(1)), 0.7699, 0.7701},
		// 2Φ(−1/√t) reaches 1e-4 at t = 0.066.
		"leaving the domain": {equation(func(_, x float64) float64 { return 0 * math.Sqrt(x) }, constant(1)), 0.064, 0.068},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			times := floats.Span(make([]float64, 68), 0, 2)
			states, report, err := attempt(t, c.eq, point(1), times)
			var failure *sde.Error
			require.ErrorAs(t, err, &failure)
			assert.ErrorIs(t, err, sde.ErrNonFinite)
			assert.True(t, report.Settled)
			assert.InDelta(t, (c.from+c.to)/2, failure.Time, (c.to-c.from)/2)
			assert.Less(t, times[len(states)-1], failure.Time)
			assert.Greater(t, times[len(states)], failure.Time)
		})
	}
}

// This pole is reached, and the equation does not say what happens then. So neither can the meshes agree.
func TestAnIllPosedProblemDoesNotSettle(t *testing.T) {
	t.Parallel()
	eq := equation(func(_, x float64) float64 { return 0.3 / (x - 1) }, constant(1))
	_, report, err := attempt(t, eq, point(2), []float64{0, 4})
	require.NoError(t, err)
	assert.False(t, report.Settled)
	assert.Greater(t, report.Change, Tolerance)
	assert.Contains(t, report.Where, "at t = 4")
}

func TestErrorsComeBackAsTheyAre(t *testing.T) {
	run := func(ctx context.Context, eq sde.Equation, start sde.Start, observed error) error {
		_, err := Solver{}.Solve(ctx, eq, start, upTo(1), func(State) error { return observed })
		return err
	}
	stop := errors.New("stop")
	assert.Equal(t, stop, run(t.Context(), ornsteinUhlenbeck, point(0), stop))

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	assert.Equal(t, context.Canceled, run(ctx, ornsteinUhlenbeck, point(0), nil))

	box := equation(constant(0), constant(1), sde.Between(sde.Reflecting, 0, 1))
	for _, start := range []sde.Start{point(2), uniform(2, 3), sde.Isotropic(0.1, 2), sde.Ensemble{{-1, 2}}} {
		assert.Equal(t, sde.ErrOutside, run(t.Context(), box, start, nil))
	}
}

func TestManyTimesAreFilledInFromWithinTheSteps(t *testing.T) {
	states, _ := solve(t, equation(func(t, _ float64) float64 { return t }, constant(0)), point(-5), evenly(300, 2, 10))
	for _, s := range states {
		require.InDelta(t, -5+(s.Time*s.Time-4)/2, s.Cumulants.Mean, 1e-9)
	}
}
