package diff

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestStencilMovesOneCoordinateAlone(t *testing.T) {
	x := [][]float64{{1, 2}, {3, 5}}
	var s Stencil
	s.Move(x, 0) // which must leave no trace
	s.Move(x, 1)
	require.Equal(t, [][]float64{{1, 2}, {3, 5}}, x)
	require.Equal(t, x[0], s.Up[0])
	require.Equal(t, x[0], s.Down[0])
	for i, value := range x[1] {
		require.Greater(t, s.Up[1][i], value)
		require.InDelta(t, value, (s.Up[1][i]+s.Down[1][i])/2, 1e-15)
	}
}

// A step that is too long or too short for the cloud loses digits of d/dx exp((x − origin)/unit).
func TestStencilSuitsAnyCloud(t *testing.T) {
	for name, c := range map[string]struct {
		points                  []float64
		origin, unit, tolerance float64
	}{
		"ordinary":         {[]float64{-1, 0, 2}, 0, 1, 1e-10},
		"tiny units":       {[]float64{-1e-9, 0, 2e-9}, 0, 1e-9, 1e-10},
		"huge units":       {[]float64{-1e9, 0, 2e9}, 0, 1e9, 1e-10},
		"far from zero":    {[]float64{-1001, -1000, -998}, -1000, 1, 1e-10},
		"all at one place": {[]float64{3, 3}, 0, 1, 1e-7},
		"all at zero":      {[]float64{0, 0}, 0, 1, 1e-3},
	} {
		f := func(x float64) float64 { return math.Exp((x - c.origin) / c.unit) }
		var s Stencil
		s.Move([][]float64{c.points}, 0)
		for i, x := range c.points {
			require.InEpsilon(t, f(x)/c.unit, (f(s.Up[0][i])-f(s.Down[0][i]))*s.Weight[i], c.tolerance, name)
		}
	}
}

// The field (t·x², xy) has the divergence (2t + 1)·x.
func TestMeanDivergence(t *testing.T) {
	field := func(dst [][]float64, t float64, x [][]float64) {
		for i := range x[0] {
			dst[0][i], dst[1][i] = t*x[0][i]*x[0][i], x[0][i]*x[1][i]
		}
	}
	scratch := func() [][]float64 { return [][]float64{make([]float64, 3), make([]float64, 3)} }
	require.InDelta(t, 7*2, MeanDivergence(field, 3, [][]float64{{-1, 2, 5}, {4, 0, 9}}, scratch(), scratch()), 1e-8)
}
