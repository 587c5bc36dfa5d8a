package bistable

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/core/exact"
	"fpflow/experiments/internal/labtest"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/internal/systems"
	"fpflow/experiments/lab"
)

// The density is uniform on (−4, 4), so each of four particles has a cell of width 2 to fill.
func TestTheMeasures(t *testing.T) {
	got := map[string]float64{}
	truth := study.Law{Paths: []float64{-1, 0, 2, 7}, Density: exact.Tabulate(-4, 4, 8, func(float64) float64 { return 1 })}
	measure([]float64{-3, 1, 1, 3}, truth, func(name string, value float64) { got[name] = value })
	assert.InDeltaMapValues(t, map[string]float64{"w1": 2, "w1_exact": (0.5 + 2 + 0.5 + 0.5) / 4, "imbalance": 0.25}, got, 1e-12)
	measure([]float64{-1, -0.01, 0.01, 1}, truth, func(name string, value float64) { got[name] = value })
	assert.Zero(t, got["imbalance"], "the barrier is at 0")
}

func TestOnlyTheControlHasTheScriptsGridAndPenalty(t *testing.T) {
	var spy labtest.Spy
	labtest.Run(t, func(p *lab.Plan) {
		well := spy.On(systems.Bistable(p))
		sweep(p, well, well.Truth(10), measure, study.Trial{})
	}, "end=0.01 times=1 particles=10,20,40 inducing=5 reps=1")
	var penalties [2][]float64 // without and with the grid
	for _, r := range spy.Runs {
		if r.Method == study.Deterministic && r.Grid {
			penalties[1] = append(penalties[1], r.Lambda)
		} else if r.Method == study.Deterministic {
			penalties[0] = append(penalties[0], r.Lambda)
		}
	}
	assert.Equal(t, []float64{0.001, 0.001, 0.001}, penalties[0])
	assert.ElementsMatch(t, []float64{0.1, 0.025}, penalties[1])
}
