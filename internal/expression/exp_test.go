package expression

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestExpColumnIsTheLibrarysExp(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	x := []float64{0, 710, -750, math.Inf(1), math.Inf(-1), math.NaN()}
	special := len(x)
	for range 20000 {
		x = append(x, rng.NormFloat64(), 1400*(rng.Float64()-0.5), 1e-9*rng.NormFloat64())
	}
	got := make([]float64, len(x))
	expColumn(got, nil, &inputs{x})
	for i := range x {
		want := math.Exp(x[i])
		if i < special {
			require.Equal(t, math.Float64bits(want), math.Float64bits(got[i]), "at %g", x[i])
		} else if math.Abs(got[i]-want) > 3*0x1p-52*want { // the library's own error is one of the three units
			t.Fatalf("exp(%g) is %v, not %v", x[i], got[i], want)
		}
	}
}

func BenchmarkExp(b *testing.B) {
	x, dst := make([]float64, blockSize), make([]float64, blockSize)
	for i := range x {
		x[i] = 20 * math.Sin(float64(i))
	}
	for name, run := range map[string]kernel{"library": function{one: math.Exp}.kernel(), "column": expColumn} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				run(dst, nil, &inputs{x})
			}
		})
	}
}
