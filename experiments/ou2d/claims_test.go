package ou2d

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/experiments/internal/labtest"
)

func TestClaims(t *testing.T) {
	j := labtest.NewJudge(t, Targets[1], labtest.Tables{
		"roughness": labtest.Roughness,
		"sweep": labtest.Sweep(`
			metric,                 n,    S,   D50, D200
			w1_avg,                 500,  16,  1,   7
			w1_avg,                 2500, 24,  17,  7
			w1_final,               500,  120, 7,   23
			w1_final,               2500, 12,  17,  31
			mean_error_avg,         500,  10,  1,   1
			mean_error_avg,         2500, 10,  2,   2
			cov_error_avg,          500,  1,   9,   9
			cov_error_avg,          2500, 1,   9,   9
			cov_error_unbiased_avg, 500,  10,  3,   3
			cov_error_unbiased_avg, 2500, 10,  4,   4`),
	})
	lastDistance := labtest.D("sweep", "metric", "w1_final", "n", 2500)
	lastCovariance := labtest.D("sweep", "metric", "cov_error_unbiased_avg", "n", 2500)

	j.Cells("ou-w1", `
		distance over time, N = 500: 0.25 ±1%, needs < 1
		distance over time, N = 2500: 0.5 ±1%, needs < 1
		stationary distance, N = 500: 0.125 ±1%, needs < 1
		stationary distance, N = 2500: 2 ±1%, needs < 1`)
	j.Bounds("ou-w1", "stationary distance, N = 2500", lastDistance)

	j.Cells("ou-converge", `
		distance over time, ratio at N = 2500: 0.5 ±1%, needs 0.5 to 2
		distance over time, log ratio at N = 2500 over that at 500: 0.5 ±1%, needs < 1
		stationary distance, ratio at N = 2500: 2 ±1%, needs 0.5 to 2
		stationary distance, log ratio at N = 2500 over that at 500: 0.333 ±2%, needs < 1`)
	j.Bounds("ou-converge", "stationary distance, ratio at N = 2500", lastDistance)
	byLogarithm := lastDistance
	byLogarithm.Factor = func(value float64) float64 { return math.Pow(8, value) / 2 } // the ratios are 2 and 1/8
	j.Bounds("ou-converge", "stationary distance, log ratio at N = 2500 over that at 500", byLogarithm)

	j.Cells("ou-spread", `
		distance over time, N = 500: 0.156, needs < 1
		distance over time, N = 2500: 0.271, needs < 1
		stationary distance, N = 500: 0.0708, needs < 1
		stationary distance, N = 2500: 1.04, needs < 1
		error of the mean over time, N = 500: 0.05, needs < 1
		error of the mean over time, N = 2500: 0.1, needs < 1
		error of the covariance over time, N = 500: 0.15, needs < 1
		error of the covariance over time, N = 2500: 0.2, needs < 1`)
	j.Bounds("ou-spread", "error of the covariance over time, N = 2500", lastCovariance)

	j.Cells("ou-moments", `
		error of the mean over time, N = 500: 0.1 ±1%, needs < 1
		error of the mean over time, N = 2500: 0.2 ±1%, needs < 1
		error of the covariance over time, N = 500: 0.3 ±1%, needs < 1
		error of the covariance over time, N = 2500: 0.4 ±1%, needs < 1`)
	j.Bounds("ou-moments", "error of the covariance over time, N = 2500", lastCovariance)

	j.Cells("ou-inducing", `
		distance over time, N = 500: 7, needs < 1.1
		distance over time, N = 2500: 2.43, needs < 1.1
		stationary distance, N = 500: 3.29, needs < 1.1
		stationary distance, N = 2500: 1.82, needs < 1.1`)
	j.Bounds("ou-inducing", "stationary distance, N = 2500", labtest.D("sweep", "metric", "w1_final", "n", 2500, "m", 200))

	j.Smooth("2-D Ornstein–Uhlenbeck")
}

func TestOneRunIsMeasuredByItsMeanAbsoluteErrors(t *testing.T) {
	data := labtest.Tables{"cumulants": labtest.Table(`
		method,        t, mean, std, skew, kurt
		analytic,      0, 1,    2,   0,    0
		analytic,      1, 3,    4,   0,    0
		deterministic, 0, 2,    2,   3,    -4
		deterministic, 1, 2,    8,   3,    4
		stochastic,    0, 11,   7,   6,    1
		stochastic,    1, 13,   9,   -6,   3`)}
	labtest.NewJudge(t, Targets[0], data).Summary(`
		error of | D | S | D/S
		mean | 1 | 10 | 0.1
		standard deviation | 2 | 5 | 0.4
		skewness | 3 | 6 | 0.5
		kurtosis | 4 | 2 | 2`)
	assert.Equal(t, []float64{1, 2, 3, 4, 10, 5, 6, 2}, cumulantErrors(data).Floats("error"))
}
