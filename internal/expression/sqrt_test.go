package expression

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestRootsAreThoseOfOneValueAtEveryLength(t *testing.T) {
	const untouched = 7
	values := slices.Repeat([]float64{2, -1, 0, math.Copysign(0, -1), math.NaN(), math.Inf(1), math.Inf(-1), 5e-324, 1e300}, 4)
	for _, f := range []function{{one: math.Sqrt, columns: sqrtColumn}, {one: truncatedSqrt, columns: truncatedSqrtColumn}} {
		for n := range values {
			got, want := slices.Repeat([]float64{untouched}, len(values)), slices.Repeat([]float64{untouched}, len(values))
			for i, value := range values[:n] {
				want[i] = f.one(value)
			}
			f.columns(got[:n], nil, &inputs{values})
			wantText, gotText := fmt.Sprint(want), fmt.Sprint(got) // as text, NaN equals itself and −0 is not 0
			require.Equal(t, wantText, gotText)
		}
	}
}
