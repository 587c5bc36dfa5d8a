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

	"fpflow/core/metric"
	"fpflow/core/sde"
	"fpflow/internal/golden"
)

func transport(t testing.TB, x, y sde.Ensemble) float64 {
	t.Helper()
	distance, err := metric.Transport(t.Context(), x, y)
	require.NoError(t, err)
	return distance
}

// byAssignment is an oracle that shares nothing with the simplex method. It repeats the points
// up to a common count, pairs them off, and cancels negative cycles found by Bellman–Ford.
func byAssignment(x, y sde.Ensemble, count int) float64 {
	cost, partner := make([][]float64, count), make([]int, count)
	for i := range cost {
		cost[i], partner[i] = make([]float64, count), i
		for j := range cost[i] {
			for k := range x {
				cost[i][j] = math.Hypot(cost[i][j], x[k][i%x.Len()]-y[k][j%y.Len()])
			}
		}
	}
	for cancelCycle(cost, partner) {
	}
	var sum float64
	for i, j := range partner {
		sum += cost[i][j]
	}
	return sum / float64(count)
}

// cancelCycle looks for a ring of points that gain by each taking the partner of the next.
func cancelCycle(cost [][]float64, partner []int) bool {
	n := len(partner)
	best, next, changed := make([]float64, n), make([]int, n), -1
	for range n + 1 {
		changed = -1
		for i := range n {
			for k, j := range partner {
				if through := best[k] + cost[i][j] - cost[k][j]; through < best[i]-1e-13 {
					best[i], next[i], changed = through, k, i
				}
			}
		}
		if changed < 0 {
			return false
		}
	}
	for range n {
		changed = next[changed]
	}
	old := slices.Clone(partner)
	for i := changed; partner[i] == old[i]; i = next[i] {
		partner[i] = old[next[i]]
	}
	return true
}

func TestTransportMatchesPOT(t *testing.T) {
	for _, c := range golden.Cases[struct {
		X, Y     golden.Points
		Distance float64
	}](t, "wasserstein1") {
		assert.InEpsilon(t, c.Distance, transport(t, sde.Ensemble(c.X), sde.Ensemble(c.Y)), 1e-13)
	}
}

func TestTransportMatchesAssignment(t *testing.T) {
	const count = 36
	sizes, src := []int{1, 2, 9, 12, 18, 36}, rand.NewPCG(11, 12)
	for _, n := range sizes {
		for _, m := range sizes {
			for _, dim := range []int{1, 2, 3, 7} {
				x, y := normal(dim, n, src), normal(dim, m, src)
				assert.InDelta(t, byAssignment(x, y, count), transport(t, x, y), 1e-12)
				x, y = mapped(x, math.Round), mapped(y, math.Round) // duplicates and ties
				assert.InDelta(t, byAssignment(x, y, count), transport(t, x, y), 1e-12)
			}
		}
	}
}

func TestTransportClosedForms(t *testing.T) {
	src := rand.NewPCG(13, 14)
	x, y := normal(2, 700, src), normal(2, 333, src)
	assert.Zero(t, transport(t, x, sde.Ensemble{slices.Repeat(x[0], 2), slices.Repeat(x[1], 2)}))
	assert.Equal(t, math.Inf(1), transport(t, sde.Ensemble{{-1e308}, {0}}, sde.Ensemble{{1e308}, {0}}))
	assert.Zero(t, transport(t, sde.NewEnsemble(2, 50), sde.NewEnsemble(2, 70)))
	assert.InEpsilon(t, 0.3*math.Sqrt2, transport(t, y, mapped(y, func(v float64) float64 { return v + 0.3 })), 1e-12)
	assert.InEpsilon(t, math.Sqrt2*metric.W1(x[0], y[0]), transport(t, sde.Ensemble{x[0], x[0]}, sde.Ensemble{y[0], y[0]}), 1e-12)
}

func TestTransportIsAMetricFreeOfUnitsAndOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(15, 16))
	for trial := range 20 {
		draw := func() sde.Ensemble { return normal(1+trial%4, 1+rng.IntN(200), rng) }
		x, y, z := draw(), draw(), draw()
		want := transport(t, x, y)
		assert.Positive(t, want)
		assert.Zero(t, transport(t, x, x))
		assert.InEpsilon(t, want, transport(t, y, x), 1e-12)
		assert.LessOrEqual(t, want, transport(t, x, z)+transport(t, z, y)+1e-12)
		assert.LessOrEqual(t, metric.SlicedW1(x, y, 5, rng), want+1e-12)

		for _, unit := range []float64{1e-200, -1e200} {
			convert := func(v float64) float64 { return (v + 100) * unit }
			assert.InEpsilon(t, want*math.Abs(unit), transport(t, mapped(x, convert), mapped(y, convert)), 1e-12)
		}
		rng.Shuffle(x.Len(), func(i, j int) {
			for _, column := range x {
				column[i], column[j] = column[j], column[i]
			}
		})
		assert.InEpsilon(t, want, transport(t, x, y), 1e-12)
	}
}

// countdown is a context that ends after it has been asked a number of times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestTransportFailures(t *testing.T) {
	src := rand.NewPCG(17, 18)
	x, y := normal(2, 300, src), normal(2, 300, src)
	for left := range 100 {
		_, err := metric.Transport(&countdown{t.Context(), left}, x, y)
		assert.ErrorIs(t, err, context.Canceled)
	}
	for _, bad := range []float64{math.NaN(), math.Inf(1)} {
		y[1][7] = bad
		_, err := metric.Transport(t.Context(), x, y)
		assert.ErrorContains(t, err, "finite")
	}
}

func BenchmarkTransport(b *testing.B) {
	for _, dim := range []int{2, 30} {
		src := rand.NewPCG(1, 2)
		x, y := normal(dim, 2000, src), normal(dim, 2500, src)
		b.Run(fmt.Sprint(dim), func(b *testing.B) {
			for b.Loop() {
				transport(b, x, y)
			}
		})
	}
}

func ExampleTransport() {
	centre := sde.Ensemble{{0}, {0}}
	corners := sde.Ensemble{{3, 3, -3, -3}, {4, -4, 4, -4}}
	fmt.Println(metric.Transport(context.Background(), centre, corners))
	// Output: 5 <nil>
}
