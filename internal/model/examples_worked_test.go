package model_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"fpflow/core/sde"
	"fpflow/internal/model"
	"fpflow/internal/worked"
)

// worked is what an example's description gives at one point.
type workedExample struct {
	at          worked.Point
	observables []float64
	start       sde.Start
	end         float64
	bounds      []float64 // of the first variable, at the point's time
}

func gaussian(mean []float64, covariance ...float64) sde.Gaussian {
	return sde.Gaussian{Mean: mean, Cov: mat.NewSymDense(len(mean), covariance)}
}

var workedExamples = map[string]workedExample{
	"decision": {
		at:    worked.Point{T: 1, X: []float64{0.3}, F: []float64{0.8}, D: worked.Diagonal(1)},
		start: gaussian([]float64{0}, 0), end: 2, bounds: []float64{-0.6065307, 0.6065307},
	},
	"fitzhugh-nagumo": {
		at:          worked.Point{X: []float64{0.25, 1}, F: []float64{0.04479167, 0.03}, D: worked.Diagonal(0.04, 0.0025)},
		observables: []float64{0.8807971}, start: gaussian([]float64{-1, -0.5}, 0.04, 0, 0, 0.01), end: 12,
	},
	"gene-expression": { // the four reactions have the rates 40, 80, 200 and 500
		at:          worked.Point{X: []float64{40, 1000}, F: []float64{-40, -300}, D: worked.Diagonal(120, 700)},
		observables: []float64{0.2}, start: gaussian([]float64{40, 150}, 40, 20, 20, 150), end: 8,
	},
	"interest-rate": {
		at:          worked.Point{X: []float64{0.09}, F: []float64{-0.025}, D: worked.Diagonal(0.0009)},
		observables: []float64{0.04}, start: gaussian([]float64{0.02}, 4e-6), end: 10,
	},
	"josephson": {
		at:          worked.Point{X: []float64{math.Pi / 6}, F: []float64{0.2}, D: worked.Diagonal(0.5)},
		observables: []float64{0.2, 0.8660254, 0.5}, start: gaussian([]float64{0}, 0.04), end: 15, bounds: []float64{-math.Pi, math.Pi},
	},
	"kramers": {
		at:          worked.Point{X: []float64{2, 3}, F: []float64{3, -27}, D: worked.Diagonal(0, 1)},
		observables: []float64{12.5, 1}, start: gaussian([]float64{-1, 0}, 0.0625, 0, 0, 0.0625), end: 5,
	},
	"lorenz63": {
		at:          worked.Point{X: []float64{2, 5, 9}, F: []float64{30, 33, -14}, D: worked.Diagonal(1, 1, 1)},
		observables: []float64{10}, start: sde.Isotropic(0.5, -5, -7, 20), end: 1,
	},
	"optical-trap": { // after a quarter period the trap is at 50 nm; the friction is 9.424778e-9 kg/s, and kT is 4.072915e-21 J
		at:          worked.Point{T: 1.0 / 800, X: []float64{20e-9}, F: []float64{3.183099e-5}, D: worked.Diagonal(8.642993e-13)},
		observables: []float64{0.3}, start: gaussian([]float64{0}, 25e-18), end: 0.01,
	},
	"sedimentation": {
		at:          worked.Point{X: []float64{0.49}, F: []float64{-0.4}, D: worked.Diagonal(0.4)},
		observables: []float64{1}, start: sde.Uniform{Lower: []float64{0}, Upper: []float64{3}}, end: 15, bounds: []float64{0, 3},
	},
}

func TestEachExampleIsTheEquationThatItDescribes(t *testing.T) {
	for _, name := range model.Examples() {
		t.Run(name, func(t *testing.T) {
			require.Contains(t, workedExamples, name)
			text, err := model.Example(name)
			require.NoError(t, err)
			m, err := model.Parse(name, string(text))
			require.NoError(t, err)
			workedExamples[name].check(t, m)
		})
	}
}

func (want workedExample) check(t *testing.T, m *model.Model) {
	worked.Equation(t, m.Equation, want.at)
	assert.Equal(t, want.end, m.Times[len(m.Times)-1])

	if normal, ok := want.start.(sde.Gaussian); ok {
		var covariance [][]float64
		for k := range normal.Mean {
			covariance = append(covariance, mat.Row(nil, k, normal.Cov))
		}
		worked.Gaussian(t, m.Start.(sde.Gaussian), normal.Mean, covariance)
	} else {
		assert.Equal(t, want.start, m.Start)
	}

	if want.bounds == nil {
		assert.Empty(t, m.Equation.Domain)
	} else {
		lower, upper := m.Equation.Domain[0].At(want.at.T)
		assert.InDeltaSlice(t, want.bounds, []float64{lower, upper}, 1e-7)
	}

	x, value := sde.NewEnsemble(len(want.at.X), 1), make([]float64, 1)
	for k := range x {
		x[k][0] = want.at.X[k]
	}
	require.Len(t, m.Observables, len(want.observables))
	for i, observable := range m.Observables {
		observable.Func(value, want.at.T, x)
		assert.InDelta(t, want.observables[i], value[0], 1e-7, observable.Name)
	}
}
