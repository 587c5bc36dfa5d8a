package paths

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/sde"
)

func TestWeakOrderIsTwo(t *testing.T) {
	// dX = Y dW₁, dY = X dW₂: the noise does not commute. From (1, 1), E[X²] = eᵗ.
	crossed := sde.Equation{Drift: field(constant(0), constant(0)), Noise: sde.Noise{
		term(0, 0, func(_, _, y float64) float64 { return y }), term(1, 1, func(_, x, _ float64) float64 { return x }),
	}}
	// dX = dW, dY = X⁴ dt: the drift is curved across the kick. From (0, 0), E[Y] = t³.
	curved := sde.Equation{Drift: field(constant(0), func(_, x, _ float64) float64 { return x * x * x * x }), Noise: sde.Additive(1)}
	for name, errorAt := range map[string]func(step float64) float64{
		"crossed": func(step float64) float64 {
			got, _ := meanOf(finish(t, atStep(crossed, 2, step, 1), point(1, 1), 1<<20), func(_, x, y float64) float64 { return (x*x + y*y) / 2 })
			return got - math.E
		},
		"curved": func(step float64) float64 {
			got, _ := meanOf(finish(t, atStep(curved, 2, step, 1), point(0, 0), 1<<20), func(_, _, y float64) float64 { return y })
			return got - 1
		},
	} {
		require.InDelta(t, 2, math.Log2(errorAt(0.5)/errorAt(0.25)), 0.5, name)
	}
}

func TestOrderWithoutNoiseIsFour(t *testing.T) {
	eq := sde.Equation{Drift: field(func(t, x, _ float64) float64 { return x * math.Cos(t) })}
	errorAt := func(step float64) float64 {
		return finish(t, atStep(eq, 1, step, 2), point(1), 1).X[0][0] - math.Exp(math.Sin(2))
	}
	require.InDelta(t, 4, math.Log2(errorAt(0.1)/errorAt(0.05)), 0.2)
}

func TestPositiveVariateHasItsMoments(t *testing.T) {
	values := make([]float64, 100000)
	for _, variance := range []float64{0.12, 1.5, 1.6, 30} {
		for i := range values {
			values[i] = positiveVariate(variance, distuv.UnitNormal.Quantile((float64(i)+0.5)/float64(len(values))))
		}
		mean, got := stat.MeanVariance(values, nil)
		require.InDelta(t, 1, mean, 1e-3)
		require.InEpsilon(t, variance, got, 2e-3)
	}
}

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
