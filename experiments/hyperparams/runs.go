package hyperparams

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"fpflow/experiments/internal/keys"
	"fpflow/experiments/lab"
)

// The length scales that the figures draw.
const leastDrawn, greatestDrawn = 0.05, 10.0

// sweep fits each repetition's sample with every M, l and λ.
func sweep(p *lab.Plan, scales, lambdas []float64, reps int) {
	p.Require(slices.ContainsFunc(scales, func(l float64) bool { return leastDrawn <= l && l <= greatestDrawn }),
		"the figure draws length scales from %g to %g, and length_scale has none of them", leastDrawn, greatestDrawn)
	sigma := lab.Param(p, keys.Between("sigma", 0.01, 10), lab.Paper, "σ of the log-normal law, whose μ is 0", 0.5)
	n := lab.Param(p, keys.Particles, lab.Paper, "samples N", 1000)
	ms := lab.Param(p, keys.Inducing, lab.Ours, "inducing points M, on a grid", []int{10, 50, 100, 200})
	for rep := range reps {
		p.Add(fmt.Sprint("sample rep=", rep+1), 0.1, func(job *lab.Job) error {
			x, truth := logNormal(n, sigma, p.Stream("log-normal", rep))
			estimate := x.Clone()
			for _, m := range ms {
				sparse := estimator(m)
				for _, l := range scales {
					for _, lambda := range lambdas {
						sparse.LengthScale, sparse.Lambda = []float64{l}, lambda
						if err := cmp.Or(job.Err(), sparse.Fit(estimate, x)); err != nil {
							return err
						}
						job.Table("errors", "m", "l", "lambda", "rep", "error").Add(m, l, lambda, rep+1, measure(estimate[0], truth))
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
