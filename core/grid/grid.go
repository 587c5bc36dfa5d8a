// Package grid solves the Fokker–Planck equation of one variable on a mesh that follows the law,
// and checks the answer by solving again, finer and wider, until it stops moving.
//
// The equation becomes a Markov chain on the nodes of the mesh (chain.go), which implicit steps
// advance (step.go). The nodes may travel with the drift (motion.go), and are laid anew whenever
// they no longer suit the law (spacing.go, remesh.go). docs/grid.md has the reasons and the limits.
package grid

import (
	"context"
	"errors"
	"math"
	"slices"

	"fpflow/core/metric"
	"fpflow/core/sde"
)

// The failures that are the grid's own. Each comes as the cause of an *sde.Error.
var (
	// ErrBudget means that even the coarsest mesh did not reach the last time. Another method may.
	ErrBudget = errors.New("the grid needs too many cells or steps for this equation; use Monte Carlo")
	// ErrEscaped wraps sde.ErrNonFinite.
	ErrEscaped error = escapeError{}
)

type escapeError struct{}

func (escapeError) Error() string {
	return "the solution blows up, or reaches values at which the drift or the noise is not finite"
}

func (escapeError) Unwrap() error { return sde.ErrNonFinite }

// Solver solves equations in one variable. Its zero value is ready to use.
type Solver struct {
	// Observables are the functions whose means are wanted.
	Observables []sde.Scalar
}

// State is the law at one time. Its slices are valid only during the call that receives it.
// Once nothing survives, Edges and Mass are empty, and what describes the survivors is NaN.
type State struct {
	Time float64
	// Mass[i] is the share of the survivors between Edges[i] and Edges[i+1]. The edges increase.
	Edges, Mass []float64
	// The probabilities of not having been absorbed, and of having been at each side.
	Survival, ExitLower, ExitUpper float64
	// The density of the exit time at each side.
	FluxLower, FluxUpper float64
	// Cumulants describes the survivors; a periodic variable is taken within its range.
	Cumulants metric.Cumulants
	// Means holds the survivors' mean of each observable.
	Means []float64
	// EntropyRate is the rate of change of the survivors' −∫p ln p, or NaN if they have no density.
	EntropyRate float64
}

// Report says how far the answer can be trusted.
type Report struct {
	// Settled is true if the last refinement moved no probability by more than Tolerance.
	Settled bool
	// Cells is the size of the largest mesh of the pass that answered, and Steps its number of steps.
	Cells, Steps int
	// Change is the largest move of a probability in the last refinement, or 1 if none was affordable.
	Change float64
	// Where says which probability that was, and when.
	Where string
	// Unsettled lists what still moved: "mean" or "std" by 1%, "skew" or "kurt" by 3%, or "observable 1"
	// for the first of them. Such a value does not exist, or rests on too remote a tail.
	Unsettled []string
}

// Tolerance is the largest Change of a settled answer. The solver aims at a quarter of it.
const Tolerance = 4e-3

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

// Solve takes start as the law at times[0], and calls observe at each of the increasing times.
// The start is an sde.Gaussian, Uniform or Ensemble, which eq.Domain wraps or cuts.
//
// A numerical failure is an *sde.Error, returned after the states before it were observed.
// An error from ctx or observe is returned as it is.
func (s Solver) Solve(ctx context.Context, eq sde.Equation, start sde.Start, times []float64, observe func(State) error) (Report, error) {
	checkProblem(eq, times)
	initial, err := newInitial(start, eq.Domain.Range(0), times[0])
	if err != nil {
		return Report{}, err
	}
	p := problem{eq: eq, initial: initial, observables: s.Observables, checkpoints: checkpoints(times), outputs: len(times)}
	best, report, err := p.refine(ctx)
	if err != nil {
		return report, err
	}
	if len(p.checkpoints) < len(times) {
		// The same steps again, now with the states between the checkpoints.
		return report, newPass(p, best.level, best.work).run(ctx, times, func(s snapshot) error { return observe(s.State) })
	}
	for _, snapshot := range best.snapshots {
		if err := observe(snapshot.State); err != nil {
			return report, err
		}
	}
	return report, best.failure
}

func checkProblem(eq sde.Equation, times []float64) {
	if len(times) == 0 {
		panic("grid: no times")
	}
	for i, t := range times {
		if !finite(t) || i > 0 && t <= times[i-1] {
			panic("grid: the times must be finite and increase")
		}
	}
	if len(eq.Domain) > 1 || slices.ContainsFunc(eq.Noise, func(term sde.Term) bool { return term.Row != 0 }) {
		panic("grid: the equation must have one variable")
	}
}

// problem is what all passes share.
type problem struct {
	eq          sde.Equation
	initial     initial
	observables []sde.Scalar
	checkpoints []float64 // the times at which passes are compared
	outputs     int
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
	failure             error
}

// refine makes ever finer passes, and returns the last that is of use.
func (p problem) refine(ctx context.Context) (answer, Report, error) {
	best, err := p.solve(ctx, 0, budget/(1+growth))
	report := Report{Cells: best.cells, Steps: best.steps, Change: 1, Where: "no finer mesh was affordable"}
	if err != nil || errors.Is(best.failure, ErrBudget) {
		return best, report, err
	}
	for spent := best.work; best.level < maxLevel; {
		finer, err := p.solve(ctx, best.level+1, budget-spent)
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
		if next := growth * best.work; !worthRefining(report, left, next, budget-spent) || best.level > 2 && ratio > stuck {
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

// solve makes one pass. Its error is the context's; a numerical failure is part of the answer.
func (p problem) solve(ctx context.Context, level int, allowance float64) (answer, error) {
	pass := newPass(p, level, allowance)
	a := answer{level: level}
	a.failure = pass.run(ctx, p.checkpoints, func(s snapshot) error {
		a.snapshots = append(a.snapshots, s)
		return nil
	})
	a.cells, a.steps, a.work = pass.mostNodes, pass.steps, pass.work
	return a, ctx.Err()
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// resize returns n numbers of no particular value, in the memory of s if it has room.
func resize(s []float64, n int) []float64 { return slices.Grow(s[:0], n)[:n] }
