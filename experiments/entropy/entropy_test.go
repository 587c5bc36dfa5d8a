package entropy_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/experiments/entropy"
	"fpflow/experiments/internal/labtest"
)

func TestAgainstClosedForms(t *testing.T) {
	rows := labtest.Quick(t, entropy.Targets)("entropy", "entropy")
	// At the start the production is Σ σ²/2 over the variances, and the flux is tr A.
	for system, want := range map[string][2]float64{"OU": {16, -8}, "rotating": {0.5/0.09 + 0.5, -2}, "Kramers": {0.5 / 0.35 / 0.35, -1}} {
		start := rows.Where("system", system, "method", "analytic", "t", 0)
		require.InDeltaSlice(t, want[:], []float64{start.Mean("production"), start.Mean("flux")}, 1e-6)
		for column, bound := range map[string]float64{"production": 0.01, "flux": 1e-8, "relative": 0.025} {
			truth := rows.Where("system", system, "method", "analytic").Mean(column)
			got := rows.Where("system", system, "method", "deterministic").Mean(column)
			labtest.Under(t, bound, math.Abs((got-truth)/start.Mean(column)), system, column)
		}
	}
}
