package estimators

import (
	"cmp"
	"fmt"

	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

type candidate struct {
	name string
	score.Estimator
}

// contest holds the sizes of the samples, and the estimators' settings.
type contest struct {
	plan *lab.Plan
	ns   []int
	reps int

	m, degree, order, centres int
	lambda                    float64
	lengthScale               func(x sde.Ensemble) score.LengthScale
}

func newContest(p *lab.Plan) contest {
	p.DependsOn(study.Code)
	fixed, stds := study.SetLengthScale(p)
	c := contest{
		plan:        p,
		lengthScale: func(x sde.Ensemble) score.LengthScale { return study.LengthScale(fixed, stds, x) },
		ns:          lab.Param(p, keys.FewParticles, lab.Ours, "samples N", []int{125, 250, 500, 1000, 2000, 4000}, []int{250, 500, 1000}),
		m:           lab.Param(p, keys.Inducing, lab.Paper, "inducing points M, uniform", 100),
		lambda:      lab.Param(p, keys.Lambda, lab.Paper, "regularisation λ", score.PaperLambda),
		degree:      lab.Param(p, keys.Count("degree", 1, 12), lab.Ours, "polynomial degree", 3),
		order:       lab.Param(p, keys.Count("order", 1, 12), lab.Ours, "trigonometric order", 2),
		centres:     lab.Param(p, keys.As("centres", keys.Inducing), lab.Ours, "radial features, on a grid", 16),
		reps:        p.Reps(lab.Ours, 20, 2),
	}
	// These two estimators have no regularisation, so they need a sample for each of their features in the plane.
	features := max((c.degree+1)*(c.degree+2)/2, 2*c.order*(c.order+1)+1)
	p.Require(c.ns[0] >= features, "degree %d and order %d give up to %d features, and %d particles cannot fit so many", c.degree, c.order, features, c.ns[0])
	return c
}

// uniform returns what places the same inducing points each time that it is called.
func (c contest) uniform(labels ...any) func() score.Placement {
	return func() score.Placement { return score.Uniform(c.m, c.plan.Stream("inducing", labels)) }
}

// accuracy measures every estimator on each density, at each N.
func (c contest) accuracy(densities ...density) {
	for _, d := range densities {
		for rep := 1; rep <= c.reps; rep++ {
			c.plan.Add(fmt.Sprintf("accuracy %s rep=%d", d.name, rep), 1, func(job *lab.Job) error {
				for _, n := range c.ns {
					x, truth := d.draw(n, c.plan.Stream(d.name, n, rep))
					for _, e := range c.candidates(x, c.uniform(d.name, n, rep)) {
						estimate := x.Clone()
						if err := cmp.Or(job.Err(), e.Fit(estimate, x)); err != nil {
							return fmt.Errorf("%s estimator, N = %d: %w", e.name, n, err)
						}
						job.Table("errors", "density", "estimator", "n", "rep", "error").Add(d.name, e.name, n, rep, measure(estimate, truth))
					}
				}
				return nil
			})
		}
	}
}

// timing times one fit of every estimator, at each N.
func (c contest) timing(d density) {
	budget := lab.Param(c.plan, keys.Patience, lab.Ours, "seconds for each median time", 0.2, 0.005)
	c.plan.AddTimed("timing", 8, func(job *lab.Job) error {
		for _, n := range c.ns {
			x, estimate := d.draw(n, c.plan.Stream("timing", n))
			for _, e := range c.candidates(x, c.uniform("timing", n)) {
				// The first fit gets its memory from the system, which can take longer than the fit. It is not timed.
				if err := e.Fit(estimate, x); err != nil {
					return err
				}
				seconds, err := study.Seconds(job, budget, func() error { return e.Fit(estimate, x) })
				if err != nil {
					return err
				}
				job.Table("timing", "estimator", "n", "seconds").Add(e.name, n, seconds)
			}
		}
		return nil
	})
}

// effectOfReference measures how far a reference function r moves each estimate.
func (c contest) effectOfReference(d density) {
	p := c.plan
	lab.Set(p, lab.Ours, "reference r, on the mixture", "4x − 4x³")
	n := lab.Param(p, keys.As("reference_particles", keys.FewParticles), lab.Ours, "samples for the effect of r", 500)
	lambdas := lab.Param(p, keys.Positive("reference_lambda"), lab.Ours, "λ for the effect of r", []float64{10, 1, 0.1, 0.01, 1e-3, 1e-4, 1e-5})
	r := func(dst, x sde.Ensemble) { study.DoubleWellForce(dst, 0, x) }
	for rep := 1; rep <= c.reps; rep++ {
		p.Add(fmt.Sprint("reference rep=", rep), 0.1, func(job *lab.Job) (err error) {
			x, _ := d.draw(n, p.Stream("reference", rep))
			record := func(name string, lambda float64, estimator func(score.Reference) score.Estimator) {
				plain, moved := x.Clone(), x.Clone()
				err = cmp.Or(err, estimator(nil).Fit(plain, x), estimator(r).Fit(moved, x))
				job.Table("reference", "estimator", "lambda", "rep", "change").Add(name, lambda, rep, measure(moved, plain))
			}
			record("r in the span", 0, func(r score.Reference) score.Estimator {
				return &score.Linear{Basis: score.Polynomial{Degree: 3}, Reference: r}
			})
			record("r outside the span", 0, func(r score.Reference) score.Estimator {
				return &score.Linear{Basis: score.Polynomial{Degree: 1}, Reference: r}
			})
			l := c.lengthScale(x)
			for _, lambda := range lambdas {
				record("full kernel", lambda, func(r score.Reference) score.Estimator {
					return &score.Kernel{LengthScale: l, Lambda: lambda, Reference: r}
				})
				record("sparse kernel", lambda, func(r score.Reference) score.Estimator {
					return &score.Sparse{Inducing: score.Grid(c.m), LengthScale: l, Lambda: lambda, Reference: r}
				})
			}
			return err
		})
	}
}
