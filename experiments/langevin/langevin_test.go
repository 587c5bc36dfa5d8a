package langevin_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/experiments/internal/labtest"
	"fpflow/experiments/langevin"
)

func TestAgainstMaxwellBoltzmann(t *testing.T) {
	table := labtest.Quick(t, langevin.Targets)
	for target, bound := range map[string]float64{"fig6": 0.006, "fig7": 0.03} {
		require.InDelta(t, 0.5, table(target, "limit").Mean("v2"), 1e-5)
		for _, moment := range []string{"x2", "v2"} {
			labtest.Under(t, bound, math.Abs(table(target, "checks").Where("method", "deterministic", "metric", moment).Mean("value")-1), target, moment)
		}
		labtest.OnlyD(t, bound, table(target, "checks"), "metric", "energy_change")
	}
	final := table("fig6", "cumulants").Where("method", "deterministic", "t", 10, "variable", "x")
	labtest.Under(t, 0.001, math.Abs(final.Mean("std")-math.Sqrt(1.0/8)), "std of x")
}
