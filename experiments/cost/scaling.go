package cost

import (
	"fmt"
	"math"
	"math/rand/v2"

	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// fit is one size of the sparse estimator, with the least time that it has taken.
type fit struct {
	varied, path string
	n, m         int
	run          func() error
	seconds      float64
}

// planScaling times one fit of the sparse estimator in two dimensions, against N and against M.
// The sizes take turns and each keeps its least time, so that neither the first call, which
// allocates, nor a busy spell of the machine passes for the cost of a size.
func planScaling(p *lab.Plan, reps int) {
	ns := lab.Param(p, keys.As("scaling_particles", keys.Particles), lab.Ours, "N for the scaling, at M = 200", []int{2000, 4000, 8000, 16000, 32000}, []int{1000, 2000})
	ms := lab.Param(p, keys.As("scaling_inducing", keys.Inducing), lab.Ours, "M for the scaling, at N = 8000", []int{50, 100, 200, 400, 800}, []int{50, 100})
	rounds := lab.Param(p, keys.Count("rounds", 1, 10_000), lab.Ours, "rounds for each least time", 6, 2)
	p.Require(len(ns) > 1 && len(ms) > 1, "an exponent needs at least two sizes each of scaling_particles and scaling_inducing")
	for rep := 1; rep <= reps; rep++ {
		p.AddTimed(fmt.Sprint("scaling rep=", rep), 0.3*float64(rounds), func(job *lab.Job) error {
			var fits []*fit
			rng := p.Stream("scaling", rep)
			add := func(varied string, n, m int) {
				x, estimate := sde.Isotropic(1, 0, 0).Sample(n, rng), sde.NewEnsemble(2, n)
				for _, path := range []string{"dense", "low-rank"} {
					estimator := &score.Sparse{Inducing: score.Uniform(m, rand.NewPCG(1, 1)), Lambda: score.PaperLambda, Dense: path == "dense"}
					fits = append(fits, &fit{varied, path, n, m, func() error { return estimator.Fit(estimate, x) }, math.Inf(1)})
				}
			}
			for _, n := range ns {
				add("n", n, 200)
			}
			for _, m := range ms {
				add("m", 8000, m)
			}
			for range rounds {
				for _, f := range fits {
					seconds, err := study.Seconds(job, 0, f.run)
					if err != nil {
						return err
					}
					f.seconds = min(f.seconds, seconds)
				}
			}
			for _, f := range fits {
				job.Table("scaling", "varied", "path", "n", "m", "rep", "seconds").Add(f.varied, f.path, f.n, f.m, rep, f.seconds)
			}
			return nil
		})
	}
}
