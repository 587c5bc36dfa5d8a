package cost

import (
	"fmt"
	"slices"

	"fpflow/core/montecarlo"
	"fpflow/experiments/cost/internal/rival"
)

// The schemes of Monte Carlo.
const (
	firstOrder  = "Euler–Maruyama"
	secondOrder = "weak order 2"
)

// paths tries Monte Carlo by each scheme, from each start, at each step and N.
func (s search) paths(p problem) (all []entrant) {
	for _, scheme := range []string{firstOrder, secondOrder} {
		for _, kind := range []start{randomStart, evenStart, mirroredStart} {
			for _, steps := range s.stepCounts(p.pathSteps) {
				for _, n := range s.pathCounts {
					all = append(all, pathsEntrant(p, scheme, kind, steps, n))
				}
			}
		}
	}
	return s.affordable(all)
}

func pathsEntrant(p problem, scheme string, kind start, steps, n int) entrant {
	variant := fmt.Sprintf("%s, %sstep %.3g", scheme, kind.prefix(), p.step(steps))
	return entrant{
		variant: variant, n: n, cost: p.pathsCost(n, steps), outsider: scheme == firstOrder || kind == randomStart,
		ready: func(r *round) solver {
			options := montecarlo.Options{Step: p.step(steps), Seed: r.stream(variant, n).Uint64(), Antithetic: kind == mirroredStart}
			switch x := r.start(kind, n); {
			case scheme == firstOrder:
				return p.moving(montecarlo.EulerMaruyama(options), x)
			case p.Langevin != nil: // the same order, for one evaluation of the force
				return p.moving(p.SecondOrder(montecarlo.Splitting(options)), x)
			default:
				return p.moving(montecarlo.Weak2(options), x)
			}
		},
	}
}

// sortedPrefix begins the variants of Monte Carlo that are array-RQMC.
const sortedPrefix = "sorted paths, "

// sortedPaths tries array-RQMC in the same way, in one variable. Its N are the nearest Fibonacci numbers.
func (s search) sortedPaths(p problem) (all []entrant) {
	if p.dim() > 1 {
		return nil
	}
	var counts []int
	for _, n := range s.pathCounts {
		nearest, _ := rival.Fibonacci(n)
		counts = append(counts, nearest)
	}
	counts = slices.Compact(counts)
	for _, scheme := range []string{firstOrder, secondOrder} {
		for _, steps := range s.stepCounts(p.pathSteps) {
			for _, n := range counts {
				all = append(all, sortedEntrant(p, scheme, steps, n))
			}
		}
	}
	return s.affordable(all)
}

func sortedEntrant(p problem, scheme string, steps, n int) entrant {
	const sortCost = 2.5e-9 // seconds for one path
	p.stepCost += sortCost
	variant := fmt.Sprintf("%s%s, step %.3g", sortedPrefix, scheme, p.step(steps))
	return entrant{
		variant: variant, n: n, cost: p.pathsCost(n, steps), outsider: scheme == firstOrder,
		ready: func(r *round) solver {
			method := rival.Sorted{Steps: steps, SecondOrder: scheme == secondOrder, Seed: r.stream(variant, n).Uint64()}
			return p.moving(method, r.start(evenStart, n))
		},
	}
}
