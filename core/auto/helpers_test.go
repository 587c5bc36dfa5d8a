package auto

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"fpflow/core/sde"
)

// Files named whole_… make whole runs, and come last. The others look at one part each, in milliseconds.

// formula is a coefficient written for one point of two coordinates.
type formula func(t, x, y float64) float64

func (f formula) scalar(dst []float64, t float64, e sde.Ensemble) {
	for i := range dst {
		dst[i] = f(t, e[0][i], e[1][i])
	}
}

func driftOf(components ...formula) sde.Field {
	return func(dst sde.Ensemble, t float64, x sde.Ensemble) {
		for k, f := range components {
			f.scalar(dst[k], t, x)
		}
	}
}

// varying returns a term of the noise on the second coordinate.
func varying(source int, g formula) sde.Term {
	return sde.Term{Row: 1, Source: source, Func: g.scalar}
}

var (
	bent = driftOf(
		func(t, x, y float64) float64 { return t*y - x*x },
		func(_, x, y float64) float64 { return math.Sin(3*x) - y })
	mixing = sde.NoiseMatrix(mat.NewDense(2, 2, []float64{0.7, 0, 0.4, 1.3}))
)

// cloud returns n random points of a skewed, correlated law within (0, 2) × (1, 4).
func cloud(n int) sde.Ensemble {
	rng, x := rand.New(rand.NewPCG(1, 2)), sde.NewEnsemble(2, n)
	for i := range n {
		u, v := rng.Float64(), rng.Float64()
		x[0][i], x[1][i] = 2*u*math.Sqrt(u), 1+u+2*v*v
	}
	return x
}

// mapped returns the images of the points x.
func mapped(x sde.Ensemble, components ...formula) sde.Ensemble {
	y := sde.NewEnsemble(len(components), x.Len())
	driftOf(components...)(y, 0, x)
	return y
}

func pointOf(x sde.Ensemble, i int) (p []float64) {
	for _, column := range x {
		p = append(p, column[i])
	}
	return p
}

// fitted returns the field of an equation with its frame and basis suited to x.
func fitted(t *testing.T, eq sde.Equation, x sde.Ensemble) *field {
	t.Helper()
	f := newField(eq, x, 1)
	require.NoError(t, f.renew(x))
	f.basis.choose()
	return f
}

// someTime is when velocities are evaluated.
const someTime = 0.7

func velocityOf(t *testing.T, f *field, x sde.Ensemble) sde.Ensemble {
	t.Helper()
	v := sde.NewEnsemble(x.Dim(), x.Len())
	require.NoError(t, f.eval(v, someTime, x))
	return v
}

func requireClose(t *testing.T, want, got sde.Ensemble, delta float64) {
	t.Helper()
	require.Len(t, got, len(want))
	for k := range want {
		require.InDeltaSlice(t, want[k], got[k], delta, "coordinate %d", k)
	}
}
