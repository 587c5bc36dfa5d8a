package cost_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/experiments/cost"
	"fpflow/experiments/internal/labtest"
)

func TestErrorsAgainstIndependentSolutions(t *testing.T) {
	errors := labtest.Quick(t, cost.Run)("cost", "errors")
	for system, bound := range map[string]float64{
		"OU": 1e-4, "bistable": 0.0015, "multiplicative": 0.0015,
		"limit cycle": 0.005, "Kramers": 0.006, "Lorenz63": 0.01, // mostly the noise of a small reference
	} {
		labtest.Under(t, bound, errors.Where("system", system, "variant", "default").Mean("error"), system)
	}
	// With N independent paths, a mean and a std are off by √(2/πN) and √(1/πN) stds on average.
	plain := errors.Where("system", "OU", "variant", "weak order 2, step 0.0187", "n", 2048)
	require.InEpsilon(t, (math.Sqrt2+1)/2/math.Sqrt(math.Pi*2048), plain.Mean("error"), 0.25)
}
