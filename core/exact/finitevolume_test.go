package exact_test

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/exact"
	"fpflow/core/sde"
)

func scalar(f func(t, x float64) float64) sde.Scalar {
	return func(dst []float64, t float64, x sde.Ensemble) {
		for i, value := range x[0] {
			dst[i] = f(t, value)
		}
	}
}

func drift(f func(t, x float64) float64) sde.Field {
	return func(dst sde.Ensemble, t float64, x sde.Ensemble) { scalar(f)(dst[0], t, x) }
}

var (
	doubleWell     = drift(func(_, x float64) float64 { return 4*x - 4*x*x*x })
	bistable       = sde.Equation{Drift: doubleWell, Noise: sde.Additive(1)}
	multiplicative = sde.Equation{Drift: doubleWell, Noise: sde.Noise{{Func: scalar(func(_, x float64) float64 { return math.Sin(x) })}}}
)

func bell(mean, std, lo, hi float64, cells int) exact.Density {
	return exact.Tabulate(lo, hi, cells, distuv.Normal{Mu: mean, Sigma: std}.Prob)
}

// solve returns the law at the last time, after checking that every result is a law.
func solve(t testing.TB, eq sde.Equation, start exact.Density, times ...float64) exact.Density {
	t.Helper()
	laws, err := exact.FiniteVolume(t.Context(), eq, start, times)
	require.NoError(t, err)
	require.Len(t, laws, len(times))
	require.Equal(t, start, laws[0])
	for _, law := range laws {
		require.InDelta(t, 1, floats.Sum(law.Mass), 1e-13)
		require.GreaterOrEqual(t, floats.Min(law.Mass), 0.0)
	}
	return laws[len(laws)-1]
}

// distance is W1 between a law and a distribution function, sampled at the edges.
func distance(d exact.Density, cdf func(float64) float64) float64 {
	var below, sum float64
	for i, mass := range d.Mass {
		below += mass
		sum += math.Abs(below-cdf(d.Edges[i+1])) * (d.Edges[i+1] - d.Edges[i])
	}
	return sum
}

func TestFiniteVolumeIsOfSecondOrder(t *testing.T) {
	ou := exact.OU{A: mat.NewDense(1, 1, []float64{-2}), G: mat.NewDense(1, 2, []float64{0.6, 0.8}), Start: sde.Isotropic(0.2, 1)}
	even := func(cells int) exact.Density { return bell(1, 0.2, -4, 5, cells) }
	uneven := func(cells int) exact.Density {
		d, start := even(cells), distuv.Normal{Mu: 1, Sigma: 0.2}
		for i := range d.Mass {
			d.Edges[i+1] += 0.3 * math.Sin(d.Edges[i+1]+4)
			d.Mass[i] = start.CDF(d.Edges[i+1]) - start.CDF(d.Edges[i])
		}
		return d
	}
	ouEnd := distuv.Normal{Mu: ou.At(1).Mean[0], Sigma: math.Sqrt(ou.At(1).Cov.At(0, 0))}.CDF
	for name, c := range map[string]struct {
		eq    sde.Equation
		start func(cells int) exact.Density
		end   func(float64) float64
	}{
		"Ornstein–Uhlenbeck": {ou.Equation(), even, ouEnd},
		"uneven cells":       {ou.Equation(), uneven, ouEnd},
		"time-dependent": {
			sde.Equation{
				Drift: drift(func(t, _ float64) float64 { return math.Cos(5 * t) }),
				Noise: sde.Noise{{Func: scalar(func(t, _ float64) float64 { return math.Sqrt(0.5 - 0.4*t) })}},
			},
			even, distuv.Normal{Mu: 1 + math.Sin(5)/5, Sigma: math.Sqrt(0.04 + 0.3)}.CDF,
		},
		"geometric Brownian motion": {
			sde.Equation{
				Drift: drift(func(_, x float64) float64 { return -0.1 * x }),
				Noise: sde.Noise{{Func: scalar(func(_, x float64) float64 { return 0.3 * x })}},
			},
			func(cells int) exact.Density { return exact.Tabulate(0, 8, cells, distuv.LogNormal{Sigma: 0.2}.Prob) },
			distuv.LogNormal{Mu: -0.1 - 0.09/2, Sigma: math.Sqrt(0.04 + 0.09)}.CDF,
		},
	} {
		coarse := distance(solve(t, c.eq, c.start(300), 0, 0.3, 1), c.end)
		fine := distance(solve(t, c.eq, c.start(600), 0, 0.3, 1), c.end)
		assert.InDelta(t, 2, math.Log2(coarse/fine), 0.1, name)
		assert.Less(t, fine, 1e-4, name)
	}
}

func TestFiniteVolumeReachesTheGibbsLawBetweenWalls(t *testing.T) {
	want := exact.Gibbs(func(x float64) float64 { return x*x*x*x - 2*x*x }, 1, -1, 1.5, 500)
	got := solve(t, bistable, bell(1, 0.05, -1, 1.5, 500), 0, 200)
	assert.Less(t, floats.Distance(want.Mass, got.Mass, 1), 1e-4)
}

func TestNoMassCrossesAZeroOfTheNoise(t *testing.T) {
	assert.Positive(t, solve(t, multiplicative, bell(1, 0.05, -2.5, 2.5, 401), 0, 4.5).Quantile(1e-12))
}

func TestFiniteVolumeWithoutNoiseFollowsAPulse(t *testing.T) {
	pulse := sde.Equation{Drift: drift(func(t, _ float64) float64 { return -10 * distuv.Normal{Mu: 5, Sigma: 0.1}.Prob(t) })}
	assert.InDelta(t, -5, solve(t, pulse, bell(5, 0.5, -12, 12, 400), 2, 10).Moment(1), 1e-2)
}

func TestFiniteVolumeFailures(t *testing.T) {
	start := bell(0, 0.3, -2, 2, 50)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := exact.FiniteVolume(ctx, bistable, start, []float64{0, 1})
	assert.Equal(t, context.Canceled, err)

	undefinedAfterOne := sde.Equation{Drift: drift(func(t, _ float64) float64 { return math.Sqrt(1 - t) })}
	_, err = exact.FiniteVolume(t.Context(), undefinedAfterOne, start, []float64{0, 1, 2})
	assert.Equal(t, &sde.Error{Time: 1, Cause: sde.ErrNonFinite}, err)

	_, err = exact.FiniteVolume(t.Context(), bistable, start, []float64{1e16, 1e16 + 2})
	assert.ErrorContains(t, err, "time step")

	assert.Panics(t, func() { solve(t, bistable, start, 1, 0) })
	assert.Panics(t, func() { solve(t, bistable, exact.Density{}, 0, 1) })
	assert.Panics(t, func() { solve(t, sde.Equation{Drift: doubleWell, Noise: sde.Additive(1, 1)}, start, 0, 1) })
}

func BenchmarkFiniteVolume(b *testing.B) {
	for b.Loop() {
		solve(b, multiplicative, bell(1, 0.05, -0.5, 2.5, 2000), sde.Times(4.5, 0.045)...)
	}
}
