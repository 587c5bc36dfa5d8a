package model

import (
	"math"
	"slices"
	"strings"

	"fpflow/core/sde"
)

// The values of Solver.Method and Solver.Placement.
const (
	Auto       = "auto"
	Paper      = "paper"
	MonteCarlo = "montecarlo"
	Grid       = "grid" // both a method and a placement
	Uniform    = "uniform"
)

const fewestParticles = 2

// Solver holds the settings of the [solver] section. Those not given are zero, but for Seed.
type Solver struct {
	Method      string // "" leaves the choice to the solver
	Seed        uint64 // 1 by default
	Particles   int    // if given beside samples, their number
	Dt          float64
	Inducing    int
	Placement   string
	LengthScale []float64 // one for each variable
	Lambda      float64
}

// usedBy lists the methods that heed a key, for the keys that not all do.
var usedBy = map[string][]string{
	"dt": {Paper, MonteCarlo}, "inducing": {Paper}, "placement": {Paper}, "length_scale": {Paper}, "lambda": {Paper},
}

func (l *loader) readSolver(root entry) {
	section, s := root.get("solver"), &l.Solver
	s.Method, s.Seed = l.choice(section.get("method"), Auto, Grid, Paper, MonteCarlo), 1
	l.checkMethod(section.get("method"))
	chosen := "the default method"
	if s.Method != "" {
		chosen = `the method "` + s.Method + `"`
	}
	for _, e := range section.entries() {
		if methods, isSpecial := usedBy[e.key]; isSpecial && !slices.Contains(methods, s.Method) {
			l.fail(e, `%s ignores it; delete it, or set method = "%s"`, chosen, strings.Join(methods, `" or "`))
		}
		switch e.key {
		case "seed":
			s.Seed = l.seed(e)
		case "particles":
			s.Particles = l.particles(e)
		case "dt":
			s.Dt = l.step(e)
		case "inducing":
			s.Inducing = l.count(e, 1, MaxInducing)
		case "placement":
			s.Placement = l.choice(e, Uniform, Grid)
		case "length_scale":
			s.LengthScale = l.perVariable(e, l.positive)
		case "lambda":
			s.Lambda = l.positive(e)
		}
	}
}

// checkMethod refuses a method that cannot solve the equation, and names one that can.
func (l *loader) checkMethod(e entry) {
	method, domain, dim := l.Solver.Method, l.Equation.Domain, len(l.Variables)
	able := Auto
	switch {
	case dim == 1:
		able = Grid
	case domain.Has(sde.Absorbing):
		able = MonteCarlo
	}
	switch {
	case method == Grid && dim > 1:
		l.fail(e, "%q solves for one variable, and there are %d; use %q, or name no method", method, dim, able)
	case method == Paper && domain.Bounded():
		l.fail(e, "%q cannot handle boundaries; use %q, or name no method", method, able)
	case method == Auto && domain.Has(sde.Absorbing):
		l.fail(e, "%q cannot handle absorbing bounds; use %q, or name no method", method, able)
	}
}

func (l *loader) seed(e entry) uint64 {
	// A float would round a long seed.
	if seed, isInteger := e.value.(int64); isInteger && seed >= 0 {
		return uint64(seed)
	}
	return uint64(l.count(e, 0, math.MaxInt32))
}

func (l *loader) particles(e entry) int {
	n, dim := l.count(e, fewestParticles, MaxParticles), len(l.Variables)
	switch {
	case n*dim > MaxCoordinates:
		l.fail(e, "%d particles in %d dimensions exceed the limit of %d coordinates", n, dim, MaxCoordinates)
	case l.Samples != nil && n != l.Samples.Len():
		l.fail(e, "the %d rows of initial.samples are the particles; delete this line", l.Samples.Len())
	}
	return n
}

func (l *loader) step(e entry) float64 {
	dt := l.positive(e)
	if steps := l.end() / dt; steps > MaxSteps {
		l.fail(e, "%.3g steps exceed the limit of %d; use a larger step", steps, MaxSteps)
	}
	return dt
}
