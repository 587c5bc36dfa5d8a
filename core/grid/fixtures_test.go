package grid

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
)

// The tests of single rules share one setting, in which no factor is 1 and no offset is 0:
// the second pass, whose fineness is ½, of a run from t = 2 to t = 10.
const (
	fineness  = 0.5
	tolerance = 2e-5
	horizon   = 8
	cellStds  = 0.01 * math.Sqrt2 * math.SqrtPi // the cell that holds 1% at the top of a unit Gaussian
)

var (
	inf, nan  = math.Inf(1), math.NaN()
	diffusion = equation(constant(0), constant(1))
)

// passOn returns that pass, with the masses at the nodes x.
func passOn(eq sde.Equation, x, mass []float64, lower, upper end) *pass {
	p := newPass(problem{eq: eq, checkpoints: []float64{2, 10}, outputs: 2}, 1, budget)
	p.clock.nextStop(10)
	p.x, p.mass, p.ends = slices.Clone(x), slices.Clone(mass), [2]end{lower, upper}
	if len(mass) > 0 {
		p.prepare()
	}
	return p
}

func emptyPass(eq sde.Equation) *pass { return passOn(eq, nil, nil, open, open) }

// begun returns that pass, with the mesh that it lays for a start.
func begun(t *testing.T, eq sde.Equation, start sde.Start) *pass {
	t.Helper()
	p := emptyPass(eq)
	var err error
	p.initial, err = newInitial(start, p.bounds, 2)
	require.NoError(t, err)
	p.begin()
	p.prepare()
	return p
}

func evenly(n int, from, to float64) []float64 { return floats.Span(make([]float64, n), from, to) }

func repeated(n int, value float64) []float64 { return slices.Repeat([]float64{value}, n) }

// allAt returns n masses, of which only one is not 0.
func allAt(n, node int) []float64 {
	mass := make([]float64, n)
	mass[node] = 1
	return mass
}

// massOf returns the masses that a density gives to the nodes x.
func massOf(x []float64, density func(x float64) float64) []float64 {
	mass := make([]float64, len(x))
	for i := range x {
		mass[i] = density(x[i]) * cellWidth(x, i)
	}
	floats.Scale(1/floats.Sum(mass), mass)
	return mass
}

func bell(x float64) float64 { return math.Exp(-x * x / 2) }
func flat(float64) float64   { return 1 }

// of turns a function of place into a coefficient.
func of(f func(x float64) float64) function { return func(_, x float64) float64 { return f(x) } }

func line(slope, zero float64) function {
	return of(func(x float64) float64 { return slope * (x - zero) })
}

// assertClose compares numbers to nine digits. A 0 must be met to rounding, and an infinity exactly.
func assertClose(t *testing.T, want []float64, got ...float64) {
	t.Helper()
	same := floats.EqualFunc(want, got, func(a, b float64) bool {
		return a == b || finite(a) && math.Abs(a-b) <= 1e-9*math.Abs(a) || a == 0 && math.Abs(b) < 1e-14
	})
	assert.True(t, same, "want %v\n got %v", want, got)
}

func assertNear(t *testing.T, want, got float64) {
	t.Helper()
	assertClose(t, []float64{want}, got)
}

const nudge = 1e-6

// turnsAt asserts that a condition is false just below a positive bound, and true just above it.
func turnsAt(t *testing.T, bound float64, condition func(value float64) bool) {
	t.Helper()
	assert.False(t, condition(bound*(1-nudge)), "just below %g", bound)
	assert.True(t, condition(bound*(1+nudge)), "just above %g", bound)
}

// holdsAbove is turnsAt for a condition that is still false on the bound.
func holdsAbove(t *testing.T, bound float64, condition func(value float64) bool) {
	t.Helper()
	turnsAt(t, bound, condition)
	assert.False(t, condition(bound), "at %g", bound)
}

// holdsFrom is turnsAt for a condition that is already true on the bound.
func holdsFrom(t *testing.T, bound float64, condition func(value float64) bool) {
	t.Helper()
	turnsAt(t, bound, condition)
	assert.True(t, condition(bound), "at %g", bound)
}

func reversed(x []float64) []float64 {
	x = slices.Clone(x)
	slices.Reverse(x)
	return x
}
