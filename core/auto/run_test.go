package auto

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"fpflow/core/internal/ode"
	"fpflow/core/sde"
)

func prepared(t *testing.T, eq sde.Equation, x sde.Ensemble, times ...float64) *run {
	t.Helper()
	r := newRun(Solver{}, eq, x, times)
	require.NoError(t, r.prepare(t.Context()))
	return r
}

// pushed has the velocity v(t) in its second coordinate, which moves the cloud and keeps its shape.
func pushed(v func(t float64) float64) sde.Equation {
	return sde.Equation{Drift: driftOf(func(_, _, _ float64) float64 { return 0 }, func(t, _, _ float64) float64 { return v(t) })}
}

// For v = ct⁴, Dormand and Prince estimate the error of a step from 0 as 71ch⁵/270000.
// It may be 2e-5 stds, and half that for four times the default number of particles.
func TestAStepStandsOnlyWithinTheTolerance(t *testing.T) {
	const h, std = 1, 3
	for n, allowed := range map[int]float64{4: 2e-5, 4 * 4096: 1e-5} {
		for share, want := range map[float64]bool{0.99: true, 1.01: false} {
			c := share * allowed * std * math.Sqrt2 * 270000 / 71
			r := prepared(t, pushed(func(t float64) float64 { return c * t * t * t * t }), square(0, 0, std).Sample(n, nil), 0, 1000*h)
			require.Equal(t, want, r.steps.Attempt(h, 10*h), "N = %d", n)
		}
	}
}

func TestStepsBeginShortAndNeverStride(t *testing.T) {
	eq := pushed(func(float64) float64 { return 0 })
	eq.Breaks = []float64{16}
	r := prepared(t, eq, square(0, 0, 1), 10, 30)
	// From a thousandth of the run they grow up to a twentieth, and a break does not set them back.
	var reached []float64
	for r.now() < 30 {
		require.NoError(t, r.prepare(t.Context()))
		require.NoError(t, r.advance(t.Context()))
		reached = append(reached, r.now())
	}
	require.InDelta(t, 10.02, reached[0], 1e-12)
	require.Contains(t, reached, 16.0)
	require.Equal(t, []float64{17, 18, 19}, reached[len(reached)-14:][:3])

	fromOrigin := prepared(t, pushed(func(float64) float64 { return 1 }), sde.NewEnsemble(2, 1), 10, 30)
	require.InEpsilon(t, 20e-12, fromOrigin.steps.Planned(), 1e-12)
}

func TestSlackIsAShareOfTheLeastShear(t *testing.T) {
	// The drift cxy, like the velocity, is pure shear on a square.
	shearing := func(c float64) sde.Field {
		return driftOf(func(_, _, _ float64) float64 { return 0 }, func(t, x, y float64) float64 { return c * x * y * t / 4 })
	}
	for name, c := range map[string]struct {
		n                     int
		drift, velocity, want float64
	}{
		"the drift's":          {4, 2, 3, 2},
		"the velocity's":       {4, 3, 2, 2},
		"twenty of the fit's":  {4, 3, 3.01, 0.2},
		"less with more to it": {4 * 4096, 2, 3, 0.5},
	} {
		x := square(0, 0, 1).Sample(c.n, nil)
		r := prepared(t, sde.Equation{Drift: shearing(c.drift)}, x, 1, 9)
		step := ode.Step{Time: 2.5, Length: 0.5, ToSlope: x.Clone()}
		shearing(c.velocity)(step.ToSlope, 4, x)
		require.InEpsilon(t, 0.022*0.5*c.want/math.Sqrt2, r.Slack(&step), 1e-9, name)
	}
}

func TestAStaleFieldIsRenewedBetweenSteps(t *testing.T) {
	r := prepared(t, sde.Equation{Drift: bent, Noise: mixing}, cloud(100), 0, 1)
	for !r.field.stale() {
		require.NoError(t, r.advance(t.Context()))
	}
	work := r.pace.work
	require.NoError(t, r.prepare(t.Context()))
	require.False(t, r.field.stale())
	require.InEpsilon(t, r.field.cost(), r.pace.work-work, 1e-9, "the velocity is evaluated anew")
	require.Greater(t, r.field.frame.peak[1], 1.0)
}

func TestAStepTooShortForTheClockIsAStall(t *testing.T) {
	// Steps close in on the time 4, beyond which there is no velocity.
	r := prepared(t, pushed(func(t float64) float64 { return 0 * math.Sqrt(4-t) }), square(0, 0, 1), 0, 10)
	require.Equal(t, ErrStalled, r.reach(t.Context(), square(0, 0, 1), 10))
	require.Less(t, r.steps.Planned(), 4e-13)
	require.Greater(t, r.steps.Planned(), 4e-13/5)
}

func TestIntegratePassesOnWhatStopsIt(t *testing.T) {
	eq, enough := pushed(func(float64) float64 { return 1 }), errors.New("enough")
	require.Equal(t, enough, Solver{}.Integrate(t.Context(), eq, cloud(4), []float64{0, 1}, func(float64, sde.Ensemble) error { return enough }))
	require.ErrorIs(t, Solver{}.Integrate(t.Context(), eq, sde.Ensemble{{0}, {math.NaN()}}, []float64{0}, nil), sde.ErrNonFinite)
	require.PanicsWithValue(t, "sde: the times must increase", func() { _ = Solver{}.Integrate(t.Context(), eq, cloud(4), []float64{0, 1, 1}, nil) })

	ctx, cancel := context.WithCancel(t.Context())
	eq = pushed(func(float64) float64 { cancel(); return 1 })
	require.Equal(t, context.Canceled, Solver{}.Integrate(ctx, eq, cloud(4), []float64{0, 1}, nil))
}

func TestEveryOutputIsWrappedTheFirstToo(t *testing.T) {
	eq := pushed(func(float64) float64 { return 1 })
	eq.Domain = sde.Domain{{}, sde.Between(sde.Periodic, 0, 4)}
	var seen []float64
	require.NoError(t, Solver{}.Integrate(t.Context(), eq, sde.Ensemble{{0}, {5}}, []float64{2, 3, 8}, func(_ float64, x sde.Ensemble) error {
		seen = append(seen, x[1][0])
		return nil
	}))
	require.InDeltaSlice(t, []float64{1, 2, 3}, seen, 1e-9)

	eq.Domain[1] = sde.Between(sde.Reflecting, 0, 4)
	eq.Noise = sde.Additive(1)
	require.ErrorContains(t, refuse(eq, 2), "coordinate 1 has a reflecting wall but no noise")
}

// spreadOf returns the stds of 64 particles, once they have been given their width.
func spreadOf(t *testing.T, eq sde.Equation, x sde.Ensemble, ahead horizon) []float64 {
	t.Helper()
	x = x.Sample(64, nil)
	require.NoError(t, newField(eq, x, 1).spread(t.Context(), x, ahead))
	return []float64{stat.PopStdDev(x[0], nil), stat.PopStdDev(x[1], nil)}
}

// The coming spread is σ√t. It is found from 64 random paths, to about a tenth.
func TestAPointIsGivenASliverOfItsComingSpread(t *testing.T) {
	eq, ahead := sde.Equation{Drift: still, Noise: sde.Additive(0, 3)}, horizon{now: 5, soon: 4, rest: 100}
	got := spreadOf(t, eq, sde.Ensemble{{0}, {0}}, ahead)
	require.Zero(t, got[0], "no noise reaches it")
	require.InEpsilon(t, 1e-4*6, got[1], 0.2)
	unit := got[1] / 1e-4

	require.InEpsilon(t, got[1]/4, spreadOf(t, eq, sde.Ensemble{{0}, {0}}, horizon{soon: 4, rest: 0.25})[1], 1e-9, "only up to a break")

	// Far from the origin, the floor is 1e-10 of the place. A spread over 100 floors is given 10.
	ahead.rest = ahead.soon
	require.InEpsilon(t, 10*unit/101, spreadOf(t, eq, sde.Ensemble{{0}, {1e10 * unit / 101}}, ahead)[1], 1e-3)
	require.Less(t, spreadOf(t, eq, sde.Ensemble{{0}, {1e10 * unit / 99}}, ahead)[1], 1e-6)

	eq.Noise = sde.Additive(1, 3)
	require.Equal(t, 1.0, spreadOf(t, eq, square(0, 0, 0), ahead)[0], "what has a width keeps it")
}

func TestAPointOnAWallIsWidenedInwards(t *testing.T) {
	eq := sde.Equation{Drift: still, Noise: sde.Additive(1, 1), Domain: sde.Domain{{}, sde.Between(sde.Reflecting, 0, 0.01)}}
	x := sde.NewEnsemble(2, 64)
	require.NoError(t, newField(eq, x, 1).spread(t.Context(), x, horizon{soon: 1, rest: 1}))
	require.Positive(t, floats.Min(x[1]))
	// The coming law is uniform between the walls, and half of a normal law has the mean √(2/π).
	require.InEpsilon(t, 1e-4*0.01/math.Sqrt(12)*math.Sqrt(2/math.Pi), stat.Mean(x[1], nil), 0.2)
	require.Less(t, math.Abs(stat.Correlation(x[0], x[1], nil)), 0.2)
}

// comingOf returns the coming spread of a flat coordinate whose std grows at a given rate.
// Nothing is random, since it integrates the other coordinate, which is ±1.
func comingOf(t *testing.T, mean float64, ahead horizon, rate func(t float64) float64) float64 {
	t.Helper()
	eq := sde.Equation{Drift: driftOf(func(_, _, _ float64) float64 { return 0 }, func(t, x, _ float64) float64 { return x * rate(t) })}
	return fitted(t, eq, square(mean, 0, 0)).comingSpread(t.Context(), ahead)[1]
}

func TestTheComingSpreadIsThatOfTheNextOutput(t *testing.T) {
	ahead, steady := horizon{now: 3, soon: 1, rest: 6}, func(float64) float64 { return 1 }
	require.InEpsilon(t, 1, comingOf(t, 0, ahead, steady), 1e-9)

	// A sliver of it must be over ten floors, or a later spread is taken.
	require.InEpsilon(t, 1, comingOf(t, 0.3e5, ahead, steady), 1e-6)
	require.InEpsilon(t, 2, comingOf(t, 1.1e5, ahead, steady), 1e-6)
	require.InEpsilon(t, 6, comingOf(t, 1e6, ahead, steady), 1e-6)

	// In the last doubling before the output, the std grows from ½ by this factor.
	for factor, want := range map[float64]float64{15.9: 15.9 / 2, 16.1: 0.5} {
		got := comingOf(t, 0, ahead, func(t float64) float64 {
			if t >= 3.5 {
				return factor - 1
			}
			return 1
		})
		require.InEpsilon(t, want, got, 1e-9)
	}
	require.InEpsilon(t, 0.5, comingOf(t, 0, ahead, func(t float64) float64 { return 1 + 0*math.Sqrt(3.6-t) }), 1e-9, "before a failure")

	late := horizon{now: 1e12, soon: 1, rest: 1} // where the first steps are lost in rounding
	require.InEpsilon(t, 1, comingOf(t, 0, late, steady), 1e-3)
}

func TestARunDoesNotDependOnTheOriginOfTime(t *testing.T) {
	ends := func(from float64) (sde.Ensemble, pace) {
		eq := sde.Equation{Drift: sde.Linear(mat.NewDense(2, 2, []float64{0, 1, -1, 0})), Noise: sde.Additive(0, 1)}
		x := sde.NewEnsemble(2, 7)
		r := newRun(Solver{Budget: 1e8}, eq, x, []float64{from, from + 0.125, from + 1})
		require.NoError(t, r.prepare(t.Context()))
		start := r.steps.State().Clone()
		require.NoError(t, r.advance(t.Context()))
		r.pace.nextLook = 0 // so that it notes the time elapsed
		require.NoError(t, r.advance(t.Context()))
		return start, r.pace
	}
	want, wantPace := ends(0)
	got, gotPace := ends(4)
	requireClose(t, want, got, 1e-10)
	require.Positive(t, wantPace.byWork.mark)
	require.InEpsilon(t, wantPace.byWork.mark, gotPace.byWork.mark, 1e-3)
}
