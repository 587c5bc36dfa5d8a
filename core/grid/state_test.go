package grid

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"

	"fpflow/core/metric"
	"fpflow/core/sde"
)

func TestCumulantsInAnyUnits(t *testing.T) {
	// A Bernoulli law with p = 0.2 has std 0.4, skewness 1.5 and excess kurtosis 0.25.
	for _, unit := range []float64{1, 1e-100, 1e140} {
		got := cumulants([]float64{3 * unit, 4 * unit, 1e300}, []float64{0.8, 0.2, 0})
		assertClose(t, []float64{3.2 * unit, 0.4 * unit, 1.5, 0.25}, got.Mean, got.Std, got.Skew, got.Kurt)
	}
	holdsAbove(t, 4*resolution(0), func(std float64) bool { return cumulants([]float64{0, 2 * std}, []float64{0.5, 0.5}).Std > 0 })
	assert.Equal(t, metric.Cumulants{Mean: 1 + 0x1p-46}, cumulants([]float64{1, 1 + 0x1p-44}, []float64{0.75, 0.25}))
}

func TestStatesHaveNoEmptyMargins(t *testing.T) {
	inner, middle := []float64{0, 0.2, 0.2, 0.2, 0.2, 0.2, 0}, []float64{0, 0, 0.3, 0.4, 0.3, 0, 0}
	for _, c := range []struct {
		lower, upper end
		mass, edges  []float64
	}{
		{open, open, inner, []float64{1.5, 3, 4.5, 6.5, 8.5, 10}},
		{absorbing, open, inner, []float64{1, 3, 4.5, 6.5, 8.5, 10}},
		{open, absorbing, inner, []float64{1.5, 3, 4.5, 6.5, 8.5, 11}},
		{absorbing, absorbing, middle, []float64{3, 4.5, 6.5, 8.5}},
	} {
		shot := passOn(diffusion, unevenNodes, nil, c.lower, c.upper).describe(3, unevenNodes, c.mass)
		assert.Equal(t, c.edges, shot.Edges)
		assertClose(t, []float64{3, 1, floats.Dot(unevenNodes, c.mass)}, shot.Time, floats.Sum(shot.Mass), shot.Cumulants.Mean)
	}
}

func TestARingIsCutOpenAtItsBounds(t *testing.T) {
	p := passOn(equation(constant(0), constant(1), sde.Between(sde.Periodic, 24, 34)), unevenNodes, nil, periodic, periodic)
	shot := p.describe(3, unevenNodes, massOf(unevenNodes, flat))
	assertClose(t, []float64{24, 24.5, 26.5, 28.5, 30, 31, 31.5, 33, 34}, shot.Edges...)
	assertClose(t, []float64{0.05, 0.2, 0.2, 0.15, 0.1, 0.05, 0.15, 0.1}, shot.Mass...)
	assertClose(t, []float64{29, 10 / math.Sqrt(12)}, shot.Cumulants.Mean, shot.Cumulants.Std)

	assert.Equal(t, metric.Cumulants{Mean: 32}, p.describe(3, unevenNodes, allAt(7, 1)).Cumulants)
	narrow := []float64{1, 4 - 0.02, 4 - 0.01, 4 + 0.01, 4 + 0.02, 11} // astride the cut
	assert.InDelta(t, 29, p.describe(3, narrow, []float64{0, 0, 0.5, 0.5, 0, 0}).Cumulants.Mean, 1e-9)
}

// trapping returns a pass after a step, whose two ends are traps.
func trapping(mass []float64) *pass {
	noise := of(func(x float64) float64 { return (x - 1) * (11 - x) })
	p := passOn(equation(constant(0), noise), unevenNodes, mass, natural, natural)
	p.attempt(1e-9)
	return p
}

func TestAnAtomIsNoWiderThanItMustBe(t *testing.T) {
	p := trapping(massOf(unevenNodes, flat))
	p.observables = []sde.Scalar{of(func(x float64) float64 { return indicator(x <= 1) + 10*indicator(x >= 11) }).scalar()}
	shot := p.describe(3, p.x, p.mass)
	assert.Equal(t, []float64{1, 1 + resolution(1), 3, 4.5, 6.5, 8.5, 11 - resolution(11), 11}, shot.Edges)
	assertNear(t, 0.05+10*0.1, shot.Means[0])

	p.ends[1] = open
	assert.Equal(t, []bool{true, false, false}, []bool{p.trapped(0), p.trapped(1), p.trapped(6)})
}

func TestEntropyRateOfTheSurvivors(t *testing.T) {
	mass, shift, gain := massOf(unevenNodes, math.Sqrt), []float64{0.1, 0.3, -0.2, 0.5, 0, 0.2, 0.9}, []float64{0.1, -0.2, 0.3, 0, -0.5, 0.1, -0.1}
	entropyAt := func(t float64) (entropy float64) {
		x, m := floats.AddScaledTo(make([]float64, 7), unevenNodes, t, shift), floats.AddScaledTo(make([]float64, 7), mass, t, gain)
		floats.Scale(1/floats.Sum(m), m)
		for i := range m {
			entropy -= m[i] * math.Log(m[i]/cellWidth(x, i))
		}
		return entropy
	}
	p := passOn(diffusion, unevenNodes, nil, open, open)
	assert.InDelta(t, (entropyAt(1e-6)-entropyAt(-1e-6))/2e-6, p.entropyChange(unevenNodes, mass, shift, gain), 1e-8)

	holdsAbove(t, 1e-3, func(atoms float64) bool {
		mass := []float64{atoms / 2, 0, 0.5, 0.5, 0, 0, atoms / 2}
		return math.IsNaN(trapping(mass).entropyChange(unevenNodes, mass, shift, gain))
	})
}

// The slowest mode between absorbing walls keeps its shape, and decays at the rate Dπ²/2L², half to each side.
func TestAStateWithinAStep(t *testing.T) {
	const rate, dt = 9 * math.Pi * math.Pi / 2 / 100, 0.5
	x := evenly(101, 1, 11)
	mode := massOf(x, func(x float64) float64 { return math.Sin(math.Pi * (x - 1) / 10) })
	p := passOn(equation(constant(0), constant(3), sde.Between(sde.Absorbing, 1, 11)), x, mode, absorbing, absorbing)
	p.survival, p.exit = 0.5, [2]float64{0.2, 0.3}
	p.attempt(dt)
	for _, theta := range []float64{0.3, 1} {
		s, left := p.within(7, theta), 0.5*math.Exp(-rate*theta*dt)
		assert.InDeltaSlice(t,
			[]float64{7, left, 0.2 + (0.5-left)/2, 0.3 + (0.5-left)/2, rate * left / 2, rate * left / 2, 0},
			[]float64{s.Time, s.Survival, s.ExitLower, s.ExitUpper, s.FluxLower, s.FluxUpper, s.EntropyRate}, 1e-4)
	}
	turnsAt(t, 1e-12*0.5/p.within(7, 1).Survival, func(survival float64) bool {
		p.survival = survival
		return p.within(7, 1).Mass != nil
	})
}

func TestAStateOnMovingNodes(t *testing.T) {
	p := gaussianPass(equation(line(0.7, -1), constant(0)))
	p.motion = p.motionIn(flowing)
	p.attempt(0.05)
	for _, theta := range []float64{0.3, 1} {
		s, growth := p.within(7, theta), math.Exp(0.7*theta*0.05)
		assert.InDeltaSlice(t, []float64{growth - 1, growth, 0.7, 0, 0}, []float64{s.Cumulants.Mean, s.Cumulants.Std, s.EntropyRate, s.FluxLower, s.FluxUpper}, 1e-5)
	}
	// At the end of a step the faintest tail counts, and what is not finite does not.
	p.step.mass[0], p.step.x[0], p.step.chain.invalid = 1e-200, -50, []int{100}
	s := p.within(7, 1)
	assert.InEpsilon(t, 1e-200, s.Mass[0], 0.1)
	assert.Equal(t, []float64{-50, 0}, []float64{s.Edges[0], s.Mass[100]})
}

func TestAStateKeepsTheTwoExitsApart(t *testing.T) {
	x := evenly(41, 1, 11)
	eq := equation(constant(0), constant(3), sde.Range{Upper: sde.Side{Kind: sde.Absorbing, At: 11}})
	p := passOn(eq, x, massOf(x, func(x float64) float64 { return (x - 1) * (x - 1) * (11 - x) }), reflecting, absorbing)
	p.survival, p.exit = 0.5, [2]float64{0.2, 0.3}
	p.attempt(0.5)
	s, gone := p.within(7, 0.4), p.nothingLeft(7)
	assertClose(t, []float64{0.2, 0.8 - s.Survival, 0, 0.2, 0.3}, s.ExitLower, s.ExitUpper, s.FluxLower, gone.ExitLower, gone.ExitUpper)

	entropyAt := func(theta float64) (entropy float64) {
		for i, m := range p.within(7, theta).Mass {
			entropy -= m * math.Log(m/cellWidth(x, i))
		}
		return entropy
	}
	assert.InEpsilon(t, (entropyAt(0.4+1e-5)-entropyAt(0.4-1e-5))/1e-5, s.EntropyRate, 1e-6)
}
