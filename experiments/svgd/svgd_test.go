package svgd_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/experiments/internal/labtest"
	"fpflow/experiments/svgd"
)

// (K + λI)⁻¹ = (I − K/λ + …)/λ, so ten times the λ leaves a tenth of the distance.
func TestLimitAndFixedPoints(t *testing.T) {
	table := labtest.Quick(t, svgd.Targets)
	distance := func(lambda float64) float64 { return table("svgd", "limit").Where("lambda", lambda).Mean("distance") }
	require.InEpsilon(t, 10, distance(1e5)/distance(1e6), 0.01)
	labtest.Under(t, 1e-10, table("svgd", "rest").Mean("speed"), "speed at rest")
	labtest.Under(t, 16, table("svgd", "work").Where("lambda", 1).Mean("steps"), "steps to relax")
}
