package grid

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/core/sde"
)

func TestMotionOfEachStyle(t *testing.T) {
	mass := []float64{0, 0.9e-9, 0.2e-9, 0.2, 0.5, 0.3, 0.2e-9, 0.9e-9, 0}
	p := passOn(diffusion, evenly(9, 0, 8), mass, open, open)
	assert.Equal(t, []motion{{0, 0, 2, 6}, {4, 5, 2, 6}, {2, 7, 2, 6}}, []motion{p.motionIn(resting), p.motionIn(travelling), p.motionIn(flowing)})

	// A single guide is kept while it lies within the law.
	for before, guide := range map[motion]int{{1, 2, 0, 0}: 4, {2, 3, 0, 0}: 2, {6, 7, 0, 0}: 6, {7, 8, 0, 0}: 4, {2, 4, 0, 0}: 4} {
		p.motion = before
		assert.Equal(t, motion{guide, guide + 1, 2, 6}, p.motionIn(travelling))
	}

	p.mass = repeated(9, 1.0/9)
	assert.Equal(t, motion{1, 8, 1, 7}, p.motionIn(flowing), "the ends never guide")
	p.mass = allAt(9, 4)
	assert.Equal(t, motion{0, 0, 4, 4}, p.motionIn(flowing), "a noisy point rests")
	p.now.g[4] = 0
	assert.Equal(t, motion{4, 5, 4, 4}, p.motionIn(resting), "a quiet one follows the drift")
}

// gaussianPass has a unit Gaussian on 201 even nodes.
func gaussianPass(eq sde.Equation) *pass {
	x := evenly(201, -8, 8)
	return passOn(eq, x, massOf(x, bell), open, open)
}

func TestASmoothLawHasTheLeastRoughness(t *testing.T) {
	assertNear(t, 0.1*fineness, gaussianPass(diffusion).step.chain.roughness[100])
}

// The crossings of all gaps add up to ∫|J|/gap, and the flux J is fp − ½Dp′.
func TestUnrestMeasuresTheFlux(t *testing.T) {
	const gap = 0.08
	unrestOf := func(f, g function, s style) unrest {
		p := gaussianPass(equation(f, g))
		return p.unrest(p.motionIn(s), [2]float64{})
	}
	spreading := 9 / math.Sqrt(2*math.Pi) / gap * cellStds
	assert.InEpsilon(t, spreading, unrestOf(constant(0), constant(3), resting).total(), 2e-3)
	assert.InEpsilon(t, spreading, unrestOf(constant(50), constant(3), travelling).total(), 2e-3)
	assert.InEpsilon(t, 50/gap*cellStds, unrestOf(constant(50), constant(3), resting).total(), 2e-3)
	assert.InEpsilon(t, 0.7, unrestOf(line(-0.7, 3), constant(0), flowing).change, 1e-6, "the shear")
	// Seen from the mean drift, the flux is 0.7·|x|·p.
	assert.InEpsilon(t, 0.7*math.Sqrt(2/math.Pi)/gap*cellStds, unrestOf(line(-0.7, 3), constant(0), travelling).change, 5e-3)

	// Without noise, upwind adds the least roughness times f. The lesser mass of each gap lacks the top cell.
	top := gap / math.Sqrt(2*math.Pi)
	quiet := unrestOf(constant(3), constant(0), resting)
	assert.InEpsilon(t, 100*0.05*3/gap*(1-top)*cellStds/fineness, quiet.smear, 1e-4)
	assertNear(t, quiet.change+quiet.smear, quiet.total())
}

func TestUnrestLeavesOutTheOuterGaps(t *testing.T) {
	p := passOn(equation(constant(0), constant(2)), evenly(6, 0, 5), []float64{9, 1, 2, 4, 8, 0}, reflecting, reflecting)
	assertNear(t, 2*(1+2+4)*cellStds, p.unrest(p.motionIn(resting), [2]float64{}).total())
	assertNear(t, 1.0/6, passOn(equation(line(1, 0), constant(1)), evenly(4, -1, 2), []float64{7, 5.0 / 6, 1.0 / 6, 7}, open, open).meanDrift(1, 2))
}

func TestTheCalmestStyleIsChosen(t *testing.T) {
	choose := func(f, g function, distrust [styles]float64) *pass {
		p := gaussianPass(equation(f, g))
		p.choice = choice{style: flowing, distrust: distrust}
		p.chooseStyle(1)
		assert.True(t, p.choice.made)
		return p
	}
	assert.Equal(t, resting, choose(constant(0), constant(3), [styles]float64{}).choice.style)
	assert.Equal(t, travelling, choose(constant(50), constant(1), [styles]float64{}).choice.style)
	assert.Equal(t, flowing, choose(line(1, -20), constant(0), [styles]float64{}).choice.style)

	// A moving mesh must be three times as calm, and more if it is distrusted.
	p := choose(constant(50), constant(1), [styles]float64{})
	gain := p.choice.atRest.total() / p.unrest(p.motionIn(travelling), [2]float64{}).total()
	turnsAt(t, gain/3, func(handicap float64) bool {
		return choose(constant(50), constant(1), [styles]float64{0, math.Log(handicap), 99}).choice.style == resting
	})
	// A law that hardly changes in the whole run rests.
	perSpeed := choose(constant(1), constant(0), [styles]float64{}).choice.atRest.total()
	turnsAt(t, 3/(horizon*perSpeed), func(speed float64) bool {
		return choose(constant(speed), constant(0), [styles]float64{}).choice.style != resting
	})
}

func TestAMovingWallIsUnrest(t *testing.T) {
	wall := moving(func(t float64) float64 { return -1 + 3*min(t-2, 0.5) })
	x := evenly(5, -1.5, 0.5)
	p := passOn(equation(constant(0), constant(0), sde.Range{Lower: wall}), x, allAt(5, 0), absorbing, reflecting)
	p.chooseStyle(0.5)
	assertNear(t, 3.0/2, p.choice.atRest.change) // its speed over the length that it squeezes
}

func TestReviewLearnsThePaceAtRest(t *testing.T) {
	expected := 0.3 * math.Sqrt(fineness) / 4 // the step at an unrest of 4
	review := func(s style, dt, distrust float64) choice {
		p := emptyPass(diffusion)
		p.choice = choice{style: s, atRest: unrest{4, 8}, pace: 0.5, distrust: [styles]float64{0, 0.01, distrust}}
		p.review(dt)
		return p.choice
	}
	for pace, learnt := range map[float64]float64{-5: -1, 1.5: 1.5, 5: 2, nan: 0.5} {
		got := review(resting, expected*math.Exp(pace), 3)
		assertClose(t, []float64{0.8*0.5 + 0.2*learnt, 0, 0, 2.97}, append([]float64{got.pace}, got.distrust[:]...)...)
	}
	// A moving mesh is blamed for a step shorter than that at rest, whose smear counts against it.
	turnsAt(t, expected*math.Exp(0.5)/3, func(dt float64) bool { return review(flowing, dt, 3).distrust[flowing] < 3 })
	assertNear(t, 3.47, review(flowing, 1e-9, 3).distrust[flowing])
	assertNear(t, 12, review(flowing, 1e-9, 11.9).distrust[flowing])
}

func TestATravellingMeshHasTheMeanDrift(t *testing.T) {
	mass := []float64{0, 0.1, 0.2, 0.3, 0.4, 0, 0}
	p := passOn(equation(line(2, 0), constant(0)), unevenNodes, mass, open, open)
	p.unrest(p.motionIn(travelling), [2]float64{})
	assertClose(t, repeated(7, 2*(0.2+0.8+1.5+3.2)), p.step.shift...)
}

func TestUnrestIsTheSameInAMirror(t *testing.T) {
	unrestOf := func(x, mass []float64, drift float64) []float64 {
		p := passOn(equation(constant(drift), constant(0.1)), x, mass, open, open)
		p.step.chain.roughness = repeated(6, 0.5)
		u := p.unrest(p.motionIn(resting), [2]float64{})
		return []float64{u.change, u.smear}
	}
	mass := massOf(unevenNodes, math.Sqrt)
	assertClose(t, unrestOf(unevenNodes, mass, 3), unrestOf([]float64{-11, -9, -8, -5, -4, -2, -1}, reversed(mass), -3)...)
}
