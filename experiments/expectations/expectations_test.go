package expectations_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/experiments/expectations"
	"fpflow/experiments/internal/labtest"
)

func TestRemainderVanishesExactlyInTheSpan(t *testing.T) {
	rows := labtest.Quick(t, expectations.Targets)("expectations", "remainders")
	for _, power := range []int{4, 6} {
		remainder := func(degree int) float64 {
			return rows.Where("family", "polynomial", "power", power, "parameter", degree).Mean("remainder")
		}
		labtest.Under(t, 1e-12, remainder(power-1), "in the span", power)
		require.Greater(t, remainder(power-2), 0.01)
	}
	labtest.Under(t, 0.004, rows.Where("family", "sparse kernel", "power", 2, "parameter", 0.001).Mean("remainder"), "sparse")
}
