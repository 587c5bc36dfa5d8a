package grid

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
)

// One step of y′ = y from 1 must err by dt⁵, and the estimate and the values within by dt⁴.
func TestOrdersOfTheTableau(t *testing.T) {
	errorsAt := func(dt float64) [3]float64 {
		k := make([]float64, stages)
		for s, weights := range stageWeights {
			k[s] = dt * (1 + floats.Dot(weights, k[:s])) / (1 - diagonal*dt)
			assert.InDelta(t, stageTimes[s], floats.Sum(weights)+diagonal, 1e-14)
		}
		within, _ := denseWeights(0.3)
		return [3]float64{1 + floats.Dot(resultWeights, k) - math.Exp(dt), floats.Dot(errorWeights, k), 1 + floats.Dot(within, k) - math.Exp(0.3*dt)}
	}
	long, short := errorsAt(0.04), errorsAt(0.02)
	for i, order := range []float64{5, 4, 4} {
		assert.InDelta(t, order, math.Log2(long[i]/short[i]), 0.1)
	}
}

func TestAPassStopsAtItsAllowance(t *testing.T) {
	eq := sde.Equation{Drift: func(dst sde.Ensemble, _ float64, _ sde.Ensemble) { clear(dst[0]) }, Noise: sde.Additive(1)}
	p := problem{eq: eq, initial: gaussianInitial(0, 1), checkpoints: []float64{0, 1}}
	a, err := p.solve(t.Context(), 0, 1000, nil)
	require.NoError(t, err)
	assert.ErrorIs(t, a.failure, ErrBudget)
	assert.Less(t, a.work, 2000.0)
}

func TestDenseWeightsJoinTheStepAndHaveTheirSlope(t *testing.T) {
	value, slope := denseWeights(1)
	nearValue, nearSlope := denseWeights(1 - 1e-12)
	assert.InDeltaSlice(t, value, nearValue, 1e-9)
	assert.InDeltaSlice(t, slope, nearSlope, 1e-9)

	const h = 1e-6
	before, _ := denseWeights(0.3 - h)
	after, _ := denseWeights(0.3 + h)
	_, slope = denseWeights(0.3)
	for s := range stages {
		assert.InDelta(t, (after[s]-before[s])/(2*h), slope[s], 1e-8)
	}
}

func TestAStepMovesTheMeanAndTheVariance(t *testing.T) {
	for s := range styles {
		p := gaussianPass(equation(func(t, _ float64) float64 { return t }, constant(0.5)))
		p.motion = p.motionIn(s)
		require.Less(t, p.attempt(0.05), 1.0)
		law := cumulants(p.step.x, p.step.mass)
		assert.InDelta(t, (2.05*2.05-4)/2, law.Mean, 1e-9)
		assert.InDelta(t, 1+0.25*0.05, law.Std*law.Std, 5e-4)
	}
}

func TestWhatLeavesTheMeshIsTheLeak(t *testing.T) {
	p := passOn(equation(constant(0), constant(3)), unevenNodes, []float64{0.7, 0, 0, 0, 0, 0, 0.3}, open, open)
	for range 2 { // an attempt forgets the one before
		p.attempt(0.01)
		assertNear(t, 1-floats.Sum(p.step.mass), p.step.leak[0]+p.step.leak[1])
		assert.InEpsilonSlice(t, []float64{-0.7 * math.Expm1(-0.09), -0.3 * math.Expm1(-0.0225)}, p.step.leak[:], 1e-6)
	}
	p.ends = [2]end{periodic, periodic}
	p.attempt(0.01)
	assert.Zero(t, p.step.leak)

	p.mass[3] = nan
	assert.Equal(t, inf, p.attempt(0.01))
	p = guided(line(-1, 0), 0)
	assert.Equal(t, inf, p.attempt(5), "the nodes collide")
}

func TestMassErrorIsThatOfTheDistributionFunction(t *testing.T) {
	p := passOn(equation(constant(0), constant(0), sde.Between(sde.Absorbing, 0, 3)), evenly(4, 0, 3), repeated(4, 0.25), absorbing, absorbing)
	p.attempt(1)
	p.step.massK[4] = []float64{4, -12, 20, -12} // a quarter of it is the error, whose sums are 1, −2, 3 and 0
	p.step.mass = []float64{0.3, 0.1, -0.4, 0.2}
	assertNear(t, ((2*0.1+3*0.4)/0.5+0.05*3)/0.5, p.massError())
	p.step.mass = []float64{0.5, 0, 0, 0.5}
	assertNear(t, 0.05*3/1e-12, p.massError())
}

func TestAStepThatFreezesMassIsJudgedByTheLump(t *testing.T) {
	// The noise ends above x = 9.5 − 2(t − 2).
	live := func(t, x float64) float64 { return indicator(x < 9.5-2*(t-2)) }
	freezing := func(mass []float64) *pass {
		return passOn(equation(constant(0), live), unevenNodes, mass, reflecting, reflecting)
	}
	holdsFrom(t, 0.25, freezing(allAt(7, 5)).freezes)
	holdsFrom(t, 3.75, freezing(allAt(7, 1)).freezes)
	holdsAbove(t, 1e-9, func(m float64) bool { return freezing([]float64{1, 0, 0, 0, 0, m, 1}).freezes(9) })

	p := freezing(allAt(7, 5))
	p.motion = motion{2, 3, 2, 3}
	assert.False(t, p.freezes(1), "a mesh that moves")
	assert.False(t, passOn(equation(constant(0), live), unevenNodes[:6], allAt(6, 4), open, open).freezes(1), "nothing is frozen yet")

	p = freezing([]float64{0, 0, 0, 0.4, 0.4, 0.1, 0.1})
	excess := p.attempt(1) // half way, the nodes 9 and 11 are frozen
	assertNear(t, 0.1, p.step.mass[6])
	assert.Equal(t, []float64{1, 0}, p.step.g[4:6])
	p.attempt(0.6)
	assert.Equal(t, []float64{1, 0}, p.step.g[4:6])
	p.attempt(1)
	assertNear(t, math.Pow((p.step.mass[5]-0.1)/1e-3, 4), excess)
	p.step.mass[5], p.step.mass[6] = 0.102, 0.101
	assertNear(t, 81, p.freezingError())
	p.step.mass[5] = 0
	assertNear(t, 1, p.freezingError())
}

func TestAStiffErrorIsDamped(t *testing.T) {
	// The middle node empties at the rate 4, so an implicit stage of length ½ divides its error by 3.
	p := passOn(equation(constant(0), constant(2), sde.Between(sde.Absorbing, 0, 2)), evenly(3, 0, 2), allAt(3, 1), absorbing, absorbing)
	p.attempt(2)
	p.step.massK, p.step.mass = increments{4: {-4, 8, -4}}, allAt(3, 1)
	for stage := range 4 {
		p.step.massK[stage] = repeated(3, 0)
	}
	assertNear(t, 1.05/3, p.massError())
}
