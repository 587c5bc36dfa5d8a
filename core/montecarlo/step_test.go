package montecarlo

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"fpflow/core/internal/wiener"
	"fpflow/core/sde"
)

// The tests here work out steps from the formulas, for one path and its own random numbers.
const (
	seed = 7
	h    = 0.25
)

type vector [2]float64

func (v vector) plus(scale float64, w vector) vector {
	return vector{v[0] + scale*w[0], v[1] + scale*w[1]}
}

func drift(t float64, x vector) vector { return vector{t*x[1] - x[0]*x[0], math.Sin(x[0]) + t} }

// column returns column j of G. One of its entries is constant.
func column(j int, t float64, x vector) vector {
	return [2]vector{{x[0] * x[1], t + x[0]*x[0]}, {0.7, math.Cos(t * x[0] * x[1])}}[j]
}

func component(k int, f func(t float64, x vector) vector) sde.Scalar {
	return func(dst []float64, t float64, x sde.Ensemble) {
		for i := range dst {
			dst[i] = f(t, vector{x[0][i], x[1][i]})[k]
		}
	}
}

func driftField(dst sde.Ensemble, t float64, x sde.Ensemble) {
	for k := range dst {
		component(k, drift)(dst[k], t, x)
	}
}

func entry(k, j int) sde.Term {
	return sde.Term{Row: k, Source: j, Func: component(k, func(t float64, x vector) vector { return column(j, t, x) })}
}

var coupled = sde.Equation{Drift: driftField, Noise: sde.Noise{entry(0, 0), {Row: 0, Source: 1, Value: 0.7}, entry(1, 0), entry(1, 1)}}

func draw(random *wiener.Stream) float64 {
	var xi [1]float64
	random.Fill(xi[:])
	return xi[0]
}

// requireSteps compares four steps of a scheme with those of a formula.
func requireSteps(t *testing.T, scheme sde.Integrator, eq sde.Equation, step func(t float64, x vector, random *wiener.Stream) vector) {
	want, random := vector{0.3, -0.4}, wiener.NewStream(seed, 0)
	x := sde.Ensemble{{want[0]}, {want[1]}}
	require.NoError(t, scheme.Integrate(t.Context(), eq, x, []float64{2, 3}, nil))
	for time := 2.0; time < 3; time += h {
		want = step(time, want, &random)
	}
	require.InEpsilonSlice(t, want[:], []float64{x[0][0], x[1][0]}, 1e-12)
}

func euler(t float64, x, xi vector) vector {
	return x.plus(h, drift(t, x)).plus(math.Sqrt(h)*xi[0], column(0, t, x)).plus(math.Sqrt(h)*xi[1], column(1, t, x))
}

func TestStepsOfEulerMaruyama(t *testing.T) {
	requireSteps(t, EulerMaruyama{Step: h, Seed: seed}, coupled, func(t float64, x vector, random *wiener.Stream) vector {
		return euler(t, x, vector{draw(random), draw(random)})
	})
}

func TestStepsOfWeak2WithConstantNoiseAreHeuns(t *testing.T) {
	eq := sde.Equation{Drift: driftField, Noise: sde.Additive(0, 3)}
	requireSteps(t, Weak2{Step: h, Seed: seed}, eq, func(t float64, x vector, random *wiener.Stream) vector {
		kicked := x.plus(math.Sqrt(h)*draw(random), vector{0, 3})
		return kicked.plus(h/2, drift(t, x)).plus(h/2, drift(t+h, kicked.plus(h, drift(t, x))))
	})
}

// Platen's scheme, in the increments w = √h ξ and with its supporting values R± and U±.
func TestStepsOfWeak2ArePlatens(t *testing.T) {
	requireSteps(t, Weak2{Step: h, Seed: seed}, coupled, func(t float64, x vector, random *wiener.Stream) vector {
		xi, root := vector{draw(random), draw(random)}, math.Sqrt(h)
		w, area := vector{}.plus(root, xi), math.Copysign(h, draw(random))
		next := x.plus(h/2, drift(t, x)).plus(h/2, drift(t+h, euler(t, x, xi)))
		for j := range 2 {
			r, moved, g := 1-j, x.plus(h, drift(t, x)), column(j, t, x)
			rUp, rDown := column(j, t+h, moved.plus(root, g)), column(j, t+h, moved.plus(-root, g))
			uUp, uDown := column(j, t, x.plus(root, column(r, t, x))), column(j, t, x.plus(-root, column(r, t, x)))
			next = next.plus(w[j]/4, rUp.plus(1, rDown).plus(1, uUp).plus(1, uDown))
			next = next.plus((w[j]*w[j]-h)/(4*root), rUp.plus(-1, rDown))
			next = next.plus((w[j]*w[r]+float64(r-j)*area)/(4*root), uUp.plus(-1, uDown))
		}
		return next
	})
}

func TestStepsOfSplitting(t *testing.T) {
	q, v, random := vector{0.3, -0.4}, vector{1, 2}, wiener.NewStream(seed, 0)
	x := sde.Ensemble{{q[0]}, {q[1]}, {v[0]}, {v[1]}}
	system := sde.Langevin{Force: driftField, Friction: 0.6, Sigma: 3}
	require.NoError(t, Splitting{Step: h, Seed: seed}.Integrate(t.Context(), system, x, []float64{2, 3}, nil))
	for time := 2.0; time < 3; time += h {
		slowed := vector{}.plus(math.Exp(-0.3*h), v)
		kicked := slowed.plus(h, drift(time+h/2, q.plus(h/2, slowed))).plus(3*math.Sqrt(h), vector{draw(&random), draw(&random)})
		q, v = q.plus(h/2, slowed).plus(h/2, kicked), vector{}.plus(math.Exp(-0.3*h), kicked)
	}
	require.InEpsilonSlice(t, []float64{q[0], q[1], v[0], v[1]}, []float64{x[0][0], x[1][0], x[2][0], x[3][0]}, 1e-12)
}

func still(dst sde.Ensemble, _ float64, _ sde.Ensemble) { clear(dst[0]) }

func TestEach512PathsHaveTheirOwnStream(t *testing.T) {
	for _, n := range []int{1, 512, 513, 1024, 1300} {
		x, want := sde.NewEnsemble(1, n), make([]float64, n)
		for from := 0; from < n; from += 512 {
			random := wiener.NewStream(seed, from/512)
			random.Fill(want[from:min(from+512, n)])
		}
		scheme := EulerMaruyama{Step: 1, Seed: seed, Workers: 2}
		require.NoError(t, scheme.Integrate(t.Context(), sde.Equation{Drift: still, Noise: sde.Additive(1)}, x, []float64{0, 1}, nil))
		require.Equal(t, want, x[0], n)
	}
}

// Each path holds the time at which it blows up. The state is looked at before steps 15, 31, 47, …
func TestTheEarliestFailureIsReported(t *testing.T) {
	fuse := func(dst sde.Ensemble, t float64, x sde.Ensemble) {
		for i, end := range x[0] {
			dst[0][i] = 0 * math.Sqrt(end-t)
		}
	}
	for ends, want := range map[[3]float64]float64{{13, 99, 40}: 15, {14, 99, 99}: 15, {99, 14.5, 40}: 31, {40, 60, 20}: 31, {99, 99, 66}: 70} {
		x := sde.NewEnsemble(1, 3*512)
		for block, end := range ends {
			floats.AddConst(end-1e-9, x[0][512*block:][:512])
		}
		err := EulerMaruyama{Step: 1}.Integrate(t.Context(), sde.Equation{Drift: fuse}, x, []float64{0, 70}, nil)
		assert.Equal(t, &sde.Error{Time: want, Cause: sde.ErrNonFinite}, err, ends)
	}
}

func TestSchemesCheckTheirTimes(t *testing.T) {
	x, backwards := sde.NewEnsemble(2, 1), []float64{1, 0}
	for _, integrate := range []func(context.Context, sde.Equation, sde.Ensemble, []float64, sde.Observer) error{
		EulerMaruyama{Step: h}.Integrate, Weak2{Step: h}.Integrate,
	} {
		assert.Panics(t, func() { _ = integrate(t.Context(), coupled, x, backwards, nil) })
	}
	assert.Panics(t, func() { _ = Splitting{Step: h}.Integrate(t.Context(), sde.Langevin{Force: still}, x, backwards, nil) })
}
