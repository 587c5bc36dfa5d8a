package density

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// noisyBins returns uneven bins, and their shares of about n points from a density with a ripple.
func noisyBins(bins int, n, ripple float64, seed uint64) (edges, mass []float64) {
	edges, src := []float64{3}, rand.NewPCG(seed, 0)
	for i := range bins {
		width := 2 + math.Cos(float64(i))/2
		edges = append(edges, edges[i]+width)
		mass = append(mass, distuv.Poisson{Lambda: n / float64(2*bins) * width * math.Exp(ripple*math.Sin(float64(i)/2)), Src: src}.Rand())
	}
	floats.Scale(1/floats.Sum(mass), mass)
	return edges, mass
}

// densePenalty returns λ DᵀD, where D takes third differences.
func densePenalty(bins int, lambda float64) *mat.Dense {
	d := mat.NewDense(bins-3, bins, nil)
	for i := range bins - 3 {
		copy(d.RawRowView(i)[i:], []float64{1, -3, 3, -1})
	}
	var penalty mat.Dense
	penalty.Mul(d.T(), d)
	penalty.Scale(lambda, &penalty)
	return &penalty
}

func TestAFitAgreesWithDenseAlgebra(t *testing.T) {
	const bins, n, lambda = 9, 500, 7
	edges, mass := noisyBins(bins, n, 1, 1)
	f := newFit(edges, mass, n)
	require.True(t, f.maximise(lambda))
	require.True(t, f.maximise(lambda))
	require.True(t, f.maximise(lambda))

	// At the maximum, c − μ = λ DᵀD g.
	penalty := densePenalty(bins, lambda)
	var pull mat.VecDense
	pull.MulVec(penalty, mat.NewVecDense(bins, f.logDensity))
	var deviance float64
	for i, mu := range f.expected {
		count := n*mass[i] + 1e-4
		assert.InEpsilon(t, (edges[i+1]-edges[i])*math.Exp(f.logDensity[i]), mu, 1e-12)
		assert.InDelta(t, count-mu, pull.AtVec(i), 1e-9)
		deviance += 2 * (count*math.Log(count/mu) - (count - mu))
	}
	assert.InEpsilon(t, deviance, f.deviance(), 1e-9)

	weights := mat.NewDiagDense(bins, f.expected)
	var hat mat.Dense
	penalty.Add(penalty, weights)
	require.NoError(t, hat.Solve(penalty, weights))
	assert.InEpsilon(t, mat.Trace(&hat), f.freedom(), 1e-7)

	f.expected[0] += 3 // away from the maximum the totals differ too
	assert.InEpsilon(t, deviance+6-2*f.count[0]*math.Log(f.expected[0]/(f.expected[0]-3)), f.deviance(), 1e-9)
}

// With no penalty, a Newton step raises ln μ by c/μ − 1. It gains (c − μ)²/μ.
func TestNewtonsStepsAreLimited(t *testing.T) {
	from := func(count, expected float64) (*fit, bool) {
		f := &fit{count: []float64{count, 1, 1, 1}, expected: []float64{expected, 1, 1, 1}, logDensity: make([]float64, 4)}
		return f, f.maximise(0)
	}
	f, converged := from(1, math.Exp(-70))
	assert.False(t, converged)
	assert.InDelta(t, 30*2, f.logDensity[0], 1e-9)

	f, _ = from(100.99, 100)
	assert.InDelta(t, 0.0099, f.logDensity[0], 1e-12, "one step")
	f, _ = from(101.01, 100)
	assert.InDelta(t, math.Log(1.0101), f.logDensity[0], 1e-8, "two steps")

	_, converged = from(1, -1)
	assert.False(t, converged)
}

// The oracle tries the penalties 10⁻³·5ᵏ per point in a bin, and scores each by deviance/(bins − 1.5·freedom)².
func TestSmoothingPicksTheBestScore(t *testing.T) {
	for seed := range uint64(24) {
		bins, n := 7+int(seed), 2000.0
		edges, mass := noisyBins(bins, n, float64(seed%3)/4, seed)
		f, best, least := newFit(edges, mass, n), mass, inf
		for k := range 18 {
			require.True(t, f.maximise(1e-3*math.Pow(5, float64(k))*n/float64(bins)))
			left := float64(bins) - 1.5*f.freedom()
			score := f.deviance() / (left * left)
			if left > 0 && score > 3*least {
				break
			}
			if left > 0 && score < least {
				best, least = floats.ScaleTo(make([]float64, bins), 1/floats.Sum(f.expected), f.expected), score
			}
		}
		require.InDeltaSlice(t, best, smooth(edges, mass, n), 1e-11, "seed %d", seed)
	}
	edges, mass := noisyBins(6, 2000, 0, 1)
	assert.Equal(t, append([]float64(nil), mass...), smooth(edges, mass, 2000), "too few bins to smooth")
}
