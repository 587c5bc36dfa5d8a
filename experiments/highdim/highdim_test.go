package highdim_test

import (
	"testing"

	"fpflow/experiments/highdim"
	"fpflow/experiments/internal/labtest"
)

func TestAgainstAnalyticMoments(t *testing.T) {
	const fewerRuns = "particles=400 reps=2 control_reps=1 control_start_reps=1 control_inducing=20"
	sweep := labtest.Quick(t, highdim.Targets, fewerRuns)("fig5", "sweep")
	for dim, bounds := range map[int][2]float64{2: {3e-4, 2e-5}, 3: {3e-4, 6e-5}, 4: {5e-4, 3e-4}, 5: {3e-3, 1e-3}} {
		labtest.OnlyD(t, bounds[0], sweep, "dim", dim, "metric", "kl_avg")
		labtest.OnlyD(t, bounds[1], sweep, "dim", dim, "metric", "mean_error_final")
	}
}
