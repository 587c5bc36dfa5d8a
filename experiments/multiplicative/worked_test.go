package multiplicative

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"

	"fpflow/core/exact"
	"fpflow/experiments/internal/study"
)

// The particles stand for the uniform law on (0, 1) and the paths for that on (0, 3). The density is uniform on (0, 2).
func TestTheMeasures(t *testing.T) {
	evenly := func(width float64) []float64 { return floats.Span(make([]float64, 100), 0.005*width, 0.995*width) }
	truth := study.Law{Paths: evenly(3), Density: exact.Tabulate(0, 2, 10, func(float64) float64 { return 1 })}
	got := map[string]float64{}
	measure(evenly(1), truth, func(name string, value float64) { got[name] = value })
	assert.InDeltaMapValues(t, map[string]float64{
		"w1": 1, "w1_exact": 0.5, "q01_error": 0.02, "q99_error": 1.98, "q01_exact_error": 0.01, "q99_exact_error": 0.99,
	}, got, 1e-4)
}
