package svgd

import (
	"testing"

	"fpflow/experiments/internal/labtest"
)

func TestClaims(t *testing.T) {
	j := labtest.NewJudge(t, Targets[0], labtest.Tables{
		// From λ = 1000 on, the distance falls like 1/√λ.
		"limit": labtest.Twice(`
			lambda, distance
			1,      50
			999,    40
			1000,   20
			100000, 2`),
		"rest": labtest.Twice(`
			lambda, speed
			0,      0.1
			1,      0.3
			10,     0.2`),
		"work": labtest.Twice(`
			lambda, steps
			0,      70
			1,      8
			10,     9`),
	})
	j.Cells("svgd-limit", `
		distance at λ = 100000 over that at 1: 0.04, needs < 0.1
		largest speed at rest, over that at the start: 0.303, needs < 1e-8
		aside exponent of the distance in λ, by our own bound: -0.5, needs -1.1 to -0.9`)
	j.Bounds("svgd-limit", "distance at λ = 100000 over that at 1", labtest.Rows("limit", "lambda", 100000))
	j.Bounds("svgd-limit", "largest speed at rest, over that at the start", labtest.Rows("rest"))
	j.Summary(`
		dynamics | speed at SVGD's fixed point | steps to relax
		SVGD | 0.1 | 70
		λ = 1 | 0.3 | 8
		λ = 10 | 0.2 | 9`)
}
