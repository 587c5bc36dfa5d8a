package density

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// between returns the uniform law between two walls.
func between(lower, upper float64) Marginal {
	return FromCells([]float64{lower, upper}, []float64{1}, lower, upper)
}

func TestAnAxisHasAMarginOnItsFreeSides(t *testing.T) {
	const from, to = 10 + 100*3e-4, 110 - 100*3e-4
	free := FromCells([]float64{10, 110}, []float64{1}, -inf, inf)
	requireClose(t, evenly(65, from-(to-from)/10, to+(to-from)/10), free.axis()...)
	for upper := 0.3; upper < 9; upper += 0.1 {
		require.Equal(t, upper, between(-0.7, upper).axis()[64])
	}
}

func TestPointsCountAtTheNearestNode(t *testing.T) {
	// The nodes are 10, 12, …, 138 and 3, 3.5, …, 35.
	x := []float64{9, 8.9, 138.9, 139, 14.9, 14.9, 15, 20, 20}
	y := []float64{2.75, 5, 35.2, 5, 4.7, 4.7, 4.75, 2.7, 35.25}
	want := mat.NewDense(65, 65, nil)
	for node, count := range map[[2]int]float64{{0, 0}: 1, {64, 64}: 1, {2, 3}: 2, {3, 4}: 1} {
		want.Set(node[0], node[1], count)
	}
	assert.True(t, mat.Equal(want, Pair(x, y, between(10, 138), between(3, 35)).counts))
}

func TestTheKernelIsAGaussianMirroredAtBothEnds(t *testing.T) {
	const width = 2
	gaussian := func(distance int) float64 {
		if max(distance, -distance) > 6*width {
			return 0
		}
		return math.Exp(-float64(distance*distance)/(2*width*width)) / (width * math.Sqrt(2*math.Pi))
	}
	kernel := mirroredGaussian(width)
	for _, k := range []int{0, 1, 30, 62, 64} {
		for i := range 65 {
			want := gaussian(i-k) + gaussian(i+k) + gaussian(128-i-k)
			require.InDelta(t, want, kernel.At(i, k), 1e-8*want)
		}
	}
}

func TestTheScoreLeavesEachPointOut(t *testing.T) {
	points := [][2]int{{0, 1}, {2, 2}, {2, 2}, {64, 63}, {62, 64}}
	j, kernel := Joint{counts: mat.NewDense(65, 65, nil)}, mirroredGaussian(2)
	weight := func(node int) float64 { return map[bool]float64{true: 0.5, false: 1}[node%64 == 0] }
	var want float64
	for a, p := range points {
		j.counts.Set(p[0], p[1], j.counts.At(p[0], p[1])+1)
		for b, q := range points {
			var overlap [2]float64
			for i := range 65 {
				overlap[0] += weight(i) * kernel.At(i, p[0]) * kernel.At(i, q[0])
				overlap[1] += weight(i) * kernel.At(i, p[1]) * kernel.At(i, q[1])
			}
			want += overlap[0] * overlap[1]
			if a != b {
				want -= 2 * kernel.At(p[0], q[0]) * kernel.At(p[1], q[1])
			}
		}
	}
	_, score := j.blur(2)
	assert.InEpsilon(t, want, score, 1e-12)
}

// Wider clouds call for wider kernels.
func TestTheSurfaceHasTheWidthThatScoresBest(t *testing.T) {
	widths := []float64{0.4, 0.6, 0.8, 1, 1.3, 1.7, 2.2, 3, 4, 6}
	for _, std := range []float64{0.4, 0.8, 1.2, 1.6, 2, 2.6, 3.6, 4.4, 6, 16} {
		rng := rand.New(rand.NewPCG(1, 2))
		x, y := make([]float64, 64), make([]float64, 64)
		for i := range x {
			x[i], y[i] = 74+2*std*rng.NormFloat64(), 27+0.75*std*rng.NormFloat64()
		}
		j := Pair(x, y, between(10, 138), between(3, 51))
		scores := make([]float64, len(widths))
		for k, w := range widths {
			_, scores[k] = j.blur(w)
		}
		want, _ := j.blur(widths[floats.MinIdx(scores)])
		want.Scale(1/(mat.Sum(j.counts)*2*0.75), want)
		require.True(t, floats.EqualApprox(want.RawMatrix().Data, j.Surface().Density, 1e-12), std)
	}
}
