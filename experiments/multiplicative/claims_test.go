package multiplicative

import (
	"testing"

	"fpflow/experiments/internal/labtest"
)

func TestClaims(t *testing.T) {
	j := labtest.NewJudge(t, Targets[0], labtest.Tables{
		"roughness": labtest.Roughness,
		"sweep": labtest.Sweep(`
			metric,              n,    S,   D50, D200
			w1_avg,              500,  30,  17,  7
			w1_avg,              2500, 20,  7,   1
			w1_final,            500,  25,  7,   23
			w1_final,            2500, 5,   1,   7
			w1_exact_avg,        500,  30,  2,   4
			w1_exact_avg,        2500, 10,  4,   2
			w1_exact_final,      500,  10,  5,   5
			w1_exact_final,      2500, 10,  7,   7
			q01_error_avg,       500,  100, 1,   1
			q01_error_avg,       2500, 100, 2,   2
			q99_error_avg,       500,  100, 3,   3
			q99_error_avg,       2500, 100, 4,   4
			q01_exact_error_avg, 500,  100, 5,   5
			q01_exact_error_avg, 2500, 100, 6,   6
			q99_exact_error_avg, 500,  100, 7,   7
			q99_exact_error_avg, 2500, 100, 8,   8`),
	})

	j.Cells("multiplicative-w1", `
		distance over time, N = 500: 0.4 ±1%, needs < 1
		distance over time, N = 2500: 0.2 ±1%, needs < 1
		stationary distance, N = 500: 0.6 ±1%, needs < 1
		stationary distance, N = 2500: 0.8 ±1%, needs < 1
		aside distance to finite volumes over time, N = 500: 0.1 ±1%, needs < 1
		aside distance to finite volumes over time, N = 2500: 0.3 ±1%, needs < 1
		aside stationary distance to finite volumes, N = 500: 0.5 ±1%, needs < 1
		aside stationary distance to finite volumes, N = 2500: 0.7 ±1%, needs < 1`)
	j.Bounds("multiplicative-w1", "stationary distance, N = 2500", labtest.D("sweep", "metric", "w1_final", "n", 2500))

	j.Cells("multiplicative-tails", `
		error of the 1% quantile, N = 500: 0.01 ±1%, needs < 1
		error of the 1% quantile, N = 2500: 0.02 ±1%, needs < 1
		error of the 99% quantile, N = 500: 0.03 ±1%, needs < 1
		error of the 99% quantile, N = 2500: 0.04 ±1%, needs < 1
		aside error of the 1% quantile against finite volumes, N = 500: 0.05 ±1%, needs < 1
		aside error of the 1% quantile against finite volumes, N = 2500: 0.06 ±1%, needs < 1
		aside error of the 99% quantile against finite volumes, N = 500: 0.07 ±1%, needs < 1
		aside error of the 99% quantile against finite volumes, N = 2500: 0.08 ±1%, needs < 1`)
	j.Bounds("multiplicative-tails", "error of the 99% quantile, N = 2500", labtest.D("sweep", "metric", "q99_error_avg", "n", 2500))

	j.Cells("multiplicative-inducing", `
		distance over time, N = 500: 0.412, needs < 1
		distance over time, N = 2500: 0.143, needs 0.9 to 1.1
		aside distance to finite volumes over time, N = 500: 2, needs < 1
		aside distance to finite volumes over time, N = 2500: 0.5, needs 0.9 to 1.1`)
	j.Bounds("multiplicative-inducing", "distance over time, N = 500", labtest.D("sweep", "n", 500, "m", 200))
	j.Bounds("multiplicative-inducing", "distance over time, N = 2500", labtest.D("sweep", "n", 2500, "m", 200))

	j.Cells("smaller-variance", `
		state-dependent noise, distance over time, N = 500: 0.217, needs < 1
		state-dependent noise, distance over time, N = 2500: 0.125, needs < 1
		state-dependent noise, stationary distance, N = 500: 0.34, needs < 1
		state-dependent noise, stationary distance, N = 2500: 0.5, needs < 1`)
	j.Bounds("smaller-variance", "state-dependent noise, stationary distance, N = 2500", labtest.D("sweep", "metric", "w1_final", "n", 2500))

	j.Smooth("state-dependent noise")
}
