package auto

import (
	"context"
	"math"

	"fpflow/core/internal/ode"
	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// tolerance bounds the error of a step, in whitened units, at the default number of particles.
// It is what a linear equation needs, whose mean and covariance have no other error.
const tolerance = 2e-5

// Lengths of steps.
const (
	longestStep  = 1.0 / 20 // of the run, so that none strides unseen over a long pulse that is not among the breaks
	longestFirst = 1e-3     // of the run: at rest, the velocity tells nothing of the rates
	leastFirst   = 1e-12    // of a leg: a flat cloud at the origin has no unit to measure a move in
	leastStep    = 1e-13    // of the time on the clock, which a shorter step would hardly change
)

// run joins the field to the steps. It is their ode.System.
type run struct {
	field *field
	ruler ruler
	steps *ode.Integration
	pace  pace

	times []float64
	leg   leg
	// ease shrinks the errors allowed as particles are added, so that the steps never limit the accuracy.
	ease    float64
	scratch sde.Ensemble
}

func newRun(s Solver, eq sde.Equation, x sde.Ensemble, times []float64) *run {
	r := &run{field: newField(eq, x, s.Workers), times: times, leg: leg{start: times[0], end: times[0]}, scratch: x.Clone()}
	r.ruler = ruler{chart: r.field.chart, frame: r.field.frame}
	r.ease = math.Sqrt(min(1, float64(Particles(x.Dim()))/float64(x.Len())))
	r.steps = ode.New(r, x, r.ease*tolerance)
	r.pace = newPace(r.span(), s.Budget)
	return r
}

func (r *run) end() float64  { return r.times[len(r.times)-1] }
func (r *run) span() float64 { return r.end() - r.times[0] }
func (r *run) now() float64  { return r.leg.start + r.steps.Now() }

// Velocity implements ode.System.
func (r *run) Velocity(dst sde.Ensemble, clock float64, x sde.Ensemble) error {
	r.pace.work += r.field.cost()
	return r.field.eval(dst, r.leg.time(clock), x)
}

// Norm implements ode.System.
func (r *run) Norm(e sde.Ensemble) float64 {
	size, _ := r.ruler.measure(e)
	return size
}

// Slack implements ode.System. A flow that shears the cloud spoils the even order of its particles, and
// then the fit is so noisy that precise steps are wasted. Shear is the part of a velocity that is not affine.
// It does no harm if the drift is affine, since the moments stay exact, nor if the fit has little part in it.
func (r *run) Slack(step *ode.Step) float64 {
	const leastFitted = 0.05 // the fit's shear over the velocity's, under which the slack follows the former

	share := r.field.basis.slack * r.ease * r.ease
	if share == 0 {
		return 0
	}
	_, ofVelocity := r.ruler.measure(step.ToSlope)
	r.field.drift(r.scratch, r.leg.time(step.Time+step.Length))
	_, ofDrift := r.ruler.measure(r.scratch)
	simd.AddScaledRows(r.scratch, -1, step.ToSlope)
	_, ofFit := r.ruler.measure(r.scratch)
	return share * step.Length * min(ofVelocity, ofDrift, ofFit/leastFitted)
}

// reach steps up to or past t, and sets dst to the particles at t.
func (r *run) reach(ctx context.Context, dst sde.Ensemble, t float64) error {
	for t > r.leg.end || r.steps.Now() < t-r.leg.start {
		if err := r.prepare(ctx); err != nil {
			return err
		}
		if err := r.advance(ctx); err != nil {
			return err
		}
	}
	r.steps.Interpolate(dst, t-r.leg.start)
	r.field.chart.fold(dst, dst)
	return nil
}

// prepare begins the next leg if one has ended, and renews the field if the cloud has outgrown it.
func (r *run) prepare(ctx context.Context) error {
	r.field.frame.notePeaks()
	switch {
	case r.steps.Now() == r.leg.length():
		r.leg = legFrom(r.leg.end, r.end(), r.field.eq.Breaks)
		if err := r.renew(ctx, 0); err != nil {
			return err
		}
		return r.steps.Begin(leastFirst*r.leg.length(), max(longestFirst*r.span(), r.steps.Planned()))
	case r.field.stale():
		if err := r.renew(ctx, r.steps.Now()); err != nil {
			return err
		}
		return r.steps.Refresh()
	}
	return nil
}

func (r *run) renew(ctx context.Context, clock float64) error {
	ahead := horizon{now: r.leg.time(clock), soon: r.times[1] - r.times[0], rest: r.leg.length() - clock}
	if err := r.field.spread(ctx, r.steps.State(), ahead); err != nil {
		return err
	}
	r.field.basis.choose()
	return nil
}

// advance takes one step, as long as the tolerance allows.
func (r *run) advance(ctx context.Context) error {
	for ctx.Err() == nil {
		if !(r.steps.Planned() > leastStep*r.steps.Now()) {
			return ErrStalled
		}
		if err := r.pace.judge(r.now() - r.times[0]); err != nil {
			return err
		}
		if r.steps.Attempt(longestStep*r.span(), r.leg.length()) {
			return nil
		}
	}
	return ctx.Err()
}
