package expectations

import (
	"cmp"
	"fmt"
	"math"

	"fpflow/core/score"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// sweep measures Δ on each repetition's cloud, for every estimator and test function.
func sweep(p *lab.Plan, draw func(job *lab.Job, rep int) (cloud, error)) {
	p.DependsOn(study.Code)
	degrees := lab.Param(p, keys.Count("degrees", 1, 12), lab.Ours, "polynomial degrees", study.Ladder(1, 8))
	lambdas := lab.Param(p, keys.Lambda, lab.Ours, "regularisation λ", []float64{1e-4, 1e-3, 0.01, 0.1, 1, 10})
	l := score.LengthScale{lab.Param(p, keys.LengthScale, lab.Paper, "length scale l", 0.5)}
	m := lab.Param(p, keys.Inducing, lab.Ours, "inducing points M, on a grid", 50)

	for rep := range p.Reps(lab.Ours, 20, 3) {
		p.Add(fmt.Sprint("cloud rep=", rep+1), 0.5, func(job *lab.Job) error {
			c, err := draw(job, rep)
			if err != nil {
				return err
			}
			try := func(t trial) { err = cmp.Or(err, t.record(job, c, rep+1)) }
			for _, degree := range degrees {
				try(trial{"polynomial", degree, &score.Linear{Basis: score.Polynomial{Degree: degree}}, onPowers(c.x[0], degree)})
			}
			for _, lambda := range lambdas {
				try(trial{"full kernel", lambda, &score.Kernel{LengthScale: l, Lambda: lambda}, onKernels(c.x[0], l[0], lambda)})
				try(trial{"sparse kernel", lambda, &score.Sparse{Inducing: score.Grid(m), LengthScale: l, Lambda: lambda}, nil})
			}
			return err
		})
	}
}

// trial is one estimator out of a family.
type trial struct {
	family     string
	parameter  any
	estimator  score.Estimator
	regression regression // on the same features; nil for the sparse estimator, for which the paper has no formula
}

func (t trial) record(job *lab.Job, c cloud, rep int) error {
	f, g, err := c.velocities(t.estimator)
	if err != nil {
		return fmt.Errorf("%s, %v: %w", t.family, t.parameter, err)
	}
	for _, h := range observables() {
		remainder, scale := measure(h, c.x[0], f, g)
		job.Table("remainders", "family", "parameter", "h", "power", "rep", "remainder").
			Add(t.family, t.parameter, h.name, h.power, rep, math.Abs(remainder)/scale)
		if t.regression == nil {
			continue
		}
		formula, err := t.formula(h, c.x[0])
		if err != nil {
			return fmt.Errorf("%s, %v: %w", t.family, t.parameter, err)
		}
		job.Table("formula", "family", "parameter", "h", "rep", "measured", "formula").
			Add(t.family, t.parameter, h.name, rep, remainder/scale, formula/scale)
	}
	return nil
}

// formula is Section 6's for Δ: ½ Σ (u′ − h″), where u is the regression of h′ on the features.
func (t trial) formula(h observable, x []float64) (float64, error) {
	firsts, curvature := make([]float64, len(x)), 0.0
	for i, value := range x {
		first, second := h.slopes(value)
		firsts[i] = first
		curvature += second
	}
	fitted, err := t.regression(firsts)
	return (fitted - curvature) / 2, err
}
