package solve

import (
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/flow"
	"fpflow/core/sde"
)

func liveBytes() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // the second empties the pools, whose content depends on the scheduler
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// heldAndEstimated returns what the heap holds when the last row is measured, and what Memory foresaw.
func heldAndEstimated(t *testing.T, dim int, times []float64, o Options) (held, estimated float64) {
	ones, before := slices.Repeat([]float64{1}, dim), liveBytes()
	decay := func(dst sde.Ensemble, _ float64, x sde.Ensemble) {
		for k, column := range x {
			for i, value := range column {
				dst[k][i] = -value
			}
		}
	}
	weigh := func(dst []float64, time float64, _ sde.Ensemble) {
		clear(dst)
		if time == times[len(times)-1] {
			held = max(held, liveBytes()-before)
		}
	}
	p := Problem{
		Equation: sde.Equation{Drift: decay}, Start: sde.Uniform{Lower: make([]float64, dim), Upper: ones},
		Times: times, Observables: []Observable{{"weigh", weigh}},
	}
	o.NoCheck, o.Workers = true, 2
	_, err := Solve(t.Context(), p, o)
	require.NoError(t, err)
	return held, Memory(p, o)
}

func TestMemoryGrowsAsEstimated(t *testing.T) {
	const dim, few, many = 6, 30000, 45000 // both beyond the particles whose features are kept
	for _, method := range []Method{Auto, Paper, MonteCarlo} {
		o := Options{Method: method, Step: 1, Flow: flow.Euler{Step: 1}, Particles: few}
		held, estimated := heldAndEstimated(t, dim, []float64{0, 1e-3}, o)
		o.Particles = many
		moreHeld, moreEstimated := heldAndEstimated(t, dim, []float64{0, 1e-3}, o)
		requireGenerous(t, moreEstimated-estimated, moreHeld-held)
	}
}

func TestMemoryOfManyRowsIsEstimated(t *testing.T) {
	const dim = 12
	o := Options{Method: MonteCarlo, Step: 1, Particles: 4}
	held, estimated := heldAndEstimated(t, dim, sde.Times(1, 1e-3), o)
	moreHeld, moreEstimated := heldAndEstimated(t, dim, sde.Times(4, 1e-3), o)
	requireGenerous(t, moreEstimated-estimated, moreHeld-held)
}

// requireGenerous allows an estimate room for walls and varying noise, which take more, but not twice what is held.
func requireGenerous(t *testing.T, estimated, held float64) {
	t.Helper()
	require.GreaterOrEqual(t, estimated, held)
	require.Less(t, estimated, 2*held)
}
