package metric_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"

	"fpflow/core/metric"
	"fpflow/core/sde"
)

func TestW1PairsOffRepeatedSamples(t *testing.T) {
	src := rand.NewPCG(5, 6)
	for n := 1; n <= 13; n++ {
		for m := 1; m <= 13; m++ {
			x, y := normal(1, n, src), normal(1, m, src)
			before := sde.Ensemble{slices.Clone(x[0]), slices.Clone(y[0])}
			manyX, manyY := slices.Repeat(x[0], m), slices.Repeat(y[0], n)
			slices.Sort(manyX)
			slices.Sort(manyY)
			assert.InEpsilon(t, floats.Distance(manyX, manyY, 1)/float64(n*m), metric.W1(x[0], y[0]), 1e-13)
			assert.Equal(t, before, sde.Ensemble{x[0], y[0]})
		}
	}
}

func TestSortedSamplesAreNotCopied(t *testing.T) {
	x, y := []float64{1, 1, 2}, []float64{0, 3}
	assert.Zero(t, testing.AllocsPerRun(1, func() { metric.W1(x, y) }))
}

func TestNaNIsNotHidden(t *testing.T) {
	x := []float64{0, math.NaN(), 1}
	assert.True(t, math.IsNaN(metric.W1(x, []float64{0})))
	assert.True(t, math.IsNaN(metric.W1Density(x, []float64{0, 1}, []float64{1})))
}

func TestW1DensityToTheUniformLaw(t *testing.T) {
	for want, x := range map[float64][]float64{
		0.25: {0.5}, 0.125: {0.75, 0.25}, 0.5: {1}, 2.5: {-2}, 3.5: {4}, 1.75: {-1, 3},
	} {
		assert.InDelta(t, want, metric.W1Density(x, []float64{0, 0.25, 1}, []float64{1, 3}), 1e-15, x)
	}
}

func TestW1DensityIsTheLimitOfFineSamples(t *testing.T) {
	edges, mass := []float64{-1, -0.7, 0, 0.2, 1.5}, []float64{0.1, 0.4, 0, 0.5}
	var fine []float64
	for i, m := range mass {
		count := math.Round(1e4 * m)
		for k := 0.5; k < count; k++ {
			fine = append(fine, edges[i]+k/count*(edges[i+1]-edges[i]))
		}
	}
	for n := 1; n < 50; n += 7 {
		x := normal(1, n, rand.NewPCG(7, 8))[0]
		assert.InDelta(t, metric.W1(x, fine), metric.W1Density(x, edges, mass), 1e-6)
	}
}

func TestSlicedW1OfAShift(t *testing.T) {
	src := rand.NewPCG(9, 10)
	x := normal(2, 20, src)
	y := mapped(x, func(v float64) float64 { return v + 1 })
	assert.InEpsilon(t, math.Sqrt2*2/math.Pi, metric.SlicedW1(x, y, 5000, src), 0.02) // |shift|·⟨|cos θ|⟩
	assert.InEpsilon(t, 1, metric.SlicedW1(x[:1], y[:1], 1, src), 1e-14)
}

func BenchmarkW1(b *testing.B) {
	src := rand.NewPCG(1, 2)
	x, reference := normal(1, 2500, src)[0], normal(1, 35000, src)[0]
	slices.Sort(reference)
	for _, order := range []string{"shuffled", "sorted"} {
		b.Run(order, func(b *testing.B) {
			for b.Loop() {
				metric.W1(x, reference)
			}
		})
		slices.Sort(x)
	}
}
