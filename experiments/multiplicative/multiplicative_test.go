package multiplicative_test

import (
	"testing"

	"fpflow/experiments/internal/labtest"
	"fpflow/experiments/multiplicative"
)

func TestAgainstFiniteVolumes(t *testing.T) {
	sweep := labtest.Quick(t, multiplicative.Targets, "particles=400")("fig4", "sweep")
	labtest.OnlyD(t, 0.007, sweep, "metric", "w1_exact_avg") // margins of 50%
	labtest.OnlyD(t, 0.008, sweep, "metric", "w1_avg")
}
