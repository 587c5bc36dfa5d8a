package grid

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/core/sde"
)

func moving(at func(t float64) float64) sde.Side { return sde.Side{Kind: sde.Absorbing, Moving: at} }

// passed is the probability that σW has met the line a + bt by time t (Bachelier and Lévy).
func passed(a, b, sigma, t float64) float64 {
	width := sigma * math.Sqrt(t)
	return phi(-(a+b*t)/width) + math.Exp(-2*a*b/(sigma*sigma)+math.Log(phi((b*t-a)/width)))
}

func TestPassageThroughALine(t *testing.T) {
	for name, c := range map[string]struct{ drift, speed, sigma float64 }{
		"a wall at rest":      {0.5, 0, 1},
		"a wall that recedes": {0, 0.5, 1},
		"a wall that sweeps":  {0, -1, 0.1},
		"a strong drift":      {1, 0, 0.1},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			wall := sde.Range{Upper: moving(func(t float64) float64 { return 1 + c.speed*t })}
			states, _ := solve(t, equation(constant(c.drift), constant(c.sigma), wall), point(0), upTo(1.5))
			exit := func(t float64) float64 { return passed(1, c.speed-c.drift, c.sigma, t) }
			for _, s := range states[1:] {
				assert.InDelta(t, exit(s.Time), s.ExitUpper, 1e-3)
				assert.InDelta(t, (exit(s.Time+1e-6)-exit(s.Time))/1e-6, s.FluxUpper, 1e-3/c.sigma)
				assert.Zero(t, s.ExitLower)
			}
		})
	}
}

func TestAWallThatComesFromAfar(t *testing.T) {
	wall := sde.Range{Upper: moving(func(t float64) float64 { return 1 / (t + 1e-6) })}
	states, _ := solve(t, equation(constant(0), constant(0), wall), uniform(0, 1), []float64{0, 2})
	assert.InDelta(t, 0.5, states[1].Survival, 1e-3)
}

func TestEverythingMayBeAbsorbed(t *testing.T) {
	closing := sde.Range{Lower: moving(func(t float64) float64 { return t - 1 }), Upper: moving(func(t float64) float64 { return 1 - t })}
	jumping := sde.Range{Upper: moving(func(t float64) float64 { return 100 - 200*indicator(t > 1) })}
	for name, c := range map[string]struct {
		eq    sde.Equation
		start sde.Start
		upper float64
	}{
		"two thresholds":       {equation(constant(1), constant(1), sde.Between(sde.Absorbing, -1, 1)), point(0), 1 / (1 + math.Exp(-2))},
		"walls that meet":      {equation(constant(0), constant(1), closing), point(0), 0.5},
		"with no noise":        {equation(constant(0), constant(0), closing), uniform(-0.5, 1), 2.0 / 3},
		"a wall that jumps":    {withBreaks(equation(constant(0), constant(1), jumping), 1), point(0), 1},
		"a jump without break": {equation(constant(0), constant(1), jumping), point(0), 1},
		"a start on the wall":  {equation(constant(0), constant(1), sde.Between(sde.Absorbing, -1, 1)), point(1), 1},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			states, _ := solve(t, c.eq, c.start, upTo(30), constant(1))
			last := states[len(states)-1]
			assert.Zero(t, last.Survival)
			assert.Empty(t, last.Mass)
			assert.True(t, math.IsNaN(last.Cumulants.Mean) && math.IsNaN(last.Means[0]))
			assert.InDelta(t, c.upper, last.ExitUpper, 1e-3)
		})
	}
}

// dX = √X dW from 1 has died out by time t with probability exp(−2/t), whether or not a wall says so.
func TestExtinction(t *testing.T) {
	t.Parallel()
	noise := func(_, x float64) float64 { return root(x) }
	walled, _ := solve(t, equation(constant(0), noise, sde.Range{Lower: sde.Side{Kind: sde.Absorbing}}), point(1), upTo(4))
	free, _ := solve(t, equation(constant(0), noise), point(1), upTo(4), func(_, x float64) float64 { return indicator(x <= 0) })
	for i, s := range free {
		assert.InDelta(t, math.Exp(-2/s.Time), walled[i].ExitLower, 1e-3)
		assert.InDelta(t, math.Exp(-2/s.Time), s.Means[0], 1e-3)
		assert.InDelta(t, 1, s.Cumulants.Mean, 1e-3)
	}
}

func TestFreezingBeyondALineIsAbsorption(t *testing.T) {
	for _, speed := range []float64{0, -0.5} {
		live := func(t, x float64) float64 { return indicator(x < 1+speed*t) }
		states, _ := solve(t, equation(constant(0), live), point(0), upTo(1), live)
		for _, s := range states[1:] {
			assert.InDelta(t, 1-passed(1, speed, 1, s.Time), s.Means[0], 1e-3)
			assert.InDelta(t, 0, s.Cumulants.Mean, 1e-3) // a stopped martingale
		}
	}
}
