package paths

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

func within(eq sde.Equation, ranges ...sde.Range) sde.Equation {
	eq.Domain = ranges
	return eq
}

// onlyBetween is f where x is in range, and NaN elsewhere.
func onlyBetween(least, most float64, f formula) formula {
	return func(t, x, y float64) float64 {
		if x < least || x > most {
			return math.NaN()
		}
		return f(t, x, y)
	}
}

// bothSchemes returns the plans of Euler–Maruyama and of the package's own scheme at one step.
func bothSchemes(eq sde.Equation, dim int, step, end float64) []Plan {
	return []Plan{Solver{}.Euler(eq, dim, step, []float64{0, end}), atStep(eq, dim, step, end)}
}

func TestReflectionIsExactForConstantCoefficients(t *testing.T) {
	// Settling onto a floor gives an exponential law, even at a step as long as the relaxation.
	eq := within(additive(onlyBetween(0, math.Inf(1), constant(-1)), 1), sde.Range{Lower: sde.Side{Kind: sde.Reflecting}})
	for _, plan := range bothSchemes(eq, 1, 1, 20) {
		s := finish(t, plan, point(0), 1<<16)
		requireBelow(t, s, 0.05, 1-math.Exp(-0.1))
		requireBelow(t, s, 1, 1-math.Exp(-2))
	}
}

func TestNoFluxWithCorrelatedVaryingNoise(t *testing.T) {
	// In a channel, G = [1 0; ρ 0.5] with ρ = (1 + x)·sin(y)/2. With the drift ½∇·D the uniform law
	// has no flux, so it stays. A push along the normal would make x and cos y correlate.
	rho := func(_, x, y float64) float64 { return (1 + x) * math.Sin(y) / 2 }
	driftX := func(_, x, y float64) float64 { return (1 + x) * math.Cos(y) / 4 }
	driftY := func(t, x, y float64) float64 { return math.Sin(y)/4 + 2*rho(t, x, y)*driftX(t, x, y) }
	eq := sde.Equation{
		Drift:  field(onlyBetween(0, 2, driftX), driftY),
		Noise:  sde.Noise{{Row: 0, Source: 0, Value: 1}, term(1, 0, onlyBetween(0, 2, rho)), {Row: 1, Source: 1, Value: 0.5}},
		Domain: sde.Domain{sde.Between(sde.Reflecting, 0, 2), sde.Between(sde.Periodic, -math.Pi, math.Pi)},
	}
	s := finish(t, atStep(eq, 2, 0.05, 0.7), sde.Uniform{Lower: []float64{0, -math.Pi}, Upper: []float64{2, math.Pi}}, 1<<15)
	requireBelow(t, s, 0.2, 0.1)
	requireMean(t, s, 0, func(_, _, y float64) float64 { return math.Cos(y) })
	requireMean(t, s, 0, func(_, _, y float64) float64 { return math.Cos(2 * y) })
	requireMean(t, s, 0, func(_, x, y float64) float64 { return (x - 1) * math.Cos(y) })
}

func TestPeriodic(t *testing.T) {
	eq := within(additive(onlyBetween(0, 2*math.Pi, constant(5)), 1), sde.Between(sde.Periodic, 0, 2*math.Pi))
	for _, plan := range bothSchemes(eq, 1, 0.5, 2) {
		s := finish(t, plan, point(1), testPaths)
		requireMean(t, s, math.Exp(-1)*math.Cos(11), onlyBetween(0, 2*math.Pi, func(_, x, _ float64) float64 { return math.Cos(x) }))
	}
}

func TestCrossingsBetweenSteps(t *testing.T) {
	// For a bound that moves at a constant speed the bridge is exact, even in two steps.
	bound := sde.Side{Kind: sde.Absorbing, Moving: func(t float64) float64 { return 1 - t/2 }}
	eq := within(additive(onlyBetween(math.Inf(-1), 1, constant(0)), 1), sde.Range{Upper: bound})
	for _, plan := range bothSchemes(eq, 1, 0.5, 1) {
		s := finish(t, plan, point(0), 1<<16)
		requireShare(t, s, s.Exits[0][upper], normalCDF(-0.5)+math.E*normalCDF(-1.5))
		require.Equal(t, s.Paths, s.X.Len()+s.Exits[0][upper])
	}
}

func TestExitsLongBeforeTheFirstOutput(t *testing.T) {
	// Any even step would absorb every path at once, and its half would agree.
	eq := within(additive(constant(1), 1), sde.Between(sde.Absorbing, -1, 1))
	s := settle(t, eq, point(0), 1e5, testPaths)
	require.Zero(t, s.X.Len())
	requireShare(t, s, s.Exits[0][upper], 1/(1+math.Exp(-2)))
}

func TestBoundsThatMeet(t *testing.T) {
	closing := sde.Range{
		Lower: sde.Side{Kind: sde.Absorbing, Moving: func(t float64) float64 { return t - 1 }},
		Upper: sde.Side{Kind: sde.Absorbing, Moving: func(t float64) float64 { return 1 - t }},
	}
	eq := sde.Equation{Drift: field(constant(0), constant(0)), Noise: sde.Additive(1, 1), Domain: sde.Domain{closing, closing}}
	s := settle(t, eq, point(0, 0), 2, testPaths)
	require.Zero(t, s.X.Len())
	for _, exits := range s.Exits {
		requireShare(t, s, exits[lower], 0.25)
		requireShare(t, s, exits[upper], 0.25)
	}
}

func TestExtinction(t *testing.T) {
	// Feller's branching diffusion, whose noise vanishes on the bound.
	eq := scalar(func(_, x, _ float64) float64 { return 0.2 * x }, func(_, x, _ float64) float64 { return root(0.4 * x) })
	s := settle(t, within(eq, sde.Range{Lower: sde.Side{Kind: sde.Absorbing}}), point(1), 10, testPaths)
	requireShare(t, s, s.Exits[0][lower], math.Exp(-1/(1-math.Exp(-2))))
}
