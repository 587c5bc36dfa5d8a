package lorenz

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/experiments/internal/labtest"
)

// madeUp gives one table of errors, and the cells that it should make. Every ratio is a different one.
func madeUp(first int, prefix string) (rows, cells string) {
	rows = "metric, S, D\nsliced_w1, 10, 7"
	gap := first
	for _, cumulant := range [][2]string{{"mean", "mean"}, {"std", "standard deviation"}, {"skew", "skewness"}, {"kurt", "kurtosis"}} {
		for _, variable := range []string{"x", "y", "z"} {
			rows += fmt.Sprintf("\n%s_%s_error_avg, 100, %d", cumulant[0], variable, gap)
			cells += fmt.Sprintf("\n%s%s of %s: %g ±1%%, needs < 1", prefix, cumulant[1], variable, float64(gap)/100)
			gap++
		}
	}
	return rows, cells
}

func TestClaims(t *testing.T) {
	data, all := labtest.Tables{"roughness": labtest.Roughness}, ""
	for i, run := range []struct{ table, prefix string }{
		{"errors", ""},
		{"horizon_short", "aside control with a short horizon, "},
		{"noise_weak", "aside control with weak noise, "},
		{"noise_strong", "aside control with strong noise, "},
		{"start_moved", "aside control with another start, "},
		{"control", "aside control with a narrower kernel, "},
	} {
		rows, cells := madeUp(12*i+1, run.prefix)
		data[run.table] = labtest.Sweep(rows)
		all += cells
	}
	j := labtest.NewJudge(t, Targets[0], data)

	j.Cells("lorenz-density", `sliced distance: 0.7 ±1%, needs < 1`)
	j.Bounds("lorenz-density", "sliced distance", labtest.D("errors", "metric", "sliced_w1"))

	j.Cells("lorenz-cumulants", all)
	j.On(labtest.Tables{"errors": data["errors"]}).Bounds("lorenz-cumulants", "kurtosis of z", labtest.D("errors", "metric", "kurt_z_error_avg"))

	j.Cells("smaller-variance", `Lorenz63, sliced distance: 0.35, needs < 1`)
	j.Bounds("smaller-variance", "Lorenz63, sliced distance", labtest.D("errors", "metric", "sliced_w1"))

	j.Smooth("Lorenz63")
	j.Summary(`
		error of | D | S | D/S
		the law, by sliced distance | 7 | 10 | 0.7
		mean of x | 1 | 100 | 0.01
		mean of y | 2 | 100 | 0.02
		mean of z | 3 | 100 | 0.03
		standard deviation of x | 4 | 100 | 0.04
		standard deviation of y | 5 | 100 | 0.05
		standard deviation of z | 6 | 100 | 0.06
		skewness of x | 7 | 100 | 0.07
		skewness of y | 8 | 100 | 0.08
		skewness of z | 9 | 100 | 0.09
		kurtosis of x | 10 | 100 | 0.1
		kurtosis of y | 11 | 100 | 0.11
		kurtosis of z | 12 | 100 | 0.12`)
	assert.Len(t, meanCumulantErrors(data).Rows, 12*2*2, "each cumulant, method and repetition, and no distance")
}
