package hyperparams

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/experiments/internal/labtest"
)

// madeUp has errors that are a product of one factor for each setting. The least
// and the greatest l have the least errors, but are outside what the figure draws.
func madeUp(lambdas map[float64]float64) labtest.Tables {
	text := "m, l, lambda, error"
	for m, byM := range map[int]float64{10: 1, 100: 1.02, 200: 8} {
		for l, byL := range map[float64]float64{0.01: 0.1, 0.05: 16, 0.1: 8, 0.5: 1, 5: 4, 10.5: 0.1} {
			for lambda, byLambda := range lambdas {
				text += fmt.Sprintf("\n%d, %g, %g, %g", m, l, lambda, byM*byL*byLambda)
			}
		}
	}
	return labtest.Tables{"errors": labtest.Twice(text)}
}

func TestClaims(t *testing.T) {
	j := labtest.NewJudge(t, Targets[0], madeUp(map[float64]float64{0.001: 4, 0.1: 2.04, 1: 2}))

	// The errors range over a factor 16 with l, 2 with λ and 8 with M.
	j.Cells("hyper-scale", `
		l against λ: 4, needs > 1
		l against M: 1.33, needs > 1`)
	mostPoints := labtest.Rows("errors", "m", 200)
	mostPoints.Factor = func(value float64) float64 { return math.Pow(16, 1/value) / 8 }
	j.Bounds("hyper-scale", "l against M", mostPoints)

	j.Cells("hyper-under", `
		M = 10, λ = 0.001: 4, needs > 1
		M = 10, λ = 0.1: 4, needs > 1
		M = 10, λ = 1: 4, needs > 1
		M = 100, λ = 0.001: 4, needs > 1
		M = 100, λ = 0.1: 4, needs > 1
		M = 100, λ = 1: 4, needs > 1
		M = 200, λ = 0.001: 4, needs > 1
		M = 200, λ = 0.1: 4, needs > 1
		M = 200, λ = 1: 4, needs > 1`)
	j.Bounds("hyper-under", "M = 200, λ = 1", labtest.Rows("errors", "m", 200, "lambda", 1, "l", 0.05))

	j.Cells("hyper-lambda", `
		M = 10: 0.5, needs < 1
		M = 100: 0.5, needs < 1
		M = 200: 0.5, needs < 1`)
	j.Bounds("hyper-lambda", "M = 200", labtest.Rows("errors", "m", 200, "lambda", 1, "l", 0.1))

	j.Cells("hyper-over", `
		across λ, M = 10: 2, needs < 1.1
		across λ, M = 100: 2, needs < 1.1
		across λ, M = 200: 2, needs < 1.1
		across M, λ = 0.001: 8, needs < 1.1
		across M, λ = 0.1: 8, needs < 1.1
		across M, λ = 1: 8, needs < 1.1
		aside control with λ up to 0.1 only, M = 100: 1.96, needs < 1.1`)
	j.Bounds("hyper-over", "across λ, M = 200", labtest.Rows("errors", "m", 200, "lambda", 0.001, "l", 5))
	j.Bounds("hyper-over", "across M, λ = 1", labtest.Rows("errors", "m", 200, "lambda", 1, "l", 5))

	j.Cells("hyper-inducing", `
		l = 0.1, λ = 0.001: 8, needs > 1
		l = 0.1, λ = 0.1: 8, needs > 1
		l = 0.1, λ = 1: 8, needs > 1
		aside l = 0.05, λ = 0.001: 8, needs > 1
		aside l = 0.05, λ = 0.1: 8, needs > 1
		aside l = 0.05, λ = 1: 8, needs > 1`)
	j.Bounds("hyper-inducing", "l = 0.1, λ = 1", labtest.Rows("errors", "m", 200, "lambda", 1, "l", 0.1))

	j.Summary(`
		M | λ | best l | its error | error at l = 0.1 | error at l = 5
		10 | 0.001 | 0.5 | 4 | 32 | 16
		10 | 1 | 0.5 | 2 | 16 | 8
		100 | 0.001 | 0.5 | 4.08 | 32.6 | 16.3
		100 | 1 | 0.5 | 2.04 | 16.3 | 8.16
		200 | 0.001 | 0.5 | 32 | 256 | 128
		200 | 1 | 0.5 | 16 | 128 | 64`)
}

func TestOnePenaltyHasNoShorterRange(t *testing.T) {
	assert.Empty(t, shorterRanges(madeUp(map[float64]float64{0.001: 1})))
}
