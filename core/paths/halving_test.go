package paths

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

// rungeKuttaFactor is what a step of length h makes of 1 under dx/dt = −x.
func rungeKuttaFactor(h float64) float64 { return 1 - h + h*h/2 - h*h*h/6 + h*h*h*h/24 }

func TestOnlyThePathInTroubleTakesTwoHalfSteps(t *testing.T) {
	// The second coordinate decays at the rate x. For y = 1 and x = 2 the stages disagree by 2.
	w := walkerOf(sde.Equation{Drift: field(constant(0), func(_, x, y float64) float64 { return -x * y })})
	w.extents = []extent{{}, {width: 5}}
	x := sde.Ensemble{{1, 2, 0.5}, {1, 1, 1}}
	want := sde.Ensemble{x[0], {rungeKuttaFactor(1), math.Pow(rungeKuttaFactor(1), 2), rungeKuttaFactor(0.5)}}
	w.patience = 3 + 2*64 // one path out and back and its two halves, and two calls
	for range 2 {
		requireClose(t, want, stepped(t, w, x, nil, span{7, 1}).x, 1e-12)
		require.Equal(t, tally{extra: w.patience, unstable: 2}, w.tally)
	}
	w.patience--
	require.Equal(t, &sde.Error{Time: 7, Cause: ErrStiff}, w.step(newBatch(x), nil, span{7, 1}, strict))
}

func TestHalvingEndsAtADepthThatSuitsTheTrouble(t *testing.T) {
	for trouble, c := range map[trouble]struct {
		depth         int
		before, after tally
		err           error
	}{
		steep:      {depth: 6},
		noiseJumps: {depth: 6, after: tally{unresolved: 1}},
		unstable:   {depth: 30, before: tally{unstable: 2}},
		overflows:  {depth: 30, before: tally{unstable: 2}, err: &sde.Error{Time: 7, Cause: sde.ErrNonFinite}},
	} {
		w, b := walkerOf(sde.Equation{}), newBatch(sde.NewEnsemble(2, 3))
		b.fates[0] = exitAt(0, lower)
		w.prepare(3, span{7, 1})
		w.flag(0, overflows) // but it has been absorbed
		w.flag(2, trouble)
		w.flag(2, steep) // which is no worse
		for depth := range c.depth {
			w.tally = tally{}
			again, err := w.setAside(b, nil, span{7, 1}, depth)
			require.NoError(t, err)
			require.Equal(t, []int{2}, again.index)
			require.Equal(t, c.before, w.tally)
		}
		w.tally = tally{}
		again, err := w.setAside(b, nil, span{7, 1}, c.depth)
		require.Nil(t, again)
		require.Equal(t, c.err, err)
		require.Equal(t, c.after, w.tally)
	}
}

func TestTheHalvesLieOnTheSameBrownianPath(t *testing.T) {
	w, b := walkerOf(sde.Equation{Noise: sde.Additive(1, 1)}), newBatch(sde.Ensemble{{1, 2}, {3, 4}})
	w.prepare(2, span{0, 1})
	w.flag(1, steep)
	for range 2 {
		twin, eta := *w.random, make([]float64, 1)
		again, err := w.setAside(b, sde.Ensemble{{9, 0.5}, {9, -2}}, span{0, 1}, 0)
		require.NoError(t, err)
		require.Equal(t, newBatch(sde.Ensemble{{2}, {4}}), again.batch)
		for j, xi := range []float64{0.5, -2} {
			twin.Fill(eta)
			require.InDelta(t, xi, (again.first[j][0]+again.second[j][0])/math.Sqrt2, 1e-12)
			require.InDelta(t, eta[0], (again.first[j][0]-again.second[j][0])/math.Sqrt2, 1e-12)
		}
		again.fates[0] = exitAt(1, upper)
		back := newBatch(sde.NewEnsemble(2, 2))
		again.putBack(back)
		require.Equal(t, batch{sde.Ensemble{{0, 2}, {0, 4}}, []fate{alive, exitAt(1, upper)}}, back)
	}
}

func TestAFailureIsPinnedToItsTimeWithinTheStep(t *testing.T) {
	w := walkerOf(sde.Equation{Drift: field(constant(0), func(t, _, _ float64) float64 { return math.Sqrt(2.7 - t) })})
	var failure *sde.Error
	require.ErrorAs(t, w.step(newBatch(sde.NewEnsemble(2, 1)), nil, span{2, 1}, strict), &failure)
	require.Equal(t, sde.ErrNonFinite, failure.Cause)
	require.InDelta(t, 2.7, failure.Time, 0x1p-29)
}
