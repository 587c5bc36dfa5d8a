package sde_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"fpflow/core/sde"
)

func TestTimesHaveNoSliver(t *testing.T) {
	for _, c := range []struct {
		end, every float64
		count      int
	}{{2.3, 0.01, 231}, {1, 0.03, 35}, {0.3, 0.1, 4}, {1, 5, 2}, {1.00001, 0.1, 11}, {3e-9, 1e-10, 31}} {
		times := sde.Times(c.end, c.every)
		require.Len(t, times, c.count)
		require.Equal(t, c.end, times[c.count-1])
		require.Greater(t, c.end-times[c.count-2], 0.19*c.every)
	}
}

func TestSingularGaussianInMixedUnits(t *testing.T) {
	law := sde.Gaussian{Mean: []float64{0, 5, 1}, Cov: mat.NewSymDense(3, []float64{1e-18, 0, 2e-9, 0, 0, 0, 2e-9, 0, 4})}
	x := law.Sample(20000, rand.NewPCG(1, 1))
	require.InEpsilon(t, 1e-9, stat.StdDev(x[0], nil), 0.02)
	for i := range x.Len() {
		require.Equal(t, 5.0, x[1][i])
		require.InDelta(t, 1+2e9*x[0][i], x[2][i], 1e-12)
	}
}

// For G = s·(sin y, x)ᵀ in units of s, the correction is ½ (x cos y, sin y).
func TestStratonovichCorrection(t *testing.T) {
	for _, s := range []float64{1, 1e-9} {
		eq := sde.FromStratonovich(sde.Equation{Drift: sde.Linear(mat.NewDense(2, 2, nil)), Noise: sde.Noise{
			{Row: 0, Func: func(dst []float64, _ float64, x sde.Ensemble) {
				for i, y := range x[1] {
					dst[i] = s * math.Sin(y/s)
				}
			}},
			{Row: 1, Func: func(dst []float64, _ float64, x sde.Ensemble) { copy(dst, x[0]) }},
		}})
		for _, std := range []float64{0, 1} {
			x := sde.Isotropic(std*s, s, 0).Sample(20, rand.NewPCG(1, 1))
			drift := x.Clone()
			eq.Drift(drift, 0, x)
			for i := range x.Len() {
				require.InDelta(t, x[0][i]/s*math.Cos(x[1][i]/s)/2, drift[0][i]/s, 1e-6)
				require.InDelta(t, math.Sin(x[1][i]/s)/2, drift[1][i]/s, 1e-6)
			}
		}
	}
}

func TestFinite(t *testing.T) {
	for _, bad := range []float64{math.NaN(), math.Inf(-1), 1e200} {
		x := sde.Ensemble{floats.Span(make([]float64, 9), 0, 1), make([]float64, 9)}
		require.True(t, x.Finite())
		x[1][8] = bad
		require.False(t, x.Finite())
	}
}
