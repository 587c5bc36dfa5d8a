package ode

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
)

// Weights of order p integrate the powers of t below p exactly: Σ bₛ cₛ^q = 1/(q + 1).
func TestTableauxIntegratePowersOfTime(t *testing.T) {
	for _, tableau := range []Tableau{DormandPrince, Kutta} {
		for s, row := range tableau.rows {
			require.InDelta(t, tableau.nodes[s+1], floats.Sum(row), 1e-14, "stage %d", s+1)
		}
		quadrature := func(weights []float64, q int) (sum float64) {
			for s, weight := range weights {
				sum += weight * math.Pow(tableau.nodes[s], float64(q))
			}
			return sum
		}
		for q := range tableau.order {
			require.InDelta(t, 1/float64(q+1), quadrature(tableau.rows[len(tableau.rows)-1], q), 1e-14)
			require.Equal(t, q == tableau.order-1, math.Abs(quadrature(tableau.errors, q)) > 1e-14, "the estimate, t^%d", q)
		}
	}
}

func TestDormandPrinceInterpolatesAQuarticExactly(t *testing.T) {
	stepper, x := &Explicit{Tableau: DormandPrince}, [][]float64{{0}}
	step := take(t, stepper, &scalar{v: func(t, _ float64) float64 { return 4 * t * t * t }}, 1, 1, 2)
	for _, theta := range []float64{0, 0.3, 1} {
		stepper.Interpolate(x, step, theta)
		require.InEpsilon(t, math.Pow(1+2*theta, 4), x[0][0], 1e-13)
	}
}
