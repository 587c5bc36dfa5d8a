// Package paths finds the law of an SDE from independent sample paths, at steps that it has
// shown to be short enough. It handles boundaries and breaks in time. docs/paths.md has the method.
package paths

import (
	"errors"

	"fpflow/core/sde"
)

// ErrStiff is the cause of an *sde.Error when no affordable step is stable.
var ErrStiff = errors.New("the equation is too stiff for sample paths; shorten the run, or eliminate its fastest variable")

// Solver makes plans. Its zero value is ready.
type Solver struct {
	Seed uint64
	// Workers is the number of goroutines. It never changes the result.
	Workers int
	// Observables are functions whose means must settle along with the law.
	Observables []sde.Scalar
	// Names, which may be nil, has those of the variables and then of the observables, for Plan.Where.
	Names []string
	// DriftCost and NoiseCost are the work of evaluating all of f, and all of G, at one point.
	// Work is counted, never timed, in about nanoseconds of one core. Zero assumes a few
	// multiplications for each entry.
	DriftCost, NoiseCost float64
	// Budget is the work that one path should take at most. Zero means a million. It is
	// exceeded only while the step's error outweighs the sampling error of fewer paths.
	Budget float64
	// Progress, if set, hears what share of its steps a pilot or a run has taken. Each begins at 0.
	// The workers call it, several at once.
	Progress func(share float64)
}

// Plan is an equation, its output times, and the steps to take between them.
type Plan struct {
	// Settled reports whether the steps were shown to be short enough.
	Settled bool
	// Where says what still moves with the step, and when, if the plan has not settled.
	Where string
	// Bias estimates from above the error that the steps leave in a probability.
	Bias float64
	// Step is the longest step, and Steps is their number.
	Step  float64
	Steps int
	// Work is the work of one path.
	Work float64

	solver   Solver
	system   system
	times    []float64
	schedule schedule
}

// State is the paths at one time. It is valid only during the call that receives it.
type State struct {
	Time float64
	// X holds the paths that have not been absorbed. It may be empty.
	X sde.Ensemble
	// Paths is how many set out.
	Paths int
	// Exits counts, for each coordinate, those that have left at its lower and upper side.
	Exits [][2]int
}
