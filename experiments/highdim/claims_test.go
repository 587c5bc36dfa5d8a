package highdim

import (
	"fmt"
	"testing"

	"fpflow/experiments/internal/labtest"
)

func madeUp() labtest.Tables {
	data := labtest.Tables{"sweep": labtest.Sweep(`
		metric,           dim, n,    S,    D
		kl_avg,           2,   500,  20,   2
		kl_avg,           2,   6500, 10,   4
		kl_avg,           3,   500,  20,   5
		kl_avg,           3,   6500, 10,   7
		kl_avg,           5,   500,  20,   12
		kl_avg,           5,   6500, 10,   18
		kl_final,         2,   500,  50,   1
		kl_final,         2,   6500, 5,    3
		kl_final,         3,   500,  50,   4
		kl_final,         3,   6500, 5,    8
		kl_final,         5,   500,  50,   9
		kl_final,         5,   6500, 5,    15
		mean_error_avg,   2,   500,  10,   1
		mean_error_avg,   2,   6500, 10,   2
		mean_error_avg,   5,   500,  10,   3
		mean_error_avg,   5,   6500, 10,   4
		mean_error_final, 2,   500,  1000, 5
		mean_error_final, 2,   6500, 1000, 6
		mean_error_final, 5,   500,  1000, 7
		mean_error_final, 5,   6500, 1000, 8
		cov_error_avg,    2,   500,  1,    1
		cov_error_avg,    2,   6500, 1,    3
		cov_error_avg,    5,   500,  10,   4
		cov_error_avg,    5,   6500, 20,   12
		cov_error_final,  2,   500,  1,    2
		cov_error_final,  2,   6500, 1,    4
		cov_error_final,  5,   500,  8,    12
		cov_error_final,  5,   6500, 4,    18`)}
	for i, name := range []string{"start_same", "start_narrow", "start_wide", "start_far", "control"} {
		data[name] = labtest.Sweep(fmt.Sprintf(`
			metric,           n,    S,    D
			kl_final,         500,  1,    9
			kl_final,         6500, 10,   %[1]d
			mean_error_final, 500,  1000, %[1]d
			mean_error_final, 6500, 1,    9`, i+1))
	}
	return data
}

func TestClaims(t *testing.T) {
	j := labtest.NewJudge(t, Targets[0], madeUp())
	in5D := func(metric string, n int) labtest.Lever {
		return labtest.D("sweep", "metric", metric, "dim", 5, "n", n)
	}

	j.Cells("highdim-kl-bound", `
		KL over time, 2-D, N = 500: 2 ±1%, needs < 0.01
		KL over time, 2-D, N = 6500: 4 ±1%, needs < 0.01
		KL over time, 3-D, N = 500: 5 ±1%, needs < 0.01
		KL over time, 3-D, N = 6500: 7 ±1%, needs < 0.01
		KL over time, 5-D, N = 500: 12 ±1%, needs < 0.01
		KL over time, 5-D, N = 6500: 18 ±1%, needs < 0.01
		stationary KL, 2-D, N = 500: 1 ±1%, needs < 0.01
		stationary KL, 2-D, N = 6500: 3 ±1%, needs < 0.01
		stationary KL, 3-D, N = 500: 4 ±1%, needs < 0.01
		stationary KL, 3-D, N = 6500: 8 ±1%, needs < 0.01
		stationary KL, 5-D, N = 500: 9 ±1%, needs < 0.01
		stationary KL, 5-D, N = 6500: 15 ±1%, needs < 0.01`)
	j.Bounds("highdim-kl-bound", "stationary KL, 5-D, N = 6500", in5D("kl_final", 6500))

	j.Cells("highdim-kl", `
		KL over time, 2-D, N = 500: 0.1 ±1%, needs < 1
		KL over time, 2-D, N = 6500: 0.4 ±1%, needs < 1
		KL over time, 3-D, N = 500: 0.25 ±1%, needs < 1
		KL over time, 3-D, N = 6500: 0.7 ±1%, needs < 1
		KL over time, 5-D, N = 500: 0.6 ±1%, needs < 1
		KL over time, 5-D, N = 6500: 1.8 ±1%, needs < 1
		stationary KL, 2-D, N = 500: 0.02 ±1%, needs < 1
		stationary KL, 2-D, N = 6500: 0.6 ±1%, needs < 1
		stationary KL, 3-D, N = 500: 0.08 ±1%, needs < 1
		stationary KL, 3-D, N = 6500: 1.6 ±1%, needs < 1
		stationary KL, 5-D, N = 500: 0.18 ±1%, needs < 1
		stationary KL, 5-D, N = 6500: 3 ±1%, needs < 1
		aside control with the same start and new draws, N = 6500: 0.1 ±3%, needs < 1
		aside control with a narrow start, N = 6500: 0.2 ±3%, needs < 1
		aside control with a wide start, N = 6500: 0.3 ±3%, needs < 1
		aside control with a far start, N = 6500: 0.4 ±3%, needs < 1
		aside control with more inducing points, N = 6500: 0.5 ±3%, needs < 1`)
	j.Bounds("highdim-kl", "stationary KL, 5-D, N = 6500", in5D("kl_final", 6500))

	j.Cells("highdim-500", `
		KL over time: 1.2 ±3%, needs 0.5 to 2
		stationary KL: 1.8 ±3%, needs 0.5 to 2`)
	j.Bounds("highdim-500", "stationary KL", in5D("kl_final", 500))

	j.Cells("highdim-mean-transient", `
		error of the mean over time, 2-D, N = 500: 0.1 ±1%, needs < 1
		error of the mean over time, 2-D, N = 6500: 0.2 ±1%, needs < 1
		error of the mean over time, 5-D, N = 500: 0.3 ±1%, needs < 1
		error of the mean over time, 5-D, N = 6500: 0.4 ±1%, needs < 1`)
	j.Bounds("highdim-mean-transient", "error of the mean over time, 5-D, N = 6500", in5D("mean_error_avg", 6500))

	j.Cells("highdim-mean", `
		2-D, N = 500: 0.005 ±1%, needs < 0.01
		5-D, N = 500: 0.007 ±1%, needs < 0.01
		aside 2-D, N = 6500: 0.006 ±1%, needs < 0.01
		aside 5-D, N = 6500: 0.008 ±1%, needs < 0.01
		aside control with the same start and new draws, N = 500: 0.001 ±3%, needs < 0.01
		aside control with a narrow start, N = 500: 0.002 ±3%, needs < 0.01
		aside control with a wide start, N = 500: 0.003 ±3%, needs < 0.01
		aside control with a far start, N = 500: 0.004 ±3%, needs < 0.01
		aside control with more inducing points, N = 500: 0.005 ±3%, needs < 0.01`)
	j.Bounds("highdim-mean", "5-D, N = 500", in5D("mean_error_final", 500))

	j.Cells("highdim-decay", `
		KL over time, 3-D over 2-D: 2 ±2%, needs > 1
		KL over time, 5-D over 3-D: 2.5 ±2%, needs > 1
		stationary KL, 3-D over 2-D: 3 ±2%, needs > 1
		stationary KL, 5-D over 3-D: 2 ±2%, needs > 1
		error of the covariance over time, 5-D over 2-D: 4 ±2%, needs > 1
		stationary error of the covariance, 5-D over 2-D: 5 ±2%, needs > 1`)
	j.Bounds("highdim-decay", "stationary KL, 5-D over 3-D", labtest.D("sweep", "metric", "kl_final", "dim", 5))

	j.Cells("highdim-covariance", `
		error of the covariance over time: 0.2 ±3%, needs 0.1 to 10
		stationary error of the covariance: 3 ±3%, needs 0.1 to 10
		aside error over time with N = 500 for both: 0.4 ±1%, needs < 1
		aside error over time with N = 6500 for both: 0.6 ±1%, needs < 1`)
	j.Bounds("highdim-covariance", "stationary error of the covariance", in5D("cov_error_final", 500))

	j.Cells("smaller-variance", `
		Ornstein–Uhlenbeck, KL over time, 3-D, N = 500: 0.125, needs < 1
		Ornstein–Uhlenbeck, KL over time, 3-D, N = 6500: 0.35, needs < 1
		Ornstein–Uhlenbeck, KL over time, 5-D, N = 500: 0.3, needs < 1
		Ornstein–Uhlenbeck, KL over time, 5-D, N = 6500: 0.9, needs < 1
		Ornstein–Uhlenbeck, stationary KL, 3-D, N = 500: 0.04, needs < 1
		Ornstein–Uhlenbeck, stationary KL, 3-D, N = 6500: 0.8, needs < 1
		Ornstein–Uhlenbeck, stationary KL, 5-D, N = 500: 0.09, needs < 1
		Ornstein–Uhlenbeck, stationary KL, 5-D, N = 6500: 1.5, needs < 1`)
	j.Bounds("smaller-variance", "Ornstein–Uhlenbeck, stationary KL, 5-D, N = 6500", in5D("kl_final", 6500))
}
