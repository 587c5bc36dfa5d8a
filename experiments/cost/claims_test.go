package cost

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/experiments/internal/labtest"
)

func TestClaims(t *testing.T) {
	data := labtest.Tables{
		"scaling": labtest.Twice(`
			path,     varied, n,   m,   seconds
			dense,    n,      100, 10,  1
			dense,    n,      400, 10,  4
			dense,    m,      100, 10,  1
			dense,    m,      100, 40,  16
			low-rank, n,      100, 10,  1
			low-rank, n,      400, 10,  2
			low-rank, m,      100, 10,  1
			low-rank, m,      100, 40,  8`),
		// The best entrant is picked on repetition 2, and its error is that of repetition 1.
		"errors": labtest.Table(`
			system,   method,     variant, n, rep, error, shape
			Lorenz63, auto,       default, 1, 1,   0.5,   0.4
			Lorenz63, auto,       default, 1, 2,   0.3,   0.3
			OU,       grid,       best,    1, 1,   0.1,   0.2
			OU,       grid,       best,    1, 2,   0.05,  0.05
			OU,       montecarlo, lucky,   1, 1,   0.01,  0.02
			OU,       montecarlo, lucky,   1, 2,   0.9,   0.8`),
		"timing": labtest.Table(`
			system,   method,     variant, n, seconds
			Lorenz63, auto,       default, 1, 1
			OU,       grid,       best,    1, 9
			OU,       montecarlo, lucky,   1, 1`),
		"truth": labtest.Table(`
			system,   shape, error
			Lorenz63, 0.004, 0.01
			OU,       0.006, 0.004`),
	}
	j := labtest.NewJudge(t, Targets[0], data)

	j.Cells("complexity", `
		exponent of the time in N: 1, needs < 1.1
		exponent of the time in M: 2, needs < 2.2
		aside exponent in N, with our low-rank reduction: 0.5, needs < 1.1
		aside exponent in M, with our low-rank reduction: 1.5, needs < 2.2`)
	mostN, mostM := labtest.Rows("scaling", "n", 400), labtest.Rows("scaling", "m", 40)
	mostN.Factor = func(exponent float64) float64 { return math.Pow(4, exponent-1) }
	mostM.Factor = func(exponent float64) float64 { return math.Pow(4, exponent-2) }
	j.Bounds("complexity", "exponent of the time in N", mostN)
	j.Bounds("complexity", "exponent of the time in M", mostM)

	j.Cells("race-truth", `
		Lorenz63: the truth's shape over the best entrant's: 0.01, needs < 0.2
		OU: the truth's shape over the best entrant's: 0.03, needs < 0.2
		Lorenz63: the truth's error over the best entrant's: 0.02, needs < 0.2
		OU: the truth's error over the best entrant's: 0.04, needs < 0.2`)
	j.Bounds("race-truth", "OU: the truth's error over the best entrant's", labtest.Rows("truth", "system", "OU"))
	j.On(labtest.Tables{"errors": labtest.Table("system, error\nOU, 1")}).Cells("race-truth", "") // as release 1.0.0 stored it

	// Compare watches random entrants, those measured against paths, and grids, each on terms of their own.
	for i, want := range [][]float64{{0.02, 0.8}, {0.4, 0.3}, {0.2, 0.05}} {
		measure := errorsBy(byShape, "")[i]
		assert.Equal(t, want, measure.Rows(data).Floats(byShape))
		assert.Equal(t, []float64{0, 1.5, 0}[i], measure.Slack)
		assert.Equal(t, i == 2, measure.Exact)
	}
}
