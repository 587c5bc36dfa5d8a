package langevin

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/experiments/internal/labtest"
)

const medianChecks = `
	metric,        S,   D
	x2,            1.1, 0.91
	v2,            1.2, 0.92
	x4,            1.3, 0.93
	v4,            1.4, 0.94
	energy_change, 0.5, 0.01
	residual,      1,   0.02
	w1_x,          10,  3
	w1_v,          10,  4`

var madeUp = labtest.Tables{
	"roughness": labtest.Roughness,
	"checks": labtest.Sweep(medianChecks + `
		energy_stray_share, 1, 0.03
		residual_share,     1, 0.04`),
	"horizon_long": labtest.Sweep(`
		metric,             S, D
		energy_stray_share, 1, 0.1
		residual_share,     1, 0.2`),
	"noise_strong": labtest.Sweep(`
		metric,             S, D
		energy_stray_share, 1, 0.3
		residual_share,     1, 0.4`),
	"transient": labtest.Sweep(`
		metric,    S,  D
		sliced_w1, 10, 6`),
}

func check(metric string) labtest.Lever { return labtest.D("checks", "metric", metric) }

func TestClaims(t *testing.T) {
	j := labtest.NewJudge(t, Targets[1], madeUp)

	j.Cells("langevin-stationary", `
		double well, ⟨X²⟩: 0.91 ±1%, needs 0.9 to 1.1
		aside double well, ⟨X²⟩, by our tighter bound: 0.91 ±1%, needs 0.98 to 1.02
		double well, ⟨X⁴⟩: 0.93 ±1%, needs 0.9 to 1.1
		aside double well, ⟨X⁴⟩, by our tighter bound: 0.93 ±1%, needs 0.95 to 1.05
		double well, ⟨V⁴⟩: 0.94 ±1%, needs 0.9 to 1.1
		aside double well, ⟨V⁴⟩, by our tighter bound: 0.94 ±1%, needs 0.95 to 1.05`)
	j.Bounds("langevin-stationary", "double well, ⟨V⁴⟩", check("v4"))

	j.Cells("langevin-energy", `
		double well, share of the particles: 0.03 ±1%, needs < 0.05
		aside control with a longer horizon, share of the particles: 0.1 ±1%, needs < 0.05
		aside control with stronger noise, share of the particles: 0.3 ±1%, needs < 0.05
		aside double well, the median particle's change in the last time unit, by our own bound: 0.01 ±1%, needs < 0.05`)
	j.Bounds("langevin-energy", "double well, share of the particles", check("energy_stray_share"))

	j.Cells("langevin-cancel", `
		double well, share of the particles: 0.04 ±1%, needs < 0.05
		aside control with a longer horizon, share of the particles: 0.2 ±1%, needs < 0.05
		aside control with stronger noise, share of the particles: 0.4 ±1%, needs < 0.05
		aside double well, RMS of the sum over that of the friction: 0.02 ±1%, needs < 0.1`)
	j.Bounds("langevin-cancel", "double well, share of the particles", check("residual_share"))

	j.Cells("langevin-kinetic", `double well: 0.46 ±1%, needs 0.9 to 1.1`)
	j.Bounds("langevin-kinetic", "double well", check("v2"))

	j.Cells("langevin-equipartition", `
		double well: 0.92 ±1%, needs 0.9 to 1.1
		aside double well, by our tighter bound: 0.92 ±1%, needs 0.98 to 1.02`)
	j.Bounds("langevin-equipartition", "double well", check("v2"))

	j.Cells("langevin-transient", `
		position and velocity together: 0.6 ±1%, needs < 1
		aside position alone: 0.3 ±1%, needs < 1
		aside velocity alone: 0.4 ±1%, needs < 1`)
	j.Bounds("langevin-transient", "position and velocity together", labtest.D("transient"))

	j.Cells("smaller-variance", `Langevin, double well, sliced distance in the transient: 0.3, needs < 1`)
	j.Bounds("smaller-variance", "Langevin, double well, sliced distance in the transient", labtest.D("transient"))

	j.Smooth("Langevin, double well")
	j.Summary(`
		at T | D | S
		⟨X²⟩ over its limit | 0.9100 | 1.1000
		⟨V²⟩ over its limit | 0.9200 | 1.2000
		⟨X⁴⟩ over its limit | 0.9300 | 1.3000
		⟨V⁴⟩ over its limit | 0.9400 | 1.4000
		median energy change in a time unit, over σ²/2γ | 0.0100 | 0.5000`)

	// Release 1.0.0 measured the median particle and the marginals, which decide nothing.
	j = j.On(labtest.Tables{"checks": labtest.Sweep(medianChecks)})
	j.Cells("langevin-energy", `
		double well, the median particle's change in the last time unit, by our own bound: 0.01 ±1%, needs a measure that these results lack`)
	j.Cells("langevin-transient", `
		position alone: 0.3 ±1%, needs a measure that these results lack
		velocity alone: 0.4 ±1%, needs a measure that these results lack`)
	j.Cells("smaller-variance", "")
}

func TestTheErrorOfTheMomentsIsTheirRMS(t *testing.T) {
	errors := momentErrors(labtest.Tables{"checks": labtest.Table(`
		method, rep, metric, value
		a,      1,   x2,     1.1
		a,      1,   v2,     0.8
		a,      1,   x4,     1.2
		a,      1,   v4,     1.4`)})
	assert.InDelta(t, 0.25, errors.Mean("error"), 1e-9)
}
