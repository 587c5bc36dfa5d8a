package paths

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
)

// The budgets must mean the same on every machine and in every release.
func TestTheWorkOfAStep(t *testing.T) {
	varies := constant(1)
	sys := newSystem(sde.Equation{
		Noise:  sde.Noise{{Value: 1}, term(1, 0, varies), term(1, 1, varies), term(2, 1, varies)},
		Domain: sde.Domain{{}, {Upper: sde.Side{Kind: sde.Reflecting}}, {Lower: sde.Side{Kind: sde.Absorbing}}, {}},
	}, 5)
	sys.edges = make([]edge, 3)
	const always = 1.5*2 + 6*2       // two sources, and two bounded coordinates
	const stages = 2*5 + 2.5*3 + 6*3 // five coordinates, three terms that vary, and three edges
	costly := Solver{DriftCost: 100, NoiseCost: 1000}
	require.Equal(t, always+stages+4*5+3*3, Solver{}.stepWork(&sys))
	require.Equal(t, always+stages+4*100+3*1000, costly.stepWork(&sys))

	sys.Breaks = []float64{2.5}
	plan := costly.Euler(sys.Equation, 5, 1, []float64{1, 4.5, 5})
	require.Equal(t, 5, plan.Steps)
	require.Equal(t, 1.0, plan.Step)
	require.Equal(t, 5*(always+100+1000), plan.Work)
	require.False(t, plan.Settled)
	require.Contains(t, plan.Where, "not been tested")
}

func TestMisusePanics(t *testing.T) {
	eq, times := sde.Equation{Drift: still, Noise: sde.Additive(1, 1)}, []float64{0, 1}
	require.PanicsWithValue(t, "paths: the step must be positive", func() { Solver{}.Euler(eq, 2, 0, times) })
	require.PanicsWithValue(t, "sde: the times must increase", func() { Solver{}.Euler(eq, 2, 1, []float64{1, 0}) })
	require.PanicsWithValue(t, "sde: no particles or no times", func() { _, _ = Solver{}.Plan(t.Context(), eq, point(0, 0), nil) })
	require.PanicsWithValue(t, "sde: no particles or no times", func() { _ = Solver{}.Euler(eq, 2, 1, times).Run(t.Context(), sde.NewEnsemble(2, 0), nil) })
	require.PanicsWithValue(t, "paths: the points and the plan differ in dimension", func() {
		_ = Solver{}.Euler(eq, 2, 1, times).Run(t.Context(), sde.NewEnsemble(3, 1), nil)
	})
	require.PanicsWithValue(t, "sde: the times must increase", func() { _, _ = Solver{}.Plan(t.Context(), eq, point(0, 0), []float64{1, 0}) })
}

func TestARunCountsEachExitAndKeepsTheRest(t *testing.T) {
	// The second coordinate moves at the speed x, which is −600 … 599 over three blocks.
	eq := sde.Equation{Drift: field(constant(0), func(_, x, _ float64) float64 { return x }), Domain: sde.Domain{{}, sde.Between(sde.Absorbing, -400.5, 200.5)}}
	x := sde.Ensemble{floats.Span(make([]float64, 1200), -600, 599), make([]float64, 1200)}
	var exits [][2]int
	require.NoError(t, Solver{}.Euler(eq, 2, 0.25, []float64{1, 2, 3}).Run(t.Context(), x, func(s State) error {
		exits = append(exits, s.Exits...)
		require.Equal(t, 1200, s.Paths)
		require.Equal(t, s.Paths, s.X.Len()+s.Exits[1][lower]+s.Exits[1][upper])
		speeds := map[float64]bool{}
		for i, speed := range s.X[0] {
			require.Equal(t, speed*(s.Time-1), s.X[1][i])
			speeds[speed] = true
		}
		require.Len(t, speeds, s.X.Len())
		return nil
	}))
	require.Equal(t, [][2]int{{}, {}, {}, {200, 399}, {}, {400, 499}}, exits)
}

func TestARunNoticesABlowUpWithinSixteenSteps(t *testing.T) {
	eq := sde.Equation{Drift: field(func(t, _, _ float64) float64 { return math.Sqrt(20 - t) })}
	err := Solver{}.Euler(eq, 1, 1, []float64{0, 99}).Run(t.Context(), sde.NewEnsemble(1, 1), nil)
	require.Equal(t, &sde.Error{Time: 31, Cause: sde.ErrNonFinite}, err)
	err = Solver{}.Euler(eq, 1, 1, []float64{0, 25}).Run(t.Context(), sde.NewEnsemble(1, 1), nil)
	require.Equal(t, &sde.Error{Time: 25, Cause: sde.ErrNonFinite}, err)
	require.ErrorIs(t, atStep(eq, 1, 1, 25).Run(t.Context(), sde.NewEnsemble(1, 1), nil), sde.ErrNonFinite)
}

func TestACrewReportsTheEarliestFailure(t *testing.T) {
	report := func(failures ...error) error {
		return newCrew(new(system), 2, len(failures), 0).each(func(_ *walker, block int) error { return failures[block] })
	}
	early, tied, late := &sde.Error{Time: 1}, &sde.Error{Time: 1}, &sde.Error{Time: 2}
	require.NoError(t, report(nil, nil))
	require.Same(t, early, report(nil, late, early, tied, late))
	require.Equal(t, context.Canceled, report(early, context.Canceled, errors.ErrUnsupported))
	require.Len(t, newCrew(new(system), 0, 3, 0).walkers, 1)
	require.Len(t, newCrew(new(system), 9, 3, 0).walkers, 3)
}

func TestProgressIsHeardEverySixteenStepsOfEachBlock(t *testing.T) {
	var heard []float64
	solver := Solver{Progress: func(share float64) { heard = append(heard, 80*share) }}
	plan := solver.Euler(sde.Equation{Drift: still}, 1, 1, []float64{0, 40})
	require.NoError(t, plan.Run(t.Context(), sde.NewEnsemble(1, 1023), nil))
	require.InDeltaSlice(t, []float64{0, 16, 32, 40, 56, 72, 80}, heard, 1e-12)

	// The steps that are left when all paths have been absorbed count as taken.
	heard = nil
	plan = solver.Euler(within(sde.Equation{Drift: field(constant(1))}, sde.Between(sde.Absorbing, -1, 3)), 1, 1, []float64{0, 40})
	require.NoError(t, plan.Run(t.Context(), sde.NewEnsemble(1, 1), nil))
	require.Equal(t, []float64{0, 80}, heard)
}
