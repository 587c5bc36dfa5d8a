package montecarlo

import (
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/internal/wiener"
)

func TestAntitheticPairs(t *testing.T) {
	for n := 1; n < 9; n++ {
		plain, paired := block{random: wiener.NewStream(1, 0)}, block{random: wiener.NewStream(1, 0), antithetic: true}
		want, got := make([]float64, n), make([]float64, n)
		plain.noise(want)
		paired.noise(got)
		for i := range got {
			require.Equal(t, want[i/2]*float64(1-i%2*2), got[i])
		}
	}
}
