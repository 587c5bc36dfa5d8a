package grid

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
)

// One step of y′ = y from 1 must err by dt⁵, and the estimate and the values within by dt⁴.
func TestOrdersOfTheTableau(t *testing.T) {
	errorsAt := func(dt float64) [3]float64 {
		k := make([]float64, stages)
		for s, weights := range stageWeights {
			k[s] = dt * (1 + floats.Dot(weights, k[:s])) / (1 - diagonal*dt)
			assert.InDelta(t, stageTimes[s], floats.Sum(weights)+diagonal, 1e-14)
		}
		within, _ := denseWeights(0.3)
		return [3]float64{1 + floats.Dot(resultWeights, k) - math.Exp(dt), floats.Dot(errorWeights, k), 1 + floats.Dot(within, k) - math.Exp(0.3*dt)}
	}
	long, short := errorsAt(0.04), errorsAt(0.02)
	for i, order := range []float64{5, 4, 4} {
		assert.InDelta(t, order, math.Log2(long[i]/short[i]), 0.1)
	}
}

func TestAPassStopsAtItsAllowance(t *testing.T) {
	eq := sde.Equation{Drift: func(dst sde.Ensemble, _ float64, _ sde.Ensemble) { clear(dst[0]) }, Noise: sde.Additive(1)}
	p := problem{eq: eq, initial: gaussianInitial(0, 1), checkpoints: []float64{0, 1}}
	a, err := p.solve(t.Context(), 0, 1000)
	require.NoError(t, err)
	assert.ErrorIs(t, a.failure, ErrBudget)
	assert.Less(t, a.work, 2000.0)
}
