package estimators

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/stat"

	"fpflow/core/sde"
)

func TestTheKnownScoresAreThoseOfTheStatedDensities(t *testing.T) {
	square := func(x float64) float64 { return x * x }
	for _, c := range []struct {
		density
		logDensity     func(x []float64) float64
		mean, variance float64 // of the last coordinate
	}{
		{density{"Gaussian", bent(0)}, func(x []float64) float64 { return -(square(x[0]) + square(x[1]-x[0]/2)) / 2 }, 0, 1.25},
		{density{"banana", bent(0.5)}, func(x []float64) float64 { return -(square(x[0]) + square(x[1]-x[0]/2-square(x[0])/2)) / 2 }, 0.5, 1.75},
		{density{"mixture", mixture}, func(x []float64) float64 { return math.Log(math.Exp(-2*square(x[0]+1)) + math.Exp(-2*square(x[0]-1))) }, 0, 1.25},
	} {
		x, truth := c.draw(40000, rand.New(rand.NewPCG(1, 1)))
		mean, variance := stat.MeanVariance(x[x.Dim()-1], nil)
		assert.InDelta(t, c.mean, mean, 0.025, c.name) // about four standard errors
		assert.InEpsilon(t, c.variance, variance, 0.04, c.name)
		for i := range 20 {
			var point, score []float64
			for k := range x {
				point, score = append(point, x[k][i]), append(score, truth[k][i])
			}
			assert.InDeltaSlice(t, fd.Gradient(nil, c.logDensity, point, &fd.Settings{Formula: fd.Central}), score, 1e-6, c.name)
		}
	}
}

func TestTheErrorIsRelativeAndOverAllCoordinates(t *testing.T) {
	assert.InDelta(t, 0.2, measure(sde.Ensemble{{3, 0.6}, {0, 4.8}}, sde.Ensemble{{3, 0}, {0, 4}}), 1e-12)
}
