package particlecount

import (
	"testing"

	"fpflow/experiments/internal/labtest"
)

func TestClaims(t *testing.T) {
	data := labtest.Tables{
		"least": labtest.Sweep(`
			threshold, S,    D
			0.001,     1000, 70`),
		"least_unbiased": labtest.Sweep(`
			threshold, S,     D
			0.001,     1000,  50
			0.0001,    10000, 200`),
	}
	j := labtest.NewJudge(t, Targets[0], data)
	j.Cells("particle-count", `
		KL under 1e-4: 0.02 ±3%, needs < 0.1
		KL under 0.001: 0.05 ±3%, needs < 0.1`)
	j.Bounds("particle-count", "KL under 0.001", labtest.D("least_unbiased", "threshold", 0.001))
	j.Summary(`
		KL under | least N of D | least N of S | D/S
		1e-4 | 200 | 10000 | 0.02
		0.001 | 50 | 1000 | 0.05`)

	j.On(data.Without("least_unbiased")).Cells("particle-count", `KL under 0.001: 0.07 ±3%, needs < 0.1`)
}
