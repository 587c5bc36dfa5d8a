package paths

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"fpflow/core/internal/stepper"
	"fpflow/core/sde"
)

const (
	// The paths of a pilot. Few see a large gap, some see a rare event, and many bound a small gap.
	fewPaths, somePaths, manyPaths = 512, 4096, 16384
	fewestPaths                    = 128

	defaultBudget = 1e6   // the work of one path
	runPaths      = 50000 // the paths that the budget is meant for
	pilotShare    = 0.5   // the work of all pilots, as a share of theirs
	failureShare  = 0.04  // that of pilots that fail, after which the equation is blamed

	// The error is taken to fall like the step to a power between that of a jump and the scheme's own.
	slowestOrder, usualOrder, fastestOrder = 0.5, 1, 2
	// cautiousOrder is the most that is counted on while shorter steps can be paid for,
	// since an error that falls fast may hide one that falls slowly.
	cautiousOrder = 1.5
	// acceptable is the error, in tolerances, with which a plan that ran out of budget still counts as
	// settled. Where the budget pays for fewer paths, it grows as their sampling error does.
	acceptable = 3

	pilotStream = 0x70696c6f74
)

// Plan finds steps that are shown to be short enough for the law at the given times, or the best
// within its budget. If the equation blows up, the error is an *sde.Error.
func (s Solver) Plan(ctx context.Context, eq sde.Equation, start sde.Start, times []float64) (Plan, error) {
	s.Budget = cmp.Or(s.Budget, defaultBudget)
	l := ladder{Solver: s, start: start, times: times, rng: rand.New(rand.NewPCG(s.Seed, pilotStream)), order: usualOrder}
	stepper.Check(nil, sde.NewEnsemble(1, 1), times)
	x, err := eq.Domain.Sample(start, times[0], fewestPaths, l.rng)
	if err != nil {
		return Plan{}, err
	}
	stepper.Check(eq.Noise, x, times)
	l.system = newSystem(eq, x.Dim())
	if len(times) == 1 {
		return Plan{Settled: true, solver: s, system: l.system, times: times}, nil
	}
	l.edges = l.system.findEdges(times[0], x)
	l.system.edges = slices.Clone(l.edges)
	l.coarse, l.last.stepWork = firstSchedule(times, eq.Breaks), s.stepWork(&l.system)
	return l.climb(ctx)
}

// ladder halves the steps until a pilot sees no difference that matters.
type ladder struct {
	Solver
	system system
	start  sde.Start
	times  []float64
	rng    *rand.Rand
	edges  []edge // as they appear from the start

	coarse   schedule // of the pilot in hand; the run takes at most half of its steps
	last     pilot
	previous gap // at twice the steps
	order    float64
	spent    float64
}

func (l *ladder) climb(ctx context.Context) (Plan, error) {
	for paths := fewPaths; ; {
		if err := l.fly(ctx, paths); err != nil {
			return Plan{}, err
		}
		g := l.last.gap
		l.updateOrder()
		switch moving := l.remaining(g.certain) > 1; {
		case moving && l.canHalve():
			l.halve(g)
		case !moving && paths < somePaths && l.affordablePaths(somePaths) >= 2*l.last.paths:
			paths = somePaths
		case !moving && paths < manyPaths && l.affordablePaths(manyPaths) >= 2*l.last.paths && l.remaining(g.bound) > 2:
			paths = manyPaths
		default:
			return l.conclude(), nil
		}
	}
}

// fly runs a pilot to the end, shortening the steps if it fails.
func (l *ladder) fly(ctx context.Context, paths int) error {
	const leastFailures = 3
	for failures, wasted := 0, 0.0; ; {
		x, err := l.system.Domain.Sample(l.start, l.times[0], max(fewestPaths, l.affordablePaths(paths)), l.rng)
		if err != nil {
			return err
		}
		p, err := l.runPilot(ctx, &l.system, x, l.coarse, l.rng.Uint64())
		l.spent += p.work
		l.system.extents = p.extents
		if len(p.refuted) > 0 {
			l.system.edges = slices.DeleteFunc(l.system.edges, func(e edge) bool { return slices.Contains(p.refuted, e) })
			continue
		}
		if _, numerical := errors.AsType[*sde.Error](err); !numerical {
			l.last = p
			return err
		}
		if !errors.Is(err, ErrStiff) {
			failures++
			wasted += p.work
		}
		l.halve(gap{})
		if l.affordablePaths(paths) < fewestPaths || failures >= leastFailures && wasted > failureShare*runPaths*l.Budget {
			return err
		}
	}
}

// halve goes to the next rung, from one that had the gap g.
func (l *ladder) halve(g gap) {
	l.previous, l.coarse = g, l.coarse.refined(2)
	l.system.edges = slices.Clone(l.edges) // the long steps may have been what refuted one
}

// pathWork returns the work of one path at the fine steps.
func (l *ladder) pathWork() float64 { return 2 * l.coarse.steps() * l.last.stepWork }

// affordablePaths returns how many of the wanted paths a pilot can have. One that only
// looks for a large gap is frugal, to leave work for the last, which has to bound a small one.
func (l *ladder) affordablePaths(wanted int) int {
	const frugal, generous = 0.05, 0.7 // shares of the work that is left
	left := pilotShare*runPaths*l.Budget - l.spent
	pairWork := 3 * l.coarse.steps() * max(l.last.stepWork, l.stepWork(&l.system))
	paths := min(float64(wanted), generous*left/pairWork)
	if wanted == fewPaths {
		paths = min(paths, max(fewestPaths, frugal*left/pairWork))
	}
	return int(paths)
}

// canHalve reports whether shorter steps are worth their work. Beyond the budget they mean fewer paths.
func (l *ladder) canHalve() bool {
	samplingError := 1 / math.Sqrt(runPaths*l.Budget/(2*l.pathWork())) // twice that of a probability of ½
	worthwhile := 2*l.pathWork() <= l.Budget || probabilityTolerance*l.remaining(l.last.gap.certain) > samplingError
	return worthwhile && l.affordablePaths(manyPaths) >= 2*fewestPaths
}

// updateOrder fits the order to the last two gaps, as far as they stand out from their noise.
func (l *ladder) updateOrder() {
	before, now := l.previous, l.last.gap
	switch {
	case l.last.jumps:
		l.order = slowestOrder
	case before.clear() && now.clear():
		l.order = math.Log2(before.estimate / now.estimate)
	case before.clear():
		l.order = max(l.order, math.Log2((before.estimate+before.certain)/2/now.bound))
	}
	l.order = min(max(l.order, slowestOrder), fastestOrder)
}

// remaining returns the error of the fine steps, on the cautious side, from their gap to the coarse ones.
func (l *ladder) remaining(gap float64) float64 {
	return errorLeft(gap, min(l.order, cautiousOrder), 1)
}

// errorLeft returns the error of the fine steps divided by factor. Their own is the sum of all later gaps.
func errorLeft(gap, order, factor float64) float64 {
	return gap / (math.Exp2(order) - 1) / math.Pow(factor, order)
}

// conclude shortens the fine steps until even an error that the pilot's noise could hide is small.
func (l *ladder) conclude() Plan {
	bound, cautious := l.last.gap.bound, min(l.order, cautiousOrder)
	wanted := max(1, math.Pow(l.remaining(bound), 1/cautious))
	factor := min(wanted, max(1, l.Budget/l.pathWork()))
	bias := errorLeft(bound, cautious, factor)
	if factor < wanted {
		bias = max(1, errorLeft(bound, l.order, factor))
	}
	plan := l.newPlan(l.system, l.times, l.coarse.refined(2*factor), l.last.stepWork)
	plan.Bias, plan.Settled = min(1, probabilityTolerance*bias), bias <= acceptable*math.Sqrt(max(1, plan.Work/l.Budget))
	if !plan.Settled {
		plan.Where = l.last.gap.String()
	}
	return plan
}
