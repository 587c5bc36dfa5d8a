package paths

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

func TestOrderWithoutNoiseIsFour(t *testing.T) {
	eq := sde.Equation{Drift: field(func(t, x, _ float64) float64 { return x * math.Cos(t) })}
	errorAt := func(step float64) float64 {
		return finish(t, atStep(eq, 1, step, 2), point(1), 1).X[0][0] - math.Exp(math.Sin(2))
	}
	require.InDelta(t, 4, math.Log2(errorAt(0.1)/errorAt(0.05)), 0.2)
}

func TestNoiseIsEvaluatedThriceAStep(t *testing.T) {
	const dim = 50
	calls := 0
	eq := sde.Equation{Drift: func(dst sde.Ensemble, _ float64, x sde.Ensemble) { dst.CopyFrom(x) }}
	for k := range dim {
		eq.Noise = append(eq.Noise, sde.Term{Row: k, Source: k, Func: func(dst []float64, _ float64, x sde.Ensemble) {
			calls++
			copy(dst, x[(k+1)%dim])
		}})
	}
	finish(t, atStep(eq, dim, 1e-3, 1e-3), sde.Isotropic(1, make([]float64, dim)...), blockSize)
	require.Equal(t, 3*dim, calls)
}

func TestAStepIsThatOfTheFormula(t *testing.T) {
	const start, h, x, y, kick = 2, 0.25, 0.7, -0.3, 3 * 0.5 * 0.4 // G √h ξ
	f := func(t, x, y float64) float64 { return t * math.Sin(x+y) / 10 }
	w := walkerOf(sde.Equation{Drift: field(constant(0), f), Noise: sde.Additive(0, 3)})
	k1 := f(start, x, y)
	k2 := f(start+h/2, x, y+h/2*k1)
	k3 := f(start+h/2, x, y+h/2*k2+kick)
	k4 := f(start+h, x, y+h*k3+kick)
	got := stepped(t, w, sde.Ensemble{{x}, {y}}, slices.Repeat(sde.Ensemble{{0.4}}, len(w.columns)), span{start, h})
	requireClose(t, sde.Ensemble{{x}, {y + kick + h*(k1+2*k2+2*k3+k4)/6}}, got.x, 1e-9)
}

// Platen's differences are exact for a quadratic g: the move is √h gξ + ½h gg′(ξ² − 1) + ¼h√h g²g″ξ.
func TestAKickIsThatOfTheItoTaylorExpansion(t *testing.T) {
	const root, xi, g, slope, curve = 0.02, 1.7, 4.5, 3, 1 // of y²/2 at y = 3
	var times, places []float64
	w := walkerOf(sde.Equation{Noise: sde.Noise{{Value: 5}, term(1, 0, func(t, _, y float64) float64 {
		times, places = append(times, t), append(places, y)
		return y * y / 2
	})}})
	got := stepped(t, w, sde.Ensemble{{1}, {3}}, sde.Ensemble{{xi}}, span{1, root * root})
	move := root*g*xi + root*root*g*slope*(xi*xi-1)/2 + root*root*root*g*g*curve*xi/4
	requireClose(t, sde.Ensemble{{1 + 5*root*xi}, {3 + move}}, got.x, 1e-12)
	require.InDeltaSlice(t, []float64{3, 3 + 3*root*g, 3 - 3*root*g}, places, 1e-12)
	require.InDeltaSlice(t, []float64{1.0002, 1.0002, 1.0002}, times, 1e-12)
}

func TestTheSourcesKickInEitherOrderEquallyOften(t *testing.T) {
	// dX = dW₁ and dY = X dW₂, from 0: Y moves only if X has moved first.
	w := walkerOf(sde.Equation{Noise: sde.Noise{{Value: 1}, term(1, 1, func(_, x, _ float64) float64 { return x })}})
	const steps = 1000
	ends := map[float64]int{}
	for range steps {
		ends[stepped(t, w, sde.NewEnsemble(2, 1), sde.Ensemble{{2}, {3}}, span{0, 1}).x[1][0]]++
	}
	require.Equal(t, steps, ends[0]+ends[6])
	require.InDelta(t, steps/2, ends[6], 4*math.Sqrt(steps)/2)
}

// A jump counts beyond a quarter of both the path's amplitude and the root mean square of all.
func TestAJumpOfTheNoiseIsFlagged(t *testing.T) {
	for name, c := range map[string]struct {
		own, other, limit float64
		leniency          leniency
		depth             int
	}{
		"of its own":     {7, 1, 1.75, strict, 0},
		"of all":         {1, 7, 1.25, strict, 0},
		"lenient":        {1, 7, 2.5, lenient, 0},
		"in a half step": {1, 7, 0.25, strict, 1}, // where the few paths do not renew the typical amplitude
	} {
		for jump, want := range map[float64]trouble{c.limit: none, 1.001 * c.limit: noiseJumps, -1.001 * c.limit: noiseJumps} {
			w := walkerOf(sde.Equation{Noise: sde.Noise{term(1, 0, func(_, x, y float64) float64 { return x + jump*indicator(y > 1) })}})
			w.leniency = c.leniency
			w.prepare(2, span{0, 1})
			w.rungeKutta(sde.Ensemble{{c.other, c.own}, {-99, 0}}, sde.NewEnsemble(1, 2), span{0, 1}, c.depth)
			require.Equal(t, []trouble{none, want}, []trouble{w.troubleOf(0), w.troubleOf(1)}, name)
		}
	}
}

func TestASteepSlopeIsFlagged(t *testing.T) {
	const n, h = 32, 0.25
	// The kicks have the std 2. Times h, the change of the drift may be half of that, or eight times the average.
	for name, c := range map[string]struct {
		others, limit float64
		leniency      leniency
		depth         int
	}{
		"of the kick":       {0, 4, strict, 0},
		"of the average":    {3, 31, strict, 0},
		"lenient":           {0, 8, lenient, 0},
		"in a quarter step": {1, 3, strict, 2}, // half of what the whole step was allowed
	} {
		for change, want := range map[float64]trouble{c.limit: none, 1.001 * c.limit: steep, -1.001 * c.limit: steep} {
			w := walkerOf(sde.Equation{})
			w.leniency, w.steepest[1] = c.leniency, 1.5
			w.prepare(n, span{0, h})
			x := make([]float64, n)
			for i := range x {
				x[i] = float64(i)
				w.end[1][i], w.slopes[1][1][i], w.slopes[2][1][i] = x[i]+float64(i%2*4), x[i], x[i]+c.others
			}
			w.slopes[2][1][5] = x[5] + change
			w.flagSteep(1, x, h, c.depth)
			require.Equal(t, []trouble{none, want}, []trouble{w.troubleOf(4), w.troubleOf(5)}, name)
		}
	}
}

func TestOnlyANoisyCoordinateCanMeetASteepSlope(t *testing.T) {
	xi, wall := sde.NewEnsemble(1, 16), func(_, x, _ float64) float64 { return -100 * indicator(x > 0.5) }
	xi[0][3] = 1
	for want, drift := range map[trouble]sde.Field{steep: field(wall, constant(0)), none: field(constant(0), wall)} {
		w := walkerOf(sde.Equation{Drift: drift, Noise: sde.Additive(1)})
		w.prepare(16, span{0, 1})
		w.rungeKutta(sde.NewEnsemble(2, 16), xi, span{0, 1}, 0)
		require.Equal(t, want, w.troubleOf(3))
	}
}

// Times h, the stages may disagree by a fifth of the coordinate's extent and the path's distance from its centre.
func TestAnUnstableStepIsFlagged(t *testing.T) {
	const h = 0.5
	for name, c := range map[string]struct {
		x, bend, end, width float64
		leniency            leniency
		want                trouble
	}{
		"at the limit":          {3, 2, 0, 5, strict, none},
		"beyond":                {3, 2.001, 0, 5, strict, unstable},
		"beyond, downwards":     {3, -2.001, 0, 5, strict, unstable},
		"far out":               {-2, 4, 0, 5, strict, none},
		"far out, and beyond":   {-2, 4.001, 0, 5, strict, unstable},
		"lenient":               {3, 8, 0, 5, lenient, none},
		"lenient, and beyond":   {3, 8.001, 0, 5, lenient, unstable},
		"a wide extent":         {3, 41, 0, 100, lenient, none},
		"a narrow one, lenient": {3, 1, 0, 0.5, lenient, unstable},
		"a narrow extent":       {3, 1, 0, 0.5, strict, unstable},
		"no extent yet":         {3, 1e100, 0, 0, strict, none},
		"a square overflows":    {3, 0, 1e160, 5, strict, overflows},
		"it is not any number":  {3, 0, math.NaN(), 5, strict, overflows},
	} {
		w := walkerOf(sde.Equation{})
		w.leniency, w.extents = c.leniency, []extent{{}, {centre: 3, width: c.width}}
		w.prepare(2, span{0, h})
		w.end[1][1] = c.end
		w.flagUnstable(1, []float64{3, c.x}, []float64{0, c.bend}, h)
		require.Equal(t, []trouble{none, c.want}, []trouble{w.troubleOf(0), w.troubleOf(1)}, name)
	}
}

func TestEulerSeesTheStartOfAStepUnlessThatMayBeABreak(t *testing.T) {
	for want, breaks := range map[float64][]float64{0: nil, 1: {2}} {
		w := walkerOf(sde.Equation{Drift: field(constant(0), func(t, _, _ float64) float64 { return indicator(t > 2) }), Breaks: breaks})
		w.euler = true
		require.Equal(t, want, stepped(t, w, sde.NewEnsemble(2, 1), nil, span{2, 1}).x[1][0])
	}
}
