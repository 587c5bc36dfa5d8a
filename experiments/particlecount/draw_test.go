package particlecount

import (
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/internal/table"
)

func TestEveryRungDrawnHasEveryRepetition(t *testing.T) {
	ladders, err := table.Parse("ladder", []byte("rep,n,kl\n1,8,3\n1,11,2\n1,16,1\n2,8,5\n2,11,0\n"))
	require.NoError(t, err)
	curve := commonRungs(ladders).Curve("n", "kl")
	require.Equal(t, []float64{8, 11}, curve.X)
	require.Equal(t, []float64{4, 1}, curve.Mean)
}
