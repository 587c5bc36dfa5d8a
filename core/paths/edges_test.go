package paths

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/sde"
)

func TestEdgesAreFound(t *testing.T) {
	for name, c := range map[string]struct {
		drift, noise formula
		want         []float64
	}{
		"a root":                 {constant(1), func(_, x, _ float64) float64 { return root(x) }, []float64{0}},
		"a root of a modulus":    {constant(0), func(_, x, _ float64) float64 { return root(math.Abs(x)) }, []float64{0}},
		"two roots":              {constant(0), func(_, x, _ float64) float64 { return root((x + 3) * (1 - x)) }, []float64{-3, 1}},
		"a drift that leads out": {constant(-1), func(_, x, _ float64) float64 { return root(x) }, nil},
		"linear noise":           {constant(0), func(_, x, _ float64) float64 { return x }, nil},
		"a jump":                 {constant(0), func(_, x, _ float64) float64 { return indicator(x > 0) }, nil},
	} {
		sys := newSystem(sde.Equation{Drift: field(c.drift), Noise: sde.Noise{term(0, 0, c.noise)}}, 1)
		var got []float64
		for _, e := range sys.findEdges(0, sde.Ensemble{{0.5}}) {
			got = append(got, e.at)
		}
		require.Equal(t, c.want, got, name)
	}
}

func TestPositiveVariateHasItsMoments(t *testing.T) {
	values := make([]float64, 20000)
	for _, variance := range []float64{0.12, 1.5, 1.6, 30} {
		for i := range values {
			values[i] = positiveVariate(variance, distuv.UnitNormal.Quantile((float64(i)+0.5)/float64(len(values))))
		}
		mean, got := stat.MeanVariance(values, nil)
		require.InDelta(t, 1, mean, 2e-3)
		require.InEpsilon(t, variance, got, 4e-3)
	}
}

func TestPositiveVariateIsASquareOrHasAnAtomAtZero(t *testing.T) {
	// Up to a variance of 1.5 it is (b + ξ)²/(1 + b²), where b is 1.
	require.InDelta(t, 2, positiveVariate(1.5, -3), 1e-12)
	// Above, it is positive with the chance 2/(1 + variance).
	for _, variance := range []float64{1.501, 11, 12.5, 1000} {
		threshold := distuv.UnitNormal.Quantile(1 - 2/(1+variance))
		require.Zero(t, positiveVariate(variance, threshold-1e-6))
		require.Positive(t, positiveVariate(variance, threshold+1e-6))
	}
}

// noisyY returns a system whose second coordinate has the noise g.
func noisyY(g func(y float64) float64, r sde.Range) *system {
	noise := sde.Noise{{Value: 1}, term(1, 1, ofY(g))}
	return new(newSystem(sde.Equation{Drift: still, Noise: noise, Domain: sde.Domain{{}, r}}, 2))
}

func TestEdgesOfALaterCoordinate(t *testing.T) {
	between := func(y float64) float64 { return root((y - 2) * (6 - y)) }
	floor, ceiling := edge{1, lower, 2, 3e-7}, edge{1, upper, 6, 6e-7} // a hair is 1e-7 of the place or of the way there
	for name, c := range map[string]struct {
		system *system
		start  float64
		want   []edge
	}{
		"two":                 {noisyY(between, sde.Range{}), 5, []edge{floor, ceiling}},
		"on walls":            {noisyY(between, sde.Between(sde.Reflecting, 2, 6)), 5, []edge{floor, ceiling}},
		"one behind a wall":   {noisyY(between, sde.Between(sde.Reflecting, 3, 9)), 5, []edge{ceiling}},
		"none on a circle":    {noisyY(between, sde.Between(sde.Periodic, 2, 6)), 5, nil},
		"at rest on one":      {noisyY(root, sde.Between(sde.Reflecting, 0, 9)), 0, []edge{{1, lower, 0, 1e-30}, {1, upper, 0, 1e-30}}},
		"zero behind a wall":  {noisyY(root, sde.Between(sde.Reflecting, 1, 9)), 5, nil},
		"and behind an upper": {noisyY(func(y float64) float64 { return root(-y) }, sde.Between(sde.Reflecting, -9, -1)), -5, nil},
	} {
		got := c.system.findEdges(0, sde.Ensemble{{0}, {c.start}})
		require.Len(t, got, len(c.want), name)
		for i, want := range c.want {
			require.InEpsilon(t, want.hair, got[i].hair, 1e-12, name)
			got[i].hair = want.hair
			require.Equal(t, want, got[i], name)
		}
	}
}

func TestTheEndOfTheNoiseIsFoundAtAnyScale(t *testing.T) {
	end := func(at, start float64) float64 {
		sys := noisyY(func(y float64) float64 { return indicator(y > at) }, sde.Range{})
		return sys.whereNoiseEnds(1, lower, 0, sde.Ensemble{{0}, {start}})
	}
	require.Equal(t, -1e29, end(-1e29, 1))
	require.True(t, math.IsNaN(end(-1e31, 1)))
	require.Equal(t, 5e-30, end(5e-30, 4))
	require.Zero(t, end(3e-30, 4), "too near 0 to be anything else")

	gap := noisyY(func(y float64) float64 { return indicator(y > -1e-20 || y < -1e-19) }, sde.Range{})
	require.Equal(t, -1e-20, gap.whereNoiseEnds(1, lower, 0, sde.NewEnsemble(2, 1)))
}

// At twice the distance, the variance must be from 1.1 to 3.8 times as large.
func TestAnEdgeHoldsWhereTheNoiseVanishesLikeARoot(t *testing.T) {
	e, x := edge{row: 1, side: upper, at: 3, hair: 0.5}, sde.Ensemble{{0, 0}, {1, 3}}
	growing := func(growth, size float64) *system {
		return noisyY(func(y float64) float64 { return size * math.Pow(3-y, math.Log2(growth)/2) }, sde.Range{})
	}
	for growth, want := range map[float64]bool{1.09: false, 1.11: true, 3.79: true, 3.81: false} {
		require.Equal(t, want, growing(growth, 1).holds(e, 0, x), "growth %g", growth)
	}
	require.False(t, growing(4, 1.1e-125).holds(e, 0, x))
	require.True(t, growing(4, 0.9e-125).holds(e, 0, x), "too faint to judge")

	sys := growing(2, 1)
	require.False(t, sys.holds(e, 0, sde.Ensemble{{0, 0}, {1, 3.001}}), "a path is beyond")
	for drift, want := range map[float64]bool{-1: true, 1e-9: false, math.NaN(): false} {
		sys.Drift = field(constant(1), constant(drift))
		require.Equal(t, want, sys.holds(e, 0, x), "drift %g", drift)
	}
	require.False(t, noisyY(func(y float64) float64 { return root(3.1 - y) }, sde.Range{}).holds(e, 0, x), "noise on the edge")
}

// Within three stds of an edge, a kick multiplies the distance from it by a positive variate.
func TestAKickNearAnEdgeNeverCrossesIt(t *testing.T) {
	const h = 0.25
	for _, e := range []edge{{row: 1, side: lower, at: 0.1}, {row: 1, side: upper, at: 0.1}} {
		for _, sign := range []float64{1, -1} {
			g := ofY(func(y float64) float64 { return sign * root(e.distance(y)) })
			w := walkerOf(sde.Equation{Noise: sde.Noise{{Value: 1}, term(1, 0, g)}}, e)
			for _, c := range []struct{ distance, away float64 }{{2.24, -4}, {0.2, 0.5}, {0.03, 2}, {0.03, -1}} {
				start := sde.Ensemble{{0, 0}, {e.at + 50*e.side.inward(), e.at + c.distance*e.side.inward()}}
				got := stepped(t, w, start, sde.Ensemble{{0, c.away * sign * e.side.inward()}}, span{0, h})
				want := c.distance * positiveVariate(h/c.distance, c.away)
				require.InDelta(t, want, e.distance(got.x[1][1]), 1e-9*want, "%v, %v", e, c)
				require.Equal(t, tally{draws: 1}, w.tally)
			}
		}
	}
}

func TestThePathsNearAnEdgeAreListedWithTheNearest(t *testing.T) {
	floor, ceiling := edge{row: 1, side: lower, at: 1}, edge{row: 1, side: upper, at: 5}
	near := func(edges ...edge) (list []nearEdge) {
		w := walkerOf(sde.Equation{Noise: sde.Noise{{Value: 50}, {Row: 1, Value: 2}}}, edges...)
		w.prepare(5, span{0, 0.25})
		copy(w.point[1], []float64{1, 2, 3.5, 3.999, 4})
		resize(w.probes.here, 5)
		for j, term := range w.Noise {
			term.Eval(w.probes.here[j], 0, w.point)
		}
		w.findNearEdges(w.Noise, make([]float64, 5), 0.5)
		for _, n := range w.probes.near {
			list = append(list, nearEdge{path: n.path, edge: n.edge})
		}
		return list
	}
	require.Equal(t, []nearEdge{{path: 1, edge: floor}, {path: 2, edge: floor}, {path: 3, edge: floor}}, near(floor))
	require.Equal(t, []nearEdge{{path: 1, edge: floor}, {path: 2, edge: ceiling}, {path: 3, edge: ceiling}, {path: 4, edge: ceiling}}, near(floor, ceiling))
}

func TestADriftCarriesNoStageOverAnEdge(t *testing.T) {
	for _, e := range []edge{{row: 1, side: lower, at: 1}, {row: 1, side: upper, at: 3}} {
		outward := ofY(func(y float64) float64 { return -9*e.side.inward() + 0*math.Sqrt(e.distance(y)) })
		noise := ofY(func(y float64) float64 { return 0 * math.Sqrt(e.distance(y)) }) // neither is defined beyond
		w := walkerOf(sde.Equation{Drift: field(constant(-9), outward), Noise: sde.Noise{term(1, 0, noise)}}, e)
		requireClose(t, sde.Ensemble{{-7}, {e.at}}, stepped(t, w, sde.Ensemble{{2}, {2}}, sde.Ensemble{{0}}, span{0, 1}).x, 1e-12)
		require.Zero(t, w.tally.extra)
	}
}

func TestTheVarianceOfARowAddsItsSources(t *testing.T) {
	sys := newSystem(sde.Equation{Noise: sde.Noise{{Row: 1, Value: 3}, {Value: 7}, term(1, 1, func(t, x, _ float64) float64 { return t * x })}}, 2)
	require.Equal(t, []float64{9 + 16}, sys.variance(1, 2, sde.Ensemble{{2}, {0}}))
}

func TestACoordinateWithoutNoiseHasNoEdge(t *testing.T) {
	sys := newSystem(sde.Equation{Drift: still, Noise: sde.Noise{term(1, 0, constant(1))}}, 2)
	require.Empty(t, sys.findEdges(0, sde.Ensemble{{1}, {1}}))
}
