package metric_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fpflow/core/metric"
	"fpflow/core/sde"
)

// rotation returns a random orthogonal matrix.
func rotation(dim int, rng *rand.Rand) *mat.Dense {
	var qr mat.QR
	qr.Factorize(mat.NewDense(dim, dim, draws(dim*dim, rng.NormFloat64)))
	var q mat.Dense
	qr.QTo(&q)
	return &q
}

// through applies a to each point. If a has more columns than x has coordinates, the others are zero.
func through(a *mat.Dense, x sde.Ensemble) sde.Ensemble {
	y := sde.NewEnsemble(a.RawMatrix().Rows, x.Len())
	for k := range y {
		for l := range x {
			floats.AddScaled(y[k], a.At(k, l), x[l])
		}
	}
	return y
}

// The search for arcs differs between few dimensions and many, so each checks the other. Two
// tight groups far apart are the hard case for many, where squared distances cancel.
func TestTransportIgnoresARotationIntoMoreDimensions(t *testing.T) {
	rng := rand.New(rand.NewPCG(31, 32))
	for _, apart := range []float64{0, 1e8} {
		x, y := normal(2, 150, rng), normal(2, 100, rng)
		floats.AddConst(apart, x[0][:75])
		floats.AddConst(apart, y[0][:50])
		want := transport(t, x, y)
		for _, dim := range []int{2, 5, 6, 30} {
			q := rotation(dim, rng)
			assert.InDelta(t, want, transport(t, through(q, x), through(q, y)), 1e-13*(1+apart), "%d dimensions", dim)
		}
	}
}

func TestWeightedTransportIgnoresOrderAndScalesWithUnits(t *testing.T) {
	rng := rand.New(rand.NewPCG(33, 34))
	for _, dim := range []int{1, 2, 8} {
		x, y := normal(dim, 70, rng), normal(dim, 50, rng)
		wx, wy := draws(70, rng.ExpFloat64), draws(50, rng.ExpFloat64)
		want := weighted(t, x, y, wx, wy)
		for _, column := range append(x, wx) {
			slices.Reverse(column)
		}
		convert := func(v float64) float64 { return -1e-9 * (v + 100) }
		assert.InEpsilon(t, 1e-9*want, weighted(t, mapped(y, convert), mapped(x, convert), wy, wx), 1e-12)
	}
}

func TestKLIgnoresALinearChangeOfCoordinates(t *testing.T) {
	rng := rand.New(rand.NewPCG(35, 36))
	x, y, a := normal(3, 10, rng), normal(3, 10, rng), mat.NewDense(3, 3, draws(9, rng.NormFloat64))
	want, err := metric.GaussianKL(metric.Moments(x), metric.Moments(y))
	require.NoError(t, err)
	got, err := metric.GaussianKL(metric.Moments(through(a, x)), metric.Moments(through(a, y)))
	require.NoError(t, err)
	assert.InEpsilon(t, want, got, 1e-9)
}

func TestW1DensityIgnoresOrderAndMirroring(t *testing.T) {
	x, edges, mass := normal(1, 40, rand.NewPCG(37, 38))[0], []float64{-1, -0.7, 0.2, 1.5}, []float64{1, 4, 2}
	want := metric.W1Density(x, edges, mass)
	floats.Scale(-1e6, x)
	floats.Scale(-1e6, edges)
	for _, list := range [][]float64{x, edges, mass} {
		slices.Reverse(list)
	}
	assert.InEpsilon(t, 1e6*want, metric.W1Density(x, edges, mass), 1e-13)
}

// Eighths stay exact 2⁴⁰ from the origin, so a move there may cost no digit.
func TestTransportIgnoresAFarOrigin(t *testing.T) {
	src := rand.NewPCG(21, 22)
	eighths := func(v float64) float64 { return math.Round(8*v) / 8 }
	for _, dim := range []int{2, 8} {
		x, y := mapped(normal(dim, 30, src), eighths), mapped(normal(dim, 45, src), eighths)
		for _, origin := range []float64{-0x1p40, 0x1p40} {
			move := func(v float64) float64 { return v + origin }
			assert.InEpsilon(t, transport(t, x, y), transport(t, mapped(x, move), mapped(y, move)), 1e-12)
		}
	}
}
