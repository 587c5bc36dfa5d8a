package estimators

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// density draws samples, and knows their score.
type density struct {
	name string
	draw func(n int, rng *rand.Rand) (x, truth sde.Ensemble)
}

var densities = []density{{"Gaussian", bent(0)}, {"banana", bent(0.5)}, {"mixture", mixture}}

// bent is x ~ N(0, 1) and y ~ N(x/2 + curvature·x², 1).
func bent(curvature float64) func(int, *rand.Rand) (x, truth sde.Ensemble) {
	return func(n int, rng *rand.Rand) (x, truth sde.Ensemble) {
		x, truth = sde.Isotropic(1, 0, 0).Sample(n, rng), sde.NewEnsemble(2, n)
		for i, u := range x[0] {
			noise := x[1][i]
			x[1][i] += u/2 + curvature*u*u
			truth[0][i], truth[1][i] = -u+noise*(0.5+2*curvature*u), -noise
		}
		return x, truth
	}
}

// mixture is N(−1, ½²) and N(1, ½²) in equal parts.
func mixture(n int, rng *rand.Rand) (x, truth sde.Ensemble) {
	x, truth = sde.Isotropic(0.5, 0).Sample(n, rng), sde.NewEnsemble(1, n)
	for i := range x[0] {
		x[0][i] += float64(2*rng.IntN(2) - 1)
		truth[0][i] = 4 * (math.Tanh(4*x[0][i]) - x[0][i])
	}
	return x, truth
}

type candidate struct {
	name string
	score.Estimator
}

func plan(p *lab.Plan) {
	p.DependsOn(study.Code)
	lab.Set(p, lab.Ours, "Gaussian and banana", "x ~ N(0, 1), y ~ N(x/2 + c·x², 1), with c = 0 and ½")
	lab.Set(p, lab.Ours, "mixture", "N(−1, ½²) and N(1, ½²) in equal parts")
	lab.Set(p, lab.Paper, "length scale l", "2·std in each coordinate")
	ns := lab.Set(p, lab.Ours, "samples N", []int{125, 250, 500, 1000, 2000, 4000}, []int{250, 500, 1000})
	m, lambda := lab.Set(p, lab.Paper, "inducing points M, uniform", 100), lab.Set(p, lab.Paper, "regularisation λ", score.PaperLambda)
	degree, order := lab.Set(p, lab.Ours, "polynomial degree", 3), lab.Set(p, lab.Ours, "trigonometric order", 2)
	centres := lab.Set(p, lab.Ours, "radial features, on a grid", 16)
	reps := p.Reps(lab.Ours, 20, 2)

	// The sparse and the gradient-field estimator get the same inducing points.
	candidates := func(labels ...any) []candidate {
		return []candidate{
			{"polynomial", &score.Linear{Basis: score.Polynomial{Degree: degree}}},
			{"radial", &score.Linear{Basis: score.Radial{Centres: score.Grid(centres)}, Lambda: lambda}},
			{"trigonometric", &score.Linear{Basis: score.Trigonometric{Order: order}}},
			{"full kernel", &score.Kernel{Lambda: lambda}},
			{"sparse kernel", &score.Sparse{Inducing: score.Uniform(m, p.Stream("inducing", labels)), Lambda: lambda}},
			{"gradient field", &score.Potential{Inducing: score.Uniform(m, p.Stream("inducing", labels)), Lambda: lambda}},
		}
	}
	for _, d := range densities {
		for rep := 1; rep <= reps; rep++ {
			p.Add(fmt.Sprintf("accuracy %s rep=%d", d.name, rep), 1, func(job *lab.Job) error {
				for _, n := range ns {
					x, truth := d.draw(n, p.Stream(d.name, n, rep))
					for _, c := range candidates(d.name, n, rep) {
						estimate := x.Clone()
						if err := cmp.Or(job.Err(), c.Fit(estimate, x)); err != nil {
							return err
						}
						job.Table("errors", "density", "estimator", "n", "rep", "error").Add(d.name, c.name, n, rep, gap(estimate, truth))
					}
				}
				return nil
			})
		}
	}
	budget := lab.Set(p, lab.Ours, "seconds for each median time", 0.2, 0.005)
	p.AddTimed("timing", 8, func(job *lab.Job) error {
		for _, n := range ns {
			x, estimate := bent(0.5)(n, p.Stream("timing", n))
			for _, c := range candidates("timing", n) {
				seconds, err := study.Seconds(job, budget, func() error { return c.Fit(estimate, x) })
				if err != nil {
					return err
				}
				job.Table("timing", "estimator", "n", "seconds").Add(c.name, n, seconds)
			}
		}
		return nil
	})
	planReference(p, reps, m)
}

// planReference measures how far a reference function r moves each estimate.
func planReference(p *lab.Plan, reps, m int) {
	lab.Set(p, lab.Ours, "reference r, on the mixture", "4x − 4x³")
	n := lab.Set(p, lab.Ours, "samples for the effect of r", 500)
	lambdas := lab.Set(p, lab.Ours, "λ for the effect of r", []float64{10, 1, 0.1, 0.01, 1e-3, 1e-4, 1e-5})
	r := func(dst, x sde.Ensemble) { study.DoubleWellForce(dst, 0, x) }
	for rep := 1; rep <= reps; rep++ {
		p.Add(fmt.Sprint("reference rep=", rep), 0.1, func(job *lab.Job) (err error) {
			x, _ := mixture(n, p.Stream("reference", rep))
			record := func(name string, lambda float64, without, with score.Estimator) {
				plain, moved := x.Clone(), x.Clone()
				err = cmp.Or(err, without.Fit(plain, x), with.Fit(moved, x))
				job.Table("reference", "estimator", "lambda", "rep", "change").Add(name, lambda, rep, gap(moved, plain))
			}
			cubic, line := score.Polynomial{Degree: 3}, score.Polynomial{Degree: 1}
			record("r in the span", 0, &score.Linear{Basis: cubic}, &score.Linear{Basis: cubic, Reference: r})
			record("r outside the span", 0, &score.Linear{Basis: line}, &score.Linear{Basis: line, Reference: r})
			for _, lambda := range lambdas {
				record("full kernel", lambda, &score.Kernel{Lambda: lambda}, &score.Kernel{Lambda: lambda, Reference: r})
				record("sparse kernel", lambda, &score.Sparse{Inducing: score.Grid(m), Lambda: lambda}, &score.Sparse{Inducing: score.Grid(m), Lambda: lambda, Reference: r})
			}
			return err
		})
	}
}

// gap is the RMS difference between two fields, relative to the second.
func gap(got, want sde.Ensemble) float64 {
	a, b := slices.Concat(got...), slices.Concat(want...)
	return floats.Distance(a, b, 2) / floats.Norm(b, 2)
}
