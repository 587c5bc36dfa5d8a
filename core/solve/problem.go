package solve

import (
	"cmp"
	"fmt"
	"math/rand/v2"

	"fpflow/core/auto"
	"fpflow/core/sde"
)

// Problem is an equation, its initial law, and what is wanted of it.
type Problem struct {
	Equation sde.Equation
	// Start is an sde.Gaussian, an sde.Uniform or an sde.Ensemble. The equation's domain wraps or cuts it.
	Start sde.Start
	// Times are the increasing output times, the first of which is that of the start.
	Times []float64
	// Variables names the coordinates in messages. The default is x0, x1, …
	Variables   []string
	Observables []Observable
	// DriftCost and NoiseCost are optional. They are those of paths.Solver, and keep a costly equation within the budgets.
	DriftCost, NoiseCost float64
}

// Observable is a function of time and state whose mean is wanted.
type Observable struct {
	Name string
	Func sde.Scalar
}

// Method is a way to solve.
type Method string

// Best lets Solve choose, and hand over where its first choice fails. Any other is obeyed.
const (
	Best       Method = ""
	Auto       Method = "auto"       // particles, by auto.Solver
	Paper      Method = "paper"      // particles, by Options.Flow
	Grid       Method = "grid"       // finite volumes, in one variable
	MonteCarlo Method = "montecarlo" // independent paths
)

// Options says how to solve. Its zero value is ready.
type Options struct {
	Method Method
	// Particles is their number, and that of Solution.Particles whoever answers.
	// A start that is an ensemble has its own.
	Particles int
	// Step is the Euler–Maruyama step of MonteCarlo. Without one, the paths find their own.
	Step float64
	// Flow is the integrator of Paper, such as a flow.Euler.
	Flow sde.Integrator
	Seed uint64
	// Workers is the number of goroutines. It never changes the result.
	Workers int
	// NoCheck skips the check. Particles that stall still hand over.
	NoCheck bool
	// Progress, if set, hears that a stage has covered done parts in total of the simulated time.
	// It is called by one goroutine at a time.
	Progress func(stage string, done, total int)
}

// The default numbers of particles; auto has its own.
const (
	paperParticles = 2000
	namedPaths     = 10000
)

// The random streams of a seed. Stream 1 is left to the inducing points of Options.Flow.
const (
	startStream = 2 * iota
	referenceStream
	repeatStream
	resampleStream
)

// task is a problem with its options, and with all defaults filled in.
type task struct {
	Problem
	Options
	dim            int
	wantsParticles bool // the caller gave their number, or the particles themselves
	fromSamples    bool
}

func newTask(p Problem, o Options) *task {
	t := &task{Problem: p, Options: o, dim: p.Start.Sample(1, rand.NewPCG(0, 0)).Dim()}
	if len(p.Times) < 2 || o.Particles < 0 || o.Method == Paper && o.Flow == nil {
		panic("solve: under two times, a negative number of particles, or Paper without a Flow")
	}
	if samples, ok := p.Start.(sde.Ensemble); ok {
		t.fromSamples, t.Particles = true, samples.Len()
	}
	t.wantsParticles = t.Particles > 0
	t.Particles = cmp.Or(t.Particles, map[Method]int{Paper: paperParticles, MonteCarlo: namedPaths}[o.Method], auto.Particles(t.dim))
	t.Variables = make([]string, t.dim)
	for k := copy(t.Variables, p.Variables); k < t.dim; k++ {
		t.Variables[k] = fmt.Sprint("x", k)
	}
	if t.Progress == nil {
		t.Progress = func(string, int, int) {}
	}
	return t
}

func (t *task) stream(purpose uint64) *rand.PCG { return rand.NewPCG(t.Seed, purpose) }

func (t *task) observableFuncs() (funcs []sde.Scalar) {
	for _, observable := range t.Observables {
		funcs = append(funcs, observable.Func)
	}
	return funcs
}
