package bistable

import (
	"testing"

	"fpflow/experiments/internal/labtest"
)

func TestClaims(t *testing.T) {
	j := labtest.NewJudge(t, Targets[0], labtest.Tables{
		"roughness": labtest.Roughness,
		"sweep": labtest.Sweep(`
			metric,         n,    S,  D50, D200
			w1_avg,         500,  30, 17,  7
			w1_avg,         2500, 20, 7,   1
			w1_final,       500,  25, 7,   23
			w1_final,       2500, 5,  1,   7
			w1_exact_avg,   500,  30, 2,   4
			w1_exact_avg,   2500, 10, 4,   2
			w1_gibbs_final, 500,  10, 5,   5
			w1_gibbs_final, 2500, 10, 7,   7
			imbalance_avg,  500,  10, 9,   9
			imbalance_avg,  2500, 10, 11,  11`),
		"control": labtest.Sweep(`
			metric, n,    S, D50, D200
			w1_avg, 500,  1, 1,   3
			w1_avg, 2500, 1, 4,   1`),
	})

	j.Cells("bistable-w1", `
		distance over time, N = 500: 0.4 ±1%, needs < 1
		distance over time, N = 2500: 0.2 ±1%, needs < 1
		stationary distance, N = 500: 0.6 ±1%, needs < 1
		stationary distance, N = 2500: 0.8 ±1%, needs < 1
		aside distance to finite volumes over time, N = 500: 0.1 ±1%, needs < 1
		aside distance to finite volumes over time, N = 2500: 0.3 ±1%, needs < 1
		aside stationary distance to the Gibbs law, N = 500: 0.5 ±1%, needs < 1
		aside stationary distance to the Gibbs law, N = 2500: 0.7 ±1%, needs < 1`)
	j.Bounds("bistable-w1", "stationary distance, N = 2500", labtest.D("sweep", "metric", "w1_final", "n", 2500))

	j.Cells("bistable-500", `
		distance over time: 0.6 ±3%, needs < 1
		aside distance to finite volumes over time: 0.3 ±3%, needs < 1`)
	j.Bounds("bistable-500", "distance over time", labtest.D("sweep", "metric", "w1_avg", "n", 500))

	j.Cells("bistable-symmetry", `
		imbalance of the wells, N = 500: 0.9 ±1%, needs < 1
		imbalance of the wells, N = 2500: 1.1 ±1%, needs < 1`)
	j.Bounds("bistable-symmetry", "imbalance of the wells, N = 2500", labtest.D("sweep", "metric", "imbalance_avg", "n", 2500))

	j.Cells("bistable-inducing", `
		distance over time, N = 500: 0.412, needs 0.9 to 1.1
		distance over time, N = 2500: 0.143, needs < 1
		aside N = 2500, by our tighter bound: 0.143, needs < 0.9
		aside distance to finite volumes over time, N = 500: 2, needs 0.9 to 1.1
		aside distance to finite volumes over time, N = 2500: 0.5, needs < 1
		aside control with the grid and λ of the authors' script, N = 500: 3, needs 0.9 to 1.1
		aside control with the grid and λ of the authors' script, N = 2500: 0.25, needs < 1`)
	j.Bounds("bistable-inducing", "distance over time, N = 500", labtest.D("sweep", "n", 500, "m", 200))
	j.Bounds("bistable-inducing", "distance over time, N = 2500", labtest.D("sweep", "n", 2500, "m", 200))

	j.Cells("smaller-variance", `
		double well, distance over time, N = 500: 0.217, needs < 1
		double well, distance over time, N = 2500: 0.125, needs < 1
		double well, stationary distance, N = 500: 0.34, needs < 1
		double well, stationary distance, N = 2500: 0.5, needs < 1`)
	j.Bounds("smaller-variance", "double well, stationary distance, N = 2500", labtest.D("sweep", "metric", "w1_final", "n", 2500))

	j.Smooth("double well")
}
