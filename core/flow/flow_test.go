package flow_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fpflow/core/exact"
	"fpflow/core/flow"
	"fpflow/core/internal/simd"
	"fpflow/core/metric"
	"fpflow/core/montecarlo"
	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/internal/golden"
)

func pointwise(f func(t, x float64) float64) sde.Scalar {
	return func(dst []float64, t float64, x sde.Ensemble) {
		for i, value := range x[0] {
			dst[i] = f(t, value)
		}
	}
}

func field(f func(t, x float64) float64) sde.Field {
	scalar := pointwise(f)
	return func(dst sde.Ensemble, t float64, x sde.Ensemble) { scalar(dst[0], t, x) }
}

var (
	doubleWell = field(func(_, x float64) float64 { return 4*x - 4*x*x*x })
	sineNoise  = sde.Noise{{Func: pointwise(func(_, x float64) float64 { return math.Sin(x) })}}
	harmonic   = sde.Langevin{Force: sde.Linear(mat.NewDense(1, 1, []float64{-4})), Friction: 1, Sigma: 1}
)

func paperEstimator(m int) *score.Sparse {
	return &score.Sparse{Inducing: score.Uniform(m, rand.NewPCG(1, 2)), Lambda: score.PaperLambda}
}

// gaussian follows a linear equation's mean and covariance exactly, but for the time step (Section 6).
func gaussian() score.Estimator { return &score.Linear{Basis: score.Polynomial{Degree: 1}} }

func kl(t *testing.T, law sde.Gaussian, x sde.Ensemble) float64 {
	divergence, err := metric.GaussianKL(law, metric.Moments(x))
	require.NoError(t, err)
	return divergence
}

func TestKnownFlows(t *testing.T) {
	for _, c := range golden.Cases[struct {
		Diffusion  string
		Scale, Dt  float64
		M, Steps   int
		Start, End golden.Points
	}](t, "flow") {
		eq := sde.Equation{Drift: doubleWell, Noise: map[string]sde.Noise{"1": sde.Additive(1), "sin(x)^2": sineNoise}[c.Diffusion]}
		simd.EachPath(func(path string) {
			for _, dense := range []bool{false, true} {
				x, estimator := sde.Ensemble(c.Start).Clone(), &score.Sparse{Inducing: score.Grid(c.M), LengthScale: []float64{c.Scale}, Lambda: score.PaperLambda, Dense: dense}
				require.NoError(t, flow.Euler{Estimator: estimator, Step: c.Dt}.Integrate(t.Context(), eq, x, []float64{0, float64(c.Steps) * c.Dt}, nil))
				require.InDeltaSlice(t, c.End[0], x[0], 1e-5, "D = %s on %s, dense %t", c.Diffusion, path, dense)
			}
		})
	}
}

// Monte Carlo's errors in the mean and the covariance are about √(d/8N) and √(d(d+1)/64N).
// From t = 1 on, when the start is forgotten, D must stay under a share of those on average.
// The share grows with the dimension, as the method's bias does.
func TestOrnsteinUhlenbeckMoments(t *testing.T) {
	const n = 500
	for i, bound := range []float64{0.02, 0.03, 0.06, 0.2, 0.6} {
		dim := i + 1
		a := mat.NewDense(dim, dim, slices.Repeat([]float64{0.5}, dim*dim))
		for k := range dim {
			a.Set(k, k, -4)
		}
		process := exact.OU{A: a, G: mat.NewDiagDense(dim, slices.Repeat([]float64{1}, dim)), Start: sde.Isotropic(0.25, slices.Repeat([]float64{0.5}, dim)...)}
		errorsOf := func(method sde.Integrator) (mean, cov float64) {
			x, times := process.Start.Sample(n, rand.NewPCG(1, 1)), append([]float64{0}, floats.Span(make([]float64, 20), 1, 3)...)
			require.NoError(t, method.Integrate(t.Context(), process.Equation(), x, times, func(now float64, x sde.Ensemble) error {
				if want, got := process.At(now), metric.Moments(x); now > 0 {
					var gap mat.Dense
					gap.Sub(want.Cov, got.Cov)
					mean, cov = mean+floats.Distance(want.Mean, got.Mean, 2)/20, cov+mat.Norm(&gap, 2)/20
				}
				return nil
			}))
			d := float64(dim)
			return mean / math.Sqrt(d/8/n), cov / math.Sqrt(d*(d+1)/64/n)
		}
		mean, cov := errorsOf(flow.Euler{Estimator: paperEstimator(100), Step: 0.002})
		require.Less(t, max(mean, cov), bound, "D in %d dimensions", dim)
		mean, cov = errorsOf(montecarlo.EulerMaruyama{Step: 0.002})
		require.Greater(t, min(mean, cov), bound, "S in %d dimensions", dim)
	}
}

func TestFullAndSingularDiffusion(t *testing.T) {
	for _, g := range []*mat.Dense{mat.NewDense(2, 2, []float64{0.6, 0.2, -0.4, 0.5}), mat.NewDense(2, 1, []float64{0.6, -0.4})} {
		x := sde.Isotropic(0.5, 1, 0).Sample(1000, rand.NewPCG(1, 1))
		process := exact.OU{A: mat.NewDense(2, 2, []float64{-1, 2, 0, -1}), G: g, Start: metric.Moments(x)}
		require.NoError(t, flow.Euler{Estimator: paperEstimator(60), Step: 0.001}.Integrate(t.Context(), process.Equation(), x, []float64{0, 1}, nil))
		require.Less(t, kl(t, process.At(1), x), 1e-5)
	}
}

// For G = (x, y)ᵀ, ∇·D = 3(x, y), which has cross terms.
func TestDivergenceOfAFullDiffusion(t *testing.T) {
	coordinate := func(k int) sde.Scalar { return func(dst []float64, _ float64, x sde.Ensemble) { copy(dst, x[k]) } }
	eq := sde.Equation{Drift: sde.Linear(mat.NewDense(2, 2, nil)), Noise: sde.Noise{{Row: 0, Func: coordinate(0)}, {Row: 1, Func: coordinate(1)}}}
	x := sde.Isotropic(1, 1, 2).Sample(50, rand.NewPCG(1, 1))
	g, s := x.Clone(), x.Clone()
	require.NoError(t, errors.Join(flow.Velocity(g, eq, gaussian(), 0, x), gaussian().Fit(s, x)))
	for k := range x {
		for i, value := range x[k] {
			require.InDelta(t, -0.5*value*(3+x[0][i]*s[0][i]+x[1][i]*s[1][i]), g[k][i], 1e-7)
		}
	}
}

func requireOrder(t *testing.T, want float64, errorAt func(step float64) float64) {
	t.Helper()
	require.InDelta(t, want, math.Log2(errorAt(0.004)/errorAt(0.002)), 0.05)
}

func TestEulerHasOrderOne(t *testing.T) {
	forced := sde.Equation{Drift: field(func(t, x float64) float64 { return math.Sin(t) - x }), Noise: sde.Additive(1)}
	requireOrder(t, 1, func(step float64) float64 {
		x := sde.Ensemble{{-0.5, 0.5}}
		require.NoError(t, flow.Euler{Estimator: gaussian(), Step: step}.Integrate(t.Context(), forced, x, []float64{0, 2}, nil))
		mean, variance := (math.Sin(2)-math.Cos(2)+math.Exp(-2))/2, 0.5-0.25*math.Exp(-4)
		return math.Sqrt(kl(t, sde.Isotropic(math.Sqrt(variance), mean), x))
	})
}

func TestVerletHasOrderOneAndWithoutFrictionTwo(t *testing.T) {
	for order, gamma := range map[float64]float64{1: 1, 2: 0} {
		system := sde.Langevin{Force: harmonic.Force, Friction: gamma, Sigma: gamma}
		requireOrder(t, order, func(step float64) float64 {
			x := sde.Isotropic(0.3, 1, 0).Sample(20, rand.NewPCG(1, 1))
			process := exact.OU{A: mat.NewDense(2, 2, []float64{0, 1, -4, -gamma}), G: mat.NewDense(2, 1, []float64{0, gamma}), Start: metric.Moments(x)}
			require.NoError(t, flow.Verlet{Estimator: gaussian(), Step: step}.Integrate(t.Context(), system, x, []float64{0, 1}, nil))
			return math.Sqrt(kl(t, process.At(1), x))
		})
	}
}

func TestSVGD(t *testing.T) {
	// Two particles at ±a in a standard normal rest where 1 − k = 2k, with k = exp(−2a²).
	x, target := sde.Ensemble{{-0.1, 2}}, sde.Linear(mat.NewDense(1, 1, []float64{-1}))
	require.NoError(t, flow.SVGD{LengthScale: []float64{1}, Step: 0.1}.Integrate(t.Context(), target, x, []float64{0, 100}, nil))
	a := math.Sqrt(math.Log(3) / 2)
	require.InDeltaSlice(t, []float64{-a, a}, x[0], 1e-9)
}

func TestEntropyOfAGaussian(t *testing.T) {
	x := sde.Ensemble{{0.5, 1.5}} // mean 1, variance ¼
	eq := sde.Equation{Drift: sde.Linear(mat.NewDense(1, 1, []float64{-3})), Noise: sde.Additive(2)}
	entropy, err := flow.EntropyRate(eq, gaussian(), 0, x)
	require.NoError(t, err)
	require.InDeltaSlice(t, []float64{8, -3, 5}, []float64{entropy.Production, entropy.Flux, entropy.Rate()}, 1e-8)

	decay, err := flow.RelativeEntropyRate(eq, gaussian(), 0, x)
	require.NoError(t, err)
	require.InDelta(t, -(9+25.0/4)/2, decay, 1e-8) // g = −3 + 5(x − 1)

	cloud := sde.Ensemble{{1, 1, -1, -1}, {1, -1, 1, -1}} // ∂ᵥln p = −v
	decay, err = flow.LangevinRelativeEntropyRate(harmonic, gaussian(), 0, cloud)
	require.NoError(t, err)
	require.InDelta(t, -0.5, decay, 1e-12)

	_, err = flow.EntropyRate(sde.Equation{Drift: doubleWell, Noise: sineNoise}, gaussian(), 0, x)
	require.ErrorIs(t, err, flow.ErrNotAdditive)
}

func TestFailuresNameTheTime(t *testing.T) {
	cubic := sde.Equation{Drift: field(func(_, x float64) float64 { return x * x * x }), Noise: sde.Additive(0.01)}
	run := func(ctx context.Context, std float64, observe sde.Observer) error {
		x := sde.Isotropic(std, 2).Sample(100, rand.NewPCG(1, 1))
		return flow.Euler{Estimator: paperEstimator(10), Step: 1e-4}.Integrate(ctx, cubic, x, sde.Times(1, 0.1), observe)
	}
	var failure *sde.Error
	require.ErrorAs(t, run(t.Context(), 0.001, nil), &failure)
	require.ErrorIs(t, failure, sde.ErrNonFinite)
	require.InDelta(t, 1.0/8, failure.Time, 0.003)
	require.ErrorContains(t, failure, "at t = 0.12")
	require.ErrorIs(t, run(t.Context(), 0, nil), sde.ErrCollapsed)

	ctx, cancel := context.WithCancel(t.Context())
	require.ErrorIs(t, run(ctx, 0.001, func(float64, sde.Ensemble) error { cancel(); return nil }), context.Canceled)
}

func TestBoundariesAreRefusedWithAMethodThatHasThem(t *testing.T) {
	for kind, instead := range map[sde.Boundary]string{sde.Reflecting: "use auto", sde.Periodic: "use auto", sde.Absorbing: "use montecarlo"} {
		eq := sde.Equation{Drift: field(func(_, x float64) float64 { return -x }), Noise: sde.Additive(1), Domain: sde.Domain{sde.Between(kind, 0, 1)}}
		x := sde.Ensemble{{0.2, 0.5, 0.6}}
		_, entropy := flow.EntropyRate(eq, gaussian(), 0, x)
		euler := flow.Euler{Estimator: gaussian(), Step: 0.1}.Integrate(t.Context(), eq, x, []float64{0, 1}, nil)
		for _, err := range []error{entropy, euler, flow.Velocity(x.Clone(), eq, gaussian(), 0, x)} {
			require.ErrorIs(t, err, sde.ErrBoundary)
			require.ErrorContains(t, err, instead)
		}
	}
}

func TestStepsAllocateNothing(t *testing.T) {
	for _, workers := range []int{1, 2} {
		estimator, x := paperEstimator(40), sde.Isotropic(0.2, 1).Sample(3000, rand.NewPCG(1, 1))
		estimator.LengthScale, estimator.Workers = []float64{0.5}, workers
		var counts []uint64
		err := flow.Euler{Estimator: estimator, Step: 0.001}.Integrate(t.Context(), sde.Equation{Drift: doubleWell, Noise: sineNoise}, x, []float64{0, 0.5, 1.5}, func(float64, sde.Ensemble) error {
			var stats runtime.MemStats
			runtime.ReadMemStats(&stats)
			counts = append(counts, stats.Mallocs)
			return nil
		})
		require.NoError(t, err)
		require.Less(t, counts[2]-counts[1], uint64(200), "in 1000 steps; the runtime and a growing rank may take a few")
	}
}

func ExampleEuler() {
	// dX = −X dt + dW has the stationary variance ½.
	eq := sde.Equation{Drift: sde.Linear(mat.NewDense(1, 1, []float64{-1})), Noise: sde.Additive(1)}
	src := rand.NewPCG(1, 1)
	x := sde.Isotropic(0.2, 1).Sample(500, src)
	method := flow.Euler{Estimator: &score.Sparse{Inducing: score.Uniform(50, src), Lambda: score.PaperLambda}, Step: 0.001}
	err := method.Integrate(context.Background(), eq, x, sde.Times(6, 1), nil)
	fmt.Printf("variance %.3f, error %v\n", metric.Moments(x).Cov.At(0, 0), err)
	// Output: variance 0.500, error <nil>
}
