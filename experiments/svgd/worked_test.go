package svgd

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/core/sde"
	"fpflow/experiments/lab"
	"fpflow/internal/worked"
)

func TestTheEquationAndItsStationaryLaw(t *testing.T) {
	worked.Equation(t, equation, worked.Point{X: []float64{2}, F: []float64{-24}, D: worked.Diagonal(2)})
	trials := newTrials(new(lab.Plan))
	worked.Gaussian(t, trials.start, []float64{0.5}, worked.Diagonal(0.09))
	// With σ² = 2 the law is exp(−U), and U is 1 lower in a well than on the barrier.
	assert.InEpsilon(t, math.E, trials.gibbs.At(1)/trials.gibbs.At(0), 1e-3)
	assert.InDelta(t, 2.5, distance(sde.Ensemble{{1, 1, 4, 5}}, sde.Ensemble{{1, 1, 1, 1}}), 1e-12)
}
