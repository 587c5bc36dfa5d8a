package montecarlo_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fpflow/core/montecarlo"
	"fpflow/core/sde"
)

var schemes = map[string]func(montecarlo.Options) sde.Integrator{
	"Euler–Maruyama": func(o montecarlo.Options) sde.Integrator { return montecarlo.EulerMaruyama(o) },
	"Weak2":          func(o montecarlo.Options) sde.Integrator { return montecarlo.Weak2(o) },
}

func at(n int, point ...float64) sde.Ensemble {
	x := sde.NewEnsemble(len(point), n)
	for k := range x {
		floats.AddConst(point[k], x[k])
	}
	return x
}

func meanProduct(x, y []float64) float64 { return floats.Dot(x, y) / float64(len(x)) }

func scaled(coordinate int, factor float64) sde.Scalar {
	return func(dst []float64, _ float64, x sde.Ensemble) { floats.ScaleTo(dst, factor, x[coordinate]) }
}

// order compares the errors at a step and at its half.
func order(step float64, errorAt func(step float64) float64) float64 {
	return math.Log2(math.Abs(errorAt(step) / errorAt(step/2)))
}

func TestWeakOrder(t *testing.T) {
	// dX = −X dt + 0.6Y dW₁, dY = −Y dt + 0.6X dW₂: the noise does not commute, and
	// E[X² + Y²] decays at the rate 2 − 0.36.
	crossed := sde.Equation{
		Drift: sde.Linear(mat.NewDiagDense(2, []float64{-1, -1})),
		Noise: sde.Noise{{Row: 0, Source: 0, Func: scaled(1, 0.6)}, {Row: 1, Source: 1, Func: scaled(0, 0.6)}},
	}
	// With constant noise the start is the origin, or the errors of mean and variance would cancel.
	additive := sde.Equation{Drift: crossed.Drift, Noise: sde.Additive(0.6, 0.6)}
	for name, want := range map[string]float64{"Euler–Maruyama": 1, "Weak2": 2} {
		for i, exact := range []float64{2 * math.Exp(-1.64), 0.36 * (1 - math.Exp(-2))} {
			got := order(want*want/8, func(step float64) float64 {
				x := at(1<<20, float64(1-i), float64(1-i))
				scheme := schemes[name](montecarlo.Options{Step: step, Antithetic: true})
				require.NoError(t, scheme.Integrate(t.Context(), []sde.Equation{crossed, additive}[i], x, []float64{0, 1}, nil))
				return meanProduct(x[0], x[0]) + meanProduct(x[1], x[1]) - exact
			})
			// Steps this long keep the bias above the noise, but the next order still shows.
			require.InDelta(t, want+0.25, got, 0.5, "%s on equation %d", name, i)
		}
	}
}

// For dX = dW₁, dY = X dW₂ from the origin, E[Y²] = t²/2. One step of order 2 gets it
// exactly, but only with the Lévy area.
func TestWeak2HasTheLevyArea(t *testing.T) {
	eq := sde.Equation{Drift: sde.Linear(mat.NewDense(2, 2, nil)), Noise: sde.Noise{{Value: 1}, {Row: 1, Source: 1, Func: scaled(0, 1)}}}
	x := at(1<<18, 0, 0)
	require.NoError(t, montecarlo.Weak2{Step: 1}.Integrate(t.Context(), eq, x, []float64{0, 1}, nil))
	require.InDelta(t, 0.5, meanProduct(x[1], x[1]), 0.01)
}

func TestSplitting(t *testing.T) {
	system := sde.Langevin{Force: sde.Linear(mat.NewDense(1, 1, []float64{-4})), Friction: 1, Sigma: 1}
	omega := math.Sqrt(3.75)
	got := order(0.05, func(step float64) float64 {
		x := at(2, 1, 0) // an antithetic pair has the mean of a linear equation exactly
		require.NoError(t, montecarlo.Splitting{Step: step, Antithetic: true}.Integrate(t.Context(), system, x, []float64{0, 1}, nil))
		return floats.Sum(x[0])/2 - math.Exp(-0.5)*(math.Cos(omega)+math.Sin(omega)/(2*omega))
	})
	require.InDelta(t, 2, got, 0.05)

	x := at(50000, 0, 0)
	require.NoError(t, montecarlo.Splitting{Step: 0.05}.Integrate(t.Context(), system, x, []float64{0, 12}, nil))
	require.InEpsilon(t, 1.0/8, meanProduct(x[0], x[0]), 0.025)
	require.InEpsilon(t, 1.0/2, meanProduct(x[1], x[1]), 0.025)
}

func TestStratonovich(t *testing.T) {
	eq := sde.FromStratonovich(sde.Equation{Drift: sde.Linear(mat.NewDense(1, 1, nil)), Noise: sde.Noise{{Func: scaled(0, 0.5)}}})
	x := at(100000, 1)
	require.NoError(t, montecarlo.Weak2{Step: 0.1, Antithetic: true}.Integrate(t.Context(), eq, x, []float64{0, 1}, nil))
	require.InDelta(t, math.Exp(0.125), floats.Sum(x[0])/100000, 0.004)
}

func doubleWell(dst sde.Ensemble, _ float64, x sde.Ensemble) {
	for i, v := range x[0] {
		dst[0][i] = 4 * v * (1 - v*v)
	}
}

func TestSchemes(t *testing.T) {
	eq := sde.Equation{Drift: doubleWell, Noise: sde.Noise{{Func: scaled(0, 0.5)}}}
	for name, scheme := range schemes {
		t.Run(name, func(t *testing.T) {
			run := func(ctx context.Context, o montecarlo.Options) (sde.Ensemble, error) {
				x := at(2001, 1)
				return x, scheme(o).Integrate(ctx, eq, x, sde.Times(30, 10), nil)
			}
			alone, err := run(t.Context(), montecarlo.Options{Step: 0.02})
			require.NoError(t, err)
			together, _ := run(t.Context(), montecarlo.Options{Step: 0.02, Workers: 2})
			require.Equal(t, alone, together)

			_, err = run(t.Context(), montecarlo.Options{Step: 0.5})
			var failure *sde.Error
			require.ErrorAs(t, err, &failure)
			require.ErrorIs(t, err, sde.ErrNonFinite)
			require.LessOrEqual(t, failure.Time, 10.0)

			cancelled, cancel := context.WithCancel(t.Context())
			cancel()
			_, err = run(cancelled, montecarlo.Options{Step: 0.02})
			require.ErrorIs(t, err, context.Canceled)
		})
	}
}

// BenchmarkEulerMaruyama is the workload of testdata/baselines.py.
func BenchmarkEulerMaruyama(b *testing.B) {
	const paths, steps = 26000, 200
	x, eq := at(paths, 0), sde.Equation{Drift: doubleWell, Noise: sde.Additive(1)}
	for b.Loop() {
		if err := (montecarlo.EulerMaruyama{Step: 1e-3}).Integrate(b.Context(), eq, x, []float64{0, steps * 1e-3}, nil); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*paths*steps), "ns/path-step")
}

func ExampleEulerMaruyama() {
	eq := sde.Equation{Drift: sde.Linear(mat.NewDense(1, 1, []float64{-1})), Noise: sde.Additive(1)}
	x := sde.NewEnsemble(1, 100000)
	err := montecarlo.EulerMaruyama{Step: 0.01, Seed: 1}.Integrate(context.Background(), eq, x, []float64{0, 5}, nil)
	fmt.Printf("variance %.1f, error %v\n", meanProduct(x[0], x[0]), err)
	// Output: variance 0.5, error <nil>
}

func TestBoundariesAreRefused(t *testing.T) {
	eq := sde.Equation{Drift: sde.Linear(mat.NewDiagDense(1, []float64{-1})), Noise: sde.Additive(1)}
	for name, scheme := range schemes {
		for _, kind := range []sde.Boundary{sde.Reflecting, sde.Periodic, sde.Absorbing} {
			eq.Domain = sde.Domain{sde.Between(kind, -1, 1)}
			err := scheme(montecarlo.Options{Step: 0.1}).Integrate(t.Context(), eq, at(2, 0), []float64{0, 1}, nil)
			require.ErrorIs(t, err, sde.ErrBoundary, name)
			require.ErrorContains(t, err, "use paths.Solver")
		}
	}
}
