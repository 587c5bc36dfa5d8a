package rbf

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

// cloud has the means 2 and −10, and the stds 1 and 4.
var cloud = sde.Ensemble{{1, 3, 3, 1}, {-6, -14, -6, -14}}

func TestFrameMeasuresEachCoordinate(t *testing.T) {
	var f Frame
	require.NoError(t, f.Fit(cloud, nil))
	require.Equal(t, Frame{Lo: []float64{1, -14}, Hi: []float64{3, -6}, Centre: []float64{2, -10}, Scale: []float64{2, 8}}, f)
	require.NoError(t, f.Fit(cloud, []float64{0.5}))
	require.Equal(t, []float64{0.5, 0.5}, f.Scale)
	require.NoError(t, f.Fit(cloud, []float64{0.5, 7}))
	require.Equal(t, []float64{0.5, 7}, f.Scale)
}

func TestFrameRefusesWhatItCannotScale(t *testing.T) {
	var f Frame
	with := func(second ...float64) sde.Ensemble { return sde.Ensemble{{0, 1}, second} }
	require.ErrorIs(t, f.Fit(with(0, math.NaN()), nil), sde.ErrNonFinite)
	require.ErrorIs(t, f.Fit(with(0, 1e200), []float64{1}), sde.ErrNonFinite)
	require.ErrorIs(t, f.Fit(with(0, 0), nil), sde.ErrCollapsed)
	require.ErrorIs(t, f.Fit(with(-1000, -1000+1e-11), nil), sde.ErrCollapsed)
	require.NoError(t, f.Fit(with(-1000, -1000+4e-11), nil))
	require.NoError(t, f.Fit(with(0, 0), []float64{1}), "a given length needs no spread")

	require.PanicsWithValue(t, "score: a length scale must be positive", func() { _ = f.Fit(cloud, []float64{1, 0}) })
	const badShape = "score: no particles, or not one length scale per coordinate"
	require.PanicsWithValue(t, badShape, func() { _ = f.Fit(cloud, []float64{1, 1, 1}) })
	require.PanicsWithValue(t, badShape, func() { _ = f.Fit(sde.Ensemble{{}}, nil) })
}

func TestKernelAndSteinSumsFollowTheirFormulas(t *testing.T) {
	lengths := []float64{1.5, 6}
	z, weights := sde.Ensemble{{0, 2.5, 1}, {-9, -3, -6}}, sde.Ensemble{{1, -2, 3, 0.5}, {0.3, 0, -1, 2}}
	var f Frame
	var c Cross
	require.NoError(t, f.Fit(cloud, lengths))
	c.Fill(&f, cloud, z)
	got := sde.NewEnsemble(2, z.Len())
	c.Stein(got, &f, weights)

	want := sde.NewEnsemble(2, z.Len())
	for j := range z.Len() {
		for i := range cloud.Len() {
			gaps := []float64{(cloud[0][i] - z[0][j]) / lengths[0], (cloud[1][i] - z[1][j]) / lengths[1]}
			kernel := math.Exp(-(gaps[0]*gaps[0] + gaps[1]*gaps[1]) / 2)
			require.InEpsilon(t, kernel, c.K.Row(j)[i], 1e-14)
			for k, gap := range gaps {
				want[k][j] += kernel * (weights[k][i] - gap/lengths[k])
			}
		}
	}
	for k := range want {
		require.InDeltaSlice(t, want[k], got[k], 1e-14)
	}
}
