package cost_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/experiments/cost"
	"fpflow/experiments/internal/labtest"
	"fpflow/internal/results"
)

func TestErrorsAgainstIndependentSolutions(t *testing.T) {
	errors := labtest.Quick(t, cost.Run)("cost", "errors")
	for system, bound := range map[string]float64{
		"OU": 1e-5, "bistable": 0.0036, "multiplicative": 7e-4, "limit cycle": 0.0015, "Kramers": 0.012, "Lorenz63": 0.02,
	} {
		labtest.Under(t, bound, errors.Where("system", system, "variant", "default").Mean("error"), system)
	}
	// With N independent paths, a mean and a std are off by √(2/πN) and √(1/πN) stds on average.
	plain := errors.Where("system", "OU", "variant", "weak order 2, step 0.0187", "n", 2048)
	require.InEpsilon(t, (math.Sqrt2+1)/2/math.Sqrt(math.Pi*2048), plain.Mean("error"), 0.25)
}

// The quick scale has an eighth of auto's particles, so its defaults are judged on the
// committed data, which verify ties to the code.
func TestDefaultsOfAutoMeetTheirGoals(t *testing.T) {
	folder, err := results.Open(results.Dir("../..", "cost"))
	require.NoError(t, err)
	for system, goal := range map[string]float64{"bistable": 0.0015, "multiplicative": 0.0015, "limit cycle": 0.003, "Kramers": 0.003, "Lorenz63": 0.01} {
		errors := folder.Table("errors").Where("system", system, "method", "auto")
		labtest.Under(t, goal, errors.Where("variant", "default").Mean("error"), system)
		require.IsDecreasing(t, errors.Curve("n", "error").Mean, "%s, as particles are added", system)
	}
}
