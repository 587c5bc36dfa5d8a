package ode

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"fpflow/core/sde"
)

// scalar is the system dx/dt = v(t, x), with a fixed slack.
type scalar struct {
	v           func(t, x float64) float64
	slack       float64
	evaluations int
}

func (s *scalar) Velocity(dst sde.Ensemble, t float64, x sde.Ensemble) error {
	s.evaluations++
	dst[0][0] = s.v(t, x[0][0])
	return nil
}
func (*scalar) Norm(e sde.Ensemble) float64 { return floats.Norm(e[0], 2) }
func (s *scalar) Slack(*Step) float64       { return s.slack }

// riccati is nonlinear and depends on time. From 1/(2 − sin t) it goes on so.
func riccati(t, x float64) float64 { return x * x * math.Cos(t) }
func riccatiAt(t float64) float64  { return 1 / (2 - math.Sin(t)) }

// take returns one step of the system from x at time t.
func take(t *testing.T, stepper Stepper, system *scalar, time, x, h float64) *Step {
	t.Helper()
	step := NewStep(sde.Ensemble{{x}})
	step.Time, step.Length = time, h
	require.NoError(t, system.Velocity(step.FromSlope, time, step.From))
	require.NoError(t, stepper.Take(system.Velocity, &step))
	return &step
}

func fittedOrder(errorAt func(h float64) float64) float64 {
	var lengths, errors []float64
	for h := 1.0 / 32; h >= 1.0/128; h /= 2 {
		lengths, errors = append(lengths, math.Log(h)), append(errors, math.Log(math.Abs(errorAt(h))))
	}
	_, slope := stat.LinearRegression(lengths, errors, nil, false)
	return slope
}

func chebyshevFor(rate float64) *Chebyshev {
	c := NewChebyshev(sde.Ensemble{{0}})
	c.Rate = rate
	return c
}

func TestOrders(t *testing.T) {
	for name, c := range map[string]struct {
		stepper        func(h float64) Stepper
		order, between float64 // of a whole run, and of the state inside one step
	}{
		"Dormand–Prince":       {func(float64) Stepper { return &Explicit{Tableau: DormandPrince} }, 5, 5},
		"Kutta":                {func(float64) Stepper { return &Explicit{Tableau: Kutta} }, 4, 4},
		"Chebyshev, 2 stages":  {func(float64) Stepper { return chebyshevFor(0) }, 2, 3},
		"Chebyshev, 13 stages": {func(h float64) Stepper { return chebyshevFor(100 / h) }, 2, 3},
	} {
		t.Run(name, func(t *testing.T) {
			const within, from = 0.4, 1.5
			system := &scalar{v: riccati}
			require.InDelta(t, c.order, fittedOrder(func(h float64) float64 {
				x := riccatiAt(0)
				for time := 0.0; time < 2; time += h {
					x = take(t, c.stepper(h), system, time, x, h).To[0][0]
				}
				return x - riccatiAt(2)
			}), within, "the result")
			require.InDelta(t, c.stepper(1).ErrorOrder(), fittedOrder(func(h float64) float64 {
				return take(t, c.stepper(h), system, from, riccatiAt(from), h).Error[0][0]
			}), within, "the estimate")
			require.InDelta(t, c.between, fittedOrder(func(h float64) float64 {
				stepper, x := c.stepper(h), sde.Ensemble{{0}}
				stepper.Interpolate(x, take(t, stepper, system, from, riccatiAt(from), h), 0.4)
				return x[0][0] - riccatiAt(from+0.4*h)
			}), within, "the interpolation")
		})
	}
}

func TestStepsAreStableUpToTheirLimits(t *testing.T) {
	decay := &scalar{v: func(_, x float64) float64 { return -x }}
	for _, tableau := range []Tableau{DormandPrince, Kutta} {
		stepper := &Explicit{Tableau: tableau}
		require.Less(t, math.Abs(take(t, stepper, decay, 0, 1, tableau.limit).To[0][0]), 1.0)
		require.Greater(t, math.Abs(take(t, stepper, decay, 0, 1, 1.01*tableau.limit).To[0][0]), 1.0)
	}
	stepper := chebyshevFor(1)
	for h := stepper.Longest(); h > 0.1; h *= 0.99 {
		require.Less(t, math.Abs(take(t, stepper, decay, 0, 1, h).To[0][0]), 1.0, "h = %g", h)
	}
}

func TestControlFindsTheLengthThatMeetsTheTolerance(t *testing.T) {
	for _, first := range []float64{1e-6, 1e3} {
		c := control{length: first, lastError: 1}
		for range 40 {
			h := c.length
			require.Equal(t, h <= 1, c.accepts(h, math.Pow(h, 5), 5))
		}
		require.InDelta(t, 0.9, c.length, 0.1)
		require.False(t, c.accepts(1, math.NaN(), 5))
		require.Equal(t, 1/mostChange, c.length)
	}
}

func TestIntegrationChoosesTheStepperThatSuits(t *testing.T) {
	const tolerance, end = 1e-7, 10
	// The same solution, to which others decay at the rate 1e5. Explicit steps would need 1.8e6 evaluations.
	stiff := func(t, x float64) float64 { return riccati(t, x) - 1e5*(x-riccatiAt(t)) }
	for name, c := range map[string]struct {
		system      scalar
		order       float64
		within      float64
		evaluations int
	}{
		"smooth":     {scalar{v: riccati}, 5, 1e-6, 500},
		"with slack": {scalar{v: riccati, slack: 1e-3}, 4, 1e-2, 150},
		"stiff":      {scalar{v: stiff}, 3, 1e-6, 1e5},
	} {
		t.Run(name, func(t *testing.T) {
			in := New(&c.system, sde.Ensemble{{riccatiAt(0)}}, tolerance)
			require.NoError(t, in.Begin(0, 0.01))
			for in.Now() < end {
				in.Attempt(end, end)
			}
			require.EqualValues(t, end, in.Now())
			require.InDelta(t, riccatiAt(end), in.State()[0][0], c.within)
			require.Equal(t, c.order, in.stepper.ErrorOrder())
			require.Less(t, c.system.evaluations, c.evaluations)
		})
	}
}
