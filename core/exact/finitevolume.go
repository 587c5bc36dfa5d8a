package exact

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
)

var errStalled = errors.New("the time step has shrunk to nothing; check whether the equation blows up")

// FiniteVolume solves the Fokker–Planck equation ∂ₜp = −∂ₓ(fp) + ½∂ₓ²(Dp) of a one-dimensional
// eq on the cells of start, between walls that let nothing through. It takes start as the
// law at times[0], and returns the law at each of the increasing times. They share its Edges.
//
// The time steps adapt, and shrink with the cells, so that the whole error is of second order
// in the cell width h. D may vanish; only where |f|h > D does the order drop to one.
// A numerical failure is an *sde.Error, and an error from ctx is returned as it is.
func FiniteVolume(ctx context.Context, eq sde.Equation, start Density, times []float64) ([]Density, error) {
	checkProblem(eq, start, times)
	s := newStepper(eq, start, times[0], times[len(times)-1])
	laws := []Density{start}
	for _, t := range times[1:] {
		if err := s.advance(ctx, t); err != nil {
			return nil, err
		}
		laws = append(laws, Density{Edges: start.Edges, Mass: withoutUndershoot(s.mass)})
	}
	return laws, nil
}

func checkProblem(eq sde.Equation, start Density, times []float64) {
	if len(start.Mass) < 2 || len(start.Edges) != len(start.Mass)+1 || !increasing(start.Edges) {
		panic("exact: finite volumes need two or more cells between increasing edges")
	}
	if !(floats.Sum(start.Mass) > 0) {
		panic("exact: the start has no mass")
	}
	if len(times) == 0 || !increasing(times) {
		panic("exact: the times must be finite and increase")
	}
	if slices.ContainsFunc(eq.Noise, func(term sde.Term) bool { return term.Row != 0 }) {
		panic("exact: finite volumes need a one-dimensional equation")
	}
}

// increasing reports whether x rises in finite, positive steps.
func increasing(x []float64) bool {
	for i := range len(x) - 1 {
		if step := x[i+1] - x[i]; !(step > 0) || math.IsInf(step, 1) {
			return false
		}
	}
	return true
}

// withoutUndershoot returns a copy of mass with no negative entry, which no
// second-order step can rule out, and with sum 1.
func withoutUndershoot(mass []float64) []float64 {
	clipped := make([]float64, len(mass))
	for i, m := range mass {
		clipped[i] = max(m, 0)
	}
	floats.Scale(1/floats.Sum(clipped), clipped)
	return clipped
}

// stepper integrates m′ = L(t)m by the L-stable, two-stage diagonally implicit Runge–Kutta method.
type stepper struct {
	*generator
	edges              []float64
	t, dt              float64
	longest, tolerance float64
	mass, stage, next  []float64
}

func newStepper(eq sde.Equation, start Density, from, to float64) *stepper {
	n := len(start.Mass)
	cells, span := float64(n), start.Edges[n]-start.Edges[0]
	// The error estimate goes as dt², so a tolerance in h² gives steps in proportion to h.
	// The cap keeps a law at rest from stepping over a change in the equation.
	longest := 8 * (to - from) / cells
	return &stepper{
		generator: newGenerator(eq, start.Edges), edges: start.Edges,
		t: from, dt: longest, longest: longest, tolerance: 2 * span / (cells * cells),
		mass: slices.Clone(start.Mass), stage: make([]float64, n), next: make([]float64, n),
	}
}

// advance steps to exactly the time end.
func (s *stepper) advance(ctx context.Context, end float64) error {
	for s.t < end {
		if err := ctx.Err(); err != nil {
			return err
		}
		to := min(s.t+s.dt, end)
		if to == s.t {
			return &sde.Error{Time: s.t, Cause: errStalled}
		}
		dt := min(s.dt, end-s.t)
		excess := s.try(to) / s.tolerance
		if !(excess <= math.MaxFloat64) {
			return &sde.Error{Time: s.t, Cause: sde.ErrNonFinite}
		}
		if excess <= 1 {
			s.t, s.mass, s.next = to, s.next, s.mass
		}
		if excess > 1 || dt == s.dt { // a step cut short by end says little about the next
			s.dt = min(s.longest, dt*min(4, max(0.1, 0.9/math.Sqrt(excess))))
		}
	}
	return nil
}

// try writes the masses at time to into next, and returns their W1
// distance from the first-order result that the first stage gives.
func (s *stepper) try(to float64) float64 {
	const gamma = 1 - 1/math.Sqrt2
	dt := to - s.t
	copy(s.stage, s.mass)
	s.setTime(s.t + gamma*dt)
	s.solve(s.stage, gamma*dt)
	for i, m := range s.mass {
		s.next[i] = m + (s.stage[i]-m)*((1-gamma)/gamma)
	}
	s.setTime(to)
	s.solve(s.next, gamma*dt)

	var gap, distance float64
	for i, m := range s.mass {
		gap += s.next[i] - m - (s.stage[i]-m)*(1/gamma)
		distance += math.Abs(gap) * (s.edges[i+1] - s.edges[i])
	}
	return distance
}
