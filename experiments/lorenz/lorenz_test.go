package lorenz_test

import (
	"testing"

	"fpflow/experiments/internal/labtest"
	"fpflow/experiments/lorenz"
)

// The independent solver is S∞, with thirty times the paths. The margins are 50%.
func TestAgainstManyPaths(t *testing.T) {
	errors := labtest.Quick(t, lorenz.Targets, "control_reps=1")("fig8", "errors")
	for metric, bound := range map[string]float64{"sliced_w1": 0.54, "mean_x_error_avg": 0.09, "mean_y_error_avg": 0.14, "kurt_x_error_avg": 0.04} {
		labtest.OnlyD(t, bound, errors, "metric", metric)
	}
}
