package density_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate"
	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/density"
)

var inf = math.Inf(1)

type law interface {
	Prob(x float64) float64
	Quantile(p float64) float64
}

// twoWells is two narrow Gaussians, far apart.
type twoWells struct{}

var well = distuv.Normal{Mu: 1, Sigma: 0.02}

func (twoWells) Prob(x float64) float64 { return well.Prob(math.Abs(x)) / 2 }

func (twoWells) Quantile(p float64) float64 {
	return math.Copysign(well.Quantile(math.Abs(2*p-1)), p-0.5)
}

// These two have quantiles in closed form, which are far quicker than those of their families.
type (
	cauchy     struct{}
	halfSquare struct{} // of a standard normal variable: Gamma(½, 1)
)

func (cauchy) Prob(x float64) float64         { return 1 / (math.Pi * (1 + x*x)) }
func (cauchy) Quantile(p float64) float64     { return math.Tan(math.Pi * (p - 0.5)) }
func (halfSquare) Prob(x float64) float64     { return math.Exp(-x) / math.Sqrt(math.Pi*x) }
func (halfSquare) Quantile(p float64) float64 { return math.Pow(math.Erfinv(p), 2) }

var laws = []struct {
	name         string
	law          law
	lower, upper float64
	// The errors allowed, a little above those that docs/solve.md reports.
	even, random float64
}{
	{"Gaussian", distuv.Normal{Mu: 1e-6, Sigma: 1e-9}, -inf, inf, 0.0004, 0.005},
	{"Gamma", distuv.Gamma{Alpha: 2, Beta: 1}, -inf, inf, 0.0004, 0.009},
	{"Gamma with a pole", halfSquare{}, -inf, inf, 0.001, 0.013},
	{"exponential, at a wall", distuv.Exponential{Rate: 1}, 0, inf, 0.0003, 0.008},
	{"uniform, between walls", distuv.Uniform{Min: 0, Max: 1}, 0, 1, 1e-6, 0.006},
	{"log-normal", distuv.LogNormal{Sigma: 3}, -inf, inf, 0.005, 0.02},
	{"Cauchy", cauchy{}, -inf, inf, 0.004, 0.02},
	{"two wells", twoWells{}, -inf, inf, 0.018, 0.027},
}

func evenPoints(l law, n int) (x []float64) {
	for i := range n {
		x = append(x, l.Quantile((float64(i)+0.5)/float64(n)))
	}
	return x
}

func randomPoints(l law, n int, seed uint64) (x []float64) {
	rng := rand.New(rand.NewPCG(seed, 0))
	for range n {
		x = append(x, l.Quantile(rng.Float64()))
	}
	return x
}

// errorOf returns the L1 error, which for two densities is 2 E[max(0, 1 − estimate/truth)].
func errorOf(t *testing.T, c density.Curve, l law) (sum float64) {
	require.InDelta(t, 1, integrate.Trapezoidal(c.X, c.Density), 1e-9)
	require.GreaterOrEqual(t, slices.Min(c.Density), 0.0)
	var curve interp.PiecewiseLinear
	require.NoError(t, curve.Fit(c.X, c.Density))
	points := evenPoints(l, 2000)
	for _, x := range points {
		if x < c.X[0] || x > c.X[len(c.X)-1] {
			sum++
		} else {
			sum += max(0, 1-curve.Predict(x)/l.Prob(x))
		}
	}
	return 2 * sum / float64(len(points))
}

func TestKnownLaws(t *testing.T) {
	for _, c := range laws {
		even := density.FromPoints(evenPoints(c.law, 16384), c.lower, c.upper).Curve()
		random := density.FromPoints(randomPoints(c.law, 100000, 1), c.lower, c.upper).Curve()
		evenError, randomError := errorOf(t, even, c.law), errorOf(t, random, c.law)
		t.Logf("%s: L1 error %.2g from even points, %.2g from random ones", c.name, evenError, randomError)
		require.Less(t, evenError, c.even, c.name)
		require.Less(t, randomError, c.random, c.name)
		if c.lower == 0 {
			require.Zero(t, random.X[0], c.name)
			require.InEpsilon(t, c.law.Prob(0), random.Density[0], 0.05, "no sag: %s", c.name)
		}
	}
}

func TestFewRandomPointsOfAGaussian(t *testing.T) {
	const seeds = 20
	mean := 0.0
	for seed := range uint64(seeds) {
		curve := density.FromPoints(randomPoints(distuv.UnitNormal, 4096, seed), -inf, inf).Curve()
		mean += errorOf(t, curve, distuv.UnitNormal) / seeds
	}
	require.Less(t, mean, 0.025)
}

func TestCells(t *testing.T) {
	gamma := distuv.Gamma{Alpha: 2, Beta: 1}
	edges, mass := floats.Span(make([]float64, 3001), 0, 60), make([]float64, 3000)
	for i := range mass {
		mass[i] = gamma.Survival(edges[i]) - gamma.Survival(edges[i+1])
	}
	m := density.FromCells(edges, mass, 0, inf)
	require.Less(t, errorOf(t, m.Curve(), gamma), 0.005)
	require.InDelta(t, gamma.Quantile(0.95), m.Quantile(0.95), 1e-4)
	require.InDelta(t, gamma.CDF(1.234), m.Below(1.234), 1e-4)
}

func TestPointsWithoutADensityGetANarrowOne(t *testing.T) {
	for _, x := range [][]float64{{0}, {0, 0, 0}, {5e6, 5e6}, {0, 0, 0, 0, 1}, {0, 5e-324, 1e-310}, {0, 1}} {
		c := density.FromPoints(x, 0, inf).Curve()
		require.InDelta(t, 1, integrate.Trapezoidal(c.X, c.Density), 1e-9, "%v", x)
		require.GreaterOrEqual(t, c.X[0], 0.0)
		require.InDelta(t, slices.Max(x), c.X[len(c.X)-1], 0.01)
	}
}

func TestQuantilesAreOrderStatistics(t *testing.T) {
	x := randomPoints(cauchy{}, 101, 1)
	m := density.FromPoints(x, -inf, inf)
	for rank, want := range slices.Sorted(slices.Values(x)) {
		require.InDelta(t, want, m.Quantile((float64(rank)+0.5)/101), 1e-10)
	}
}

func TestJoint(t *testing.T) {
	wall := distuv.Exponential{Rate: 1}
	x, y := randomPoints(wall, 100000, 1), randomPoints(distuv.UnitNormal, 100000, 2)
	floats.AddScaled(y, 0.5, x)
	s := density.Pair(x, y, density.FromPoints(x, 0, inf), density.FromPoints(y, -inf, inf)).Surface()
	var totals, errors []float64
	for i, row := range slices.Collect(slices.Chunk(s.Density, len(s.Y))) {
		var gaps []float64
		for j, value := range row {
			gaps = append(gaps, math.Abs(value-wall.Prob(s.X[i])*distuv.UnitNormal.Prob(s.Y[j]-0.5*s.X[i])))
		}
		totals, errors = append(totals, integrate.Trapezoidal(s.Y, row)), append(errors, integrate.Trapezoidal(s.Y, gaps))
	}
	require.Zero(t, s.X[0])
	require.InDelta(t, 1, totals[0], 0.1, "at the wall")
	require.InDelta(t, 1, integrate.Trapezoidal(s.X, totals), 1e-9)
	require.Less(t, integrate.Trapezoidal(s.X, errors), 0.06)
}

func ExampleMarginal() {
	m := density.FromPoints(evenPoints(distuv.Exponential{Rate: 2}, 10000), 0, math.Inf(1))
	curve := m.Curve()
	fmt.Printf("median %.3f; density %.1f at x = %g\n", m.Quantile(0.5), curve.Density[0], curve.X[0])
	// Output: median 0.347; density 2.0 at x = 0
}
