package hyperparams_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/experiments/hyperparams"
	"fpflow/experiments/internal/labtest"
)

func TestAgainstTheLogNormalScore(t *testing.T) {
	table := labtest.Quick(t, hyperparams.Targets)
	scales := table("figA1", "errors").Where("m", 100, "lambda", 0.001)
	labtest.Under(t, 0.45, scales.Where("l", 0.7).Mean("error"), "error at the best l") // a margin of 40%

	// A huge l with a large λ leaves a score of zero, whose error is E|∇ln p| = E[|1 + 2z| exp(−z/2)] = 1.81.
	require.InEpsilon(t, 1.81, table("figA1", "errors").Where("m", 100, "lambda", 10, "l", 100).Mean("error"), 0.06)
	require.Equal(t, scales.Where("l", 0.5).Floats("error"), table("figA2", "errors").Where("m", 100, "lambda", 0.001, "l", 0.5).Floats("error"))
}
