package metric_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"fpflow/core/metric"
	"fpflow/core/sde"
)

func weighted(t *testing.T, x, y sde.Ensemble, wx, wy []float64) float64 {
	t.Helper()
	distance, err := metric.TransportWith(t.Context(), x, y, metric.Options{WeightsX: wx, WeightsY: wy})
	require.NoError(t, err)
	return distance
}

func draws(n int, draw func() float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = draw()
	}
	return values
}

// expanded repeats each point as often as its weight says.
func expanded(x sde.Ensemble, counts []float64) sde.Ensemble {
	many := make(sde.Ensemble, x.Dim())
	for k := range x {
		for i, count := range counts {
			many[k] = append(many[k], slices.Repeat(x[k][i:i+1], int(count))...)
		}
	}
	return many
}

// byLinearProgram hands the definition to a general solver. The last sink's constraint follows from the others.
func byLinearProgram(t *testing.T, x, y sde.Ensemble, wx, wy []float64) float64 {
	t.Helper()
	n, m := x.Len(), y.Len()
	costs, sums := make([]float64, n*m), mat.NewDense(n+m, n*m, nil)
	for pair := range costs {
		for k := range x {
			costs[pair] = math.Hypot(costs[pair], x[k][pair/m]-y[k][pair%m])
		}
		sums.Set(pair/m, pair, 1)
		sums.Set(n+pair%m, pair, 1)
	}
	masses := slices.Concat(wx, wy)
	floats.Scale(1/floats.Sum(wx), masses[:n])
	floats.Scale(1/floats.Sum(wy), masses[n:])
	least, _, err := lp.Simplex(costs, sums.Slice(0, n+m-1, 0, n*m), masses[:n+m-1], 1e-13, nil)
	require.NoError(t, err)
	return least
}

func TestWholeWeightsRepeatPoints(t *testing.T) {
	rng := rand.New(rand.NewPCG(21, 22))
	count := func() float64 { return float64(rng.IntN(4)) }
	for trial := range 32 {
		dim := []int{1, 2, 3, 9}[trial%4]
		x, y := normal(dim, 1+rng.IntN(60), rng), normal(dim, 1+rng.IntN(60), rng)
		if trial >= 16 {
			x, y = mapped(x, math.Round), mapped(y, math.Round) // duplicates and ties
		}
		wx, wy := draws(x.Len(), count), draws(y.Len(), count)
		wx[0], wy[0] = 1, 2
		assert.InDelta(t, transport(t, expanded(x, wx), expanded(y, wy)), weighted(t, x, y, wx, wy), 1e-13)
		assert.InDelta(t, transport(t, expanded(x, wx), y), weighted(t, x, y, wx, nil), 1e-13)
		assert.InDelta(t, transport(t, x, expanded(y, wy)), weighted(t, x, y, nil, wy), 1e-13)
	}
}

func TestRealWeightsMatchALinearProgram(t *testing.T) {
	rng := rand.New(rand.NewPCG(23, 24))
	weight := func() float64 { return math.Exp(2 * rng.NormFloat64()) }
	for trial := range 20 {
		dim := []int{1, 2, 5, 30}[trial%4]
		x, y := normal(dim, 1+rng.IntN(12), rng), normal(dim, 1+rng.IntN(12), rng)
		wx, wy := draws(x.Len(), weight), draws(y.Len(), weight)
		want := byLinearProgram(t, x, y, wx, wy)
		assert.InEpsilon(t, want, weighted(t, x, y, wx, wy), 1e-12)
		assert.InDelta(t, 0, weighted(t, x, x, wx, wx), 1e-15)

		floats.Scale(math.MaxFloat64/2/max(1, floats.Max(wx)), wx) // their sum may overflow
		floats.Scale(1e-300, wy)
		assert.InEpsilon(t, want, weighted(t, x, y, wx, wy), 1e-12)
	}
}

func TestTinyWeightsCountAndZeroWeightsDoNot(t *testing.T) {
	for dim := 1; dim <= 2; dim++ {
		for _, far := range []float64{-1e6, 1e6} {
			x, origin := sde.NewEnsemble(dim, 3), sde.NewEnsemble(dim, 1)
			x[dim-1][1], x[dim-1][2] = far, 1e300
			assert.InEpsilon(t, 1e-24, weighted(t, x, origin, []float64{1, 1e-30, 0}, nil), 1e-12)
		}
	}
}

func TestBadWeightsAreNamed(t *testing.T) {
	x := sde.Ensemble{{0, 1, 2}}
	for _, bad := range []float64{-1e-300, math.NaN(), math.Inf(1)} {
		_, err := metric.TransportWith(t.Context(), x, x, metric.Options{WeightsY: []float64{1, 0, bad}})
		assert.Equal(t, &metric.WeightError{Sample: "y", Index: 2, Cause: metric.ErrBadWeight}, err)
		assert.ErrorContains(t, err, "point 2 of y")
	}
	_, err := metric.TransportWith(t.Context(), x, x, metric.Options{WeightsX: []float64{0, 0, 0}})
	assert.ErrorIs(t, err, metric.ErrNoWeight)
	assert.ErrorContains(t, err, "in x, all")
	assert.Panics(t, func() { weighted(t, x, x, []float64{1}, nil) })
}

func TestWorkersKeepTheBitsAndProgressRises(t *testing.T) {
	src := rand.NewPCG(25, 26)
	for _, dim := range []int{1, 2, 8} {
		x, y := mapped(normal(dim, 600, src), math.Round), normal(dim, 90, src)
		var seen []float64
		distance, err := metric.TransportWith(t.Context(), x, y, metric.Options{
			Workers: 3, Progress: func(fraction float64) { seen = append(seen, fraction) },
		})
		require.NoError(t, err)
		assert.Equal(t, transport(t, x, y), distance)
		assert.IsNonDecreasing(t, append([]float64{0}, seen...))
		assert.Equal(t, len(seen)-1, slices.Index(seen, 1))
		assert.True(t, dim == 1 || seen[len(seen)-2] > 0.5)
	}
}

func ExampleTransportWith() {
	centre := sde.Ensemble{{0}, {0}}
	points := sde.Ensemble{{3, 0, 100}, {4, 1, 100}}
	fmt.Println(metric.TransportWith(context.Background(), centre, points, metric.Options{WeightsY: []float64{1, 3, 0}}))
	// Output: 2 <nil>
}
