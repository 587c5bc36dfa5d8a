package auto

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"fpflow/core/metric"
	"fpflow/core/sde"
)

func TestTheCentresAreTheFarthestPoints(t *testing.T) {
	x := cloud(300)
	moments := metric.Moments(x)
	var factor mat.Cholesky
	require.True(t, factor.Factorize(moments.Cov))
	distances := func(from []float64) (all []float64) {
		for i := range x.Len() {
			all = append(all, stat.Mahalanobis(mat.NewVecDense(2, pointOf(x, i)), mat.NewVecDense(2, from), &factor))
		}
		return all
	}
	var want []int
	next, gaps := floats.MinIdx(distances(moments.Mean)), slices.Repeat([]float64{math.Inf(1)}, x.Len())
	for range 17 { // √300
		want = append(want, next)
		for i, distance := range distances(pointOf(x, next)) {
			gaps[i] = min(gaps[i], distance)
		}
		next = floats.MaxIdx(gaps)
	}
	b := fitted(t, sde.Equation{}, x).basis
	for range 2 { // a second choice owes nothing to the first
		require.Equal(t, want, b.carriers)
		require.InEpsilon(t, 1.6*gaps[next], b.length, 1e-9)
		b.choose()
	}
}

func TestTheCoverBreaksTiesByOrderAndStopsAtTwins(t *testing.T) {
	for name, c := range map[string]struct {
		points []float64
		want   []int
		radius float64
	}{
		"tied for nearest":      {[]float64{2 + 0.9e-6, -2}, []int{0, 1}, 4},
		"not tied for nearest":  {[]float64{2 + 1.1e-6, -2}, []int{1, 0}, 4},
		"tied for farthest":     {[]float64{0, 2, -2 - 0.9e-6}, []int{0, 1, 2}, 2},
		"not tied for farthest": {[]float64{0, 2, -2 - 1.1e-6}, []int{0, 2, 1}, 2},
		"twins":                 {[]float64{0, 0.99e-4}, []int{0}, 1},
		"not quite twins":       {[]float64{0, 1.01e-4}, []int{0, 1}, 1.01e-4},
	} {
		var picker cover
		picker.points.Reshape(1, len(c.points))
		copy(picker.points.Row(0), c.points)
		chosen, radius := picker.pick(5)
		require.Equal(t, c.want, chosen, name)
		require.InEpsilon(t, c.radius, radius, 1e-5, name)
	}
}

func TestScatteredIndicesAreEvenAndFollowNoStride(t *testing.T) {
	require.Equal(t, []int{0, 1, 2}, scattered(3, 3))
	require.Equal(t, []int{0, 1, 2}, scattered(3, 5))
	require.Equal(t, []int{0, 236, 472, 618, 854}, scattered(1000, 5)) // the fractions of 0, φ, 2φ, …
}

func TestTheCentresOfAHugeCloudSpanIt(t *testing.T) {
	x := Start(sde.Isotropic(1, 0), 50000, 1) // in increasing order
	b := fitted(t, sde.Equation{}, x).basis
	require.Len(t, b.candidates, 32768)
	require.Greater(t, slices.Max(b.carriers), 49990)
}

func TestTheBasisIsStaleOnceAnOverlapHasChanged(t *testing.T) {
	for change, want := range map[float64]bool{0: false, 0.149: false, 0.151: true, -0.151: true} {
		x := cloud(100)
		f := fitted(t, sde.Equation{Drift: still}, x)
		velocityOf(t, f, mapped(x, func(_, x, y float64) float64 { return 3*x + y }, func(_, _, y float64) float64 { return y }))
		last := len(f.basis.carriers) - 1
		f.basis.overlaps.Row(last)[last-1] += change
		require.Equal(t, want, f.stale(), "%g", change)
	}
}

func TestTheResolutionFollowsTheParticlesAndDirections(t *testing.T) {
	require.Equal(t, []int{16384, 4096, 4096}, []int{Particles(1), Particles(2), Particles(3)})
	for _, c := range []struct{ n, directions, bumps int }{
		{10000, 0, 0},
		{10000, 1, 20}, {9999, 1, 19}, // 2 n^¼
		{4096, 2, 64}, {4095, 2, 63}, {1e6, 2, 100}, // √n
		{10000, 3, 157}, {4096, 9, 100}, {1e6, 3, 160}, // 1.57 √n
		{72, 3, 9}, {71, 3, 8}, {7, 1, 0}, // eight particles for each
	} {
		require.Equal(t, c.bumps, resolutionOf(c.n, c.directions).bumps, "%v", c)
	}
	// These come from trials. Whoever changes one must repeat `make regress`.
	for directions, want := range []resolution{
		{radii: 1},
		{radii: 3, ridge: 0.002, deformation: 0.15},
		{radii: 1.6, ridge: 0.003, deformation: 0.15, slack: 0.022},
		{radii: 1.36, ridge: 0.01, deformation: 0.5, slack: 0.03},
	} {
		require.Equal(t, want, resolutionOf(1, directions))
	}
}
