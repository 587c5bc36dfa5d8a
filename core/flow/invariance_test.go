package flow_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fpflow/core/exact"
	"fpflow/core/flow"
	"fpflow/core/score"
	"fpflow/core/sde"
)

func requireSamePoints(t *testing.T, want, got sde.Ensemble, tolerance float64) {
	t.Helper()
	for k := range want {
		require.InDeltaSlice(t, want[k], got[k], tolerance, "coordinate %d", k)
	}
}

// A change y = Bx turns dX = AX dt + G dW into dY = BAB⁻¹Y dt + BG dW. Polynomials
// of a total degree remain such, so each particle must move as its image does.
func TestEulerCommutesWithALinearChangeOfCoordinates(t *testing.T) {
	a, g := mat.NewDense(2, 2, []float64{-1, 2, 0, -1}), mat.NewDense(2, 2, []float64{0.6, 0.2, -0.4, 0.5})
	b, inverse := mat.NewDense(2, 2, []float64{2, 3, -1, 1}), mat.NewDense(2, 2, []float64{0.2, -0.6, 0.2, 0.4})
	var newA, newG mat.Dense
	newA.Product(b, a, inverse)
	newG.Mul(b, g)
	image := func(x sde.Ensemble) sde.Ensemble {
		y := x.Clone()
		sde.Linear(b)(y, 0, x)
		for _, column := range y {
			slices.Reverse(column) // nor does the order of the particles matter
		}
		return y
	}
	x := sde.Isotropic(0.5, 1, 0).Sample(60, rand.NewPCG(1, 3))
	y := image(x)
	method := flow.Euler{Estimator: &score.Linear{Basis: score.Polynomial{Degree: 2}}, Step: 0.01}
	require.NoError(t, method.Integrate(t.Context(), exact.OU{A: a, G: g}.Equation(), x, []float64{0, 0.1}, nil))
	require.NoError(t, method.Integrate(t.Context(), exact.OU{A: &newA, G: &newG}.Equation(), y, []float64{0, 0.1}, nil))
	requireSamePoints(t, image(x), y, 1e-10)
}

// The drift and the noise depend on time, and the run starts late, so a wrong clock shows too.
func TestEulerIgnoresUnitsOfLengthAndTime(t *testing.T) {
	run := func(length, duration float64) sde.Ensemble {
		eq := sde.Equation{
			Drift: field(func(t, x float64) float64 { return length / duration * (t/duration - math.Sinh(x/length)) }),
			Noise: sde.Noise{{Func: pointwise(func(t, x float64) float64 {
				return length / math.Sqrt(duration) * (1 + 0.3*math.Sin(x/length+t/duration))
			})}},
		}
		x := sde.Isotropic(0.5*length, length).Sample(100, rand.NewPCG(1, 4))
		method := flow.Euler{Estimator: &score.Sparse{Inducing: score.Grid(8), Lambda: 0.1}, Step: 0.01 * duration}
		require.NoError(t, method.Integrate(t.Context(), eq, x, []float64{duration, 1.1 * duration}, nil))
		floats.Scale(1/length, x[0])
		return x
	}
	requireSamePoints(t, run(1, 1), run(1e-9, 1e6), 1e-8)
	requireSamePoints(t, run(1, 1), run(1e9, 1e-6), 1e-8)
}

// Without friction or noise, one step from (0, 1) at t = 2 under the force t has a closed form.
func TestVerletKicksAtBothEndsOfAStep(t *testing.T) {
	system := sde.Langevin{Force: field(func(t, _ float64) float64 { return t })}
	x := sde.Ensemble{{0, 1, 0}, {1, 1, 2}}
	require.NoError(t, flow.Verlet{Estimator: gaussian(), Step: 1}.Integrate(t.Context(), system, x, []float64{2, 3}, nil))
	requireSamePoints(t, sde.Ensemble{{2, 3, 3}, {3.5, 3.5, 4.5}}, x, 1e-14)
}

func TestSVGDVelocityIsItsFormula(t *testing.T) {
	l, target := score.LengthScale{0.5, 2}, sde.Linear(mat.NewDense(2, 2, []float64{-1, 0.5, 0.5, -3}))
	x := sde.Isotropic(1, 1, -2).Sample(7, rand.NewPCG(1, 5))
	pull, got, want := x.Clone(), x.Clone(), sde.NewEnsemble(2, 7)
	target(pull, 0, x)
	for j := range 7 {
		for i := range 7 {
			u := []float64{(x[0][i] - x[0][j]) / l[0], (x[1][i] - x[1][j]) / l[1]}
			for k := range want {
				want[k][j] += math.Exp(-floats.Dot(u, u)/2) * (pull[k][i] - u[k]/l[k])
			}
		}
	}
	require.NoError(t, flow.SVGD{LengthScale: l}.Velocity(got, target, 0, x))
	requireSamePoints(t, want, got, 1e-12)
}

// The coordinates are uncorrelated, with means 1 and 0 and variances ¼ and 4, and only the second has noise.
func TestEntropyCountsEachCoordinateWithItsOwnNoise(t *testing.T) {
	x := sde.Ensemble{{0.5, 0.5, 1.5, 1.5}, {2, -2, 2, -2}}
	eq := sde.Equation{Drift: sde.Linear(mat.NewDense(2, 2, []float64{-3, 1, 0, -2})), Noise: sde.Noise{{Row: 1, Value: 3}}}
	entropy, err := flow.EntropyRate(eq, gaussian(), 0, x)
	require.NoError(t, err)
	require.InDeltaSlice(t, []float64{9.0 / 8, -5}, []float64{entropy.Production, entropy.Flux}, 1e-8)

	decay, err := flow.RelativeEntropyRate(eq, gaussian(), 0, x)
	require.NoError(t, err)
	require.InDelta(t, -2.0/9*4*(7.0/8)*(7.0/8), decay, 1e-12) // g = −2y + 9y/8

	eq.Noise = append(eq.Noise, sde.Noise{{Row: 0, Value: 1}}...) // one Wiener process for both
	_, err = flow.RelativeEntropyRate(eq, gaussian(), 0, x)
	require.ErrorIs(t, err, flow.ErrNotAdditive)
}
