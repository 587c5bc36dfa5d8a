package hyperparams

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/stat"
)

// Appendix E gives the score as (μ − σ² − ln x)/(σ²x), with μ = 0 and σ = ½.
func TestTheLogNormalSampleAndItsScore(t *testing.T) {
	x, truth := logNormal(10000, 0.5, rand.New(rand.NewPCG(1, 1)))
	logs := make([]float64, x.Len())
	for i, value := range x[0] {
		logs[i] = math.Log(value)
		assert.InDelta(t, (-0.25-logs[i])/(0.25*value), truth[i], 1e-9)
	}
	mean, std := stat.MeanStdDev(logs, nil)
	assert.InDeltaSlice(t, []float64{0, 0.5}, []float64{mean, std}, 0.02) // four standard errors of the mean
}

func TestTheErrorIsTheMeanAbsoluteOne(t *testing.T) {
	assert.Equal(t, 3.5, measure([]float64{4, -2}, []float64{1, 2}))
}
