package score_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"fpflow/core/score"
	"fpflow/core/sde"
)

func tuned(t *testing.T, x sde.Ensemble) sde.Ensemble {
	e, err := score.Tuning{}.Choose(x)
	require.NoError(t, err)
	return fit(t, e, x)
}

func TestTuningResolvesTwoNarrowModes(t *testing.T) {
	for seed := range uint64(3) {
		_, x := workload{2000, 1, 1}.setUp(seed) // N(±1, ¼²)
		want := x.Clone()
		for i, value := range x[0] {
			want[0][i] = 16 * (math.Tanh(16*value) - value)
		}
		untuned := fit(t, &score.Sparse{Inducing: score.Grid(100), Lambda: score.PaperLambda}, x)
		got := gap(want, tuned(t, x))
		require.Less(t, got, 0.25)
		require.Less(t, got, gap(want, untuned)/1.5)
	}
}

func TestTuningTakesCorrelationAndUnits(t *testing.T) {
	const slope, unit = 20, 1e-9
	x := sde.Isotropic(1, 0, 0).Sample(1000, rand.NewPCG(1, 1))
	want := x.Clone()
	floats.Scale(-1, want[1])
	floats.Scale(-1, want[0])
	floats.AddScaled(want[0], slope, x[1])
	floats.AddScaled(x[1], slope, x[0])
	floats.Scale(unit, x[0])
	got := tuned(t, x)
	floats.Scale(unit, got[0])
	require.Less(t, gap(want, got), 0.15)
}

func ExampleTuning() {
	x := sde.Isotropic(0.5, 3).Sample(5000, rand.NewPCG(1, 1)) // ∇ln p = −4(x − 3)
	estimator, err := score.Tuning{}.Choose(x)
	if err == nil {
		err = estimator.Fit(x.Clone(), x)
	}
	if err != nil {
		fmt.Println(err)
		return
	}
	values := sde.NewEnsemble(1, 2)
	estimator.At(values, sde.Ensemble{{2.5, 4}})
	fmt.Printf("%.0f\n", values[0])
	// Output: [2 -4]
}
