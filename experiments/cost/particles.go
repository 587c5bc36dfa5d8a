package cost

import (
	"fmt"
	"math"
	"slices"

	"fpflow/core/auto"
	"fpflow/core/flow"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// With more particles than this for each inducing point, it is M that limits the accuracy.
const mostParticlesPerPoint = 500

// paper tries the paper's method from either start, at each step, M and N.
func (s search) paper(p problem) (all []entrant) {
	for _, kind := range []start{randomStart, evenStart} {
		for _, steps := range s.stepCounts(p.particleSteps) {
			for _, m := range s.inducing {
				for _, n := range s.particles {
					if n <= max(mostParticlesPerPoint*m, s.particles[0]) {
						all = append(all, paperEntrant(p, kind, steps, m, n))
					}
				}
			}
		}
	}
	return s.affordable(all)
}

func paperEntrant(p problem, kind start, steps, m, n int) entrant {
	p.Step = p.step(steps)
	trial := study.Trial{Method: study.Deterministic, N: n, M: m}
	return entrant{
		variant: fmt.Sprintf("M = %d, %sstep %.3g", m, kind.prefix(), p.Step), n: n,
		cost: p.Cost(trial) + p.pathsCost(n, steps)/2, outsider: kind == randomStart,
		ready: func(r *round) solver {
			run := study.Run{Job: &lab.Job{Workers: 1}, System: p.System, Trial: trial}
			run.Rep = r.rep
			x, estimator := r.start(kind, n), run.Estimator("flow")
			if p.Langevin != nil {
				return p.moving(p.SecondOrder(flow.Verlet{Estimator: estimator, Step: p.Step}), x)
			}
			return p.moving(flow.Euler{Estimator: estimator, Step: p.Step}, x)
		},
	}
}

// byDefault is the variant of auto at its own N, or at quick scale the nearest.
const byDefault = "default"

// auto tries each N, which is all that it has to set. Its default is run even where it takes too long.
func (s search) auto(p problem) (all []entrant) {
	const (
		growth   = 1.5  // of its time with N, since more particles get more features
		mostWork = 2e10 // about 20 s, so that a run that goes wrong cannot hold up the race
	)
	usual := min(1, slices.Max(s.autoShares))
	for _, share := range s.autoShares {
		n := int(share * float64(auto.Particles(p.dim())))
		e := entrant{variant: "other N", n: n, cost: p.autoCost * math.Pow(share, growth), ready: func(r *round) solver {
			return p.moving(auto.Solver{Workers: 1, Budget: mostWork}, r.start(evenStart, n))
		}}
		if share == usual {
			e.variant = byDefault
		}
		if share <= usual || e.cost <= s.allowed {
			all = append(all, e)
		}
	}
	return all
}
