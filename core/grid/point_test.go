package grid

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/core/sde"
)

func TestWhatCountsAsAPoint(t *testing.T) {
	isPoint := func(g float64, x, mass []float64) bool {
		i, ok := passOn(equation(constant(0), constant(g)), x, mass, open, open).point(2)
		return ok && mass[i] == 1
	}
	assert.True(t, isPoint(0, unevenNodes, allAt(7, 0)))
	assert.True(t, isPoint(1, evenly(3, -1e-120, 1e-120), allAt(3, 1)))
	assert.False(t, isPoint(1, unevenNodes, allAt(7, 3)))
	assert.False(t, isPoint(0, evenly(3, 0, 1), []float64{1, 1e-9, 0}))
	assert.False(t, isPoint(0, evenly(3, 0, 1), repeated(3, 0)))
}

// The blur is 1% of a width, times the fineness.
func TestBlurIsFarBelowEveryScale(t *testing.T) {
	spread := 3 * math.Sqrt(horizon) // by the first output
	wall := func(lower, upper float64) sde.Range { return sde.Between(sde.Reflecting, lower, upper) }
	stepAt := func(edge, before, after float64) function {
		return of(func(x float64) float64 { return before + (after-before)*indicator((x-5)*(edge-5) > (edge-5)*(edge-5)) })
	}
	for name, c := range map[string]struct {
		eq    sde.Equation
		width float64
	}{
		"the noise":                {equation(constant(7), constant(-3)), spread},
		"a break":                  {withBreaks(equation(constant(0), constant(3)), 6), 3 * 2},
		"a wall below":             {equation(constant(0), constant(3), wall(4.5, 99)), 0.5},
		"a wall above":             {equation(constant(0), constant(3), wall(-99, 7)), 2},
		"on a wall":                {equation(stepAt(4.9, 0, 99), constant(3), wall(5, 99)), spread},
		"a mild change of drift":   {equation(stepAt(8, 2, 2+8.99/spread), constant(3)), spread},
		"a change of drift":        {equation(stepAt(8, 2, 2+9.01/spread), constant(3)), spread / 2},
		"a mild change of noise":   {equation(constant(0), stepAt(2, 3, 4.5)), spread},
		"a change of noise":        {equation(constant(0), stepAt(2, 3, 4.51)), spread / 4},
		"on a jump":                {equation(constant(0), of(func(x float64) float64 { return 3 + 9*indicator(x > 5) })), spread / (1 << 30)},
		"a noise that starts":      {equation(constant(0), func(t, _ float64) float64 { return 3 * indicator(t > 2+7e-6) }), spread / 1000 / (1 << 30)},
		"no noise":                 {equation(constant(1), constant(0)), 0},
		"noise that is not finite": {equation(constant(1), constant(inf)), 0},
	} {
		t.Run(name, func(t *testing.T) { assertNear(t, max(0.005*c.width, resolution(5)), emptyPass(c.eq).blur(5)) })
	}

	p := emptyPass(equation(constant(0), constant(3)))
	p.checkpoints = []float64{1, 2, 6, 10}
	assertNear(t, 0.005*3*2, p.blur(5))
	p.clock.t = 10
	assertNear(t, resolution(5), p.blur(5))
}

// gammaAt0 has no noise at 0, but the drift leads to where it has: g² = 3|x|.
func gammaAt0(drift float64) sde.Equation {
	return equation(constant(drift), of(func(x float64) float64 { return math.Sqrt(3 * math.Abs(x)) }))
}

func TestAPointThatDriftsIntoNoise(t *testing.T) {
	const wait = 1e-6 * horizon
	width := math.Sqrt(3*wait) * math.Sqrt(wait)
	for side, drift := range []float64{1, -1} {
		p := emptyPass(gammaAt0(drift))
		assertNear(t, 0.005*width, p.blur(0))
		p.seed(2, 0, unstretched)
		node := side * (len(p.x) - 1)
		assert.Equal(t, []any{natural, open, 0.0, 1.0}, []any{p.ends[side], p.ends[1-side], p.x[node], p.mass[node]})

		p.seed(2, 0, [2]float64{1, 2})
		assert.Equal(t, [2]end{open, open}, p.ends, "after a leak")
	}
	for _, eq := range []sde.Equation{equation(constant(2), constant(0)), equation(constant(2), constant(1))} {
		p := emptyPass(eq)
		p.seed(2, 5, unstretched)
		assert.Equal(t, [2]end{open, open}, p.ends)
	}
}

func TestSeedLaysNodesAroundAPoint(t *testing.T) {
	spacing := 0.005 * math.Sqrt(horizon)
	for name, c := range map[string]struct {
		bounds     sde.Range
		x          float64
		lo, at, hi float64
	}{
		"free":             {sde.Range{}, 5, 5 - 2*28*spacing, 5, 5 + 3*28*spacing},
		"on a ring":        {sde.Between(sde.Periodic, 1, 11), 14, -1, 4, 9},
		"on a wall":        {sde.Between(sde.Reflecting, 5, 99), 5, 5, 5, 99},
		"a rounding below": {sde.Between(sde.Reflecting, -99, 5), 5 - 1e-14, -99, 5, 5},
		"beyond a wall":    {sde.Between(sde.Reflecting, 5, 99), 4, 0, 5, 99},
	} {
		p := emptyPass(equation(constant(0), constant(1), c.bounds))
		p.motion = motion{1, 2, 1, 1}
		p.seed(2, c.x, [2]float64{2, 3})
		node := slices.Index(p.mass, 1)
		assert.Equal(t, c.at, p.x[node], name)
		assert.Equal(t, []any{motion{}, len(p.x)}, []any{p.motion, p.mostNodes}, name)
		if c.lo != 0 {
			assertClose(t, []float64{c.lo, c.hi}, p.x[0], p.x[len(p.x)-1])
			assert.IsIncreasing(t, p.x, name)
		}
		if 0 < node && node < len(p.x)-1 {
			assert.InEpsilon(t, 1.14*spacing, cellWidth(p.x, node), 0.06, name) // the gaps grow by a quarter
		}
	}
	for side, x := range []float64{1, 5} {
		p := emptyPass(equation(constant(0), constant(1), sde.Between(sde.Absorbing, 3, 3)))
		p.seed(2, x, unstretched)
		assertClose(t, []float64{0, 1}, p.survival, p.exit[side])
	}
}

func TestAFreePointIsAwayFromEndsAndNotHeld(t *testing.T) {
	free := func(f, g function, node int) bool {
		return passOn(equation(f, g), evenly(11, 0, 10), allAt(11, node), open, open).freePoint()
	}
	for node := range 11 {
		assert.Equal(t, 4 <= node && node <= 6, free(constant(0.5), constant(0), node), node)
	}
	assert.False(t, free(constant(1), constant(1), 5))
	// It is held if the drift points to it from four nodes away on both sides.
	for zero, want := range map[float64]bool{1: true, 1.5: false, 8.5: false, 9: true} {
		assert.Equal(t, want, free(line(-0.1, zero), constant(0), 5), zero)
	}
}

func TestAPointRacesWhenTheTimeCannotTell(t *testing.T) {
	races := func(rate, power, dt float64) bool {
		drift := func(t, x float64) float64 { return 4 * rate * math.Pow(x/4, power) * (3 - t) }
		return passOn(equation(drift, constant(0)), unevenNodes, allAt(7, 2), open, open).racing(dt)
	}
	holdsAbove(t, hair(2), func(dt float64) bool { return !races(1e20, 2, dt) })
	turnsAt(t, 1/(1000*hair(2)), func(rate float64) bool { return races(rate, 2, 0) })
	holdsAbove(t, 1, func(power float64) bool { return races(1e20, power, 0) })
}
