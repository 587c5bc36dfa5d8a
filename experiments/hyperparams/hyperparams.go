package hyperparams

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/experiments/lab"
)

// Figure A1 resolves l, and goes past the range it draws so that a tenth of the best l,
// and ten times it, are measured too. The claims are judged here, on ten times the paper's 20 repetitions:
// with so few, their verdicts move with the seed.
func planScales(p *lab.Plan) {
	plan(p,
		lab.Set(p, lab.Ours, "length scales l", decades(-2, 2, 1, 1.5, 2, 3, 5, 7)),
		lab.Set(p, lab.Ours, "regularisation λ", decades(-4, 1, 1)),
		p.Reps(lab.Ours, 200, 2))
}

// Figure A2 resolves λ.
func planPenalties(p *lab.Plan) {
	plan(p,
		lab.Set(p, lab.Ours, "length scales l", []float64{0.05, 0.1, 0.5, 1, 5, 10}),
		lab.Set(p, lab.Ours, "regularisation λ", decades(-4, 1, 1, 3)),
		p.Reps(lab.Paper, 20, 2))
}

func plan(p *lab.Plan, scales, lambdas []float64, reps int) {
	sigma := lab.Set(p, lab.Paper, "σ of the log-normal law, whose μ is 0", 0.5)
	n := lab.Set(p, lab.Paper, "samples N", 1000)
	ms := lab.Set(p, lab.Ours, "inducing points M, on a grid", []int{10, 50, 100, 200})
	for rep := range reps {
		p.Add(fmt.Sprint("sample rep=", rep+1), 0.1, func(job *lab.Job) error {
			x, truth := sde.Isotropic(sigma, 0).Sample(n, p.Stream("log-normal", rep)), make([]float64, n)
			for i, logX := range x[0] {
				x[0][i] = math.Exp(logX)
				truth[i] = -(1 + logX/(sigma*sigma)) / x[0][i]
			}
			estimate := x.Clone()
			for _, m := range ms {
				estimator := score.Sparse{Inducing: score.Grid(m)}
				for _, l := range scales {
					for _, lambda := range lambdas {
						estimator.LengthScale, estimator.Lambda = []float64{l}, lambda
						if err := estimator.Fit(estimate, x); err != nil {
							return err
						}
						job.Table("errors", "m", "l", "lambda", "rep", "error").Add(m, l, lambda, rep+1, floats.Distance(estimate[0], truth, 1)/float64(n))
					}
				}
			}
			return nil
		})
	}
}

// decades returns the given multiples of each power of ten from 10^first, and then 10^last.
func decades(first, last int, multiples ...float64) (values []float64) {
	for power := first; power < last; power++ {
		for _, multiple := range multiples {
			values = append(values, multiple*math.Pow10(power))
		}
	}
	return append(values, math.Pow10(last))
}
