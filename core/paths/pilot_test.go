package paths

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

// pilotPaths is more than one block of pairs.
const pilotPaths = 300

// flown returns a pilot from x₀ over two stretches of two steps, with a look at the end alone.
// It also returns the work of a plain step.
func flown(t *testing.T, eq sde.Equation, x0 float64) (pilot, float64) {
	t.Helper()
	sys := newSystem(eq, 1)
	p, err := Solver{}.runPilot(t.Context(), &sys, sde.Ensemble{slices.Repeat([]float64{x0}, pilotPaths)}, schedule{{0, 1, 0.5, noLook}, {1, 2, 0.5, closeLook}}, 1)
	require.NoError(t, err)
	require.Equal(t, pilotPaths, p.paths)
	return p, Solver{}.stepWork(&sys)
}

func TestAPilotFindsTheGapBetweenAStepAndItsHalf(t *testing.T) {
	p, stepWork := flown(t, sde.Equation{Drift: field(func(_, x, _ float64) float64 { return -x })}, 1)
	coarse, fine := math.Pow(rungeKuttaFactor(0.5), 4), math.Pow(rungeKuttaFactor(0.25), 8)
	require.InEpsilon(t, (coarse-fine)/(1e-4*(1-fine)), p.gap.estimate, 1e-6)
	require.Equal(t, 2.0, p.gap.surest.time)
	require.InEpsilon(t, 1-fine, p.extents[0].width, 1e-12)
	require.InEpsilon(t, 12*pilotPaths*stepWork, p.work, 1e-12)
	require.InEpsilon(t, stepWork, p.stepWork, 1e-12)
	require.False(t, p.jumps)
}

func TestBothStepsFollowOneBrownianPath(t *testing.T) {
	p, _ := flown(t, additive(func(t, _, _ float64) float64 { return t }, 1), 0)
	require.Less(t, p.gap.bound, 1e-6)
	require.InEpsilon(t, 4.65*math.Sqrt2, p.extents[0].width, 0.2)
}

func TestAPilotCountsItsWork(t *testing.T) {
	// So near a wall, every step draws a bridge. That costs 20, and 10 more for the coarse step.
	p, stepWork := flown(t, within(additive(constant(0), 1), sde.Range{Lower: sde.Side{Kind: sde.Reflecting}}), 0)
	require.Greater(t, p.stepWork, stepWork+15)
	require.Less(t, p.stepWork, stepWork+20)
	require.InEpsilon(t, pilotPaths*(12*stepWork+1.5*8*(p.stepWork-stepWork)), p.work, 1e-12)

	// All are absorbed in the fourth of eight fine steps, and the pilot stops after that pair of them.
	p, stepWork = flown(t, within(sde.Equation{Drift: field(constant(1))}, sde.Between(sde.Absorbing, -1, 0.9)), 0)
	require.InEpsilon(t, 6*pilotPaths*stepWork, p.work, 1e-12)
	require.InEpsilon(t, stepWork*3/8, p.stepWork, 1e-12)

	p, stepWork = flown(t, scalar(constant(0), func(_, x, _ float64) float64 { return indicator(x < 0.1) }), 0)
	require.True(t, p.jumps)
	require.Greater(t, p.stepWork, 2*stepWork, "for the halvings")
}

// A pair of fine steps is allowed one more step for an unstable drift, and a halving takes two.
func TestAPilotGivesUpIfMostStepsAreUnstable(t *testing.T) {
	fly := func(unstable int) (pilot, error) {
		x := sde.NewEnsemble(2, 8)
		for i := range unstable {
			x[0][i], x[1][i] = 2, 1
		}
		sys := newSystem(sde.Equation{Drift: field(constant(0), func(_, x, y float64) float64 { return -x * y })}, 2)
		sys.extents = []extent{{}, {width: 5}}
		return Solver{}.runPilot(t.Context(), &sys, x, schedule{{3, 5, 2, closeLook}}, 1)
	}
	p, err := fly(4)
	require.NoError(t, err)
	const stepWork, halving = 12, 3*4 + 128 // the first fine step is halved once, and the coarse step too
	require.InEpsilon(t, stepWork*(16+halving)/16.0, p.stepWork, 1e-12)
	require.InEpsilon(t, stepWork*(24+2*halving), p.work, 1e-12)
	_, err = fly(5)
	require.Equal(t, &sde.Error{Time: 3, Cause: ErrStiff}, err)
}

func TestAPilotStopsWithinSixteenSteps(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	latest := 0.0
	sys := newSystem(sde.Equation{Drift: field(func(t, _, _ float64) float64 { cancel(); latest = max(latest, t); return 0 })}, 1)
	_, err := Solver{}.runPilot(ctx, &sys, sde.NewEnsemble(1, 1), schedule{{0, 99, 1, closeLook}}, 1)
	require.Equal(t, context.Canceled, err)
	require.InDelta(t, 16, latest, 1e-6)
}

func TestSurvivorsAreTheFirstThatLive(t *testing.T) {
	b := batch{sde.Ensemble{{1, 2, 3, 4}, {5, 6, 7, 8}}, []fate{alive, exitAt(0, lower), alive, alive}}
	require.Equal(t, sde.Ensemble{{1, 3}, {5, 7}}, b.survivors(2))
}
