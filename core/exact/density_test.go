package exact_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/exact"
)

func TestDensityWithEmptyCells(t *testing.T) {
	d := exact.Density{Edges: []float64{-1, 0, 1, 2, 4, 5}, Mass: []float64{0, 0.25, 0, 0.75, 0}}
	for x, want := range map[float64]float64{-2: 0, 0: 0.25, 1: 0, 3: 0.375, 5: 0, 6: 0} {
		assert.Equal(t, want, d.At(x), x)
	}
	for p, want := range map[float64]float64{0: 0, 0.125: 0.5, 0.25: 1, 0.625: 3, 1: 4} {
		assert.Equal(t, want, d.Quantile(p), p)
	}
	for order, want := range []float64{1, 2.375, 0.25/3 + 7, 0.0625 + 22.5} {
		assert.InEpsilon(t, want, d.Moment(order), 1e-15)
	}
}

func TestTabulateIntegratesEachCell(t *testing.T) {
	d := exact.Tabulate(0, 2, 2, func(x float64) float64 { return 7 * math.Pow(x, 5) })
	assert.Equal(t, []float64{0, 1, 2}, d.Edges)
	assert.InEpsilonSlice(t, []float64{1.0 / 64, 63.0 / 64}, d.Mass, 1e-14)
}

func TestGibbsOfAParabolaIsGaussianAtAnyDepth(t *testing.T) {
	want := distuv.Normal{Mu: 1, Sigma: 0.25}
	for _, depth := range []float64{0, 1e4, -1e4} {
		d := exact.Gibbs(func(x float64) float64 { return (x-1)*(x-1) + depth }, 0.5, -1, 3, 4000)
		for _, p := range []float64{0.01, 0.5, 0.8} {
			assert.InDelta(t, want.Quantile(p), d.Quantile(p), 2e-6)
		}
	}
}

func TestMaxwellBoltzmannSharesEnergyEqually(t *testing.T) {
	const temperature = 9.0 / 4 // σ²/2γ
	law := exact.NewMaxwellBoltzmann(func(x float64) float64 { return 50 * x * x }, 2, 3, -1, 1, 4000)
	assert.InEpsilon(t, temperature, 100*law.Position.Moment(2), 1e-5)
	assert.InEpsilon(t, temperature, law.Velocity.Moment(2), 1e-5)
}

func TestDensityMisusePanics(t *testing.T) {
	good := exact.Tabulate(0, 1, 4, math.Exp)
	for name, misuse := range map[string]func(){
		"reversed range":   func() { exact.Tabulate(1, 0, 4, math.Exp) },
		"no cells":         func() { exact.Tabulate(0, 1, 0, math.Exp) },
		"negative density": func() { exact.Tabulate(-1, 2, 4, math.Sin) },
		"NaN density":      func() { exact.Tabulate(-1, 2, 4, math.Sqrt) },
		"no mass":          func() { exact.Tabulate(0, 1, 4, math.Floor) },
		"no noise":         func() { exact.Gibbs(math.Abs, 0, 0, 1, 4) },
		"no friction":      func() { exact.NewMaxwellBoltzmann(math.Abs, 0, 1, 0, 1, 4) },
		"negative order":   func() { good.Moment(-1) },
		"no probability":   func() { good.Quantile(1.5) },
	} {
		assert.Panics(t, misuse, name)
	}
}
