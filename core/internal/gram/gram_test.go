package gram_test

import (
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/internal/gram"
	"fpflow/core/internal/simd"
)

// The features of particle i are 1 and i, whose sums are known. Claiming many more leaves no room to keep them.
func TestSumsAreExactWhetherOrNotFeaturesAreKept(t *testing.T) {
	var evaluated atomic.Int64
	var sums gram.Sums
	p := gram.Pipeline{Features: func(dst *simd.Matrix, b gram.Block) {
		evaluated.Add(int64(b.Hi - b.Lo))
		dst.Reshape(2, b.Hi-b.Lo)
		gram.SetOnes(dst.Row(0))
		for i := range dst.Cols {
			dst.Row(1)[i] = float64(b.Lo + i)
		}
	}}
	for _, n := range []int{20001, 1, 255, 256, 2049} {
		for claimed, evaluations := range map[int]int{2: n, 1 << 20: 2 * n} {
			evaluated.Store(0)
			p.Begin(n, claimed)
			for workers := 1; workers <= 2; workers++ {
				p.Pass(workers, func(b gram.Block, features simd.Matrix) { sums.Add(b, 2, features) })
				total := sums.Total(&p)
				require.Equal(t, []float64{float64(n), float64(n * (n - 1) / 2)}, total.Row(0))
				require.Equal(t, float64((n-1)*n*(2*n-1)/6), total.Row(1)[1])
			}
			require.EqualValues(t, evaluations, evaluated.Load())
		}
	}
}
