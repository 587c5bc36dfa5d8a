package solve

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"fpflow/core/auto"
	"fpflow/core/paths"
	"fpflow/core/sde"
)

// How many paths a reference takes. Work is in the units of paths.Plan.Work.
const (
	usualPaths  = 100000 // give a probability to ±0.0016
	enoughPaths = 80000  // still let the check notice 0.015
	usualWork   = 25e9   // is passed only for the sake of enoughPaths
	mostWork    = 45e9   // beyond this, there are fewer
	fewestPaths = 512    // but no fewer than these
	// Heavy tails get more, within the budget, until each std is known to this share of itself.
	stdPrecision = 0.005
	mostNumbers  = 1 << 23 // paths × variables, for memory's sake
	recordWork   = 30      // for each path, variable and output time
)

// runPaths runs paths whose step is shown to be short enough.
func (t *task) runPaths(ctx context.Context, j job) (*attempt, error) {
	meter := t.newMeter(trying)
	solver := paths.Solver{
		Seed: t.stream(referenceStream).Uint64(), Workers: t.Workers, Observables: t.observableFuncs(), Names: slices.Clone(t.Variables),
		DriftCost: t.DriftCost, NoiseCost: t.NoiseCost, Budget: mostWork / enoughPaths, Progress: meter.reach,
	}
	for _, observable := range t.Observables {
		solver.Names = append(solver.Names, observable.Name)
	}
	plan, err := solver.Plan(ctx, t.Equation, j.start, j.times)
	if err != nil {
		return (&attempt{Law: Law{By: ByPaths}}).end(err)
	}
	n := t.firstPaths(plan, j.times)
	meter.begin(j.stage)
	a, err := t.runPlan(ctx, j, plan, n)
	if err != nil || a.failure != nil {
		return a, err
	}
	if more := min(a.pathsNeeded(), t.affordable(usualWork, plan, j.times)); more >= 2*n {
		return t.runPlan(ctx, j, plan, more)
	}
	return a, nil
}

// firstPaths returns how many paths are run before their tails are known.
func (t *task) firstPaths(plan paths.Plan, times []float64) int {
	usual := min(usualPaths, t.affordable(usualWork, plan, times))
	n := max(usual, min(enoughPaths, int(mostWork/plan.Work)), fewestPaths)
	if t.wantsParticles {
		return max(n, t.Particles)
	}
	return n
}

// affordable returns how many paths can be moved and measured for this much work.
func (t *task) affordable(work float64, plan paths.Plan, times []float64) int {
	return min(mostNumbers/t.dim, int(work/(plan.Work+float64(recordWork*t.dim*len(times)))))
}

// pathsNeeded returns the number that gives every std that exists to stdPrecision.
func (a *attempt) pathsNeeded() int {
	largest := 0.0
	for _, f := range a.Frames {
		for k, marginal := range f.Marginals {
			if spreadOut(f.Cumulants[k]) && measurable(2, tailIndex(marginal)) {
				largest = max(largest, f.spreads[k].Std/f.Cumulants[k].Std)
			}
		}
	}
	return int(square(largest / stdPrecision))
}

func (t *task) runPlan(ctx context.Context, j job, plan paths.Plan, n int) (*attempt, error) {
	x, err := t.evenStart(j.start, n)
	if err != nil {
		return nil, err
	}
	a, err := t.follow(ctx, j, plan, x)
	if err != nil {
		return nil, err
	}
	a.own = &Check{
		Outcome: Agrees, Reference: ByPaths, Paths: n, Step: plan.Step,
		LargestDifference: plan.Bias, Where: cmp.Or(plan.Where, "a bound over all times, against shorter steps"), LeastVisible: plan.Bias, Unchecked: t.heavyMoments(a),
	}
	if !plan.Settled {
		a.own.doubt(fmt.Sprintf("at its smallest step, %.3g, the answer still moves: %s", plan.Step, plan.Where))
	}
	return a, nil
}

// evenStart returns n points of the start that are spread evenly, in an order in which
// the first few are a fair sample too.
func (t *task) evenStart(start sde.Start, n int) (sde.Ensemble, error) {
	if _, isSamples := start.(sde.Ensemble); isSamples {
		return t.Equation.Domain.Sample(start, t.Times[0], n, t.stream(startStream))
	}
	x, err := auto.StartIn(t.Equation.Domain, start, n, t.Seed)
	for _, column := range x { // each by the same permutation
		rand.New(t.stream(startStream)).Shuffle(n, func(i, j int) { column[i], column[j] = column[j], column[i] })
	}
	return x, err
}

// follow moves the points x by a plan.
func (t *task) follow(ctx context.Context, j job, plan paths.Plan, x sde.Ensemble) (*attempt, error) {
	a := &attempt{Law: Law{By: ByPaths, Size: x.Len(), Step: plan.Step}}
	record := t.newRecorder(a, j)
	return a.end(plan.Run(ctx, x, func(s paths.State) error {
		if s.Time == j.times[len(j.times)-1] {
			a.last = s.X.Slice(0, min(s.X.Len(), t.Particles)).Clone()
		}
		return record.paths(s)
	}))
}

func (t *task) eulerPlan(seed uint64, progress func(share float64)) paths.Plan {
	solver := paths.Solver{Seed: seed, Workers: t.Workers, DriftCost: t.DriftCost, NoiseCost: t.NoiseCost, Progress: progress}
	return solver.Euler(t.Equation, t.dim, t.Step, t.Times)
}

// runAtStep runs Euler–Maruyama at the caller's step.
func (t *task) runAtStep(ctx context.Context, stage string, n int, seed uint64) (*attempt, error) {
	x, err := t.Equation.Domain.Sample(t.Start, t.Times[0], n, rand.NewPCG(seed, startStream))
	if err != nil {
		return nil, err
	}
	return t.follow(ctx, job{stage: stage, times: t.Times}, t.eulerPlan(seed, t.newMeter(stage).reach), x)
}

// repeatWithMorePaths returns what a check should look at. A few paths are too noisy to show
// the error of their step, so more of them at the same step stand in. Any other answer is itself.
func (t *task) repeatWithMorePaths(ctx context.Context, answer *attempt) (*attempt, error) {
	const (
		wanted = 2 * usualPaths // since the errors of two sets of paths add up
		budget = usualWork / 2
	)
	if answer.By != ByPaths {
		return answer, nil
	}
	n := min(wanted, t.affordable(budget, t.eulerPlan(t.Seed, nil), t.Times))
	if n < 2*answer.Size {
		return answer, nil
	}
	more, err := t.runAtStep(ctx, checking, n, t.stream(repeatStream).Uint64())
	if err != nil || more.failure == nil {
		return more, err
	}
	return answer, nil
}
