package wiener

import (
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

// G = [0 3; t·x 5], at t = 2.
func TestAddAppliesEachTermToItsRowAndSource(t *testing.T) {
	growing := func(dst []float64, t float64, x sde.Ensemble) {
		for i, value := range x[0] {
			dst[i] = t * value
		}
	}
	noise := sde.Noise{{Row: 0, Source: 1, Value: 3}, {Row: 1, Source: 0, Func: growing}, {Row: 1, Source: 1, Value: 5}}
	x, xi, amplitudes := sde.Ensemble{{1, 4}, {10, 20}}, sde.Ensemble{{7, -1}, {2, 6}}, sde.NewEnsemble(3, 2)
	Amplitudes(amplitudes, noise, 2, x)
	Add(x, noise, amplitudes, 0.5, xi)
	require.Equal(t, sde.Ensemble{
		{1 + 0.5*3*2, 4 + 0.5*3*6},
		{10 + 0.5*(2*7+5*2), 20 + 0.5*(8*-1+5*6)},
	}, x)
}
