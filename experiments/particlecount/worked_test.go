package particlecount

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/worked"
)

func TestAPoolHasTheMomentsOfAllItsParticles(t *testing.T) {
	var p pool
	p.add(sde.Ensemble{{0}, {1}})
	worked.Gaussian(t, p.add(sde.Ensemble{{2, 4, 2}, {3, 9, 3}}), []float64{2, 4}, [][]float64{{2, 4}, {4, 9}})
}

func TestAThresholdIsPassedOnTheFirstRungBelowIt(t *testing.T) {
	r, l := study.Run{Job: new(lab.Job)}, ladder{left: []float64{0.5, 0.25, 0.125}}
	for i, kl := range []float64{0.5, 0.49, 0.6, 0.1, 0.01} {
		l.record(r, 10*(i+1), kl)
	}
	assert.Equal(t, []float64{20, 40, 40}, r.Table("least").Floats("value"))
	assert.Equal(t, []float64{10, 20, 30, 40}, r.Table("ladder").Floats("n"))
}
