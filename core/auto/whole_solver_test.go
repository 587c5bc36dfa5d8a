package auto_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/auto"
	"fpflow/core/exact"
	"fpflow/core/metric"
	"fpflow/core/sde"
)

func scalar(f func(x float64) float64) sde.Scalar {
	return func(dst []float64, _ float64, x sde.Ensemble) {
		for i, value := range x[0] {
			dst[i] = f(value)
		}
	}
}

func line(f func(x float64) float64) sde.Field {
	return func(dst sde.Ensemble, t float64, x sde.Ensemble) { scalar(f)(dst[0], t, x) }
}

var doubleWell = line(func(x float64) float64 { return 4 * x * (1 - x*x) })

// solve calls visit at each time after the start.
func solve(t *testing.T, eq sde.Equation, start sde.Gaussian, n int, times []float64, visit func(i int, x sde.Ensemble)) {
	t.Helper()
	i := 0
	require.NoError(t, auto.Solver{Workers: 2}.Integrate(t.Context(), eq, auto.Start(start, n, 1), times, func(_ float64, x sde.Ensemble) error {
		if i > 0 {
			visit(i, x)
		}
		i++
		return nil
	}))
}

func coupled(dim int) exact.OU {
	a := mat.NewDense(dim, dim, slices.Repeat([]float64{0.3}, dim*dim))
	for k := range dim {
		a.Set(k, k, -4)
	}
	return exact.OU{A: a, G: mat.NewDiagDense(dim, slices.Repeat([]float64{1}, dim)), Start: sde.Isotropic(0.25, slices.Repeat([]float64{0.5}, dim)...)}
}

func TestLinearEquationsFollowTheirExactMoments(t *testing.T) {
	oscillator := mat.NewDense(2, 2, []float64{0, 1, -4, -1})
	for name, process := range map[string]exact.OU{
		"2-D": coupled(2), "5-D": coupled(5), "10-D": coupled(10),
		"noise on one variable": {A: oscillator, G: mat.NewDense(2, 1, []float64{0, 1}), Start: sde.Isotropic(0.2, 1, 0)},
		"from a point":          {A: oscillator, G: mat.NewDense(2, 1, []float64{0, 1}), Start: sde.Isotropic(0, 1, 0)},
		"a full noise matrix":   {A: oscillator, G: mat.NewDense(2, 3, []float64{0.6, 0.2, 0.1, -0.4, 0.5, 0}), Start: sde.Isotropic(0.1, 0, 0)},
		"stiff":                 {A: mat.NewDense(2, 2, []float64{-1, 1, 0, -200}), G: mat.NewDiagDense(2, []float64{1, 20}), Start: sde.Isotropic(1, 1, 1)},
	} {
		t.Run(name, func(t *testing.T) {
			times := sde.Times(3, 0.1)
			solve(t, process.Equation(), process.Start, 512, times, func(i int, x sde.Ensemble) {
				kl, err := metric.GaussianKL(process.At(times[i]), metric.Moments(x))
				require.NoError(t, err)
				require.Less(t, kl, 1e-7, "t = %g", times[i])
			})
		})
	}
}

func TestErrorAgainstFiniteVolumesFallsWithN(t *testing.T) {
	for name, c := range map[string]struct {
		noise sde.Noise
		mean  float64
	}{"additive": {sde.Additive(1), 0}, "multiplicative": {sde.Noise{{Func: scalar(math.Sin)}}, 1}} {
		t.Run(name, func(t *testing.T) {
			eq, times := sde.Equation{Drift: doubleWell, Noise: c.noise}, sde.Times(5, 0.1)
			truth, err := exact.FiniteVolume(t.Context(), eq, exact.Tabulate(-2.5, 2.5, 1000, distuv.Normal{Mu: c.mean, Sigma: 0.05}.Prob), times)
			require.NoError(t, err)
			previous := 0.01
			for _, n := range []int{1024, 4096, auto.Particles(1)} {
				distance := 0.0
				solve(t, eq, sde.Isotropic(0.05, c.mean), n, times, func(i int, x sde.Ensemble) {
					distance += metric.W1Density(x[0], truth[i].Edges, truth[i].Mass) / float64(len(times)-1)
				})
				t.Logf("N = %d: %.2g", n, distance)
				require.Less(t, distance, previous/2, "N = %d", n)
				previous = distance
			}
			require.Less(t, previous, 4e-4)
		})
	}
}

// Row x of D varies and row y does not, and a source drives both. The second moments obey
// closed linear equations, whose stationary values are these.
func TestVaryingNoiseWithASharedSource(t *testing.T) {
	eq := sde.Equation{Drift: sde.Linear(mat.NewDiagDense(3, []float64{-1, -1, -1})), Noise: sde.Noise{
		{Row: 0, Source: 0, Func: scalar(func(x float64) float64 { return 0.3 * x })}, {Row: 0, Source: 1, Value: 0.5},
		{Row: 1, Source: 1, Value: 1}, {Row: 2, Source: 2, Value: 2},
	}}
	solve(t, eq, sde.Isotropic(0.3, 0, 0, 0), 500, []float64{0, 8}, func(_ int, x sde.Ensemble) {
		want := mat.NewSymDense(3, []float64{0.25 / 1.91, 0.25, 0, 0.25, 0.5, 0, 0, 0, 2})
		require.True(t, mat.EqualApprox(want, metric.Moments(x).Cov, 1e-4), "%v", mat.Formatted(metric.Moments(x).Cov))
	})
}

// A flow that shears the cloud takes steps with slack. The reference is the stationary law of this Kramers equation.
func TestAShearedCloudKeepsItsLawInFewSteps(t *testing.T) {
	eq, blocks := sde.Langevin{Force: doubleWell, Friction: 1, Sigma: 1}.Equation(1), 0
	f := eq.Drift
	eq.Drift = func(dst sde.Ensemble, time float64, x sde.Ensemble) {
		blocks++
		f(dst, time, x)
	}
	x := auto.Start(sde.Isotropic(0.35, 0, 0), 4096, 1)
	require.NoError(t, auto.Solver{}.Integrate(t.Context(), eq, x, []float64{0, 12}, nil))
	mass, squares := 0.0, 0.0
	for q := -3.0; q < 3; q += 0.01 {
		density := math.Exp(-2 * q * q * (q*q - 2))
		mass, squares = mass+density, squares+q*q*density
	}
	require.InEpsilon(t, math.Sqrt(squares/mass), metric.CumulantsOf(x[0]).Std, 0.003)
	require.InEpsilon(t, math.Sqrt(0.5), metric.CumulantsOf(x[1]).Std, 0.003)
	require.Less(t, blocks/16, 1000, "evaluations of the drift")
}

func TestWorkersNeverChangeTheBytes(t *testing.T) {
	eq := sde.Langevin{Force: doubleWell, Friction: 1, Sigma: 1}.Equation(1)
	requireSameEnds(t, eq)
	eq.Domain = sde.Domain{fullCircle, sde.Between(sde.Reflecting, -1.5, 1.5)}
	requireSameEnds(t, eq)
}

func requireSameEnds(t *testing.T, eq sde.Equation) {
	t.Helper()
	var ends []sde.Ensemble
	for workers := 1; workers <= 3; workers++ {
		x := auto.Start(sde.Isotropic(0.3, 0, 0), 3333, 7)
		require.NoError(t, auto.Solver{Workers: workers}.Integrate(t.Context(), eq, x, []float64{0, 0.3}, nil))
		ends = append(ends, x)
	}
	require.Equal(t, ends[0], ends[1])
	require.Equal(t, ends[0], ends[2])
}

func TestFailuresNameTheirTime(t *testing.T) {
	cubic := sde.Equation{Drift: line(func(x float64) float64 { return x * x * x })}
	failure, ok := errors.AsType[*sde.Error](auto.Solver{}.Integrate(t.Context(), cubic, sde.Ensemble{{2, 2}}, []float64{0, 1}, nil))
	require.True(t, ok)
	require.ErrorIs(t, failure, auto.ErrStalled)
	require.InDelta(t, 0.125, failure.Time, 1e-4)

	process := coupled(5)
	require.ErrorIs(t, auto.Solver{}.Integrate(t.Context(), process.Equation(), auto.Start(process.Start, 3, 1), []float64{0, 1}, nil), sde.ErrCollapsed)

	ctx, cancel := context.WithCancel(t.Context())
	stop := func(float64, sde.Ensemble) error { cancel(); return nil }
	require.Equal(t, context.Canceled, auto.Solver{}.Integrate(ctx, process.Equation(), auto.Start(process.Start, 100, 1), []float64{0, 1}, stop))
}

func TestStartHasExactMoments(t *testing.T) {
	singular := sde.Gaussian{Mean: []float64{1, -2, 3}, Cov: mat.NewSymDense(3, []float64{0, 0, 0, 0, 4, 2, 0, 2, 1})}
	for _, law := range []sde.Gaussian{sde.Isotropic(2, 1), coupled(10).Start, singular} {
		for _, n := range []int{11, 1000} {
			got := metric.Moments(auto.Start(law, n, 3))
			require.InDeltaSlice(t, law.Mean, got.Mean, 1e-13)
			require.True(t, mat.EqualApprox(law.Cov, got.Cov, 1e-13))
		}
	}
}

// For a Gaussian the rate is E[∇·f] + tr(D Σ⁻¹)/2. Only the second term is estimated, here to 1%.
func TestEntropyRate(t *testing.T) {
	process := coupled(2)
	rate, defined := auto.EntropyRate(process.Equation(), 0, auto.Start(process.Start, 4096, 1))
	require.True(t, defined)
	require.InDelta(t, -8+16, rate, 0.01*16)

	_, defined = auto.EntropyRate(process.Equation(), 0, auto.Start(sde.Isotropic(0, 1, 1), 100, 1))
	require.False(t, defined)
}

// A particle in a double well, with nothing to tune.
func ExampleSolver() {
	eq := sde.Equation{
		Drift: func(dst sde.Ensemble, _ float64, x sde.Ensemble) {
			for i, v := range x[0] {
				dst[0][i] = 4*v - 4*v*v*v
			}
		},
		Noise: sde.Additive(1),
	}
	x := auto.Start(sde.Isotropic(0.05, 0), auto.Particles(1), 1)
	err := auto.Solver{}.Integrate(context.Background(), eq, x, sde.Times(3, 1), func(t float64, x sde.Ensemble) error {
		fmt.Printf("t = %g: std %.3f\n", t, metric.CumulantsOf(x[0]).Std)
		return nil
	})
	if err != nil {
		fmt.Println(err)
	}
	// Output:
	// t = 0: std 0.050
	// t = 1: std 0.911
	// t = 2: std 0.923
	// t = 3: std 0.923
}
