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

func TestTimesJoinOnlyATinyRemainder(t *testing.T) {
	require.Equal(t, []float64{0, 0.5, 1.0004}, sde.Times(1.0004, 0.5))
	require.Equal(t, []float64{0, 0.5, 1, 1.0006}, sde.Times(1.0006, 0.5))
	require.Equal(t, []float64{0, 1e-9}, sde.Times(1e-9, 0.5))
	for _, bad := range [][2]float64{{0, 1}, {1, 0}, {math.NaN(), 1}, {-1, -1}} {
		require.PanicsWithValue(t, "sde: end and every must be positive", func() { sde.Times(bad[0], bad[1]) })
	}
}

func TestEnsemblesShareMemoryOnlyWhenSliced(t *testing.T) {
	x := sde.NewEnsemble(3, 2)
	x.CopyFrom(sde.Ensemble{{1, 2}, {3, 4}, {5, 6}})
	clone, part := x.Clone(), x.Slice(0, 1)
	part[1][0] = 7
	for k := range x { // growing a column must not overwrite its neighbour
		_, _ = append(x[k], 9), append(part[k], 9)
	}
	require.Equal(t, []sde.Ensemble{{{1, 2}, {7, 4}, {5, 6}}, {{1, 2}, {3, 4}, {5, 6}}}, []sde.Ensemble{x, clone})
	require.Equal(t, []int{3, 2, 0, 1}, []int{x.Dim(), x.Len(), sde.Ensemble{}.Len(), sde.Ensemble{{1}}.Len()})
}

func TestColourAppliesCholeskysFactor(t *testing.T) {
	root := mat.NewDense(3, 3, []float64{2, 0, 0, 3, 4, 0, -1, 5, 6})
	law := sde.Gaussian{Mean: []float64{10, 20, 30}, Cov: new(mat.SymDense)}
	law.Cov.SymOuterK(1, root)
	x := sde.Ensemble{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}
	law.Colour(x)
	require.Equal(t, sde.Ensemble{{12, 10, 10}, {23, 24, 20}, {29, 35, 36}}, x)

	x = sde.Ensemble{{1}, {1}} // a variable with no spread leaves the later ones theirs
	sde.Gaussian{Mean: []float64{0, 0}, Cov: mat.NewSymDense(2, []float64{0, 0, 0, 9})}.Colour(x)
	require.Equal(t, sde.Ensemble{{0}, {3}}, x)

	// What the first variable leaves of the second's variance counts from a share of 10⁻¹⁴.
	for share, counts := range map[float64]bool{0.9e-14: false, 1.1e-14: true} {
		x = sde.Ensemble{{0}, {1}}
		sde.Gaussian{Mean: []float64{0, 0}, Cov: mat.NewSymDense(2, []float64{1, 8, 8, 64 * (1 + share)})}.Colour(x)
		require.Equal(t, counts, x[1][0] > 0)
	}
}

func TestStartsDrawPointByPoint(t *testing.T) {
	gaussian, uniform := sde.Isotropic(3, 1, 2), sde.Uniform{Lower: []float64{1, -2}, Upper: []float64{4, 5}}
	x, y := gaussian.Sample(3, rand.NewPCG(1, 2)), uniform.Sample(3, rand.NewPCG(1, 2))
	normals, uniforms := rand.New(rand.NewPCG(1, 2)), rand.New(rand.NewPCG(1, 2))
	for i := range 3 {
		want := []float64{1 + 3*normals.NormFloat64(), 2 + 3*normals.NormFloat64(), 1 + 3*uniforms.Float64(), -2 + 7*uniforms.Float64()}
		require.InDeltaSlice(t, want, []float64{x[0][i], x[1][i], y[0][i], y[1][i]}, 1e-14)
	}
}

func TestAnEnsembleIsCopiedWholeAndThenDrawn(t *testing.T) {
	for seed := range uint64(5) {
		rng := rand.New(rand.NewPCG(seed, 2))
		want := []float64{0, 1, 2, 0, 1, 2, float64(rng.IntN(3)), float64(rng.IntN(3))}
		require.Equal(t, sde.Ensemble{want, want}, sde.Ensemble{{0, 1, 2}, {0, 1, 2}}.Sample(8, rand.NewPCG(seed, 2)))
	}
}
