package ode

import (
	"math"

	"fpflow/core/sde"
)

// System is an equation, with the measures in which its steps are judged.
type System interface {
	// Velocity sets dst = v(t, x). An error means that x is no valid state.
	Velocity(dst sde.Ensemble, t float64, x sde.Ensemble) error
	// Norm is the size of a displacement from the state last evaluated, in units in which 1 is far.
	Norm(displacement sde.Ensemble) float64
	// Slack is the error that a step may have beyond the tolerance, because the
	// velocity itself is known no better. The step's end is the state last evaluated.
	Slack(step *Step) float64
}

const (
	firstMove  = 0.01  // the norm of the first step, which has no error to go by
	stretch    = 1.001 // a step may grow by this factor to reach the end, rather than leave a sliver
	rateLife   = 10    // steps for which a measured rate is trusted
	ampleSlack = 4     // tolerances of slack, beyond which the cheaper steps of a lower order win
)

// Integration advances a system by the stepper that suits it: Chebyshev's while it is stiff,
// else Kutta's while it has ample slack, else Dormand and Prince's.
type Integration struct {
	system    System
	tolerance float64
	slack     float64 // of the last attempt
	control   control
	stiffness stiffness

	explicit  *Explicit
	chebyshev *Chebyshev
	stepper   Stepper // of the last attempt

	step     Step
	now      float64
	accepted bool // whether the state is the step's To, rather than its From

	mode    sde.Ensemble // the displacement that decays fastest
	rateAge int
}

// New returns an integration that stands at a copy of x, and allows each step
// an error of norm tolerance. Call Begin before the first Attempt.
func New(system System, x sde.Ensemble, tolerance float64) *Integration {
	return &Integration{
		system: system, tolerance: tolerance, stiffness: stiffness{patience: firstPatience},
		explicit: new(Explicit), chebyshev: NewChebyshev(x), step: NewStep(x), mode: like(x),
	}
}

// Now returns the time that has been reached.
func (in *Integration) Now() float64 { return in.now }

// State returns the state at that time. Whoever changes it, or the system, must call Refresh.
func (in *Integration) State() sde.Ensemble {
	if in.accepted {
		return in.step.To
	}
	return in.step.From
}

// Begin sets the clock to zero, and plans a cautious first step of a length from least to most.
func (in *Integration) Begin(least, most float64) error {
	in.now, in.rateAge = 0, rateLife
	if err := in.Refresh(); err != nil {
		return err
	}
	length := min(most, max(least, firstMove/in.system.Norm(in.step.FromSlope)))
	in.control = control{length: length, lastError: 1}
	return nil
}

// Refresh evaluates the velocity at the state anew.
func (in *Integration) Refresh() error {
	in.moveOn()
	if err := in.system.Velocity(in.step.FromSlope, in.now, in.step.From); err != nil {
		return err
	}
	if !in.step.FromSlope.Finite() {
		return sde.ErrNonFinite
	}
	return nil
}

// Planned returns the length that the next attempt will have at most.
func (in *Integration) Planned() float64 { return in.control.length }

// Attempt tries one step, no longer than longest and not past end, and reports whether it stands.
func (in *Integration) Attempt(longest, end float64) bool {
	in.moveOn()
	h := min(in.control.length, longest, in.chooseStepper())
	next := in.now + h
	if in.now+stretch*h >= end {
		h, next = end-in.now, end
	}
	in.step.Time, in.step.Length = in.now, h
	in.accepted = in.control.accepts(h, in.take(), in.stepper.ErrorOrder())
	if !in.accepted {
		in.rateAge = rateLife
		return false
	}
	in.now = next
	in.noteStiffness()
	return true
}

// chooseStepper returns the longest step that the choice can take.
func (in *Integration) chooseStepper() (longest float64) {
	switch {
	case in.stiffness.stiff:
		in.stepper = in.chebyshev
		in.updateRate()
		return in.chebyshev.Longest()
	case in.slack > ampleSlack*in.tolerance:
		in.stepper, in.explicit.Tableau = in.explicit, Kutta
	default:
		in.stepper, in.explicit.Tableau = in.explicit, DormandPrince
	}
	return math.Inf(1)
}

// take completes the step, and returns its error over the error allowed.
func (in *Integration) take() float64 {
	if in.stepper.Take(in.system.Velocity, &in.step) != nil {
		return math.Inf(1) // a stage is invalid, as those of a shorter step may not be
	}
	// Explicit steps are far better than their estimate, which is that of the order
	// below. Chebyshev's have all the error that they report, so they get no slack.
	if !in.stiffness.stiff {
		in.slack = in.system.Slack(&in.step)
		return in.system.Norm(in.step.Error) / (in.tolerance + in.slack)
	}
	return in.system.Norm(in.step.Error) / in.tolerance
}

// Interpolate sets dst to the state at a time within the step just accepted.
func (in *Integration) Interpolate(dst sde.Ensemble, t float64) {
	in.stepper.Interpolate(dst, &in.step, 1-(in.now-t)/in.step.Length)
}

// moveOn makes the end of an accepted step the start of the next.
func (in *Integration) moveOn() {
	if s := &in.step; in.accepted {
		s.From, s.To = s.To, s.From
		s.FromSlope, s.ToSlope = s.ToSlope, s.FromSlope
		in.accepted = false
	}
}

func (in *Integration) noteStiffness() {
	if in.stiffness.stiff {
		in.stiffness.noteChebyshev(in.control.length * in.chebyshev.Rate)
		return
	}
	response := in.step.Error // which has served
	in.explicit.probe(in.mode, response, &in.step)
	in.chebyshev.Rate, in.rateAge = in.system.Norm(response)/in.system.Norm(in.mode), rateLife
	in.stiffness.noteExplicit(in.step.Length*in.chebyshev.Rate, in.explicit.limit)
}

// updateRate measures the fastest rate, if it is due, by power iteration from the mode last found.
func (in *Integration) updateRate() {
	const (
		iterations = 3    // few, since the mode changes slowly
		nudge      = 1e-6 // far above rounding, and small enough for a linear response
		margin     = 1.2  // the iteration approaches the rate from below
	)
	in.rateAge++
	if in.rateAge <= rateLife {
		return
	}
	in.rateAge = 0
	nudged, response := in.step.To, in.step.ToSlope // which the step has yet to fill
	for range iterations {
		combine(nudged, term{1, in.step.From}, term{nudge / in.system.Norm(in.mode), in.mode})
		if in.system.Velocity(response, in.now, nudged) != nil {
			return
		}
		combine(response, term{1, response}, term{-1, in.step.FromSlope})
		rate := in.system.Norm(response) / nudge
		if !(rate > 0 && rate <= math.MaxFloat64) {
			return
		}
		in.chebyshev.Rate = margin * rate
		in.mode.CopyFrom(response)
	}
}
