package sde_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"

	"fpflow/core/sde"
)

func TestLinearOverwrites(t *testing.T) {
	dst := sde.Ensemble{{9, 9}, {9, 9}}
	sde.Linear(mat.NewDense(2, 3, []float64{1, 2, 3, 4, 5, 6}))(dst, 0, sde.Ensemble{{1, -1}, {10, 0}, {100, 0}})
	assert.Equal(t, sde.Ensemble{{321, -1}, {654, -4}}, dst)
}

func TestLangevinAsAFirstOrderEquation(t *testing.T) {
	eq := sde.Langevin{Force: sde.Linear(mat.NewDense(2, 2, []float64{1, 2, 3, 4})), Friction: 0.5, Sigma: 3}.Equation(2)
	dst := sde.NewEnsemble(4, 1)
	eq.Drift(dst, 0, sde.Ensemble{{10}, {100}, {2}, {6}})
	assert.Equal(t, sde.Ensemble{{2}, {6}, {210 - 1}, {430 - 3}}, dst)
	assert.Equal(t, sde.Noise{{Row: 2, Source: 0, Value: 3}, {Row: 3, Source: 1, Value: 3}}, eq.Noise)
}

func TestNoiseListsTheEntriesThatAreNotZero(t *testing.T) {
	noise := sde.NoiseMatrix(mat.NewDense(2, 3, []float64{0, 0, 1, -2, 0, 0}))
	assert.Equal(t, sde.Noise{{Row: 0, Source: 2, Value: 1}, {Row: 1, Source: 0, Value: -2}}, noise)
	assert.Equal(t, []int{3, 0, 1}, []int{noise.Sources(), sde.Additive(0).Sources(), sde.Additive(0, 1).Sources()})
	assert.True(t, noise.Constant())

	dst := make([]float64, 2)
	noise[1].Eval(dst, 7, nil)
	assert.Equal(t, []float64{-2, -2}, dst)
	noise[1].Func = func(dst []float64, t float64, _ sde.Ensemble) { dst[1] = t }
	noise[1].Eval(dst, 7, nil)
	assert.Equal(t, 7.0, dst[1])
	assert.False(t, noise.Constant())
}

// The second variable has noise 3 and is the noise of the first. If they share a source, the drift gains 3/2.
func TestStratonovichAddsToTheDriftBySource(t *testing.T) {
	second := func(dst []float64, _ float64, x sde.Ensemble) { copy(dst, x[1]) }
	for source, want := range []float64{10 + 1.5, 10} {
		eq := sde.FromStratonovich(sde.Equation{
			Drift: sde.Linear(mat.NewDiagDense(2, []float64{10, 10})),
			Noise: sde.Noise{{Row: 0, Source: 1, Value: 2}, {Row: 1, Source: source, Value: 3}, {Row: 0, Source: 0, Func: second}},
		})
		dst := sde.NewEnsemble(2, 1)
		eq.Drift(dst, 0, sde.Ensemble{{1}, {4}})
		assert.InDeltaSlice(t, []float64{want, 40}, []float64{dst[0][0], dst[1][0]}, 1e-8)
	}
}

func TestAnErrorGivesItsTimeAndCause(t *testing.T) {
	err := &sde.Error{Time: 1.0 / 3, Cause: sde.ErrOutside}
	assert.EqualError(t, err, "at t = 0.333333: "+sde.ErrOutside.Error())
	assert.ErrorIs(t, err, sde.ErrOutside)
}
