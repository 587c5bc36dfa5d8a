package grid

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
)

func TestStepsDivideTheWayEvenly(t *testing.T) {
	p := emptyPass(diffusion)
	longest := horizon * math.Sqrt(fineness) / 64
	for _, c := range []struct{ dt, left, want float64 }{
		{0.03, 0.1, 0.025}, {0.03, 0.01, 0.01}, {0.03, 0.09 * (1 + 1e-10), 0.03}, {0.03, 0.09 * (1 + 1e-8), 0.0225 * (1 + 1e-8)},
		{1, longest * (1 - nudge), longest * (1 - nudge)}, {1, longest * (1 + nudge), longest * (1 + nudge) / 2},
	} {
		p.dt = c.dt
		assertNear(t, c.want, p.nextLength(2+c.left))
	}
}

func TestAStepIsAcceptedUpToItsTolerance(t *testing.T) {
	const dt = 0x1p-8
	// control makes the error of the first attempt a multiple of what is allowed.
	control := func(excess float64) (p *pass, next float64) {
		p = gaussianPass(diffusion)
		p.attempt(dt)
		p.dt, p.tolerance = dt, p.massError()/excess
		next, err := p.accurateStep(t.Context(), 10)
		require.NoError(t, err)
		return p, next
	}
	holdsAbove(t, 1, func(excess float64) bool {
		p, _ := control(excess)
		return p.step.dt < dt
	})
	for excess, growth := range map[float64]float64{1: 0.85, 1.0 / 16: 1.7, 1e-6: 5} {
		p, next := control(excess)
		assertClose(t, []float64{growth * dt, 201 + 30, horizon - dt}, next, p.work, p.step.unseen)
	}
	for excess, shrinkage := range map[float64]float64{16: 0.425, 8000: 0.1} {
		p, _ := control(excess)
		assert.InEpsilon(t, shrinkage*dt, p.step.dt, 1e-3)
		assertNear(t, 2*(201+30), p.work)
	}

	p := gaussianPass(diffusion)
	p.outputs = 500 // some fall between the checkpoints
	_, err := p.accurateStep(t.Context(), 10)
	require.NoError(t, err)
	assert.Zero(t, p.step.unseen)
}

func TestAFailureIsTimedWithShortSteps(t *testing.T) {
	shortened := func(dt, survival float64) bool {
		p := gaussianPass(equation(func(t, _ float64) float64 { return math.Sqrt(2 - t) }, constant(1)))
		p.dt, p.survival = dt, survival
		_, err := p.accurateStep(t.Context(), 2+dt)
		require.NoError(t, err)
		return p.step.dt < dt/2
	}
	turnsAt(t, 1e-6*horizon, func(dt float64) bool { return shortened(dt, 1) })
	turnsAt(t, 2e-4, func(survival float64) bool { return shortened(0.01, survival) })

	for _, node := range []int{0, 6} { // a leak calls for a wider mesh instead
		p := passOn(diffusion, unevenNodes, allAt(7, node), open, open)
		p.dt = 0x1p-7
		_, err := p.accurateStep(t.Context(), 10)
		require.NoError(t, err)
		assertNear(t, 0x1p-7, p.step.dt)
	}
}

func TestReasonsNotToGoOn(t *testing.T) {
	p := gaussianPass(diffusion)
	holdsFrom(t, 1e-290, func(dt float64) bool { return p.mayGoOn(t.Context(), dt) == nil })
	assert.Equal(t, &sde.Error{Time: 2, Cause: ErrBudget}, p.mayGoOn(t.Context(), 0))
	holdsAbove(t, budget, func(work float64) bool {
		p.work = work
		return p.mayGoOn(t.Context(), 1) != nil
	})

	p = passOn(diffusion, unevenNodes, allAt(7, 3), open, open)
	holdsFrom(t, 1e-290, func(dt float64) bool { return p.mayGoOn(t.Context(), dt) == nil })
	assert.Equal(t, &sde.Error{Time: 2, Cause: ErrEscaped}, p.mayGoOn(t.Context(), 0))
	p.eq = equation(of(func(x float64) float64 { return 1e20 * x * x }), constant(0))
	assert.Equal(t, &sde.Error{Time: 2, Cause: ErrEscaped}, p.mayGoOn(t.Context(), 1e-20))

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := p.findStep(ctx, 10)
	assert.Equal(t, context.Canceled, err)
}

// walled returns a pass with a flat law between absorbing walls, whose nodes lie at 1 and 11.
func walled(lower, upper func(t float64) float64) *pass {
	eq := equation(constant(0), constant(1), sde.Range{Lower: moving(lower), Upper: moving(upper)})
	return passOn(eq, unevenNodes, massOf(unevenNodes, flat), absorbing, absorbing)
}

func fixedAt(x float64) func(float64) float64 { return func(float64) float64 { return x } }

func TestAWallThatJumpsGetsANewMesh(t *testing.T) {
	follows := func(lower, upper float64) bool {
		p := walled(fixedAt(lower), fixedAt(upper))
		p.now, p.x[5] = coefficients{}, 8.5
		require.NoError(t, p.followWalls())
		return p.x[0] == lower && p.x[len(p.x)-1] == upper
	}
	turnsAt(t, 0.01*0.5, func(jump float64) bool { return follows(1-jump, 11) })
	turnsAt(t, 0.01*1.25, func(jump float64) bool { return follows(1, 11-jump) })
}

func TestWallsThatAreAboutToMeetEndTheRun(t *testing.T) {
	closes := func(from, after float64) bool {
		p := walled(fixedAt(1), func(t float64) float64 { return 11 - 10*indicator(t >= from+after) })
		p.clock.t = from
		require.NoError(t, p.followWalls())
		return p.survival == 0
	}
	assert.Equal(t, []bool{true, false, false}, []bool{closes(2, 0.99e-9*horizon), closes(2, 1.01e-9*horizon), closes(10-1e-9, 2e-9)})

	for _, p := range []*pass{walled(fixedAt(nan), fixedAt(11)), walled(fixedAt(1), fixedAt(nan))} {
		_, err := p.findStep(t.Context(), 10)
		assert.Equal(t, &sde.Error{Time: 2, Cause: errBound}, err)
	}
}

func TestALeakStretchesItsMargin(t *testing.T) {
	for side := range 2 {
		widen := func(kind end, leak, factor float64) (bool, [2]float64) {
			p, stretch := emptyPass(diffusion), [2]float64{factor, factor}
			p.ends[side], p.step.leak[side] = kind, leak
			return p.widen(&stretch), stretch
		}
		for kind, want := range map[end]float64{open: 18, natural: 18, brink: 3} {
			leaks, stretch := widen(kind, 1, 3)
			assert.Equal(t, []any{want > 3, want, 3.0}, []any{leaks, stretch[side], stretch[1-side]})
		}
		holdsAbove(t, 1e-12, func(leak float64) bool {
			leaks, _ := widen(open, leak, 1)
			return leaks
		})
		_, stretch := widen(open, 1, 1e100)
		assert.Equal(t, 1e150, stretch[side])
	}
}

func TestTheLawAfterAStepIsJudged(t *testing.T) {
	judge := func(g function, mass []float64, survival float64) fit {
		p := passOn(equation(constant(0), g, sde.Between(sde.Absorbing, 1, 11)), unevenNodes, mass, absorbing, absorbing)
		p.attempt(1e-300)
		p.survival, p.step.mass = survival, mass
		return p.judgeStep()
	}
	half := []float64{0.5, 0, 0.25, 0.25, 0, 0, 0}
	holdsFrom(t, 2e-12, func(survival float64) bool { return judge(constant(1), half, survival) == unfit })
	assert.Equal(t, good, judge(constant(nan), half, 1), "what is not finite does not count")
	assert.Equal(t, []fit{stale, unfit}, []fit{judge(constant(0), allAt(7, 3), 1), judge(constant(1), allAt(7, 3), 1)})
}

func TestRefitSuitsTheLawBeforeAndAfter(t *testing.T) {
	x := evenly(11, 0, 10)
	p := passOn(equation(constant(0), constant(1), sde.Between(sde.Reflecting, 0, 10)), x, massOf(x, flat), reflecting, reflecting)
	// The step has stretched the mesh to twice its length. The law before it wants a spacing of 0.1.
	p.step.x = evenly(11, 0, 20)
	p.spacer.want = slices.Concat(repeated(5, 0.08), repeated(6, 3))
	p.refit(unstretched)
	assert.InEpsilon(t, 0.04, p.x[1]-p.x[0], 0.01)
	assert.InEpsilon(t, 0.1, p.x[len(p.x)-1]-p.x[len(p.x)-2], 0.01)

	p = passOn(diffusion, x, []float64{0, 0, 0, 0, 0.3, 0.4, 0.3, 0, 0, 0, 0}, open, open)
	p.step.x, p.spacer = x, spacer{want: repeated(11, 0.1), first: 2, last: 7}
	p.refit([2]float64{2, 1})
	assertClose(t, []float64{2 - 2*4*3, 7 + 4*2}, p.x[0], p.x[len(p.x)-1])
}

func TestFindStepMendsTheMeshFirst(t *testing.T) {
	for name, x := range map[string][]float64{"too coarse": evenly(41, -12, 12), "too narrow": evenly(301, -3, 3)} {
		p := passOn(diffusion, x, massOf(x, bell), open, open)
		verdict, err := p.findStep(t.Context(), 10)
		require.NoError(t, err)
		assert.NotEqual(t, unfit, verdict, name)
		assert.NotEqual(t, x, p.x, name)
		assert.Less(t, floats.Max(p.step.mass), 0.03, name)
		assert.LessOrEqual(t, p.escaped(), 2e-12, name)
	}
}

func TestAStepCutShortLeavesTheNextAlone(t *testing.T) {
	next := func(dt, left float64) *pass {
		p := begun(t, diffusion, sde.Isotropic(1, 0))
		p.dt, p.choice.distrust[flowing] = dt, 1
		_, err := p.findStep(t.Context(), 2+left)
		require.NoError(t, err)
		assertNear(t, 0.97, p.choice.distrust[flowing])
		return p
	}
	assertClose(t, []float64{0.01, 5 * 0x1p-20}, next(0.01, 0x1p-20).dt, next(0x1p-20, 1).dt)

	// Unless it was only just accurate enough.
	p := next(5, 0x1p-8)
	p.tolerance = p.massError() * (1 + nudge)
	_, err := p.findStep(t.Context(), 2+0x1p-8)
	require.NoError(t, err)
	assert.InEpsilon(t, 0.85*0x1p-8, p.dt, nudge)
}

func TestFindStepScoutsAndChoosesAStyleOnce(t *testing.T) {
	p := begun(t, equation(constant(50), constant(1)), sde.Isotropic(1, 0))
	p.choice = choice{style: flowing, made: true}
	for _, want := range []style{flowing, travelling} {
		_, err := p.findStep(t.Context(), 10)
		require.NoError(t, err)
		assert.Equal(t, p.motionIn(want), p.motion)
		p.choice.made = false
	}

	p = begun(t, diffusion, sde.Isotropic(1, 5))
	i := quantileIndex(p.mass, 0.5)
	probe := p.x[i] + (math.Phi-1)*(p.x[i+1]-p.x[i])
	p.eq = equation(func(t, x float64) float64 { return 1e3 * indicator(t < 2.5 && math.Abs(x-probe) < 1e-4) }, constant(1))
	_, err := p.findStep(t.Context(), 10)
	require.NoError(t, err)
	assert.Len(t, p.landmarks, 1)
}

func TestAPointGetsRoomWhenItsNoiseStarts(t *testing.T) {
	p := begun(t, equation(constant(0), constant(0)), point(5))
	p.eq, p.allowance = equation(constant(0), func(t, _ float64) float64 { return 3 * indicator(t < 2.5) }), -1
	_, err := p.findStep(t.Context(), 10)
	require.ErrorIs(t, err, ErrBudget)
	assert.InEpsilon(t, p.blur(5), cellWidth(p.x, slices.Index(p.mass, 1)), 0.2)
}

func TestAStepThatLeaksIsHalved(t *testing.T) {
	x := evenly(301, -3, 3)
	p := passOn(diffusion, x, massOf(x, bell), open, open)
	p.dt, p.allowance = 0x1p-20, 1 // one attempt
	_, err := p.findStep(t.Context(), 10)
	require.ErrorIs(t, err, ErrBudget)
	assertNear(t, 0x1p-21, p.dt)
}
