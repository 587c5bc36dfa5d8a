package ou2d_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/experiments/internal/labtest"
	"fpflow/experiments/ou2d"
)

func TestAgainstAnalyticMoments(t *testing.T) {
	table := labtest.Quick(t, ou2d.Targets, "particles=400")

	// The drift's modes decay at the rates 3 and 5.
	law := func(t float64) (mean, std float64) {
		mode := func(rate float64) float64 { return 1/(2*rate) + (0.0025-1/(2*rate))*math.Exp(-2*rate*t) }
		return 0.5 * math.Exp(-3*t), math.Sqrt((mode(3) + mode(5)) / 2)
	}
	for _, when := range []float64{0.3, 1.2, 3} {
		mean, std := law(when)
		rows := table("fig1", "cumulants").Where("t", when, "variable", "x")
		require.InDelta(t, mean, rows.Where("method", "analytic").Mean("mean"), 1e-7)
		require.InDelta(t, std, rows.Where("method", "analytic").Mean("std"), 1e-7)
		d := rows.Where("method", "deterministic")
		labtest.Under(t, 1e-3, math.Hypot(d.Mean("mean")-mean, d.Mean("std")-std), "error at", when)
	}

	sweep := table("fig2", "sweep").Where("n", 400)
	labtest.OnlyD(t, 0.0025, sweep, "metric", "mean_error_avg")
	labtest.OnlyD(t, 0.0014, sweep, "metric", "cov_error_avg")
	labtest.OnlyD(t, 0.076, sweep, "metric", "w1_avg") // a margin of 10%: most of it is the draws' own noise
}
