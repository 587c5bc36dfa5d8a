package grid

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"fpflow/core/metric"
	"fpflow/core/sde"
)

func initialOf(t *testing.T, start sde.Start, bounds sde.Range) initial {
	t.Helper()
	in, err := newInitial(start, bounds, 2)
	require.NoError(t, err)
	return in
}

func TestAGaussianStartKeepsBothTails(t *testing.T) {
	in := initialOf(t, sde.Isotropic(2, 3), sde.Range{})
	assertClose(t, []float64{-21, 27}, in.lo, in.hi)
	assert.True(t, in.gaussian)
	assertClose(t, []float64{phi(-10) - phi(-11), phi(-10) - phi(-11), phi(1) - phi(-0.5)}, in.between(23, 25), in.between(-19, -17), in.between(2, 5))
}

func TestAWallCutsAStart(t *testing.T) {
	box := sde.Between(sde.Reflecting, 1, 5)
	in := initialOf(t, sde.Isotropic(2, 3), box)
	assert.Equal(t, []any{1.0, 5.0, false}, []any{in.lo, in.hi, in.gaussian})
	assert.Nil(t, in.cumulants)

	in = initialOf(t, uniform(-3, 4), box)
	assertClose(t, []float64{1, 4, 2.5, math.Sqrt(0.75), 0.5, 0}, in.lo, in.hi, in.cumulants.Mean, in.cumulants.Std, in.between(0, 2.5), in.between(4.5, 5))
	assertNear(t, -1.2, in.cumulants.Kurt)
	assert.Equal(t, []float64{5}, initialOf(t, uniform(5, 9), box).points)
	assert.Equal(t, []float64{2, 3, 5}, initialOf(t, sde.Ensemble{{5, 0, 2, 6, 3}}, box).points)

	above := func(z float64) sde.Range { return sde.Range{Lower: sde.Side{Kind: sde.Reflecting, At: z}} }
	assert.True(t, initialOf(t, sde.Isotropic(1, 0), above(-7.1)).gaussian, "under 10⁻¹² is cut")
	assert.False(t, initialOf(t, sde.Isotropic(1, 0), above(-7)).gaussian)
	turnsAt(t, 4.753424, func(z float64) bool { // Φ(−z) = 10⁻⁶
		_, err := newInitial(sde.Isotropic(1, 0), above(z), 2)
		return err == sde.ErrOutside
	})
	holdsAbove(t, resolution(0), func(width float64) bool { return initialOf(t, uniform(0, width), sde.Range{}).points == nil })
}

func TestARingWrapsAStart(t *testing.T) {
	ring := sde.Between(sde.Periodic, 1, 5)
	// The range from −2 to 8 covers that from 2 to 4 three times, and the rest twice.
	in := initialOf(t, uniform(-2, 8), ring)
	assertClose(t, []float64{0.2, 0.6, 0.2}, in.between(1, 2), in.between(2, 4), in.between(4, 5))
	holdsAbove(t, 4000, func(width float64) bool { return initialOf(t, uniform(-8, width-8), ring).lo == 1 })
}

func TestPointsAreSharedByTheirNodes(t *testing.T) {
	in := initialOf(t, sde.Ensemble{{0, 1.25, 6, 12}}, sde.Range{})
	assertClose(t, []float64{1.75 / 4, 0.25 / 4, 0, 2.0 / 12, 1.0 / 12, 0, 0.25}, in.massAt(unevenNodes)...)
	in = initialOf(t, uniform(3, 23), sde.Range{})
	assertClose(t, []float64{0, 0, 1.5 / 8, 2.0 / 8, 2.0 / 8, 1.5 / 8, 1.0 / 8}, in.massAt(unevenNodes)...)
}

func TestTheFirstMeshSuitsItsStart(t *testing.T) {
	for name, c := range map[string]struct {
		start  sde.Start
		bounds sde.Range
		ends   []float64
		below  func(x float64) float64
	}{
		"free":      {sde.Isotropic(2, 3), sde.Range{}, nil, func(x float64) float64 { return phi((x - 3) / 2) }},
		"absorbing": {uniform(1, 5), sde.Between(sde.Absorbing, 1, 5), []float64{1, 5}, func(x float64) float64 { return (x - 1) / 4 }},
		"on a ring": {sde.Isotropic(0.1, 7.5), sde.Between(sde.Periodic, 1, 5), []float64{1.5, 5.5}, func(x float64) float64 { return phi((x - 3.5) / 0.1) }},
	} {
		p := begun(t, equation(constant(0), constant(1), c.bounds), c.start)
		last := len(p.x) - 1
		assert.Equal(t, 1.0, p.survival, name)
		assert.Equal(t, len(p.x), p.mostNodes, name)
		assert.Less(t, floats.Max(p.mass), 0.016, name)
		assert.Greater(t, floats.Max(p.mass), 0.005, name)
		below := floats.CumSum(make([]float64, len(p.x)), p.mass)
		for i := 1; i < last-1; i++ {
			require.InDelta(t, c.below((p.x[i]+p.x[i+1])/2), below[i], 1e-12, name)
		}
		if c.ends != nil {
			assertClose(t, c.ends, p.x[0], p.x[last])
		}
	}
}

func TestPointsGetCellsAsFineAsTheirBlur(t *testing.T) {
	// The noise is least at the median point, whose blur is 0.005·g·√8.
	noise := of(func(x float64) float64 { return 0.5 - 0.4*indicator(math.Abs(x-5) < 2) })
	p := begun(t, equation(constant(0), noise, sde.Between(sde.Periodic, 0, 12)), sde.Ensemble{{0.5, 1, 5, 10}})
	assertClose(t, []float64{0, 12, 16.5 / 4}, p.x[0], p.x[len(p.x)-1], floats.Dot(p.x, p.mass))
	assert.InEpsilon(t, 0.005*0.1*math.Sqrt(8), cellWidth(p.x, quantileIndex(p.mass, 0.6)), 0.1)
}

func TestTheFirstStateOfPointsOnAWall(t *testing.T) {
	p := begun(t, equation(constant(0), constant(1), sde.Between(sde.Absorbing, 1, 5)), sde.Ensemble{{1, 3, 5, 5}})
	shot := p.firstState()
	assert.InDeltaSlice(t, []float64{0.25, 0.25, 0.5, 3}, []float64{shot.Survival, shot.ExitLower, shot.ExitUpper, shot.Cumulants.Mean}, 1e-9)
}

func TestTheFirstStateHasExactMeans(t *testing.T) {
	p := begun(t, diffusion, sde.Ensemble{{1, 2, 6}})
	p.observables = []sde.Scalar{constant(1).scalar(), function(func(t, x float64) float64 { return t * x * x }).scalar()}
	shot := p.firstState()
	assertClose(t, []float64{1, 2 * 41.0 / 3}, shot.Means...)
	assert.Equal(t, metric.CumulantsOf([]float64{1, 2, 6}), shot.Cumulants)
	assert.True(t, math.IsNaN(shot.EntropyRate))

	// For a Gaussian, dS/dt = f′ + D/2σ².
	p = begun(t, equation(line(-0.7, 9), constant(3)), sde.Isotropic(2, 3))
	p.now = coefficients{}
	assert.InDelta(t, -0.7+9.0/8, p.firstState().EntropyRate, 1e-6)
}

func TestMisusePanics(t *testing.T) {
	run := func(eq sde.Equation, start sde.Start, times ...float64) func() {
		return func() { _, _ = Solver{}.Solve(t.Context(), eq, start, times, func(State) error { return nil }) }
	}
	twoNoises, twoRanges := diffusion, diffusion
	twoNoises.Noise, twoRanges.Domain = sde.Additive(1, 1), make(sde.Domain, 2)
	for message, misuses := range map[string][]func(){
		"no times":                              {run(diffusion, point(0))},
		"the times must be finite and increase": {run(diffusion, point(0), 1, 1), run(diffusion, point(0), 0, 2, 1), run(diffusion, point(0), nan)},
		"the equation must have one variable":   {run(twoNoises, point(0), 0, 1), run(twoRanges, point(0), 0, 1)},
		"the start must have one variable": {
			run(diffusion, sde.Isotropic(1, 0, 0), 0), run(diffusion, sde.Ensemble{{1}, {2}}, 0),
			run(diffusion, sde.Uniform{Lower: []float64{0, 0}, Upper: []float64{1, 1}}, 0),
		},
		"the start must be a Gaussian, a Uniform or an Ensemble": {run(diffusion, nil, 0)},
	} {
		for _, misuse := range misuses {
			assert.PanicsWithValue(t, "grid: "+message, misuse)
		}
	}
	assert.True(t, finite(-math.MaxFloat64))
}

func TestAStartThatCannotBeSolved(t *testing.T) {
	wall := moving(func(t float64) float64 { return 9 * math.Sqrt(t-3) })
	for _, c := range []struct {
		bounds sde.Range
		start  sde.Start
		cause  error
	}{
		{sde.Range{Lower: wall}, point(1), errBound}, {sde.Range{Upper: wall}, point(1), errBound},
		{sde.Range{}, uniform(0, 1e150), ErrEscaped}, {sde.Range{}, uniform(-1e150, 0), ErrEscaped},
	} {
		states, _, err := attempt(t, equation(constant(0), constant(1), c.bounds), c.start, []float64{2, 4})
		assert.Equal(t, &sde.Error{Time: 2, Cause: c.cause}, err)
		assert.Empty(t, states)
	}
}

func TestAStartOnABreakReadsTheCoefficientsAfterIt(t *testing.T) {
	p := emptyPass(withBreaks(equation(constant(0), func(t, _ float64) float64 { return 1 + 2*indicator(t > 2) }), 2))
	p.clock.earliest, p.clock.latest = 0, 0
	p.initial = initialOf(t, point(5), sde.Range{})
	p.begin()
	assert.InEpsilon(t, 1.14*0.005*3*math.Sqrt(horizon), cellWidth(p.x, quantileIndex(p.mass, 0.5)), 0.06)
}
