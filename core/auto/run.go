package auto

import (
	"context"
	"errors"
	"math"

	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

const (
	leastSteps = 20   // so that no step strides over a pulse of forcing unseen
	window     = 1000 // attempts between checks on progress
	mostSteps  = 5e5  // at the pace of the last window, over the whole run
)

// errGap reports a stage at which the noise acts across a flat cloud.
var errGap = errors.New("gap")

// run is the state of the adaptive integration. Its clock counts from origin.
type run struct {
	*field
	origin, tolerance  float64
	now, taken, step   float64 // the last step, of length taken, led from previous to x at now
	x, previous, trial sde.Ensemble
	slopes             []sde.Ensemble
	primed             bool // the last slope is the velocity at x
	age                int  // of the basis, in steps
	lastError          float64
	row                []float64

	attempts   int
	checkpoint float64 // the time at which the window began
}

func newRun(ctx context.Context, eq sde.Equation, x sde.Ensemble, times []float64, workers int) *run {
	r := &run{
		field: newField(ctx, eq, x.Dim(), x.Len(), workers), origin: times[0],
		row: make([]float64, x.Len()), x: x.Clone(), previous: x.Clone(), trial: x.Clone(),
		tolerance: kT * min(1, float64(Particles(x.Dim()))/float64(x.Len())), lastError: 1,
	}
	r.span = times[len(times)-1] - times[0]
	r.instant = min(1e-9*r.span, 1e-5*(times[1]-times[0]))
	for range stages {
		r.slopes = append(r.slopes, sde.NewEnsemble(x.Dim(), x.Len()))
	}
	return r
}

// moment is the longest step that may go unchecked, where the cloud offers no scale for its error.
func (r *run) moment() float64 { return 100 * r.instant }

// reach steps up to or past t, and sets dst to the particles at t.
func (r *run) reach(dst sde.Ensemble, t float64) error {
	t -= r.origin
	for r.now < t {
		err := r.advance()
		if r.ctx.Err() != nil {
			return r.ctx.Err()
		}
		if err != nil {
			return &sde.Error{Time: r.origin + r.now, Cause: err}
		}
	}
	if t == r.now {
		dst.CopyFrom(r.x)
	} else {
		combine(dst, r.previous, r.taken, denseWeights(1-(r.now-t)/r.taken), r.slopes)
	}
	return nil
}

// advance takes one step, as long as the tolerance allows.
func (r *run) advance() error {
	if err := r.prime(); err != nil {
		return err
	}
	for growth := 5.0; r.ctx.Err() == nil; growth = 1 {
		h := min(r.step, r.span/leastSteps)
		if r.now+1.01*h >= r.span {
			h = r.span - r.now
		}
		if r.stalled(h) {
			return ErrStepCollapsed
		}
		size, err := r.attempt(h)
		switch {
		case err == errGap && h <= r.moment():
			r.coast(h)
			return nil
		case err != nil || math.IsNaN(size):
			r.step = h / 4
		case size > 1:
			nRej++
			r.step = h * max(0.2, 0.85*math.Pow(size, -0.2))
		default:
			// Remembering the last error keeps the step from swinging about its limit of stability.
			size = max(size, 1e-6)
			r.step = h * min(growth, 0.9*math.Pow(size, -0.17)*math.Pow(r.lastError, 0.04))
			r.lastError, r.primed = size, true
			r.accept(h)
			return nil
		}
	}
	return r.ctx.Err()
}

// prime sets the first slope, after renewing the basis if that is due.
func (r *run) prime() error {
	if r.primed && r.basis.rank == r.frame.rank && r.age < int(kA) {
		r.slopes[0], r.slopes[stages-1] = r.slopes[stages-1], r.slopes[0]
		return nil
	}
	v := r.slopes[0]
	if err := r.widen(v); err != nil {
		return err
	}
	r.basis.choose(&r.frame, r.x)
	r.age = 0
	if !r.diffuse(v, r.x) {
		return sde.ErrFactorisation
	}
	if !v.Finite() {
		return sde.ErrNonFinite
	}
	if !r.primed {
		r.step = r.firstStep(v)
	}
	return nil
}

// firstStep returns a tenth of the time in which v changes the cloud's shape.
func (r *run) firstStep(v sde.Ensemble) float64 {
	return max(r.instant/1000, min(r.span/1000, 0.1/r.deformation(v)))
}

// attempt takes the stages of a step to trial, and returns its error over the tolerance.
func (r *run) attempt(h float64) (float64, error) {
	for s := 1; s < stages; s++ {
		combine(r.trial, r.x, h, tableau[s], r.slopes)
		nEval++
		switch {
		case !r.measure(r.slopes[s], r.origin+r.now+nodes[s]*h, r.trial):
			return 0, sde.ErrNonFinite
		case r.frame.gap != nil:
			return 0, errGap
		case !r.diffuse(r.slopes[s], r.trial):
			return 0, sde.ErrFactorisation
		}
	}
	errs := r.previous
	combine(errs, nil, h, errorWeights, r.slopes)
	size := r.deformation(errs)
	if h > r.moment() || math.IsNaN(size) || !errs.Finite() {
		size = max(size, r.displacement(errs))
	}
	return size / r.tolerance, nil
}

// deformation measures how much moving the particles by e changes the cloud's
// shape: the spread of e in the frame's units, with an eye on its extremes.
func (r *run) deformation(e sde.Ensemble) (size float64) {
	for _, weights := range r.frame.w[:r.frame.rank] {
		row := r.row
		clear(row)
		for k, weight := range weights {
			if weight != 0 {
				simd.AddScaled(row, weight, e[k])
			}
		}
		s := simd.Summarise(row)
		size = max(size, s.Std, (s.Max-s.Min)*kX)
	}
	return size
}

// displacement measures each coordinate of e against the cloud's width. A cloud
// that is a point has none, so a little of the distance travelled counts too.
func (r *run) displacement(e sde.Ensemble) (size float64) {
	for k, column := range e {
		width := math.Sqrt(max(0, r.frame.cov[k][k])) + 1e3*math.Sqrt(r.frame.resolution(k))
		s := simd.Summarise(column)
		size = max(size, s.Std/width, kD*math.Abs(s.Mean)/(width+1e-2*math.Abs(r.trial[k][r.n/2]-r.x[k][r.n/2])))
	}
	return size
}

func (r *run) accept(h float64) {
	r.previous, r.x, r.trial = r.x, r.trial, r.previous
	if h == r.span-r.now {
		r.now = r.span
	} else {
		r.now += h
	}
	r.taken = h
	r.age++
}

// stalled counts an attempt, and reports whether the run has no prospect of ending.
func (r *run) stalled(h float64) bool {
	if r.attempts++; r.attempts%window == 0 {
		progress := r.now - r.checkpoint
		if progress < r.span*window/mostSteps {
			return true
		}
		r.checkpoint = r.now
	}
	return h < 1e-14*max(r.now, r.instant)
}
