package expectations

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheSlopesOfTheTestFunctions(t *testing.T) {
	want := map[string][]float64{"cos 3x": {-3 * math.Sin(6), -9 * math.Cos(6)}, "x^2": {4, 2}, "x^4": {32, 48}, "x^6": {192, 480}} // at 2
	require.Len(t, observables(), len(want))
	for _, h := range observables() {
		first, second := h.slopes(2)
		assert.InDeltaSlice(t, want[h.name], []float64{first, second}, 1e-12, h.name)
	}
}

// For h = x⁴ at 1 and 2, h′(g − f) − h″/2 is 4·2 − 6 and 32·(−1) − 24.
func TestTheRemainderAndItsScale(t *testing.T) {
	remainder, scale := measure(observables()[2], []float64{1, 2}, []float64{1, 5}, []float64{3, 4})
	assert.Equal(t, []float64{-54, 30}, []float64{remainder, scale})
}
