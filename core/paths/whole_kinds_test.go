package paths

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/sde"
)

// Each test is a kind of equation, whose law has a closed form.

const testPaths = 16384

func scalar(drift, noise formula) sde.Equation {
	return sde.Equation{Drift: field(drift), Noise: sde.Noise{term(0, 0, noise)}}
}

func additive(drift formula, amplitude float64) sde.Equation {
	return sde.Equation{Drift: field(drift), Noise: sde.Additive(amplitude)}
}

func TestOrdersOfMagnitude(t *testing.T) {
	const variance = 30 // of log X
	s := settle(t, scalar(constant(0), func(_, x, _ float64) float64 { return x }), point(1), variance, testPaths)
	for _, z := range []float64{-2, 0, 2} {
		requireBelow(t, s, math.Exp(-variance/2+z*math.Sqrt(variance)), normalCDF(z))
	}
}

func TestMomentsThatDoNotExist(t *testing.T) {
	// The stationary law is Cauchy's.
	s := settle(t, scalar(constant(0), func(_, x, _ float64) float64 { return root(1 + x*x) }), point(0), 15, testPaths)
	for _, x := range []float64{-10, 0.5, 3} {
		requireBelow(t, s, x, 0.5+math.Atan(x)/math.Pi)
	}
}

func TestNoiseThatVanishesAtAnEdge(t *testing.T) {
	// Feller's condition is broken, in small units. From 0 the law is a Gamma law at all times.
	// The drift is not defined below 0.
	const unit = 1e-9
	drift := func(_, x, _ float64) float64 { return 0.25*unit - math.Sqrt(x)*math.Sqrt(x) }
	s := settle(t, scalar(drift, func(_, x, _ float64) float64 { return root(unit * x) }), point(0), 1, testPaths/2)
	law := distuv.Gamma{Alpha: 0.5, Beta: 2 / (1 - math.Exp(-1)) / unit}
	for _, x := range []float64{0.005 * unit, 0.05 * unit, 0.5 * unit} {
		requireBelow(t, s, x, law.CDF(x))
	}
}

func TestEdgeThatALaterDriftCrosses(t *testing.T) {
	// The drift does not depend on the state, so the mean is its integral.
	eq := scalar(func(t, _, _ float64) float64 { return 1 - 2*t }, func(_, x, _ float64) float64 { return root(x) })
	requireMean(t, settle(t, eq, point(1), 2, 4096), -1, func(_, x, _ float64) float64 { return x })
}

func TestDriftThatJumps(t *testing.T) {
	// Dry friction has Laplace's law.
	s := settle(t, additive(func(_, x, _ float64) float64 { return -math.Copysign(1, x) }, 1), point(0), 20, testPaths)
	requireBelow(t, s, -0.1, math.Exp(-0.2)/2)
	requireMean(t, s, 0.5, func(_, x, _ float64) float64 { return math.Abs(x) })
}

func TestDriftWithAPole(t *testing.T) {
	// The distance of a Brownian motion in space from the origin: E[X²] = X₀² + 3t, and it never reaches 0.
	s := settle(t, additive(func(_, x, _ float64) float64 { return 1 / x }, 1), point(0.3), 1, testPaths)
	requireMean(t, s, 3.09, func(_, x, _ float64) float64 { return x * x })
	crossed, _ := meanOf(s, func(_, x, _ float64) float64 { return indicator(x < 0) })
	require.Less(t, crossed, probabilityTolerance)
}

func TestBriefPulse(t *testing.T) {
	const on, off = 61.3, 61.3 + 1e-6
	// One end of the pulse is closed and one open: a step must see neither from the other side.
	eq := additive(func(t, x, _ float64) float64 { return -x/20 + 3e6*indicator(on <= t && t < off) }, 0.01)
	eq.Breaks = []float64{on, off}
	want, position := 3*math.Exp(-(100-on)/20), func(_, x, _ float64) float64 { return x }
	requireMean(t, settle(t, eq, point(0), 100, 4096), want, position)
	requireMean(t, finish(t, Solver{}.Euler(eq, 1, 0.02, []float64{0, 100}), point(0), 512), want, position)
}

func TestStiffness(t *testing.T) {
	const rate = 100
	s := settle(t, additive(func(_, x, _ float64) float64 { return -rate * x }, math.Sqrt(2*rate)), point(1e3), 1, testPaths)
	requireMean(t, s, 1, func(_, x, _ float64) float64 { return x * x })
}

func TestRarePathThatWouldOverflow(t *testing.T) {
	// One path in a thousand starts where the cubic is a million times as steep. The pilots miss it.
	eq := additive(func(_, x, _ float64) float64 { return -x * x * x }, 1)
	plan, err := Solver{}.Plan(t.Context(), eq, point(0), []float64{0, 10})
	require.NoError(t, err)
	start := sde.NewEnsemble(1, 1000)
	start[0][0] = 1e3
	requireMean(t, finish(t, plan, start, testPaths), math.Sqrt2*math.Gamma(0.75)/math.Gamma(0.25), func(_, x, _ float64) float64 { return x * x })
}

func TestRareHops(t *testing.T) {
	// A tilted washboard. Its mean speed is D(1 − e^(−2πF/D))·2π / ∬ exp((U(x) − U(x − y))/D) over a period.
	const tilt, diffusion, end, cells = 0.6, 0.2, 200, 200
	potential := func(x float64) float64 { return -tilt*x - math.Cos(x) }
	integral, width := 0.0, 2*math.Pi/cells
	for i := range cells * cells {
		x, y := float64(i/cells)*width, (float64(i%cells)+0.5)*width
		integral += math.Exp((potential(x)-potential(x-y))/diffusion) * width * width
	}
	speed := 2 * math.Pi * diffusion * (1 - math.Exp(-2*math.Pi*tilt/diffusion)) / integral
	eq := additive(func(_, x, _ float64) float64 { return tilt - math.Sin(x) }, math.Sqrt(2*diffusion))
	plan, err := Solver{Budget: 1e4}.Plan(t.Context(), eq, point(0.64), []float64{0, end})
	require.NoError(t, err)
	requireMean(t, finish(t, plan, point(0.64), 4096), speed*end, func(_, x, _ float64) float64 { return x - 0.64 })
}

func TestVeryWeakOrNoNoise(t *testing.T) {
	const end, amplitude = 20, 1e-6
	eq := sde.Equation{Drift: field(func(_, _, y float64) float64 { return y }, func(_, x, _ float64) float64 { return -x })}
	require.InDelta(t, math.Cos(end), settle(t, eq, point(1, 0), end, 1).X[0][0], 2e-4)

	eq.Noise = sde.Additive(0, amplitude)
	s := settle(t, eq, point(1, 0), end, 4096)
	requireBelow(t, s, math.Cos(end), 0.5)
	require.InEpsilon(t, amplitude*math.Sqrt(end/2-math.Sin(2*end)/4), stat.StdDev(s.X[0], nil), 0.05)
}

func TestConservedSum(t *testing.T) {
	// A few molecules that turn into each other, so that both kinds keep running out.
	forward, back := func(_, x, _ float64) float64 { return root(x) }, func(_, _, y float64) float64 { return root(y) }
	minus := func(f formula) formula { return func(t, x, y float64) float64 { return -f(t, x, y) } }
	net := func(_, x, y float64) float64 { return y - x }
	eq := sde.Equation{Drift: field(net, minus(net)), Noise: sde.Noise{
		term(0, 0, minus(forward)), term(1, 0, forward), term(0, 1, back), term(1, 1, minus(back)),
	}}
	s := settle(t, eq, point(3, 1), 1, 2048)
	for i := range s.X.Len() {
		require.InDelta(t, 4, s.X[0][i]+s.X[1][i], 1e-12)
	}
	requireMean(t, s, 2+math.Exp(-2), func(_, x, _ float64) float64 { return x })
}

func TestManyVariablesWithVaryingNoise(t *testing.T) {
	// dXₖ = −Xₖ dt + √(1 + Xₖ₊₁²/4) dWₖ around a ring: each variance obeys v′ = 1 − 1.75v.
	const dim = 10
	eq := sde.Equation{Drift: func(dst sde.Ensemble, t float64, x sde.Ensemble) {
		for k := range x {
			formula(func(_, x, _ float64) float64 { return -x }).scalar(dst[k], t, x[k:k+1])
		}
	}}
	for k := range dim {
		eq.Noise = append(eq.Noise, sde.Term{Row: k, Source: k, Func: func(dst []float64, _ float64, x sde.Ensemble) {
			for i, next := range x[(k+1)%dim] {
				dst[i] = math.Sqrt(1 + next*next/4)
			}
		}})
	}
	s := settle(t, eq, point(make([]float64, dim)...), 1, 4096)
	requireMean(t, s, (1-math.Exp(-1.75))/1.75, func(_, x, y float64) float64 { return (x*x + y*y) / 2 })
}
