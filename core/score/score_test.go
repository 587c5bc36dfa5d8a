package score_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"fpflow/core/internal/simd"
	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/internal/golden"
)

// eachEstimator runs check on a maker of every estimator.
func eachEstimator(t *testing.T, check func(t *testing.T, with func(score.Reference) score.Estimator)) {
	linear := func(basis score.Basis, lambda float64) func(score.Reference) score.Estimator {
		return func(r score.Reference) score.Estimator {
			return &score.Linear{Basis: basis, Lambda: lambda, Reference: r}
		}
	}
	for name, with := range map[string]func(score.Reference) score.Estimator{
		"polynomial":    linear(score.Polynomial{Degree: 2}, 0),
		"trigonometric": linear(score.Trigonometric{Order: 2}, 0),
		"radial":        linear(score.Radial{Centres: score.Grid(16)}, 1e-3),
		"kernel":        func(r score.Reference) score.Estimator { return &score.Kernel{Lambda: 1, Reference: r} },
		"sparse": func(r score.Reference) score.Estimator {
			return &score.Sparse{Inducing: score.Grid(100), Lambda: 0.5, Reference: r}
		},
		"potential": func(r score.Reference) score.Estimator {
			return &score.Potential{Inducing: score.Grid(100), Lambda: 0.1, Reference: r}
		},
	} {
		t.Run(name, func(t *testing.T) { check(t, with) })
	}
}

var stds = []float64{0.5, 2}

func cloud(n int, seed uint64) sde.Ensemble {
	x := sde.Isotropic(1, 0, 0).Sample(n, rand.NewPCG(seed, 2))
	for k, std := range stds {
		floats.Scale(std, x[k])
	}
	return x
}

// times returns the multiple of the cloud's true score.
func times(factor float64) score.Reference {
	return func(dst, x sde.Ensemble) {
		for k, std := range stds {
			floats.ScaleTo(dst[k], -factor/(std*std), x[k])
		}
	}
}

func TestEstimatorsFindAGaussiansScore(t *testing.T) {
	eachEstimator(t, func(t *testing.T, with func(score.Reference) score.Estimator) {
		x, away := cloud(1500, 1), cloud(300, 2)
		for _, guess := range []float64{0, 0.5} {
			e := with(times(guess))
			want, got, again := x.Clone(), fit(t, e, x), x.Clone()
			times(1)(want, x)
			require.Less(t, gap(want, got), 0.25)
			e.At(again, x)
			require.Less(t, gap(got, again), 1e-9)

			want, got = away.Clone(), away.Clone()
			times(1)(want, away)
			e.At(got, away)
			require.Less(t, gap(want, got), 0.25)

			missing := (1 - guess) / stds[0] // the minimum is −E[(∂ ln p − r)²]
			require.InEpsilon(t, -missing*missing, e.Cost(0), 0.25)
		}
	})
}

// At the minimum of a quadratic, the cost is half of its linear part.
func TestCostIsTheMinimum(t *testing.T) {
	eachEstimator(t, func(t *testing.T, with func(score.Reference) score.Estimator) {
		const h = 1e-4
		x, e := cloud(200, 3), with(times(0.5))
		estimate, r := fit(t, e, x), x.Clone()
		times(0.5)(r, x)
		for k, std := range stds {
			sum := floats.Dot(r[k], estimate[k]) - floats.Dot(r[k], r[k])
			for _, sign := range []float64{1, -1} {
				moved, values := x.Clone(), x.Clone()
				floats.AddConst(sign*h, moved[k])
				e.At(values, moved)
				sum += sign * floats.Sum(values[k]) / (2 * h)
			}
			require.InEpsilon(t, sum/200+0.5/(std*std), e.Cost(k), 1e-5)
		}
	})
}

func TestShiftingRescalingAndPermuting(t *testing.T) {
	eachEstimator(t, func(t *testing.T, with func(score.Reference) score.Estimator) {
		for seed := range uint64(3) {
			rng, x := rand.New(rand.NewPCG(seed, 4)), cloud(300, seed)
			want := fit(t, with(nil), x)
			shift, scale, order := 100*rng.NormFloat64(), math.Exp(10*rng.NormFloat64()), rng.Perm(x.Len())
			moved, back := x.Clone(), x.Clone()
			for k := range x {
				for i, j := range order {
					moved[k][i] = (x[k][j] + shift) * scale
				}
			}
			for k, column := range fit(t, with(nil), moved) {
				for i, j := range order {
					back[k][j] = column[i] * scale
				}
			}
			require.Less(t, gap(want, back), 1e-6)
		}
	})
}

func TestFailuresAreTyped(t *testing.T) {
	eachEstimator(t, func(t *testing.T, with func(score.Reference) score.Estimator) {
		x := cloud(50, 1)
		x[0][7] = math.Inf(1)
		require.ErrorIs(t, with(nil).Fit(x.Clone(), x), sde.ErrNonFinite)
		clear(x[0])
		require.ErrorIs(t, with(nil).Fit(x.Clone(), x), sde.ErrCollapsed)
	})
	x := cloud(5, 1)
	require.ErrorIs(t, (&score.Linear{Basis: score.Polynomial{Degree: 3}}).Fit(x.Clone(), x), sde.ErrFactorisation)
	require.ErrorIs(t, (&score.Sparse{Inducing: score.Grid(9), Lambda: -10}).Fit(x.Clone(), x), sde.ErrFactorisation)
}

func TestKernelKnownAnswers(t *testing.T) {
	for _, c := range golden.Cases[struct {
		X, Reference, Score golden.Points
		Scale               []float64
		Lambda              float64
	}](t, "full") {
		simd.EachPath(func(path string) {
			r := func(dst, _ sde.Ensemble) { dst.CopyFrom(sde.Ensemble(c.Reference)) }
			got := fit(t, &score.Kernel{LengthScale: c.Scale, Lambda: c.Lambda, Reference: r}, sde.Ensemble(c.X))
			require.Less(t, gap(c.Score, got), 1e-11, path)
		})
	}
}

func ExampleSparse() {
	src := rand.NewPCG(1, 1)
	x := sde.Isotropic(1, 0).Sample(100000, src) // ∇ln p = −x
	e := &score.Sparse{Inducing: score.Grid(30), Lambda: score.PaperLambda}
	if err := e.Fit(x.Clone(), x); err != nil {
		fmt.Println(err)
		return
	}
	values := sde.NewEnsemble(1, 2)
	e.At(values, sde.Ensemble{{-1, 0.5}})
	fmt.Printf("%.1f\n", values[0])
	// Output: [1.0 -0.5]
}
