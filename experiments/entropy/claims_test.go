package entropy

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/experiments/internal/labtest"
)

// The truth peaks at t = 0.1, and the largest errors are at t = 0, where it is zero.
var madeUp = labtest.Tables{
	"entropy": labtest.Table(`
		system, method,        rep, t,   rate,   production, relative
		a,      analytic,      0,   0,   0,      1,          0
		a,      analytic,      0,   0.1, -10,    2,          4
		a,      deterministic, 1,   0,   0.396,  1.1,        0.099
		a,      deterministic, 1,   0.1, -10.2,  2,          4
		a,      deterministic, 2,   0,   0.404,  1.3,        0.101
		a,      deterministic, 2,   0.1, -9.8,   2,          4
		b,      analytic,      0,   0,   0,      1,          0
		b,      analytic,      0,   0.1, 20,     1,          5
		b,      deterministic, 1,   0,   -0.594, 1,          0.297
		b,      deterministic, 1,   0.1, 20.2,   1.3,        5.1
		b,      deterministic, 2,   0,   -0.606, 1,          0.303
		b,      deterministic, 2,   0.1, 20.2,   1.3,        5.1`),
	"fewer": labtest.Table(`
		system, method,        rep, t,   rate, relative
		a,      deterministic, 1,   0,   1.98, 0.99
		a,      deterministic, 1,   0.1, -10,  4
		a,      deterministic, 2,   0,   2.02, 1.01
		a,      deterministic, 2,   0.1, -10,  4
		b,      deterministic, 1,   0,   1.98, 0.7425
		b,      deterministic, 1,   0.1, 20,   5
		b,      deterministic, 2,   0,   2.02, 0.7575
		b,      deterministic, 2,   0.1, 20,   5`),
}

func TestClaims(t *testing.T) {
	j := labtest.NewJudge(t, Targets[0], madeUp)
	firstInstant := labtest.D("entropy", "system", "b", "t", 0)

	j.Cells("entropy-rate", `
		a, error left at 16 times the N: 0.2 ±2%, needs < 0.5
		b, error left at 16 times the N: 0.3 ±2%, needs < 0.5
		aside a, error over the peak, by our own bound: 0.04 ±1%, needs < 0.05
		aside b, error over the peak, by our own bound: 0.03 ±1%, needs < 0.05
		aside a, error over the peak from t = 0.1, by our own bound: 0.02, needs < 0.05
		aside b, error over the peak from t = 0.1, by our own bound: 0.01, needs < 0.05`)
	firstInstant.Column = "rate"
	j.Bounds("entropy-rate", "b, error left at 16 times the N", firstInstant)

	j.Cells("relative-entropy", `
		a, error left at 16 times the N: 0.1 ±2%, needs < 0.5
		b, error left at 16 times the N: 0.4 ±2%, needs < 0.5
		aside a, error over the peak, by our own bound: 0.025 ±1%, needs < 0.05
		aside b, error over the peak, by our own bound: 0.06 ±1%, needs < 0.05`)
	firstInstant.Column = "relative"
	j.Bounds("relative-entropy", "b, error left at 16 times the N", firstInstant)

	j.Summary(`
		largest error over the peak | rate | production | relative entropy
		a | 0.04 | 0.1 | 0.025
		b | 0.03 | 0.3 | 0.06`)

	j.On(madeUp.Without("fewer")).Cells("relative-entropy", `
		a, error over the peak, by our own bound: 0.025 ±1%, needs a measure that these results lack
		b, error over the peak, by our own bound: 0.06 ±1%, needs a measure that these results lack`)
}

func TestCompareWatchesTheMeanAbsoluteError(t *testing.T) {
	assert.InDeltaSlice(t, []float64{0.298, 0.302, 0.397, 0.403}, accuracy.Errors[0].Rows(madeUp).Floats("error"), 1e-9)
	assert.InDeltaSlice(t, []float64{0.0495, 0.0505, 0.1985, 0.2015}, accuracy.Errors[1].Rows(madeUp).Floats("error"), 1e-9)
}
