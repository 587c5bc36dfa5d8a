package notebook

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAnAxisHasAFewTicksWhateverItsRange(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		lo := math.Pow(10, 12*rng.Float64()-8) * float64(rng.IntN(3)-1)
		hi := lo + max(math.Abs(lo), 1e-3)*math.Pow(10, 9*rng.Float64()-2)
		a := newAxis(lo, hi)
		require.True(t, 2 <= len(a.ticks) && len(a.ticks) <= 7, "%v from %g to %g", a.ticks, lo, hi)
		require.Equal(t, []float64{0, 6.9, 93.1, 100}, []float64{a.at(math.Inf(-1)), a.at(lo), a.at(hi), a.at(math.Inf(1))})
	}
}

func TestTheLastBitNeverTipsATie(t *testing.T) {
	for _, tie := range []float64{6.25, 18.75, 0.05, 99.95} {
		require.Equal(t, rounded(math.Nextafter(tie, 0), 1), rounded(math.Nextafter(tie, 100), 1))
	}
}
