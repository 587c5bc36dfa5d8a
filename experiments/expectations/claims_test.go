package expectations

import (
	"testing"

	"fpflow/experiments/internal/labtest"
)

// The slope of x^4 is spanned from degree 3 on. The cosine has the power 0, and no degree spans it.
var madeUp = labtest.Tables{
	"remainders": labtest.Table(`
		family,        parameter, h,   power, remainder
		polynomial,    1,         cos, 0,     9
		polynomial,    1,         x^2, 2,     0.3
		polynomial,    1,         x^4, 4,     8
		polynomial,    2,         x^4, 4,     7
		polynomial,    3,         cos, 0,     6
		polynomial,    3,         x^2, 2,     0.2
		polynomial,    3,         x^4, 4,     0.4
		polynomial,    4,         x^4, 4,     0.1
		polynomial,    5,         cos, 0,     5
		polynomial,    5,         x^2, 2,     0.1
		polynomial,    5,         x^4, 4,     0.5
		polynomial,    6,         x^4, 4,     0.1
		full kernel,   0.001,     cos, 0,     11
		full kernel,   0.001,     x^2, 2,     12
		full kernel,   0.001,     x^4, 4,     13
		full kernel,   0.002,     x^4, 4,     99
		sparse kernel, 0.001,     cos, 0,     14
		sparse kernel, 0.001,     x^2, 2,     15
		sparse kernel, 0.001,     x^4, 4,     16
		sparse kernel, 0.002,     x^4, 4,     99`),
	"formula": labtest.Table(`
		family,      h,   measured, formula
		polynomial,  x^2, 1,        1.1
		polynomial,  x^2, 2,        1.8
		polynomial,  x^4, 3,        3.3
		full kernel, x^2, 4,        4.4
		full kernel, x^4, 0,        0.1
		full kernel, x^4, 0,        -0.5`),
}

func TestClaims(t *testing.T) {
	j := labtest.NewJudge(t, Targets[0], madeUp)

	j.Cells("remainder", `
		h = x^2: 0.3, needs < 1e-8
		h = x^4: 0.5, needs < 1e-8`)
	j.Bounds("remainder", "h = x^4", labtest.Rows("remainders", "power", 4))

	j.Cells("remainder-formula", `
		polynomial, h = x^2: 0.2, needs < 1e-6
		polynomial, h = x^4: 0.3, needs < 1e-6
		full kernel, h = x^2: 0.4, needs < 1e-6
		full kernel, h = x^4: 0.5, needs < 1e-6`)
	j.Bounds("remainder-formula", "full kernel, h = x^4", labtest.Rows("formula", "family", "full kernel", "h", "x^4"))
	j.On(madeUp.Without("formula")).Cells("remainder-formula", "")

	j.Summary(`
		relative Δ for h | degree 1 | degree 3 | degree 5 | full kernel, λ = 0.001 | sparse, λ = 0.001
		cos | 9 | 6 | 5 | 11 | 14
		x^2 | 0.3 | 0.2 | 0.1 | 12 | 15
		x^4 | 8 | 0.4 | 0.5 | 13 | 16`)
}
