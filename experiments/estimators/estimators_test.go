package estimators_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/experiments/estimators"
	"fpflow/experiments/internal/labtest"
)

func TestAgainstKnownScores(t *testing.T) {
	table := labtest.Quick(t, estimators.Targets)
	for estimator, bound := range map[string]float64{ // margins of 30%
		"polynomial": 0.16, "radial": 0.27, "trigonometric": 0.27, "full kernel": 0.46, "sparse kernel": 0.38, "gradient field": 0.39,
	} {
		labtest.Under(t, bound, table("estimators", "errors").Where("density", "banana", "n", 1000, "estimator", estimator).Mean("error"), estimator)
	}
	change := func(estimator string) float64 {
		return table("estimators", "reference").Where("estimator", estimator).Mean("change")
	}
	labtest.Under(t, 1e-10, change("r in the span"), "r in the span")
	require.Greater(t, change("r outside the span"), 1.0)
}
