package bistable_test

import (
	"testing"

	"fpflow/experiments/bistable"
	"fpflow/experiments/internal/labtest"
)

func TestAgainstFiniteVolumesAndGibbs(t *testing.T) {
	sweep := labtest.Quick(t, bistable.Targets, "particles=400")("fig3", "sweep")
	labtest.OnlyD(t, 0.02, sweep, "metric", "w1_exact_avg") // margins of 50%
	labtest.OnlyD(t, 0.024, sweep, "metric", "w1_gibbs_final")
	labtest.OnlyD(t, 0.021, sweep, "metric", "w1_avg")
}
