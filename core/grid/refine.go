package grid

import (
	"context"
	"errors"
	"math"

	"fpflow/core/sde"
)

const (
	goal = Tolerance / 4
	// Work is counted in nodes times attempted steps.
	budget = 5e7
	// A pass has twice the nodes of the one before, and half as many steps again.
	growth = 3
	// A settled answer is polished only by passes that cost less than this.
	cheap = budget / 50
	// Refining is of no use once a change is more than this share of the one before.
	stuck    = 0.8
	maxLevel = 6
)

// problem is what all passes share.
type problem struct {
	eq          sde.Equation
	initial     initial
	observables []sde.Scalar
	checkpoints []float64  // the times at which passes are compared
	outputs     int        // how many times there are
	landmarks   []landmark // found by earlier passes
}

// checkpoints returns all the times if they are few, and otherwise a selection that favours the early ones.
func checkpoints(times []float64) []float64 {
	const most = 128
	stride := (len(times) + most - 1) / most
	var chosen []float64
	for i := 0; i < len(times)-1; i += max(1, min(i, stride)) {
		chosen = append(chosen, times[i])
	}
	return append(chosen, times[len(times)-1])
}

// answer is the outcome of one pass.
type answer struct {
	level, cells, steps int
	work                float64
	snapshots           []snapshot // one for each checkpoint reached
	given, found        []landmark // the landmarks known at its start, and at its end
	failure             error
}

// A passFunc makes one pass within an allowance of work, given the landmarks that are known.
// Its error is the context's; a numerical failure is part of the answer.
type passFunc func(ctx context.Context, level int, allowance float64, known []landmark) (answer, error)

// refine makes ever finer passes, and returns the last that is of use.
func refine(ctx context.Context, solve passFunc) (answer, Report, error) {
	best, err := solve(ctx, 0, budget/(1+growth), nil)
	report := Report{Cells: best.cells, Steps: best.steps, Change: 1, Where: "no finer mesh was affordable"}
	if err != nil || errors.Is(best.failure, ErrBudget) {
		return best, report, err
	}
	for spent := best.work; best.level < maxLevel; {
		finer, err := solve(ctx, best.level+1, budget-spent, best.found)
		if err != nil || errors.Is(finer.failure, ErrBudget) {
			return best, report, err
		}
		before := report.Change
		report = compare(best, finer)
		best, spent = finer, spent+finer.work

		// If the changes go on falling at this ratio, their sum is the error that is left.
		ratio := min(max(report.Change/before, 1.0/4), 0.99)
		if best.level == 1 {
			ratio = 0.5 // unknown as yet, so that of the first order
		}
		left := report.Change * ratio / (1 - ratio)
		report.Settled = report.Change <= goal || max(report.Change, left) <= Tolerance
		next := growth * best.work
		if len(best.found) > len(best.given) && next < budget-spent {
			continue // part of this pass did not know of a landmark
		}
		if !worthRefining(report, left, next, budget-spent) || best.level > 2 && ratio > stuck {
			break
		}
	}
	return best, report, nil
}

// worthRefining weighs the error that is left against the work of the next pass, and the work that remains.
func worthRefining(report Report, left, next, remaining float64) bool {
	if report.Settled {
		wanting := report.Change > goal || len(report.Unsettled) > 0
		return wanting && next < cheap || report.Change > goal && left > goal && next < remaining
	}
	// At best, each pass cuts the change to a quarter. A large change says little about the next.
	passes := max(1, math.Log(min(report.Change, 0.05)/Tolerance)/math.Log(4))
	return next*math.Pow(growth, passes-1) < remaining
}

// solve is the passFunc of the problem.
func (p problem) solve(ctx context.Context, level int, allowance float64, known []landmark) (answer, error) {
	p.landmarks = known
	pass := newPass(p, level, allowance)
	a := answer{level: level, given: p.landmarks}
	a.failure = pass.run(ctx, p.checkpoints, func(s snapshot) error {
		a.snapshots = append(a.snapshots, s)
		return nil
	})
	a.found = pass.landmarks
	a.cells, a.steps, a.work = pass.mostNodes, pass.steps, pass.work
	return a, ctx.Err()
}
