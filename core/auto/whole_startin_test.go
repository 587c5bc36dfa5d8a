package auto_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"fpflow/core/auto"
	"fpflow/core/metric"
	"fpflow/core/sde"
)

func TestStartsWithinADomain(t *testing.T) {
	box := sde.Uniform{Lower: []float64{-1, 2}, Upper: []float64{1, 5}}
	halfNormal := math.Sqrt(2 / math.Pi)
	for name, c := range map[string]struct {
		domain          sde.Domain
		start           sde.Start
		mean, variances []float64
		within          float64
	}{
		"a Gaussian":       {nil, sde.Isotropic(2, 1, 3), []float64{1, 3}, []float64{4, 4}, 1e-12},
		"half a Gaussian":  {sde.Domain{{}, aboveZero}, sde.Isotropic(1, 0, 0), []float64{0, halfNormal}, []float64{1, 1 - 2/math.Pi}, 3e-3},
		"a far tail":       {sde.Domain{aboveZero}, sde.Isotropic(1, -2), []float64{0.373216}, []float64{0.114279}, 1e-3},
		"a point on walls": {sde.Domain{unitWalls, unitWalls}, sde.Isotropic(0, 0, 1), []float64{0, 1}, []float64{0, 0}, 0},
		"a turn away":      {sde.Domain{fullCircle}, sde.Isotropic(0.1, 7), []float64{7 - 2*math.Pi}, []float64{0.01}, 1e-12},
		"a box":            {nil, box, []float64{0, 3.5}, []float64{1.0 / 3, 0.75}, 1e-6},
		"half a box":       {sde.Domain{unitWalls}, box, []float64{0.5, 3.5}, []float64{1.0 / 12, 0.75}, 1e-6},
		"a segment":        {nil, sde.Uniform{Lower: []float64{1, 0}, Upper: []float64{1, 6}}, []float64{1, 3}, []float64{0, 3}, 1e-6},
		"samples":          {sde.Domain{unitWalls}, sde.Ensemble{{0, 2, 1}}, []float64{0.5}, []float64{0.25}, 1e-12},
	} {
		t.Run(name, func(t *testing.T) {
			x, err := auto.StartIn(c.domain, c.start, 4096, 1)
			require.NoError(t, err)
			require.Equal(t, 4096, c.domain.Confine(x.Clone(), 0).Len())
			got := metric.Moments(x)
			require.InDeltaSlice(t, c.mean, got.Mean, c.within)
			require.True(t, mat.EqualApprox(mat.NewDiagDense(len(c.mean), c.variances), got.Cov, c.within), "%v", mat.Formatted(got.Cov))
		})
	}
}

func TestAStartOutsideIsRefused(t *testing.T) {
	for _, start := range []sde.Start{sde.Isotropic(0, -1), sde.Uniform{Lower: []float64{-1}, Upper: []float64{0}}, sde.Ensemble{{-1, 2}}} {
		_, err := auto.StartIn(sde.Domain{unitWalls}, start, 100, 1)
		require.ErrorIs(t, err, sde.ErrOutside)
	}
}
