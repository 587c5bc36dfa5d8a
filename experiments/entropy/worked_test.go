package entropy

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/experiments/lab"
	"fpflow/internal/worked"
)

func TestTheThreeEquations(t *testing.T) {
	p, at := new(lab.Plan), []float64{2, 3}
	for _, c := range []struct {
		linear
		point           worked.Point
		mean, variances []float64
		// KL at the start is ½ Σ [(variance + mean²)/v − 1 − ln(variance/v)] along the axes of the stationary
		// law, whose variances v are 1/6 and 1/10; ½ and ½; and 1/8 and ½.
		relative float64
	}{
		{relaxing(p), worked.Point{X: at, F: []float64{-5, -10}, D: worked.Diagonal(1, 1)}, []float64{0.5, 0.5}, []float64{0.0625, 0.0625}, 1.725416},
		{rotating(p), worked.Point{X: at, F: []float64{-11, 3}, D: worked.Diagonal(1, 1)}, []float64{1, 0}, []float64{0.09, 1}, 1.600826},
		{kramers(p), worked.Point{X: at, F: []float64{3, -11}, D: worked.Diagonal(0, 1)}, []float64{0.5, 0}, []float64{0.1225, 0.1225}, 1.325850},
	} {
		t.Run(c.name, func(t *testing.T) {
			worked.Equation(t, c.process.Equation(), c.point)
			worked.Gaussian(t, c.process.Start, c.mean, worked.Diagonal(c.variances...))
			_, relative, err := c.closedForm(0)
			require.NoError(t, err)
			assert.InDelta(t, c.relative, relative, 1e-6)
		})
	}
}
