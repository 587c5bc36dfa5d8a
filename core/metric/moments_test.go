package metric_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distmv"

	"fpflow/core/metric"
	"fpflow/core/sde"
	"fpflow/internal/golden"
)

func normal(dim, n int, src rand.Source) sde.Ensemble {
	return sde.Isotropic(1, make([]float64, dim)...).Sample(n, src)
}

// mapped returns x with f applied to every coordinate.
func mapped(x sde.Ensemble, f func(float64) float64) sde.Ensemble {
	y := x.Clone()
	for _, column := range y {
		for i, value := range column {
			column[i] = f(value)
		}
	}
	return y
}

func TestCumulantsMatchSciPy(t *testing.T) {
	for _, c := range golden.Cases[struct {
		X               []float64
		Mean, Std, Skew float64
		Kurt            float64 `json:"excess_kurtosis"`
	}](t, "cumulants") {
		got := metric.CumulantsOf(c.X)
		assert.InEpsilonSlice(t, []float64{c.Mean, c.Std, c.Skew, c.Kurt}, []float64{got.Mean, got.Std, got.Skew, got.Kurt}, 1e-13)
		assert.Zero(t, testing.AllocsPerRun(1, func() { metric.CumulantsOf(c.X) }))
	}
}

func TestCumulantsAtAnyPlaceAndScale(t *testing.T) {
	for _, c := range [][2]float64{{0, 1}, {1e15, 1}, {0, 1e-9}, {1, 1e-9}} {
		lo, hi := c[0], c[0]+c[1]
		got := metric.CumulantsOf([]float64{lo, lo, hi, lo, lo}) // Bernoulli(0.2)
		assert.InEpsilonSlice(t, []float64{0.4 * (hi - lo), 1.5, 0.25}, []float64{got.Std, got.Skew, got.Kurt}, 1e-13)
	}
	assert.Equal(t, metric.Cumulants{Mean: 0.1}, metric.CumulantsOf(slices.Repeat([]float64{0.1}, 1001)))
}

func TestMomentsDivideByN(t *testing.T) {
	for n := 2; n < 12; n++ {
		x := mapped(normal(3, n, rand.NewPCG(1, 2)), func(v float64) float64 { return v + 1e6 })
		got := metric.Moments(x)
		for k := range x {
			assert.InEpsilon(t, stat.Mean(x[k], nil), got.Mean[k], 1e-15)
			for j := range x {
				assert.InDelta(t, stat.Covariance(x[j], x[k], nil)*float64(n-1)/float64(n), got.Cov.At(j, k), 1e-13)
			}
		}
	}
}

func TestGaussianKLMatchesTheTextbookFormula(t *testing.T) {
	src := rand.NewPCG(3, 4)
	for dim := 1; dim <= 5; dim++ {
		p, q := metric.Moments(normal(dim, 9, src)), metric.Moments(normal(dim, 9, src))
		normalP, _ := distmv.NewNormal(p.Mean, p.Cov, nil)
		normalQ, _ := distmv.NewNormal(q.Mean, q.Cov, nil)
		got, err := metric.GaussianKL(p, q)
		require.NoError(t, err)
		assert.InEpsilon(t, distmv.KullbackLeibler{}.DistNormal(normalP, normalQ), got, 1e-12)
	}
}

func TestGaussianKLResolvesTinyDivergences(t *testing.T) {
	const excess = 0x1p-25
	for _, unit := range []float64{1, 1e-18} {
		q := sde.Gaussian{Mean: []float64{1, 2}, Cov: mat.NewSymDense(2, []float64{2 * unit, unit, unit, 3 * unit})}
		p := sde.Gaussian{Mean: q.Mean, Cov: &mat.SymDense{}}
		p.Cov.ScaleSym(1+excess, q.Cov)
		got, err := metric.GaussianKL(p, q)
		require.NoError(t, err)
		assert.InEpsilon(t, excess*excess/2, got, 1e-6) // 4e-16
	}
}

func TestGaussianKLRejectsDegenerateLaws(t *testing.T) {
	good := sde.Isotropic(1, 0)
	for _, bad := range []sde.Gaussian{sde.Isotropic(0, 0), sde.Isotropic(math.NaN(), 0), sde.Isotropic(1, math.NaN())} {
		_, err := metric.GaussianKL(good, bad)
		assert.Error(t, err)
		_, err = metric.GaussianKL(bad, good)
		assert.Error(t, err)
	}
}

func TestMisusePanics(t *testing.T) {
	one, src := []float64{1}, rand.NewPCG(1, 1)
	line, plane := sde.Ensemble{one}, sde.Ensemble{one, one}
	unit := sde.Isotropic(1, 0)
	wideMean := sde.Gaussian{Mean: []float64{0, 0}, Cov: unit.Cov}
	wideCov := sde.Gaussian{Mean: unit.Mean, Cov: sde.Isotropic(1, 0, 0).Cov}
	for cause, misuses := range map[string][]func(){
		"empty sample": {
			func() { metric.CumulantsOf(nil) },
			func() { metric.Moments(nil) },
			func() { metric.W1(one, nil) },
			func() { metric.W1Density(nil, []float64{0, 1}, one) },
			func() { metric.SlicedW1(line, sde.Ensemble{}, 1, src) },
		},
		"a density needs some mass, and one more edge than cells": {
			func() { metric.W1Density(one, one, one) },
			func() { metric.W1Density(one, []float64{0, 1}, []float64{0}) },
		},
		"the edges must increase": {
			func() { metric.W1Density(one, []float64{1, 0}, one) },
			func() { metric.W1Density(one, []float64{1, 1}, one) },
		},
		"directions must be positive": {func() { metric.SlicedW1(line, line, 0, src) }},
		"the Gaussians differ in dimension": {
			func() { _, _ = metric.GaussianKL(unit, wideMean) },
			func() { _, _ = metric.GaussianKL(unit, wideCov) },
			func() { _, _ = metric.GaussianKL(wideCov, unit) },
		},
		"the ensembles differ in dimension": {
			func() { _, _ = metric.Transport(t.Context(), line, plane) },
			func() { metric.SlicedW1(line, plane, 1, src) },
		},
	} {
		for i, misuse := range misuses {
			assert.PanicsWithValue(t, "metric: "+cause, misuse, "case %d", i)
		}
	}
}

func BenchmarkMoments(b *testing.B) {
	x := normal(5, 6500, rand.NewPCG(1, 2))
	for b.Loop() {
		metric.Moments(x)
	}
}
