package estimators

import (
	"testing"

	"fpflow/experiments/internal/labtest"
)

func TestClaims(t *testing.T) {
	j := labtest.NewJudge(t, Targets[0], labtest.Tables{
		"reference": labtest.Twice(`
			estimator,          lambda, change
			r in the span,      0,      0.002
			r outside the span, 0,      7
			sparse kernel,      0.001,  5
			full kernel,        0.001,  0.02
			full kernel,        0.1,    0.2
			full kernel,        10,     0.8`),
		"errors": labtest.Twice(`
			density, estimator,      n,   error
			a,       sparse kernel,  100, 10
			a,       sparse kernel,  200, 5
			a,       gradient field, 100, 1
			a,       gradient field, 200, 2
			b,       sparse kernel,  100, 6
			b,       sparse kernel,  200, 8
			b,       gradient field, 100, 3
			b,       gradient field, 200, 12`),
	})

	j.Cells("reference-free", `
		r in the span: 0.00202, needs < 1e-8
		full kernel, λ = 0.001: 0.02 ±1%, needs < 0.1
		aside change at λ = 0.001 over that at 0.1: 0.1, needs < 1
		aside change at λ = 0.1 over that at 10: 0.25, needs < 1`)
	j.Bounds("reference-free", "r in the span", labtest.Rows("reference", "estimator", "r in the span"))
	j.Bounds("reference-free", "full kernel, λ = 0.001", labtest.Rows("reference", "estimator", "full kernel", "lambda", 0.001))

	j.Cells("gradient-field", `
		a, N = 100: 0.1, needs < 2
		a, N = 200: 0.4, needs < 2
		b, N = 100: 0.5, needs < 2
		b, N = 200: 1.5, needs < 2`)
	j.Bounds("gradient-field", "b, N = 200", labtest.Rows("errors", "density", "b", "estimator", "gradient field", "n", 200))

	j.Summary(`
		error at N = 200 | a | b
		sparse kernel | 5 | 8
		gradient field | 2 | 12`)
}
