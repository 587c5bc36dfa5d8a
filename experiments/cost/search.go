package cost

import (
	"cmp"
	"slices"

	"fpflow/experiments/internal/keys"
	"fpflow/experiments/lab"
)

// search is the settings that each method tries, in every combination that it can afford.
type search struct {
	// allowed is the longest run, in seconds as guessed from its size. Measured times would make the errors depend on the machine.
	allowed float64

	refinements         []int // multiply a problem's fewest steps
	particles, inducing []int
	autoShares          []float64
	pathCounts          []int
	cells, sides        []int
}

func newSearch(p *lab.Plan) search {
	var (
		seconds    = lab.Key{Name: "seconds", Min: 0.001, Max: 100}
		autoShares = lab.Key{Name: "auto_shares", Min: 1.0 / 256, Max: 64}
	)
	return search{
		allowed:     lab.Param(p, seconds, lab.Ours, "seconds allowed for one run, by estimate", 0.2, 0.02),
		refinements: lab.Param(p, keys.Count("refinements", 1, 64), lab.Ours, "steps, over the fewest that a method tries on a system", []int{1, 2, 4, 8}, []int{4}),
		particles:   lab.Param(p, keys.Particles, lab.Ours, "N of the paper's method", doublings(64, 1<<15), []int{64, 256}),
		inducing:    lab.Param(p, keys.Inducing, lab.Ours, "M of the paper's method", []int{10, 30, 100, 300}, []int{30}),
		autoShares:  lab.Param(p, autoShares, lab.Ours, "N of auto, over its default", doublings(1.0/128, 4), []float64{0.0625, 0.125}),
		pathCounts:  lab.Param(p, keys.Paths, lab.Ours, "N of Monte Carlo", doublings(64, 1<<20), []int{256, 2048}),
		cells:       lab.Param(p, keys.Count("cells", 8, 10000), lab.Ours, "cells of the grids in one variable", doublings(8, 512), []int{32, 128}),
		sides:       lab.Param(p, keys.Count("sides", 8, 256), lab.Ours, "points a side of the grids in two", []int{8, 10, 12, 16, 20, 24, 32, 40, 48}, []int{16, 24}),
	}
}

func doublings[T int | float64](first, last T) (ladder []T) {
	for n := first; n <= last; n *= 2 {
		ladder = append(ladder, n)
	}
	return ladder
}

// stepCounts returns the numbers of steps between two outputs.
func (s search) stepCounts(fewest int) (counts []int) {
	for _, refinement := range s.refinements {
		counts = append(counts, fewest*refinement)
	}
	return counts
}

// Random starts and Euler–Maruyama are ahead, if ever, only in short runs. They get this share of the time allowed.
const outsiderShare = 1.0 / 8

// affordable drops the entrants that would take too long, but never the cheapest.
func (s search) affordable(all []entrant) []entrant {
	if len(all) == 0 {
		return nil
	}
	cheapest := slices.MinFunc(all, func(a, b entrant) int { return cmp.Compare(a.cost, b.cost) }).cost
	return slices.DeleteFunc(all, func(e entrant) bool {
		allowed := s.allowed
		if e.outsider {
			allowed *= outsiderShare
		}
		return e.cost > max(allowed, cheapest)
	})
}
