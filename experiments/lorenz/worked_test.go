package lorenz

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/core/metric"
	"fpflow/core/sde"
	"fpflow/experiments/internal/labtest"
	"fpflow/experiments/internal/study"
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

// widening puts two particles at ±(1, 2, 3)·(1 + rate·t).
func widening(rate float64) func(study.Run) sde.Integrator {
	return func(study.Run) sde.Integrator {
		return labtest.Script(func(t float64, x sde.Ensemble) {
			for k := range x {
				x[k][0] = float64(k+1) * (1 + rate*t)
				x[k][1] = -x[k][0]
			}
		})
	}
}

// The particles are (1, 2, 3)·2t further out than S∞, and are measured at t = 0.5, 1 and 1.5.
func TestARunMeetsTheTruthAtTheSameTimeAndCoordinate(t *testing.T) {
	folder := labtest.Run(t, func(p *lab.Plan) {
		system := systems.Lorenz63(p)
		system.D, system.S = widening(3), widening(1)
		truth := newTruth(p, system, 2, 0.5, 0.5, 2000)
		system.Add("run", study.Trial{Method: study.Deterministic, N: 2, M: 1, Rep: 1}, func(r study.Run) []study.Probe {
			return append(truth.probes(r, "errors"), truth.cumulantErrors(r, "short", 1))
		})
	})
	got := func(table, metric string) float64 { return folder.Table(table).Where("metric", metric).Mean("value") }
	assert.InDelta(t, 2, got("errors", "std_x_error_avg"), 1e-7)
	assert.InDelta(t, 6, got("errors", "std_z_error_avg"), 1e-7)
	assert.InDelta(t, 4.5, got("short", "std_z_error_avg"), 1e-7)
	assert.InDeltaSlice(t, []float64{2, 4, 6}, folder.Table("std_errors").Floats("y"), 1e-7)
	assert.InEpsilon(t, math.Sqrt(14)/2, got("errors", "sliced_w1"), 0.05, "in three dimensions ⟨|cos θ|⟩ is ½")
}
