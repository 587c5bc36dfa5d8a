package cost

import (
	"cmp"
	"math"
	"slices"

	"fpflow/experiments/lab"
)

// point is an entrant's time, and its mean error.
type point struct {
	variant           string
	n, seconds, error float64
}

// points returns a method's entrants on a system, fastest first.
func points(data lab.Data, system, method string) (all []point) {
	errors, timing := data.Table("errors").Where("system", system, "method", method), data.Table("timing").Where("system", system, "method", method)
	for _, variant := range errors.Labels("variant") {
		curve := errors.Where("variant", variant).Curve("n", "error")
		for i, n := range curve.X {
			all = append(all, point{variant, n, timing.Where("variant", variant, "n", n).Mean("seconds"), curve.Mean[i]})
		}
	}
	slices.SortStableFunc(all, func(a, b point) int { return cmp.Compare(a.seconds, b.seconds) })
	return all
}

// frontier keeps the points that no faster one matches in accuracy. An error of 1 stands for divergence.
func frontier(all []point) (best []point) {
	for _, p := range all {
		if p.error < 1 && (len(best) == 0 || p.error < best[len(best)-1].error) {
			best = append(best, p)
		}
	}
	return best
}

// match is the time that Monte Carlo needs for the error of auto's defaults.
type match struct {
	auto, from   point
	seconds      float64
	extrapolated bool
}

// matchAuto moves Monte Carlo's entrants along error ∝ N^−½ to auto's error, and takes the
// fastest. One that is more accurate moves down by at most a rung of N. One with the most
// paths may move up: that is an extrapolation, and since it takes all of the error for
// noise and none for the step's bias, it favours Monte Carlo.
func matchAuto(data lab.Data, system string) match {
	const rung = 8
	autos, all := points(data, system, autoMethod), points(data, system, monteCarlo)
	m := match{auto: autos[slices.IndexFunc(autos, func(p point) bool { return p.variant == byDefault })], seconds: math.Inf(1)}
	most := slices.MaxFunc(all, func(a, b point) int { return cmp.Compare(a.n, b.n) }).n
	for _, p := range all {
		excess := p.error / m.auto.error
		factor := max(1.0/rung, excess*excess)
		if seconds := factor * p.seconds; seconds < m.seconds && (factor <= 1 || p.n == most) {
			m.from, m.seconds, m.extrapolated = p, seconds, factor > 1
		}
	}
	return m
}
