package exact

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

func uniformDrift(f float64) sde.Field {
	return func(dst sde.Ensemble, _ float64, _ sde.Ensemble) {
		for i := range dst[0] {
			dst[0][i] = f
		}
	}
}

// Two cells of widths 2 and 6 have their centres 4 apart, and their face a quarter of the way.
var twoCells = Density{Edges: []float64{1, 3, 9}, Mass: []float64{1, 0}}

func TestRatesAcrossAFace(t *testing.T) {
	// D = (1 + 2)² + 4² = 25. The flux is f·(¾p₀ + ¼p₁) − D(p₁ − p₀)/8, or f·p upstream if a rate would be negative.
	noise := sde.Noise{{Value: 1}, {Source: 1, Value: -4}, {Value: 2}}
	for f, perDensity := range map[float64][2]float64{
		1: {3.875, 2.875}, -4: {0.125, 4.125}, 12: {12.125, 0.125}, -4.5: {0, 4.5}, 13: {13, 0},
	} {
		g := newGenerator(sde.Equation{Drift: uniformDrift(f), Noise: noise}, twoCells.Edges)
		g.setTime(0)
		g.setTime(1)
		assert.InDeltaSlice(t, perDensity[:], []float64{2 * g.right[0], 6 * g.left[0]}, 1e-14, f)
	}
}

// decay returns a stepper whose first cell empties at the rate 1.
func decay() *stepper { return newStepper(sde.Equation{Drift: uniformDrift(2)}, twoCells, 2, 10) }

func TestAStepAndItsErrorEstimate(t *testing.T) {
	const gamma, dt = 1 - 1/math.Sqrt2, 0.5
	s := decay()
	assert.Equal(t, []float64{8 * 8 / 2, 2 * 8 / 4}, []float64{s.longest, s.tolerance})

	const stage = 1 / (1 + gamma*dt) // what an implicit stage leaves
	second, first := (1-(1-2*gamma)*dt)*stage*stage, 1-dt*stage
	assert.InEpsilon(t, 2*math.Abs(second-first), s.try(2+dt), 1e-12)
	assert.InEpsilonSlice(t, []float64{second, 1 - second}, s.next, 1e-12)
}

func TestStepControl(t *testing.T) {
	const dt = 0.0625
	// control makes the error of the first attempt a multiple of what is allowed, and returns when the attempts end.
	control := func(excess, proposed float64) (s *stepper, ends []float64) {
		s = decay()
		s.dt, s.tolerance = proposed, s.try(2+dt)/excess
		stages := 0
		s.eq.Drift = func(dst sde.Ensemble, t float64, x sde.Ensemble) {
			uniformDrift(2)(dst, t, x)
			if stages++; stages%2 == 0 {
				ends = append(ends, t)
			}
		}
		require.NoError(t, s.advance(t.Context(), 2+dt))
		return s, ends
	}
	for excess, growth := range map[float64]float64{1: 0.9, 0.25: 1.8, 0.01: 4} {
		s, ends := control(excess, dt)
		assert.Len(t, ends, 1)
		assert.InEpsilon(t, growth*dt, s.dt, 1e-12)

		s, _ = control(excess, 3)
		assert.Equal(t, 3.0, s.dt, "a step cut short says little")
	}
	for excess, shrinkage := range map[float64]float64{1.0201: 0.9 / 1.01, 4: 0.45, 100: 0.1} {
		for _, proposed := range []float64{dt, 3} {
			_, ends := control(excess, proposed)
			assert.InEpsilon(t, shrinkage*dt, ends[1]-2, 1e-12)
		}
	}
}

func TestUndershootIsDropped(t *testing.T) {
	assert.Equal(t, []float64{0.25, 0, 0.75}, withoutUndershoot([]float64{0.5, -1, 1.5}))
}

func TestMisuseIsNamed(t *testing.T) {
	eq := sde.Equation{Drift: uniformDrift(0)}
	check := func(edges, mass []float64, times ...float64) func() {
		return func() { _, _ = FiniteVolume(t.Context(), eq, Density{edges, mass}, times) }
	}
	tabulate := func(lo, hi float64, cells int, value float64) func() {
		return func() { Tabulate(lo, hi, cells, func(float64) float64 { return value }) }
	}
	edges, mass, inf := twoCells.Edges, []float64{0.25, 0.25}, math.Inf(1)
	process := OU{}
	for message, misuses := range map[string][]func(){
		"finite volumes need two or more cells between increasing edges": {
			check(edges[:2], mass[:1], 0), check(edges[:2], mass, 0), check([]float64{1, 3, 3}, mass, 0),
		},
		"the start has no mass":                                            {check(edges, []float64{0, 0}, 0)},
		"the times must be finite and increase":                            {check(edges, mass), check(edges, mass, 1, 1), check(edges, mass, 0, inf)},
		"a grid needs finite lo < hi and at least one cell":                {tabulate(1, 1, 2, 1), tabulate(-1e308, 1e308, 2, 1), tabulate(0, 1, 0, 1)},
		"a density must be finite, never negative, and somewhere positive": {tabulate(0, 1, 2, 0), tabulate(0, 1, 2, inf)},
		"sigma must be positive":                                           {func() { Gibbs(math.Abs, 0, 0, 1, 4) }},
		"friction must be positive":                                        {func() { NewMaxwellBoltzmann(math.Abs, 0, 1, 0, 1, 4) }},
		"the order must not be negative":                                   {func() { twoCells.Moment(-1) }},
		"a probability lies between 0 and 1":                               {func() { twoCells.Quantile(-0.1) }, func() { twoCells.Quantile(1.1) }},
		"the time must be finite and not negative":                         {func() { process.At(-0.5) }, func() { process.At(inf) }},
	} {
		for _, misuse := range misuses {
			assert.PanicsWithValue(t, "exact: "+message, misuse)
		}
	}
	assert.NotPanics(t, check(edges, mass, 0))
}

func TestTabulateTakesOneFaintCellAndEndsExactly(t *testing.T) {
	assert.Equal(t, Density{[]float64{1, 2}, []float64{1}}, Tabulate(1, 2, 1, func(x float64) float64 { return 1e-9 * math.Abs(x-1.5) }))
	for cells := 1; cells < 60; cells++ {
		assert.Equal(t, 1.0, Tabulate(0, 1, cells, math.Exp).Edges[cells])
	}
	// The velocity reaches to eight standard deviations, σ/√(2γ).
	edges := NewMaxwellBoltzmann(math.Abs, 0.5, 3, 0, 1, 2).Velocity.Edges
	assert.InDeltaSlice(t, []float64{-24, 0, 24}, edges, 1e-13)
}

func TestQuantileOfOneIsTheEndOfTheSupport(t *testing.T) {
	d := Density{[]float64{1, 2, 3, 4}, []float64{1, 1e-20, 0}}
	assert.Equal(t, []float64{3, 1, 0}, []float64{d.Quantile(1), d.At(1), d.At(4)})
}
