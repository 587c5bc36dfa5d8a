package ode

import (
	"math"

	"fpflow/core/sde"
)

const (
	mostStages = 100      // of a Chebyshev step, whose rounding errors grow with their square
	damping    = 2.0 / 13 // keeps fast modes decaying, by about 5% a step
	reach      = 0.65     // with that damping, s stages are stable for rates up to reach·(s² − 1)/h
)

// Chebyshev is the second-order Runge–Kutta–Chebyshev method of Sommeijer, Shampine and Verwer
// (1998). It suits the stiffness of diffusion: a step's cost grows only with the root of Rate.
type Chebyshev struct {
	// Rate bounds the rates of decay in the flow. No step may be longer than Longest.
	Rate float64

	latest, earlier sde.Ensemble // the displacements of the last two stages
}

// NewChebyshev returns a stepper for states of the shape of x.
func NewChebyshev(x sde.Ensemble) *Chebyshev { return &Chebyshev{latest: like(x), earlier: like(x)} }

// Longest returns the longest stable step.
func (c *Chebyshev) Longest() float64 { return reach * (mostStages*mostStages - 1) / c.Rate }

// ErrorOrder implements Stepper.
func (*Chebyshev) ErrorOrder() float64 { return 3 }

// Take implements Stepper.
func (c *Chebyshev) Take(v Velocity, step *Step) error {
	h := step.Length
	count := min(max(2, int(math.Ceil(math.Sqrt(1+h*c.Rate/reach)))), mostStages)
	w0 := 1 + damping/float64(count*count)
	p := chebyshevAt(w0, count)
	w1 := p[count].slope / p[count].curve

	combine(c.earlier, term{0, step.FromSlope})
	combine(c.latest, term{h * w1 * p[1].b, step.FromSlope})
	for j := 1; ; j++ {
		combine(step.To, term{1, step.From}, term{1, c.latest})
		if err := v(step.ToSlope, step.Time+h*w1*p[j].b*p[j].slope, step.To); err != nil {
			return err
		}
		if j == count {
			break
		}
		gain := 2 * p[j+1].b / p[j].b
		combine(c.earlier,
			term{-p[j+1].b / p[j-1].b, c.earlier},
			term{gain * w0, c.latest},
			term{gain * w1 * h, step.ToSlope},
			term{-gain * w1 * h * (1 - p[j].b*p[j].value), step.FromSlope})
		c.latest, c.earlier = c.earlier, c.latest
	}
	// The method's error estimate is 4/5 of its distance from the trapezoidal rule.
	combine(step.Error, term{0.4 * h, step.FromSlope}, term{0.4 * h, step.ToSlope}, term{-0.8, c.latest})
	return nil
}

// Interpolate implements Stepper.
func (*Chebyshev) Interpolate(dst sde.Ensemble, step *Step, theta float64) { hermite(dst, step, theta) }

// polynomial is Chebyshev's Tⱼ, Tⱼ′ and Tⱼ″ at one point, and the method's bⱼ = Tⱼ″/Tⱼ′².
type polynomial struct{ value, slope, curve, b float64 }

func chebyshevAt(x float64, degree int) (p [mostStages + 1]polynomial) {
	p[0], p[1] = polynomial{value: 1}, polynomial{value: x, slope: 1}
	for j := 2; j <= degree; j++ {
		p[j].value = 2*x*p[j-1].value - p[j-2].value
		p[j].slope = 2*x*p[j-1].slope - p[j-2].slope + 2*p[j-1].value
		p[j].curve = 2*x*p[j-1].curve - p[j-2].curve + 4*p[j-1].slope
		p[j].b = p[j].curve / (p[j].slope * p[j].slope)
	}
	p[0].b, p[1].b = p[2].b, p[2].b
	return p
}
