package solve

import (
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

// This adds up the parts. whole_memory_test.go holds their sizes against the heap.
func TestMemoryIsTheSumOfWhatEachSolverHolds(t *testing.T) {
	const n, fixed = 1000, 64 << 20
	law := func(dim, rows, frames int) int { return rows*(28+16*dim+dim*(dim-1)/2+1) + frames*2500*dim }
	for name, c := range map[string]struct {
		dim, rows int
		options   Options
		numbers   int
	}{
		"the grid":             {1, 3, Options{Method: Grid, Particles: n}, n + law(1, 3, 3)},
		"the paper's, checked": {1, 3, Options{Method: Paper, Flow: idle, Particles: n}, n*(6+8) + law(1, 3, 3)},
		"paths":                {5, 300, Options{Method: MonteCarlo, Particles: n, NoCheck: true}, n*(4*5+4) + law(5, 300, 101)},
		"both, side by side":   {2, 3, Options{Particles: n}, n*(20*2+8) + 100000*(4*2+4) + 2*law(2, 3, 3)},
	} {
		p := resting(sde.Isotropic(1, make([]float64, c.dim)...), sde.Times(float64(c.rows-1), 1)...)
		p.Observables = make([]Observable, 1)
		require.Equal(t, float64(fixed+8*c.numbers), Memory(p, c.options), name)
	}
}

func TestMemoryCountsTheReference(t *testing.T) {
	p := Problem{Start: sde.Uniform{Lower: []float64{0, 0}, Upper: []float64{1, 1}}, Times: []float64{0, 1}}
	const n = 1e6
	alone, checked := Memory(p, Options{Method: Auto, Particles: n, NoCheck: true}), Memory(p, Options{Method: Auto, Particles: n})
	fixed := Memory(p, Options{Method: MonteCarlo, Particles: 1, NoCheck: true})
	require.InEpsilon(t, Memory(p, Options{Method: MonteCarlo, Particles: n, NoCheck: true})-fixed, checked-alone, 1e-3)
	require.Greater(t, Memory(p, Options{Particles: n, NoCheck: true}), checked, "paths may have to answer, beside the particles' rows")
}
