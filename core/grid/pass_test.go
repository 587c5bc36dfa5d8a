package grid

import (
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
)

func TestEachPassIsFiner(t *testing.T) {
	known := []landmark{{1, 2}}
	p := newPass(problem{checkpoints: []float64{2, 3, 10}, landmarks: known}, 2, 77)
	assertClose(t, []float64{0.25, 8e-5 / 16, 1e-48, 2, 8, 8, 1, 77}, p.fineness, p.tolerance, p.depth, p.clock.t, p.clock.horizon, p.dt, p.survival, p.allowance)
	p.landmarks[0].to = 5
	assert.Equal(t, []landmark{{1, 2}}, known)
}

func TestSplitSeparatesSurvivorsFromExits(t *testing.T) {
	for _, c := range []struct {
		lower, upper      end
		mass, law, shares []float64 // the shares of the survivors and of the two exits
	}{
		{absorbing, absorbing, []float64{2, 1, 3, 4}, []float64{0, 0.25, 0.75, 0}, []float64{0.4, 0.2, 0.4}},
		{open, absorbing, []float64{2, -1, 3, 4}, []float64{0.4, 0, 0.6, 0}, []float64{0.5, 0, 0.5}},
		{absorbing, open, []float64{-1, 1e-250, 9e-251, 0.5}, []float64{0, 2e-250, 0, 1}, []float64{1, 0, 0}},
		{absorbing, open, []float64{0.5, -1, 0, 0}, []float64{0, 0, 0, 0}, []float64{0, 1, 0}},
		{absorbing, open, []float64{0, 0, 0, 0}, []float64{0, 0, 0, 0}, []float64{0, 0, 0}},
	} {
		p := passOn(diffusion, evenly(4, 0, 3), nil, c.lower, c.upper)
		survivors, exits := p.split(c.mass)
		assertClose(t, c.shares, survivors, exits[0], exits[1])
		assert.Equal(t, c.law, c.mass)
		assert.Equal(t, []bool{c.lower == absorbing, false, false, c.upper == absorbing}, []bool{p.absorbs(0), p.absorbs(1), p.absorbs(2), p.absorbs(3)})
	}
}

func TestSettleBooksTheExits(t *testing.T) {
	settled := func(survival float64) *pass {
		p := passOn(diffusion, evenly(3, 0, 2), []float64{0.125, 0.5, 0.375}, absorbing, absorbing)
		p.survival, p.exit = survival, [2]float64{0.2, 0.4}
		p.settle()
		return p
	}
	p := settled(0.4)
	assertClose(t, []float64{0.2, 0.25, 0.55, 3}, p.survival, p.exit[0], p.exit[1], float64(p.mostNodes))
	holdsFrom(t, 2e-12, func(survival float64) bool { return settled(survival).survival > 0 })
}

func TestWhatHasEscaped(t *testing.T) {
	p := emptyPass(diffusion)
	p.step.x, p.step.mass, p.step.chain.invalid = []float64{1, 2, 3, 4}, []float64{0.1, -0.05, 0.65, 0.3}, []int{0, 1, 3}
	for leak, want := range map[[2]float64]float64{{0.01, 0.02}: 0.43, {-0.01, -0.02}: 0.4} {
		p.step.leak = leak
		assertNear(t, want, p.escaped())
	}
	for _, side := range []float64{-1, 1} {
		holdsAbove(t, 1e150, func(median float64) bool {
			p.step.x[2] = side * median
			return p.escaped() == 1
		})
	}
}

func TestCommitTakesTheStepsResult(t *testing.T) {
	p := passOn(equation(constant(0), constant(1), sde.Between(sde.Periodic, 0, 4)), evenly(5, 1, 5), repeated(5, 0.2), periodic, periodic)
	p.step.x, p.step.mass, p.step.chain.invalid = evenly(5, 2.5, 6.5), []float64{0.1, 0.2, 0.5, 0.1, 0.1}, []int{2}
	p.choice.made = true
	p.commit(good)
	assertClose(t, evenly(5, -1.5, 2.5), p.x...) // the middle node is back within the ring
	assertClose(t, []float64{0.2, 0.4, 0, 0.2, 0.2}, p.mass...)
	assert.Equal(t, []any{1, false}, []any{p.steps, p.choice.made})
}

func TestAStaleMeshIsReplacedAfterTheStyleIsChosen(t *testing.T) {
	for latest, chosen := range map[float64]bool{inf: true, 2: false} { // at a break, the next coefficients are unknown
		p := gaussianPass(equation(constant(50), constant(1)))
		p.attempt(1e-6)
		p.judgeStep()
		p.clock.latest, p.now = latest, coefficients{}
		p.commit(stale)
		assert.Equal(t, chosen, p.choice.made)
		assert.Equal(t, chosen, p.choice.style == travelling)
		assert.InDelta(t, 0.01, floats.Max(p.mass), 1e-3)
	}
}

func TestARunFailsWhenEnoughIsLost(t *testing.T) {
	failsAt := func(drift function, survival float64) float64 {
		p := begun(t, equation(drift, constant(0)), uniform(3, 5))
		p.survival = survival
		var failure *sde.Error
		require.ErrorAs(t, p.run(t.Context(), p.checkpoints, func(snapshot) error { return nil }), &failure)
		assert.Equal(t, ErrEscaped, failure.Cause)
		return failure.Time
	}
	// All is lost in the first of 91 steps, and 10⁻⁴ of it in proportion.
	assertNear(t, 2+horizon/91.0/1.6, failsAt(func(t, _ float64) float64 { return math.Sqrt(2 - t) }, 1.6e-4))
	// The law drifts over an edge. The shares of it that are lost in each step add up to −ln(1 − 0.05(t − 2)).
	assert.InDelta(t, 2-20*math.Expm1(-0.25), failsAt(of(func(x float64) float64 { return 0.1 + 0*math.Sqrt(5-x) }), 4e-4), 0.1)
}

func TestAnErrorFromTheObserverEndsTheRun(t *testing.T) {
	stop := errors.New("stop")
	closing := sde.Range{Upper: moving(func(t float64) float64 { return 9 - 99*indicator(t > 3) })}
	times := []float64{2, 3, 4, 5}
	for i, last := range times {
		p := begun(t, withBreaks(equation(constant(0), constant(0), closing), 3), point(0))
		p.checkpoints = times
		var survivals []float64
		err := p.run(t.Context(), times, func(s snapshot) error {
			survivals = append(survivals, s.Survival)
			return map[float64]error{last: stop}[s.Time]
		})
		require.Equal(t, stop, err)
		assert.Equal(t, []float64{1, 1, 0, 0}[:i+1], survivals)
	}
}
