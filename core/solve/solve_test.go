package solve

import (
	"context"
	"errors"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/auto"
	"fpflow/core/density"
	"fpflow/core/sde"
)

// scripted is an integrator that changes the points before each output but the first.
type scripted func(t float64, x sde.Ensemble) error

func (s scripted) Integrate(_ context.Context, _ sde.Equation, x sde.Ensemble, times []float64, observe sde.Observer) error {
	err := observe(times[0], x)
	for _, t := range times[1:] {
		if err == nil {
			err = s(t, x)
		}
		if err == nil {
			err = observe(t, x)
		}
	}
	return err
}

var idle = scripted(func(float64, sde.Ensemble) error { return nil })

func TestDefaults(t *testing.T) {
	p := resting(sde.Isotropic(1, 0, 0, 0), 0, 1)
	p.Variables = []string{"a"}
	for method, want := range map[Method]int{Best: 4096, Auto: 4096, Paper: 2000, MonteCarlo: 10000} {
		task := newTask(p, Options{Method: method, Flow: idle})
		require.Equal(t, want, task.Particles)
		require.False(t, task.wantsParticles)
		require.Equal(t, []string{"a", "x1", "x2"}, task.Variables)
	}
	require.True(t, newTask(p, Options{Particles: 1}).wantsParticles)
	require.Equal(t, 5, newTask(resting(skewed(5), 0, 1), Options{Particles: 9}).Particles)

	require.Panics(t, func() { newTask(resting(p.Start, 0), Options{}) })
	require.Panics(t, func() { newTask(p, Options{Particles: -1}) })
	require.Panics(t, func() { newTask(p, Options{Method: Paper}) })
	require.PanicsWithValue(t, Method("solve: unknown method guess"), func() { _, _ = Solve(t.Context(), p, Options{Method: "guess"}) })
	_, err := Solve(t.Context(), resting(skewed(5)[:2], 0, 1), Options{Method: Grid})
	require.ErrorContains(t, err, "this equation has 2")

	// Stream 1 is the flow's.
	require.Equal(t, []int{0, 2, 4, 6}, []int{startStream, referenceStream, repeatStream, resampleStream})
}

func TestTheGrainThatParticlesAreForgiven(t *testing.T) {
	grain := func(start sde.Start, method Method) float64 {
		task := newTask(resting(start, 0, 1), Options{Method: method, Particles: 16, Flow: idle})
		run := task.runNamed
		if method == Best {
			run = func(ctx context.Context) (*attempt, error) { return task.runAuto(ctx, 0) }
		}
		a, err := run(t.Context())
		require.NoError(t, err)
		return a.grain
	}
	law := sde.Isotropic(1, 0, 0)
	require.Zero(t, grain(law, Best))
	require.InEpsilon(t, 0.4/64, grain(law, Auto), 1e-12)
	require.Equal(t, 1.0/16, grain(law, Paper))
	require.Equal(t, 1.0/8, grain(skewed(8), Best))
}

func TestANamedMethodAnswersRightOrWrong(t *testing.T) {
	p := dear(resting(sde.Isotropic(1, 0, 0), 0, 1, 2))
	s := trusted(t, p, Options{Method: Paper, Flow: idle, Particles: 50}, ByParticles)
	require.Equal(t, Agrees, s.Check.Outcome)
	require.InDelta(t, s.Rows[0].Cumulants[1].Mean, s.Reference.Rows[0].Cumulants[1].Mean, 0.01, "the random start is shared")

	astray := scripted(func(_ float64, x sde.Ensemble) error { x[1][0] += 50; return nil })
	s, err := Solve(t.Context(), p, Options{Method: Paper, Flow: astray, Particles: 50})
	require.NoError(t, err)
	require.Equal(t, ByParticles, s.By)
	require.Equal(t, Disagrees, s.Check.Outcome)
	require.Equal(t, []string{s.Check.Warning}, s.Warnings)
	require.Greater(t, s.Particles[1][0], 90.0)
	trusted(t, p, Options{Method: Paper, Flow: astray, Particles: 50, NoCheck: true}, ByParticles)

	require.Nil(t, trusted(t, p, Options{Method: MonteCarlo}, ByPaths).Reference, "a reference checks itself")
}

func TestAFailureKeepsTheRowsBeforeIt(t *testing.T) {
	p, failure := resting(sde.Isotropic(1, 0), 0, 1, 2), &sde.Error{Time: 0.5, Cause: sde.ErrNonFinite}
	s, err := Solve(t.Context(), p, Options{Method: Paper, Particles: 5, Flow: scripted(func(float64, sde.Ensemble) error { return failure })})
	require.Same(t, failure, err)
	require.Len(t, s.Rows, 1)
	require.Nil(t, s.Check)

	s, err = newTask(p, Options{}).deliver(&attempt{failure: failure}, "", nil)
	require.Same(t, failure, err)
	require.Nil(t, s)
}

func TestAnyOtherErrorLeavesNoSolution(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, o := range []Options{{}, {Particles: 5}, {Method: Paper, Flow: auto.Solver{}}, {Method: MonteCarlo}, {Method: MonteCarlo, Step: 1}} {
		p := resting(sde.Isotropic(1, 0), 0, 1)
		s, err := Solve(cancelled, p, o)
		require.Equal(t, context.Canceled, err)
		require.Nil(t, s)

		p.Start, p.Equation.Noise, p.Equation.Domain = sde.Isotropic(0, 0), sde.Additive(1), sde.Domain{sde.Between(sde.Reflecting, 1, 2)}
		_, err = Solve(t.Context(), p, o)
		require.ErrorIs(t, err, sde.ErrOutside)
	}
	_, err := Solve(cancelled, resting(sde.Isotropic(1, 0), 0, 1), Options{Method: Paper, Flow: idle, Particles: 5})
	require.Equal(t, context.Canceled, err, "in the check")
}

func TestParticlesGoFirstInTwoVariables(t *testing.T) {
	p := dear(resting(sde.Isotropic(1, 0, 0), 0, 1))
	checked := trusted(t, p, Options{Particles: 400}, ByParticles)
	require.Equal(t, "they go first, and the check found no fault", checked.Why)
	require.Equal(t, ByPaths, checked.Reference.By)
	require.Equal(t, "they go first, and no check was asked for", trusted(t, p, Options{Particles: 4, NoCheck: true}, ByParticles).Why)

	few := trusted(t, p, Options{Particles: 4}, ByPaths)
	require.Contains(t, few.Why, "the particles failed the check: at t = 1, ")
	require.Equal(t, 4, few.Particles.Len())

	p.Equation.Domain = sde.Domain{{}, sde.Between(sde.Absorbing, -9, 9)}
	require.Equal(t, "particles cannot be absorbed", trusted(t, p, Options{}, ByPaths).Why)
}

func TestParticlesThatBreakDownHandOverEvenUnchecked(t *testing.T) {
	p, _ := linear([]float64{-1, 0, 0, -1}, []float64{1, 0, 0, 1}, sde.Isotropic(0, 0, 0), 1, 1)
	for _, unchecked := range []bool{false, true} {
		s := trusted(t, dear(p), Options{Particles: 2, NoCheck: unchecked}, ByPaths) // two points span no plane
		require.Equal(t, "the particles broke down at t = 0", s.Why)
	}
	require.Equal(t, "the particles stalled at t = 2", setback(&sde.Error{Time: 2, Cause: auto.ErrStalled}))
	require.Equal(t, "the particles were too slow for their budget at t = 2", setback(&sde.Error{Time: 2, Cause: auto.ErrBudget}))
}

func TestOfTwoFailuresTheLaterIsReported(t *testing.T) {
	failed := func(by Solver, rows int) *attempt {
		return &attempt{Law: Law{By: by, Rows: make([]Row, rows)}, failure: &sde.Error{Cause: errors.New(string(by))}}
	}
	finished := &attempt{Law: Law{By: ByParticles, Rows: make([]Row, 9)}}
	for particles, want := range map[*attempt]Solver{failed(ByParticles, 3): ByParticles, failed(ByParticles, 2): ByPaths, finished: ByPaths, nil: ByPaths} {
		s, err := newTask(resting(skewed(1), 0, 1), Options{}).handOver(t.Context(), "", particles, failed(ByPaths, 2))
		require.ErrorContains(t, err, string(want))
		require.Equal(t, want, s.By)
	}
}

func TestAWarningSurvivesNoCheck(t *testing.T) {
	tr := newTrial(ByParticles, ByGrid)
	tr.NoCheck = true
	tr.reference.own.doubt("it moves")
	s, err := tr.deliver(tr.reference, "", tr.reference.own)
	require.NoError(t, err)
	require.Nil(t, s.Check)
	require.Equal(t, []string{"the grid check is inconclusive: it moves"}, s.Warnings)
}

func TestWhoeverAnswersGivesAsManyParticlesAsAsked(t *testing.T) {
	task, frames := newTask(resting(sde.Isotropic(1, 0), 0, 1), Options{Particles: 4}), []Frame{{}, {Marginals: []density.Marginal{uniform(0, 8)}}}
	require.Equal(t, sde.Ensemble{{1, 3, 5, 7}}, task.finalParticles(&attempt{Law: Law{By: ByGrid, Frames: frames}}))
	require.Equal(t, sde.Ensemble{{1, 2, 1, 2}}, task.finalParticles(&attempt{Law: Law{By: ByPaths, Frames: frames}, last: sde.Ensemble{{1, 2}}}))
	require.Equal(t, sde.NewEnsemble(1, 0), task.finalParticles(&attempt{Law: Law{By: ByPaths, Frames: frames[:1]}}))
}
