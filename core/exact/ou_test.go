package exact_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"

	"fpflow/core/exact"
	"fpflow/core/sde"
	"fpflow/internal/golden"
)

func entries(m mat.Matrix) []float64 { return mat.DenseCopyOf(m).RawMatrix().Data }

func TestOUMatchesSciPy(t *testing.T) {
	for _, c := range golden.Cases[struct {
		A, Cov0, Cov [][]float64
		Mean0, Mean  []float64
		Sigma, T     float64
	}](t, "ou") {
		law := exact.OU{
			A:     mat.NewDense(2, 2, slices.Concat(c.A...)),
			G:     mat.NewDiagDense(2, []float64{c.Sigma, c.Sigma}),
			Start: sde.Gaussian{Mean: c.Mean0, Cov: mat.NewSymDense(2, slices.Concat(c.Cov0...))},
		}.At(c.T)
		assert.InEpsilonSlice(t, c.Mean, law.Mean, 1e-12)
		assert.InEpsilonSlice(t, slices.Concat(c.Cov...), entries(law.Cov), 1e-12)
	}
}

func TestOUWithSingularDriftAndOneNoiseSource(t *testing.T) {
	integratedWiener := exact.OU{
		A: mat.NewDense(2, 2, []float64{0, 1, 0, 0}), G: mat.NewDense(2, 1, []float64{0, 1}), Start: sde.Isotropic(0, 1, 2),
	}
	assert.Equal(t, integratedWiener.Start, integratedWiener.At(0))
	for _, s := range []float64{1e-9, 0.3, 1e6} {
		law := integratedWiener.At(s)
		assert.InEpsilonSlice(t, []float64{1 + 2*s, 2}, law.Mean, 1e-14)
		assert.InEpsilonSlice(t, []float64{s * s * s / 3, s * s / 2, s * s / 2, s}, entries(law.Cov), 1e-14)
	}
}

func TestOUSettlesWithoutOverflow(t *testing.T) {
	oscillator := exact.OU{
		A: mat.NewDense(2, 2, []float64{0, 1, -4, -1}), G: mat.NewDense(2, 1, []float64{0, 1}), Start: sde.Isotropic(1, 1, 2),
	}
	law := oscillator.At(1e12)
	assert.InDeltaSlice(t, []float64{0, 0}, law.Mean, 1e-14)
	assert.InDeltaSlice(t, []float64{0.125, 0, 0, 0.5}, entries(law.Cov), 1e-14)
	for _, bad := range []float64{-1, math.NaN(), math.Inf(1)} {
		assert.Panics(t, func() { oscillator.At(bad) })
	}
}

func ExampleOU() {
	process := exact.OU{
		A:     mat.NewDense(1, 1, []float64{-1}),
		G:     mat.NewDense(1, 1, []float64{1}),
		Start: sde.Isotropic(0, 2),
	}
	law := process.At(math.Ln2)
	fmt.Printf("mean %.3f, variance %.3f\n", law.Mean[0], law.Cov.At(0, 0))
	// Output: mean 1.000, variance 0.375
}
