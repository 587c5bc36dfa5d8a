package paths

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

func TestFatesNameTheirExits(t *testing.T) {
	for k := range 3 {
		for _, s := range sides {
			gotK, gotSide := exitAt(k, s).exit()
			require.Equal(t, k, gotK)
			require.Equal(t, s, gotSide)
			require.NotEqual(t, alive, exitAt(k, s))
		}
	}
}

func TestStagesAreFoldedIntoTheRange(t *testing.T) {
	sliding := sde.Range{
		Lower: sde.Side{Kind: sde.Absorbing, Moving: func(t float64) float64 { return 1 + t }},
		Upper: sde.Side{Kind: sde.Absorbing, Moving: func(t float64) float64 { return 4 + t }},
	}
	for name, c := range map[string]struct {
		r    sde.Range
		want []float64
	}{
		"free":         {sde.Range{}, []float64{-9, 0.5, 1, 2, 5, 5.5, 19}},
		"periodic":     {sde.Between(sde.Periodic, 1, 5), []float64{3, 4.5, 1, 2, 1, 1.5, 3}},
		"walls":        {sde.Between(sde.Reflecting, 1, 5), []float64{5, 1.5, 1, 2, 5, 4.5, 1}},
		"one wall":     {sde.Range{Upper: sde.Side{Kind: sde.Reflecting, At: 5}}, []float64{-9, 0.5, 1, 2, 5, 4.5, -9}},
		"moving walls": {sliding, []float64{5, 1.5, 1, 2, 5, 4.5, 1}},
	} {
		w, x := walkerOf(sde.Equation{Domain: sde.Domain{{}, c.r}}), []float64{-9, 0.5, 1, 2, 5, 5.5, 19}
		w.prepare(len(x), span{0, 1})
		w.walls.fold(1, x)
		require.InDeltaSlice(t, c.want, x, 1e-6, name)
	}
}

// The least distance m of a bridge from a to b has P(m < z) = exp(−2(a − z)(b − z)/v).
func TestTheOvershootHasTheLawOfABridge(t *testing.T) {
	const a, b, v = 0.3, -0.7, 1.9
	w := walkerOf(sde.Equation{})
	twin := *w.random
	least := -w.overshoot(a, b, v)
	require.Less(t, least, b)
	require.InEpsilon(t, twin.Exponential(), 2*(a-least)*(b-least)/v, 1e-12)
	require.Equal(t, 1, w.tally.draws)
}

func TestABridgeIsDrawnOnlyWithinReachOfAWall(t *testing.T) {
	// The variance of the step is (3² + 4²)/4, and the reach is 10 times that, in the product of the distances.
	noise := sde.Noise{{Value: 7}, {Row: 1, Source: 1, Value: 3}, {Row: 1, Source: 2, Value: 4}}
	for _, kind := range []sde.Boundary{sde.Reflecting, sde.Absorbing} {
		for product, draws := range map[float64]int{62.4: 1, 62.6: 0} {
			w := walkerOf(sde.Equation{Noise: noise, Domain: sde.Domain{{}, {Upper: sde.Side{Kind: kind, At: 3}}}})
			got := stepped(t, w, sde.Ensemble{{0}, {3 - product/5}}, sde.Ensemble{{0}, {0}, {(product/5 - 5) / 2}}, span{0, 0.25})
			require.InDelta(t, 3-5, got.x[1][0], 1e-12)
			require.Equal(t, draws, w.tally.draws)
		}
	}
}

// Euler's step has no stages, so the wall's push is all that differs from X + G √h ξ.
func TestAWallPushesAlongTheConormalWhereItIsMet(t *testing.T) {
	// D·n is (g, 2)·2. From (1, 2.5), where g = 1.5, it leads to (1.375, 3) on the wall.
	for ratio, g := range map[float64]sde.Term{
		1.5 / 2:             {Value: 1.5},
		0.6 * 1.375 * 3 / 2: term(0, 0, func(_, x, y float64) float64 { return 0.6 * x * y }),
	} {
		w := walkerOf(sde.Equation{Noise: sde.Noise{g, {Row: 1, Value: 2}}, Domain: sde.Domain{{}, {Upper: sde.Side{Kind: sde.Reflecting, At: 3}}}})
		w.euler = true
		twin := *w
		twin.random = new(*w.random)
		push := twin.overshoot(0.5, -0.5, 1)
		got := stepped(t, w, sde.Ensemble{{1, 1}, {-50, 2.5}}, sde.Ensemble{{0, 1}}, span{0, 0.25})
		requireClose(t, sde.Ensemble{{1, 1.75 - ratio*push}, {-50, 3.5 - push}}, got.x, 1e-12)

		got = stepped(t, w, sde.Ensemble{{1, 1}, {-50, -50}}, sde.NewEnsemble(1, 2), span{0, 0.25})
		require.Equal(t, sde.Ensemble{{1, 1}, {-50, -50}}, got.x, "no push is left over")
	}
}

func TestAPathLeavesByTheWallThatItMeetsFirst(t *testing.T) {
	box := sde.Between(sde.Absorbing, 1, 5)
	for name, c := range map[string]struct {
		x, y, dx, dy float64
		before, want fate
	}{
		"by none":           {2, 2, 2.5, -0.5, alive, alive},
		"the first":         {2, 4, -4, 3.9, alive, exitAt(0, lower)},
		"the second":        {2, 4, -4, 4.1, alive, exitAt(1, upper)},
		"at the very end":   {2, 2, 0, -1, alive, exitAt(1, lower)},
		"from beyond":       {1.01, 5.5, -9, -2, alive, exitAt(1, upper)},
		"from the wall":     {2, 1, 0, 1, alive, alive}, // with no noise, it gets away
		"from near it":      {1.2, 4.5, -0.2, 1, alive, exitAt(1, upper)},
		"having left early": {2, 0, -4, 0, exitAt(0, upper), exitAt(0, upper)},
	} {
		w := walkerOf(sde.Equation{Drift: field(constant(c.dx), constant(c.dy)), Domain: sde.Domain{box, box}})
		w.euler = true
		b := batch{sde.Ensemble{{c.x}, {c.y}}, []fate{c.before}}
		require.NoError(t, w.step(b, nil, span{0, 1}, strict))
		require.Equal(t, c.want, b.fates[0], name)
		require.Equal(t, c.x+c.dx*indicator(c.want == alive), b.x[0][0], name)
	}
}

func TestAWallOnAnEdgeIsLeftToTheKick(t *testing.T) {
	const h = 0.25
	floor := edge{row: 1, side: lower, at: 1}
	noise := sde.Noise{term(1, 0, ofY(func(y float64) float64 { return root(y - 1) }))}
	for kind, landed := range map[sde.Boundary]fate{sde.Reflecting: alive, sde.Absorbing: exitAt(1, lower)} {
		// The drift lifts a path off the edge again, within the step.
		eq := sde.Equation{Noise: noise, Domain: sde.Domain{{}, {Lower: sde.Side{Kind: kind, At: 1}}}}
		eq.Drift = field(constant(0), func(t, _, _ float64) float64 { return indicator(t > 0.9*h) })
		w := walkerOf(eq, floor)
		got := stepped(t, w, sde.Ensemble{{0, 0}, {1.03, 1.03}}, sde.Ensemble{{-1, 2}}, span{0, h})
		require.Equal(t, []fate{landed, alive}, got.fates)
		require.InDelta(t, 1+0.03*positiveVariate(h/0.03, 2)+h/6, got.x[1][1], 1e-9)
		require.Equal(t, 2, w.tally.draws, "for the kicks, and for no bridge")
	}
	sys := &system{edges: []edge{floor}}
	require.False(t, newWall(sys, 0, lower, sde.Side{At: 1}).onEdge)
	require.False(t, newWall(sys, 1, upper, sde.Side{At: 1}).onEdge)
	require.False(t, newWall(sys, 1, lower, sde.Side{At: 0}).onEdge)
	require.False(t, newWall(sys, 1, lower, sde.Side{At: 1, Moving: math.Exp}).onEdge)
}

func TestOneSideMayReflectWhileTheOtherAbsorbs(t *testing.T) {
	mixed := sde.Range{Lower: sde.Side{Kind: sde.Reflecting, At: 1}, Upper: sde.Side{Kind: sde.Absorbing, At: 5}}
	w := walkerOf(sde.Equation{Drift: field(constant(0), func(_, x, _ float64) float64 { return x }), Domain: sde.Domain{{}, mixed}})
	got := stepped(t, w, sde.Ensemble{{-3, 3}, {3, 3}}, nil, span{0, 1})
	require.Equal(t, []fate{alive, exitAt(1, upper)}, got.fates)
	require.InDeltaSlice(t, []float64{1, 3}, got.x[1], 1e-12)
}

func TestAPushWhereTheNoiseVanishesMovesNothingElse(t *testing.T) {
	noise := sde.Noise{{Value: 1}, term(1, 0, constant(0))}
	w := walkerOf(sde.Equation{Drift: field(constant(0), constant(-3)), Noise: noise, Domain: sde.Domain{{}, {Lower: sde.Side{Kind: sde.Reflecting}}}})
	requireClose(t, sde.Ensemble{{2}, {0}}, stepped(t, w, sde.Ensemble{{2}, {1}}, sde.Ensemble{{0}}, span{0, 1}).x, 1e-12)
}
