package cost

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
	"fpflow/experiments/lab"
	"fpflow/internal/worked"
)

// Each point is worked out from the race's description of the system.
func TestTheSystemsOfTheRace(t *testing.T) {
	ones := func(dim int) [][]float64 { return worked.Diagonal(slices.Repeat([]float64{1}, dim)...) }
	want := []struct {
		name string
		at   worked.Point
		mean []float64
		std  float64
		end  float64
	}{
		{"bistable", worked.Point{X: []float64{2}, F: []float64{-24}, D: ones(1)}, []float64{0}, 0.05, 5},
		{"multiplicative", worked.Point{X: []float64{2}, F: []float64{-24}, D: worked.Diagonal(0.8268218)}, []float64{1}, 0.05, 4.5},
		{"OU", worked.Point{X: []float64{2, 3}, F: []float64{-5, -10}, D: ones(2)}, []float64{0.5, 0.5}, 0.25, 3},
		{"limit cycle", worked.Point{X: []float64{2, 3}, F: []float64{-27, -34}, D: worked.Diagonal(0.25, 0.25)}, []float64{1, 0}, 0.25, 5},
		{"Kramers", worked.Point{X: []float64{2, 3}, F: []float64{3, -27}, D: worked.Diagonal(0, 1)}, []float64{0, 0}, 0.35, 10},
		{"Lorenz63", worked.Point{X: []float64{2, 5, 9}, F: []float64{30, 33, -14}, D: worked.Diagonal(100, 100, 100)}, []float64{0, 0, 5}, 0.25, 1},
		{"5-D OU", worked.Point{X: []float64{1, 2, 3, 4, 5}, F: []float64{3, -1.5, -6, -10.5, -15}, D: ones(5)}, slices.Repeat([]float64{0.5}, 5), 0.25, 5.5},
		// y = (−2, −2, −2, −2, 3), where the wells' forces are (24, 24, 24, 24, −96). Their sum is 0, so Q keeps them.
		{"5 wells", worked.Point{X: []float64{0, 0, 0, 0, 5}, F: []float64{24, 24, 24, 24, -96}, D: ones(5)}, slices.Repeat([]float64{0.25}, 5), 0.25, 2},
		// y = (−2, …, −2, 8) and the forces are (24, …, 24, −2016), to each of which Q adds 360.
		{"10 wells", worked.Point{X: append(make([]float64, 9), 10), F: append(slices.Repeat([]float64{384}, 9), -1656), D: ones(10)}, slices.Repeat([]float64{0.25}, 10), 0.25, 2},
	}
	all := problems(new(lab.Plan))
	require.Len(t, all, len(want))
	for i, w := range want {
		t.Run(w.name, func(t *testing.T) {
			assert.Equal(t, []any{w.name, w.end}, []any{all[i].Name, all[i].End})
			worked.Equation(t, all[i].Equation, w.at)
			worked.Gaussian(t, all[i].Start, w.mean, worked.Diagonal(slices.Repeat([]float64{w.std * w.std}, len(w.mean))...))
		})
	}
	worked.Equation(t, oneWell(), worked.Point{X: []float64{2}, F: []float64{-24}, D: ones(1)})
}

// In the plane Q takes (x, y) to (−y, −x).
func TestTheMirrorReachesEveryBlockOfPoints(t *testing.T) {
	const n = 600
	x := sde.Ensemble{slices.Repeat([]float64{1}, n), slices.Repeat([]float64{2}, n)}
	mirror(x)
	assert.Equal(t, sde.Ensemble{slices.Repeat([]float64{-2}, n), slices.Repeat([]float64{-1}, n)}, x)
}
