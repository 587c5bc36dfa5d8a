package study

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestSorterCopesWithParticlesThatOvertake(t *testing.T) {
	var s sorter
	first := []float64{3, 1, 2}
	require.Equal(t, []float64{1, 2, 3}, s.sort(first))
	require.Equal(t, []float64{3, 1, 2}, first)
	require.Equal(t, []float64{4, 5, 6}, s.sort([]float64{5, 6, 4}))
}
