package solve

import (
	"fpflow/core/density"
	"fpflow/core/metric"
	"fpflow/core/sde"
)

// Solver says who computed a law.
type Solver string

// The three kinds of solver.
const (
	ByParticles Solver = "particles"
	ByGrid      Solver = "grid"
	ByPaths     Solver = "montecarlo"
)

// Solution is the answer, with who gave it and how far it can be trusted.
type Solution struct {
	Law
	// Why gives the reason that this solver answered, as a phrase.
	Why string
	// Particles stands for the law at the last time. It is empty if nothing survives, or after a failure.
	Particles sde.Ensemble
	// Check is nil under Options.NoCheck, and after a failure.
	Check *Check
	// Reference is the law that the answer was compared with, if there was one.
	Reference *Law
	// Warnings say why the answer may be wrong. A handover is none.
	Warnings []string
}

// Law is what one solver found.
type Law struct {
	By Solver
	// Size is the number of particles, cells or paths, and Step the longest step of paths.
	Size int
	Step float64
	// Rows has one for each output time, and Frames up to 101 of them, the first and last included.
	Rows   []Row
	Frames []Frame
}

// Levels are the probabilities of Row.Quantiles.
func Levels() []float64 { return []float64{0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99} }

// Row sums up the law at one time. With absorbing boundaries it describes the survivors.
// NaN is a value that is not defined, as all of theirs are once none is left.
type Row struct {
	Time        float64
	Cumulants   []metric.Cumulants // of each variable
	Quantiles   [][]float64        // of each variable
	Covariances []float64          // of the pairs (0, 1), (0, 2), …, (1, 2), …
	Means       []float64          // of the observables
	EntropyRate float64
	Survival    float64
	// Exits has, for each variable, the probability of having left at its lower and its upper side.
	// It is nil without absorbing boundaries.
	Exits [][2]float64
}

// Frame is a Row with the law itself. Its own fields are nil once nothing survives.
type Frame struct {
	Row
	Marginals []density.Marginal
	// Joint is the law of the first two variables, if there are two.
	Joint *density.Joint
	// Errors has the standard errors of Cumulants. They are 0 unless paths gave them.
	Errors []metric.Cumulants

	sample
}
