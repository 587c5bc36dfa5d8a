package solve

import (
	"context"
	"errors"
	"math"

	"fpflow/core/auto"
	"fpflow/core/sde"
)

// attempt is one solver's run.
type attempt struct {
	Law
	failure *sde.Error   // that ended it early
	start   sde.Ensemble // if the particles were drawn at random
	last    sde.Ensemble // at most task.Particles of the last points
	// clouds has some of the paths at each time, for the entropy rates of a check that may have to answer.
	clouds []sde.Ensemble
	// own is the check that a reference makes of itself. It is nil for any other solver.
	own *Check
	// grain is the variance, over p(1−p), that a probability has from the particles' being few.
	grain float64
}

// end takes a solver's error. A numerical failure belongs to the attempt, and any other is passed on.
func (a *attempt) end(err error) (*attempt, error) {
	if failure, numerical := errors.AsType[*sde.Error](err); numerical || err == nil {
		a.failure = failure
		return a, nil
	}
	return nil, err
}

// particleBudget is the work that the default number of particles may do before they hand over,
// in the units of auto.Solver.Budget. Paths seldom need more than that.
const particleBudget = 5e9

// autoBudget gives more particles than the default more work in proportion.
func (t *task) autoBudget() float64 {
	return particleBudget * max(1, float64(t.Particles)/float64(auto.Particles(t.dim)))
}

func (t *task) runNamed(ctx context.Context) (*attempt, error) {
	switch t.Method {
	case Auto:
		return t.runAuto(ctx, 0)
	case Paper:
		return t.runPaper(ctx)
	case Grid:
		return t.runGrid(ctx, t.answering())
	case MonteCarlo:
		if t.Step == 0 {
			return t.runPaths(ctx, t.answering())
		}
		return t.runAtStep(ctx, solving, t.Particles, t.Seed)
	}
	panic("solve: unknown method " + t.Method)
}

func (t *task) runPaper(ctx context.Context) (*attempt, error) {
	x, err := t.Equation.Domain.Sample(t.Start, t.Times[0], t.Particles, t.stream(startStream))
	if err != nil {
		return nil, err
	}
	start := x.Clone()
	a, err := t.runParticles(ctx, t.Flow, x, 1/float64(x.Len()))
	if err == nil {
		a.start = start
	}
	return a, err
}

func (t *task) runAuto(ctx context.Context, budget float64) (*attempt, error) {
	x, err := auto.StartIn(t.Equation.Domain, t.Start, t.Particles, t.Seed)
	if err != nil {
		return nil, err
	}
	return t.runParticles(ctx, auto.Solver{Workers: t.Workers, Budget: budget}, x, t.autoGrain())
}

// autoGrain returns the grain that auto is forgiven. A sample that the caller gave keeps that of random
// points. Even points have that of a stratified sample, ∝ N^(−1−1/d), which is forgiven only if auto was
// asked for: otherwise the reference can do better.
func (t *task) autoGrain() float64 {
	const evenness = 0.4 // covers what linear systems of 2 to 10 variables show
	n := float64(t.Particles)
	switch {
	case t.fromSamples:
		return 1 / n
	case t.Method == Auto:
		return evenness * math.Pow(n, -1-1/float64(t.dim))
	}
	return 0
}

func (t *task) runParticles(ctx context.Context, flow sde.Integrator, x sde.Ensemble, grain float64) (*attempt, error) {
	a := &attempt{Law: Law{By: ByParticles, Size: x.Len()}, last: x, grain: grain}
	watched := t.newMeter(solving).watch(t.Equation, t.Times, x.Len())
	return a.end(flow.Integrate(ctx, watched, x, t.Times, t.newRecorder(a, t.answering()).particles))
}
