package highdim

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/experiments/internal/labtest"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/internal/systems"
	"fpflow/experiments/lab"
	"fpflow/internal/worked"
)

// The horizon is ln(mean/10⁻⁵)/(4 − (d − 1)/2), rounded up to a tenth. The drift at (1, …, 1) is −4 + (d − 1)/2.
func TestEachRunHasItsDimensionStartAndHorizon(t *testing.T) {
	var spy labtest.Spy
	labtest.Run(t, func(p *lab.Plan) {
		sweep := newSweep(p, spy.On(study.New(p, study.System{Step: 0.1})), systems.HighDim(p), study.GaussianErrors)
		sweep.overDimensions()
		sweep.fromOtherStarts()
	}, "particles=10 reps=1 every=9")
	want := map[string]struct {
		dim                   int
		drift, mean, std, end float64
	}{
		"dim=2": {2, -3.5, 0.5, 0.25, 3.1}, "dim=3": {3, -3, 0.5, 0.25, 3.7}, "dim=4": {4, -2.5, 0.5, 0.25, 4.4}, "dim=5": {5, -2, 0.5, 0.25, 5.5},
		"start_same": {5, -2, 0.5, 0.25, 5.5}, "start_narrow": {5, -2, 0.5, 0.05, 5.5}, "start_wide": {5, -2, 0.5, 1, 5.5}, "start_far": {5, -2, 5, 0.25, 6.6},
	}
	seen := map[string]bool{}
	for _, r := range spy.Runs {
		w := want[r.Name]
		all := func(value float64) []float64 { return slices.Repeat([]float64{value}, w.dim) }
		worked.Equation(t, r.Equation, worked.Point{X: all(1), F: all(w.drift), D: worked.Diagonal(all(1)...)})
		worked.Gaussian(t, r.Start, all(w.mean), worked.Diagonal(all(w.std*w.std)...))
		assert.Equal(t, w.end, r.End, r.Name)
		seen[r.Name] = true
	}
	assert.Len(t, seen, len(want))
}
