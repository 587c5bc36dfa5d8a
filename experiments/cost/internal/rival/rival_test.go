package rival_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"fpflow/core/auto"
	"fpflow/core/exact"
	"fpflow/core/metric"
	"fpflow/core/montecarlo"
	"fpflow/core/sde"
	"fpflow/experiments/cost/internal/measure"
	"fpflow/experiments/cost/internal/rival"
	"fpflow/experiments/internal/study"
)

func TestFibonacciFindsTheNearestInRatio(t *testing.T) {
	for n, want := range map[int][2]int{1: {2, 1}, 64: {55, 34}, 128: {144, 89}, 987: {987, 610}, 1 << 20: {832040, 514229}} {
		nearest, before := rival.Fibonacci(n)
		require.Equal(t, want, [2]int{nearest, before}, n)
	}
}

func TestSortedPathsAreFarCloserThanIndependentOnes(t *testing.T) {
	const n, steps = 4181, 128
	eq, start, times := sde.Equation{Drift: study.DoubleWellForce, Noise: sde.Additive(1)}, sde.Isotropic(0.2, 0.1), []float64{0, 1}
	density := func(x float64) float64 { return math.Exp(-(x - 0.1) * (x - 0.1) / 0.08) }
	laws, err := exact.FiniteVolume(t.Context(), eq, exact.Tabulate(-2.5, 2.5, 500, density), times)
	require.NoError(t, err)
	distance := func(method sde.Integrator) float64 {
		x := auto.Start(start, n, 1)
		require.NoError(t, method.Integrate(t.Context(), eq, x, times, nil))
		return metric.W1Density(x[0], laws[1].Edges, laws[1].Mass)
	}
	var sorted, independent float64
	for seed := range uint64(4) {
		sorted += distance(rival.Sorted{Steps: steps, SecondOrder: true, Seed: seed})
		independent += distance(montecarlo.Weak2{Step: 1.0 / steps, Seed: seed})
	}
	require.Less(t, sorted, independent/5)
}

// For dX = X dt + 0.4 X dW from 1, E X² = exp(2.16 t).
func TestSortedPathsHaveTheirWeakOrders(t *testing.T) {
	eq := sde.Equation{
		Drift: sde.Linear(mat.NewDense(1, 1, []float64{1})),
		Noise: sde.Noise{{Func: func(dst []float64, _ float64, x sde.Ensemble) {
			for i, value := range x[0] {
				dst[i] = 0.4 * value
			}
		}}},
	}
	bias := func(steps int, secondOrder bool) float64 {
		x := auto.Start(sde.Isotropic(0, 1), 196418, 1)
		require.NoError(t, rival.Sorted{Steps: steps, SecondOrder: secondOrder}.Integrate(t.Context(), eq, x, []float64{0, 0.5}, nil))
		return stat.MomentAbout(2, x[0], 0, nil) - math.Exp(2.16/2)
	}
	require.InDelta(t, 1, math.Log2(bias(2, false)/bias(4, false)), 0.25)
	require.InDelta(t, 2, math.Log2(bias(2, true)/bias(4, true)), 0.25)
}

func TestSortedPathsReportDivergence(t *testing.T) {
	eq := sde.Equation{Drift: study.DoubleWellForce, Noise: sde.Additive(1)}
	err := rival.Sorted{Steps: 20}.Integrate(t.Context(), eq, auto.Start(sde.Isotropic(1, 0), 55, 1), []float64{0, 20}, nil)
	require.ErrorIs(t, err, sde.ErrNonFinite)
}

func TestDifferencesConvergeAtTheirOrder(t *testing.T) {
	// The drift is not symmetric, and the noise unequal, so that a mix-up of the axes shows.
	process := exact.OU{A: mat.NewDense(2, 2, []float64{-2, 1, -0.5, -1}), G: mat.NewDiagDense(2, []float64{1, 0.6}), Start: sde.Isotropic(0.4, 0.5, -0.3)}
	truth := measure.Normal(process.At(0.5))
	frame := measure.NewFrame(truth, 2)
	shape := func(order, side int) (gap float64) {
		grid := rival.Differences{Order: order, Side: side, Reach: []float64{3.2, 2.9}}
		require.NoError(t, grid.Solve(t.Context(), process.Equation(), process.Start, []float64{0, 0.5}, func(mass []float64) {
			gap = frame.Gap(frame.Sketch(measure.Mesh{Axes: grid.Axes(), Mass: mass}), frame.Sketch(truth)).Shape
		}))
		return gap
	}
	for _, order := range []int{2, 4, 8} {
		require.InEpsilon(t, order, math.Log2(shape(order, 33)/shape(order, 65)), 0.1)
	}
}

// BenchmarkPathStep sets a step of sorted paths beside one of independent paths.
func BenchmarkPathStep(b *testing.B) {
	const n, steps = 17711, 100
	eq, start := sde.Equation{Drift: study.DoubleWellForce, Noise: sde.Additive(1)}, auto.Start(sde.Isotropic(1, 0), n, 1)
	for name, method := range map[string]sde.Integrator{
		"sorted": rival.Sorted{Steps: steps, SecondOrder: true}, "independent": montecarlo.Weak2{Step: 0.5 / steps},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				require.NoError(b, method.Integrate(b.Context(), eq, start.Clone(), []float64{0, 0.5}, nil))
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n*steps), "ns/path-step")
		})
	}
}

// Three paths at one point get the noises 0 and ±√1.5, so each must land where Platen's formula says.
func TestAStepOfSortedPathsIsPlatens(t *testing.T) {
	const x, now, h = 0.7, 1.0, 0.25
	f := func(t, x float64) float64 { return t - x*x }
	g := func(t, x float64) float64 { return math.Sin(t * x) }
	eq := sde.Equation{
		Drift: func(dst sde.Ensemble, t float64, x sde.Ensemble) { apply(dst[0], f, t, x[0]) },
		Noise: sde.Noise{{Func: func(dst []float64, t float64, x sde.Ensemble) { apply(dst, g, t, x[0]) }}},
	}
	var want []float64
	for _, xi := range []float64{-math.Sqrt(1.5), 0, math.Sqrt(1.5)} {
		drifted, kick := x+f(now, x)*h, g(now, x)*math.Sqrt(h)
		up, down := g(now+h, drifted+kick), g(now+h, drifted-kick)
		noise := (up+down+2*g(now, x))*xi + (up-down)*(xi*xi-1)
		want = append(want, x+(f(now, x)+f(now+h, drifted+kick*xi))*h/2+noise*math.Sqrt(h)/4)
	}
	paths := sde.Ensemble{{x, x, x}}
	require.NoError(t, rival.Sorted{Steps: 1, SecondOrder: true}.Integrate(t.Context(), eq, paths, []float64{now, now + h}, nil))
	slices.Sort(paths[0])
	require.InDeltaSlice(t, want, paths[0], 1e-12)
}

func apply(dst []float64, f func(t, x float64) float64, t float64, x []float64) {
	for i, value := range x {
		dst[i] = f(t, value)
	}
}

// For dX = t dt from 1 to 3, four of Euler's steps give ½(1 + 1.5 + 2 + 2.5).
func TestSortedPathsKeepTheTime(t *testing.T) {
	clock := func(t, _ float64) float64 { return t }
	eq := sde.Equation{Drift: func(dst sde.Ensemble, t float64, x sde.Ensemble) { apply(dst[0], clock, t, x[0]) }, Noise: sde.Additive(1)}
	paths := sde.NewEnsemble(1, 5)
	require.NoError(t, rival.Sorted{Steps: 4}.Integrate(t.Context(), eq, paths, []float64{1, 3}, nil))
	require.InDelta(t, 3.5, stat.Mean(paths[0], nil), 1e-12)
}
