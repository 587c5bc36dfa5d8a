package lorenz

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/core/metric"
	"fpflow/experiments/internal/labtest"
	"fpflow/experiments/internal/systems"
	"fpflow/experiments/lab"
	"fpflow/internal/worked"
)

func TestEachControlChangesOneThing(t *testing.T) {
	var spy labtest.Spy
	labtest.Run(t, func(p *lab.Plan) {
		runs := newRuns(p, spy.On(systems.Lorenz63(p)))
		runs.withANarrowerKernel()
		runs.withOtherNoiseAndStarts()
	}, "particles=10 paths=10 reps=1 directions=1 every=0.5")
	assert.Len(t, spy.Runs, 4*3, "D, S and S∞ of each")
	for _, r := range spy.Runs {
		diffusion, mean := 100.0, []float64{0, 0, 5}
		switch r.Name {
		case "lorenz weak":
			diffusion = 19.9809
		case "lorenz strong":
			diffusion = 400
		case "lorenz moved":
			mean = []float64{1, 1, 5}
		}
		worked.Equation(t, r.Equation, worked.Point{X: []float64{2, 5, 9}, F: []float64{30, 33, -14}, D: worked.Diagonal(diffusion, diffusion, diffusion)})
		worked.Gaussian(t, r.Start, mean, worked.Diagonal(0.0625, 0.0625, 0.0625))
		assert.Equal(t, r.Name == "lorenz" && r.Rep > 0, r.Stds == 1, "%s, %+v", r.Name, r.Trial)
	}
}

// The particles are a coin's two sides, whose cumulants are 0, 1, 0 and −2.
func TestTheErrorsOfTheCumulants(t *testing.T) {
	got := map[string]float64{}
	measureCumulants("z", []float64{-1, 1}, metric.Cumulants{Mean: 1, Std: 3, Skew: -3, Kurt: 2}, func(name string, value float64) { got[name] = value })
	assert.InDeltaMapValues(t, map[string]float64{"mean_z_error": 1, "std_z_error": 2, "skew_z_error": 3, "kurt_z_error": 4}, got, 1e-12)
}
