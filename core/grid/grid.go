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
	// ErrEscaped means that a probability of 10⁻⁴ has gone where the equation is not finite. It wraps sde.ErrNonFinite.
	ErrEscaped error = escapeError{}

	errBound = errors.New("a boundary is not a number")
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
	// Settled is true if the last refinement moved no probability by more than Tolerance, and further
	// ones are not expected to. After a blow-up it also means that two meshes agree on its time.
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

// Solve takes start as the law at times[0], and calls observe at each of the increasing times.
// The start is an sde.Gaussian, Uniform or Ensemble, which eq.Domain wraps or cuts.
//
// A numerical failure is an *sde.Error, returned after the states before it were observed.
// A start wholly outside gives sde.ErrOutside, and an error from ctx or observe is returned as it is.
func (s Solver) Solve(ctx context.Context, eq sde.Equation, start sde.Start, times []float64, observe func(State) error) (Report, error) {
	checkProblem(eq, times)
	if lower, upper := eq.Domain.Range(0).At(times[0]); math.IsNaN(lower) || math.IsNaN(upper) {
		return Report{}, &sde.Error{Time: times[0], Cause: errBound}
	}
	initial, err := newInitial(start, eq.Domain.Range(0), times[0])
	if err != nil {
		return Report{}, err
	}
	if !(-farthest < initial.lo && initial.hi < farthest) {
		return Report{}, &sde.Error{Time: times[0], Cause: ErrEscaped}
	}
	p := problem{eq: eq, initial: initial, observables: s.Observables, checkpoints: checkpoints(times), outputs: len(times)}
	best, report, err := refine(ctx, p.solve)
	if err != nil {
		return report, err
	}
	if len(p.checkpoints) < len(times) {
		// The same steps again, now with the states between the checkpoints.
		p.landmarks = best.given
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

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// resize returns n numbers of no particular value, in the memory of s if it has room.
func resize(s []float64, n int) []float64 { return slices.Grow(s[:0], n)[:n] }
