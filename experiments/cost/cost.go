package cost

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"fpflow/core/auto"
	"fpflow/core/montecarlo"
	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// The values of the method column.
const (
	paperMethod = "paper"
	autoMethod  = "auto"
	monteCarlo  = "montecarlo"
	byDefault   = "default" // auto's variant at its own N, or at quick scale the nearest
)

// entrant is one way to solve a problem: it draws its start and runs, on one core.
type entrant struct {
	method, variant string
	n               int
	cost            float64
	solve           func(job *lab.Job, rep int, observe sde.Observer) error
}

func plan(p *lab.Plan) {
	all := problems(p)
	paperNs := lab.Set(p, lab.Ours, "N of the paper's method", []int{250, 750, 2000}, []int{60})
	autoShares := lab.Set(p, lab.Ours, "N of auto, over its default", []float64{0.125, 0.25, 0.5, 1, 2}, []float64{0.0625, 0.125})
	paths := lab.Set(p, lab.Ours, "N of Monte Carlo", []int{1 << 9, 1 << 12, 1 << 15, 1 << 18}, []int{1 << 8, 1 << 11})
	budget := lab.Set(p, lab.Ours, "seconds for each median time", 0.1, 0)
	reps := p.Reps(lab.Ours, 5, 2)

	for _, problem := range all {
		entrants := append(append(paperEntrants(problem, paperNs), autoEntrants(p, problem, autoShares)...), monteCarloEntrants(p, problem, paths)...)
		for _, e := range entrants {
			name := fmt.Sprintf("%s, %s, n=%d", problem.Name, e.variant, e.n)
			for rep := 1; rep <= reps; rep++ {
				p.Add(fmt.Sprintf("error/%s %s rep=%d", e.method, name, rep), e.cost, func(job *lab.Job) error {
					i, mean := -1, 0.0
					err := e.solve(job, rep, func(_ float64, x sde.Ensemble) (err error) {
						if i++; i > 0 {
							var now float64
							now, err = problem.judge(job, i-1, x)
							mean += now / outputs
						}
						return err
					})
					if errors.Is(err, sde.ErrNonFinite) && e.method == monteCarlo { // a step too long for some path
						mean, err = 1, nil
					}
					job.Table("errors", "system", "method", "variant", "n", "rep", "error").Add(problem.Name, e.method, e.variant, e.n, rep, mean)
					return err
				})
			}
			p.AddTimed(fmt.Sprintf("time %s %s", e.method, name), e.cost+budget, func(job *lab.Job) error {
				seconds, err := study.Seconds(job, budget, func() error {
					if err := e.solve(job, 1, nil); !errors.Is(err, sde.ErrNonFinite) { // the error's job has dealt with that
						return err
					}
					return nil
				})
				job.Table("timing", "system", "method", "variant", "n", "seconds").Add(problem.Name, e.method, e.variant, e.n, seconds)
				return err
			})
		}
	}
	planScaling(p, reps)
}

func paperEntrants(p problem, ns []int) (entrants []entrant) {
	for _, n := range ns {
		trial := study.Trial{Method: study.Deterministic, N: n, M: min(p.m, n/2)}
		entrants = append(entrants, entrant{paperMethod, fmt.Sprint("M = ", trial.M), n, p.Cost(trial), func(job *lab.Job, rep int, observe sde.Observer) error {
			run := study.Run{Job: job, System: p.System, Trial: trial}
			run.Rep = rep
			return run.Simulate(study.Probe{Times: p.times(), Observe: func(_ int, x sde.Ensemble) error {
				if observe == nil {
					return nil
				}
				return observe(0, x)
			}})
		}})
	}
	return entrants
}

func autoEntrants(plan *lab.Plan, p problem, shares []float64) (entrants []entrant) {
	for _, share := range shares {
		n, variant := int(share*float64(auto.Particles(len(p.Variables)))), byDefault
		if share != min(1, slices.Max(shares)) {
			variant = "other N"
		}
		entrants = append(entrants, entrant{autoMethod, variant, n, 0.2 * share, func(job *lab.Job, rep int, observe sde.Observer) error {
			x := auto.Start(p.Start, n, plan.Stream("auto", p.Name, n, rep).Uint64())
			return auto.Solver{Workers: 1}.Integrate(job, p.Equation, x, p.times(), observe)
		}})
	}
	return entrants
}

// monteCarloEntrants tries each scheme at each step, with and without antithetic pairs.
func monteCarloEntrants(plan *lab.Plan, p problem, ns []int) (entrants []entrant) {
	type scheme func(*lab.Job, montecarlo.Options, sde.Ensemble, sde.Observer) error
	names, schemes := []string{"Euler–Maruyama", "weak order 2"}, []scheme{
		func(job *lab.Job, o montecarlo.Options, x sde.Ensemble, observe sde.Observer) error {
			return montecarlo.EulerMaruyama(o).Integrate(job, p.Equation, x, p.times(), observe)
		},
		func(job *lab.Job, o montecarlo.Options, x sde.Ensemble, observe sde.Observer) error {
			if p.Langevin != nil { // the same order, for one evaluation of the force
				return montecarlo.Splitting(o).Integrate(job, *p.Langevin, x, p.times(), observe)
			}
			return montecarlo.Weak2(o).Integrate(job, p.Equation, x, p.times(), observe)
		},
	}
	for i, integrate := range schemes {
		for pairs, start := range []func(sde.Gaussian, int, *rand.Rand) sde.Ensemble{independent, mirrored} {
			for _, steps := range p.steps {
				step := p.End / outputs / float64(steps)
				variant := fmt.Sprintf("%s, %sstep %.3g", names[i], []string{"", "antithetic, "}[pairs], step)
				for _, n := range ns[:len(ns)-1+i] { // at the most paths, only the second order keeps its bias under the noise
					cost := 4e-9 * float64(n*len(p.Variables)*steps*outputs)
					entrants = append(entrants, entrant{monteCarlo, variant, n, cost, func(job *lab.Job, rep int, observe sde.Observer) error {
						rng := plan.Stream(p.Name, variant, n, rep)
						return integrate(job, montecarlo.Options{Step: step, Seed: rng.Uint64(), Antithetic: pairs == 1}, start(p.Start, n, rng), observe)
					}})
				}
			}
		}
	}
	return entrants
}

func independent(law sde.Gaussian, n int, rng *rand.Rand) sde.Ensemble { return law.Sample(n, rng) }
