package study

import (
	"fmt"

	"gonum.org/v1/gonum/stat"

	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/lab"
)

// Estimator returns the paper's sparse estimator of the score, on a random stream of its own for each purpose.
func (r Run) Estimator(purpose string) score.Estimator {
	e := &score.Sparse{Inducing: score.Grid(r.M), Lambda: r.Lambda, Workers: r.Workers}
	if !r.Grid {
		e.Inducing = score.Uniform(r.M, r.plan.Stream(r.Name, purpose, r.Trial))
	}
	if r.Stds > 0 {
		return rescaled{e, r.Stds}
	}
	e.LengthScale = LengthScale(r.LengthScale, 0, nil)
	return e
}

// rescaled sets the length scale to some number of standard deviations before each fit.
type rescaled struct {
	*score.Sparse
	stds float64
}

func (e rescaled) Fit(dst, x sde.Ensemble) error {
	e.LengthScale = LengthScale(0, e.stds, x)
	return e.Sparse.Fit(dst, x)
}

// SetLengthScale records the paper's rule, 2·std. The user may change its factor, or fix
// the length scale instead. Both results are zero under the paper's rule.
func SetLengthScale(p *lab.Plan) (fixed, stds float64) {
	const paperStds = 2.0
	stds = lab.Detail(p, keys.Positive("length_scale_stds"), lab.Paper, "length scale, in stds", paperStds)
	fixed, given := lab.Instead(p, keys.LengthScale, lab.Paper, "length scale l", fmt.Sprintf("%g·std in each coordinate", stds))
	if stds == paperStds {
		return fixed, 0
	}
	p.Require(!given, "length_scale and length_scale_stds both give the length scale; set one of them")
	return 0, stds
}

// LengthScale returns the length scale for a sample under those settings.
func LengthScale(fixed, stds float64, x sde.Ensemble) (l score.LengthScale) {
	if fixed > 0 {
		return score.LengthScale{fixed}
	}
	if stds == 0 {
		return nil // to an estimator, 2·std
	}
	for _, column := range x {
		l = append(l, stds*stat.PopStdDev(column, nil))
	}
	return l
}
