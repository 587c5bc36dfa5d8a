package grid

import (
	"math"
	"math/rand/v2"
	"sort"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/exact"
	"fpflow/core/sde"
)

// relaxing is the law of dX = −rate·X dt + σ dW from x.
func relaxing(rate, sigma, from float64) function {
	return func(t, x float64) float64 {
		return phi((x - from*math.Exp(-rate*t)) / (sigma * math.Sqrt(-math.Expm1(-2*rate*t)/(2*rate))))
	}
}

// squareRoot is the law of dX = (a − X) dt + √(2X) dW from 0, a Gamma law at every time.
func squareRoot(a float64) function {
	return func(t, x float64) float64 { return distuv.Gamma{Alpha: a, Beta: -1 / math.Expm1(-t)}.CDF(x) }
}

func TestLawsWithClosedForms(t *testing.T) {
	linear := func(slope float64) function { return func(_, x float64) float64 { return slope * x } }
	towards := func(a float64) function { return func(_, x float64) float64 { return a - x } }
	rootNoise := func(_, x float64) float64 { return root(2 * x) }
	for name, c := range map[string]struct {
		eq    sde.Equation
		start sde.Start
		end   float64
		below function
	}{
		"a point spreads":  {equation(linear(-1), constant(1)), point(2), 3, relaxing(1, 1, 2)},
		"stiff":            {equation(linear(-1e9), constant(1)), point(1), 10, relaxing(1e9, 1, 1)},
		"unstable":         {equation(linear(1), constant(1)), point(0), 30, relaxing(-1, 1, 0)},
		"very weak noise":  {equation(linear(-1), constant(1e-7)), point(5), 5, relaxing(1, 1e-7, 5)},
		"nanometres":       {equation(linear(-1e9), constant(1e-5)), point(1e-9), 3e-9, relaxing(1e9, 1e-5, 1e-9)},
		"Gamma from 0":     {equation(towards(2), rootNoise), point(0), 5, squareRoot(2)},
		"Feller is broken": {equation(towards(0.3), rootNoise), point(0), 5, squareRoot(0.3)},
		"a large offset": {
			equation(towards(1e9), constant(1)), point(1e9 + 2), 3,
			func(t, x float64) float64 { return relaxing(1, 1, 2)(t, x-1e9) },
		},
		"no noise": {
			equation(linear(-1), constant(0)), sde.Isotropic(0.3, 1), 10,
			func(t, x float64) float64 { return phi((x*math.Exp(t) - 1) / 0.3) },
		},
		"a narrow peak swings": {
			equation(func(t, _ float64) float64 { return math.Cos(t) }, constant(1e-4)), point(0), 10,
			func(t, x float64) float64 { return phi((x - math.Sin(t)) / (1e-4 * math.Sqrt(t))) },
		},
		"a stiff well moves": {
			equation(func(t, x float64) float64 { return 1e4*(math.Sin(t)-x) + math.Cos(t) }, constant(0.01)), point(0), 10,
			func(t, x float64) float64 { return relaxing(1e4, 0.01, 0)(t, x-math.Sin(t)) },
		},
		"thirty orders of magnitude": {
			equation(constant(0), linear(1)), point(100), 100,
			func(t, x float64) float64 { return phi((math.Log(x/100) + t/2) / math.Sqrt(t)) },
		},
		"growth below 0": {
			equation(linear(0.2), linear(0.4)), point(-3), 50,
			func(t, x float64) float64 { return phi(-(math.Log(x/-3) - 0.12*t) / (0.4 * math.Sqrt(t))) },
		},
		"a drift that is NaN below 0": {
			equation(func(_, x float64) float64 { return x * (0.5 - math.Log(x)) }, linear(1)), point(5), 4,
			func(t, x float64) float64 { return relaxing(1, 1, math.Log(5))(t, math.Log(x)) },
		},
		"a pole that repels": {
			equation(func(_, x float64) float64 { return 0.5 / (x - 1) }, constant(1)), point(1 + 1e-3), 4,
			func(t, x float64) float64 { return -math.Expm1(-(x - 1) * (x - 1) / (2 * t)) },
		},
		"a noise that jumps": {
			equation(constant(0), func(_, x float64) float64 { return 1 + 2*indicator(x > 0) }), point(0), 1,
			func(t, x float64) float64 {
				return 1.5*phi(min(x, 0)/math.Sqrt(t)) + 0.5*(phi(max(x, 0)/3/math.Sqrt(t))-0.5)
			},
		},
		"a noise that starts slowly": {
			equation(constant(0), func(t, _ float64) float64 { return t }), point(0), 2,
			func(t, x float64) float64 { return phi(x / math.Sqrt(t*t*t/3)) },
		},
		"a brief pulse": {
			withBreaks(equation(func(t, x float64) float64 { return 1e9*indicator(0.25 < t && t < 0.25+1e-9) - x }, constant(0.1)), 0.25, 0.25+1e-9),
			point(0), 3,
			func(t, x float64) float64 { return relaxing(1, 0.1, math.Exp(0.25))(t, x) },
		},
		"a start on a wall": {
			equation(constant(0), constant(1), sde.Range{Lower: sde.Side{Kind: sde.Reflecting}}), point(0), 1,
			func(t, x float64) float64 { return 2*phi(x/math.Sqrt(t)) - 1 },
		},
		"a start that a wall cuts": {
			equation(constant(0), constant(1), sde.Range{Upper: sde.Side{Kind: sde.Reflecting}}), sde.Isotropic(1, 0), 1,
			func(t, x float64) float64 { return 2 * phi(x/math.Sqrt(1+t)) },
		},
		"a start that a ring wraps":   {equation(constant(3), constant(0.3), ring), sde.Isotropic(0.5, 3), 10, wrapped(3, 0.5, 3, 0.3)},
		"a narrow peak rounds a ring": {equation(constant(1), constant(1e-3), ring), point(0), 100, wrapped(0, 0, 1, 1e-3)},
		"three points": {
			equation(linear(-1), constant(0.2)), sde.Ensemble{{-1, 2, 2}}, 3,
			func(t, x float64) float64 { return (relaxing(1, 0.2, -1)(t, x) + 2*relaxing(1, 0.2, 2)(t, x)) / 3 },
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			states, _ := solve(t, c.eq, c.start, upTo(c.end))
			for _, s := range states[1:] {
				largest, l1 := distances(s, c.below)
				assert.Less(t, largest, 1e-3, "t = %g", s.Time)
				assert.Less(t, l1, 0.015, "t = %g", s.Time)
			}
		})
	}
}

var ring = sde.Between(sde.Periodic, -math.Pi, math.Pi)

// wrapped is the law on the ring of a Gaussian that drifts and spreads.
func wrapped(mean, std, drift, sigma float64) function {
	return func(t, x float64) (sum float64) {
		centre, width := ring.Wrap(mean+drift*t), math.Hypot(std, sigma*math.Sqrt(t))
		for turn := -3.0; turn <= 3; turn++ {
			sum += phi((x+2*math.Pi*turn-centre)/width) - phi((-math.Pi+2*math.Pi*turn-centre)/width)
		}
		return sum
	}
}

func TestStationaryLaws(t *testing.T) {
	for name, c := range map[string]struct {
		eq        sde.Equation
		below     function
		unsettled string
	}{
		"dry friction": {
			eq:    equation(func(_, x float64) float64 { return -sign(x) }, constant(1)),
			below: func(_, x float64) float64 { return distuv.Laplace{Scale: 0.5}.CDF(x) },
		},
		"steep walls": {
			eq:    equation(func(_, x float64) float64 { return -1e10 * (max(x-1, 0) + min(x, 0)) }, constant(1)),
			below: func(_, x float64) float64 { return min(max(x, 0), 1) },
		},
		"a step far thinner than the cells": {
			eq: equation(func(_, x float64) float64 { return -1e4 * indicator(0.6 < x && x < 0.6001) }, constant(1), sde.Between(sde.Reflecting, 0, 1)),
			below: func(_, x float64) float64 {
				return (min(x, 0.6) + max(x-0.6, 0)*math.Exp(-2)) / (0.6 + 0.4*math.Exp(-2))
			},
		},
		"a thin sediment": {
			eq:    equation(constant(-1), constant(0.01), sde.Between(sde.Reflecting, 0, 2)),
			below: func(_, x float64) float64 { return -math.Expm1(-2e4 * x) },
		},
		"noise that vanishes at both ends": {
			eq:    equation(func(_, x float64) float64 { return 0.4*(1-x) - 0.25*x }, func(_, x float64) float64 { return root(x * (1 - x)) }),
			below: func(_, x float64) float64 { return distuv.Beta{Alpha: 0.8, Beta: 0.5}.CDF(x) },
		},
		"no variance": {
			eq:        equation(constant(0), func(_, x float64) float64 { return math.Hypot(1, x) }),
			below:     func(_, x float64) float64 { return 0.5 + math.Atan(x)/math.Pi },
			unsettled: "std",
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			states, report := solve(t, c.eq, point(0.2), []float64{0, 60})
			largest, l1 := distances(states[1], c.below)
			assert.Less(t, largest, 1e-3)
			assert.Less(t, l1, 0.015)
			if c.unsettled == "" {
				assert.Empty(t, report.Unsettled)
			} else {
				assert.Contains(t, report.Unsettled, c.unsettled)
			}
		})
	}
}

func TestRandomEquationsAgreeWithAFixedMesh(t *testing.T) {
	t.Parallel()
	for seed := range uint64(4) {
		rng := rand.New(rand.NewPCG(seed, 0))
		a, b, c, d, e := rng.NormFloat64(), 2*rng.NormFloat64(), 4*rng.Float64(), rng.NormFloat64(), 0.3+rng.Float64()
		eq := equation(
			func(t, x float64) float64 { return a*x + b*math.Sin(c*x+d*t) },
			func(t, x float64) float64 { return e * (1 + 0.5*math.Sin(b*x+a*t)) })
		start := exact.Tabulate(-2, 2, 1600, distuv.Normal{Mu: 0.5, Sigma: 0.3}.Prob)
		want, err := exact.FiniteVolume(t.Context(), eq, start, upTo(3))
		require.NoError(t, err)
		eq.Domain = sde.Domain{sde.Between(sde.Reflecting, -2, 2)}
		states, _ := solve(t, eq, sde.Isotropic(0.3, 0.5), upTo(3))
		for i, s := range states {
			below := floats.CumSum(make([]float64, len(s.Mass)), s.Mass)
			for _, p := range []float64{0.01, 0.2, 0.5, 0.8, 0.99} {
				cell := sort.SearchFloat64s(s.Edges, want[i].Quantile(p)) - 1
				beyond := (s.Edges[cell+1] - want[i].Quantile(p)) / (s.Edges[cell+1] - s.Edges[cell])
				require.InDelta(t, p, below[cell]-beyond*s.Mass[cell], 1e-3, "seed %d, t = %g", seed, s.Time)
			}
		}
	}
}

// A barrier of 20 kT is crossed at the rate 1/(2τ), where τ is the mean time to its top.
func TestRareHops(t *testing.T) {
	t.Parallel()
	const variance, h = 0.1, 1e-4
	var inner, tau float64
	for x := -2 + h/2; x < 0; x += h {
		boltzmann := math.Exp(-2 * (x*x - 1) * (x*x - 1) / variance)
		inner += h * boltzmann
		tau += h * 2 / variance * inner / boltzmann
	}
	eq := equation(func(_, x float64) float64 { return 4*x - 4*x*x*x }, constant(math.Sqrt(variance)))
	states, _ := solve(t, eq, point(-1), upTo(tau), func(_, x float64) float64 { return indicator(x > 0) })
	for _, s := range states {
		assert.InDelta(t, -math.Expm1(-s.Time/tau)/2, s.Means[0], 1e-3)
	}
}

// Over a tilted washboard the mean speed is Stratonovich's: ½(1 − exp(−2FL))·L / ∫∫ exp(2U(x) − 2U(x − y)) dy dx.
func TestTravelsFarOverAWashboard(t *testing.T) {
	t.Parallel()
	const force, period, n = 2, 2 * math.Pi, 400
	potential := func(x float64) float64 { return -force*x - math.Cos(x) }
	var integral float64
	for i := range n {
		for j := range 10 * n {
			x, y := period*float64(i)/n, period*(float64(j)+0.5)/(10*n)
			integral += math.Exp(2*(potential(x)-potential(x-y))) * period * period / (10 * n * n)
		}
	}
	eq := equation(func(_, x float64) float64 { return force - math.Sin(x) }, constant(1))
	states, _ := solve(t, eq, point(0), []float64{0, 50, 100})
	speed := (states[2].Cumulants.Mean - states[1].Cumulants.Mean) / 50
	assert.InEpsilon(t, -math.Expm1(-2*force*period)*period/(2*integral), speed, 3e-4)
}

// Near a ridge the equation is linear, and the side is decided there.
func TestWeakNoiseSplitsALawAtARidge(t *testing.T) {
	t.Parallel()
	eq := equation(func(_, x float64) float64 { return x - x*x*x }, constant(1e-4))
	states, _ := solve(t, eq, point(5e-5), []float64{0, 30}, func(_, x float64) float64 { return indicator(x < 0) })
	assert.InDelta(t, phi(-math.Sqrt(0.5)), states[1].Means[0], 1e-3)
}

func TestAPointWithoutNoiseStaysAPoint(t *testing.T) {
	for name, c := range map[string]struct {
		drift function
		from  float64
		at    func(t float64) float64
	}{
		"logistic":  {func(_, x float64) float64 { return x * (1 - x) }, 0.01, func(t float64) float64 { return 1 / (1 + 99*math.Exp(-t)) }},
		"through 0": {func(t, _ float64) float64 { return math.Cos(t) }, 0, math.Sin},
		"friction":  {func(_, x float64) float64 { return -sign(x) }, 2.5, func(t float64) float64 { return max(0, 2.5-t) }},
		"balanced":  {func(_, x float64) float64 { return 50 * (x - 1) }, 1, func(float64) float64 { return 1 }},
	} {
		states, _ := solve(t, equation(c.drift, constant(0)), point(c.from), upTo(10))
		for _, s := range states {
			assert.InDelta(t, c.at(s.Time), s.Cumulants.Mean, 1e-7, name)
			assert.Zero(t, s.Cumulants.Std, name)
			assert.True(t, math.IsNaN(s.EntropyRate), name)
		}
	}
}
