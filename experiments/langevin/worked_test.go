package langevin

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/experiments/internal/labtest"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/internal/systems"
	"fpflow/experiments/lab"
	"fpflow/internal/worked"
)

// harmonic is the oscillator U = 2x² with γ = 2 and σ = 4. In equilibrium ⟨V²⟩ is 4, and ⟨X²⟩ is 1.
func harmonic(t *testing.T) (o oscillator) {
	require.NoError(t, labtest.Refusal(func(p *lab.Plan) { o = newOscillator(systems.Harmonic(p), systems.HarmonicWell) }, "friction=2 sigma=4 dt=0.5"))
	return o
}

func TestMomentsAreOverTheirLimits(t *testing.T) {
	got := map[string]float64{}
	measureMoments(sde.Ensemble{{-3, 3}, {4, 4}}, harmonic(t).law, func(name string, value float64) { got[name] = value })
	assert.InDeltaMapValues(t, map[string]float64{"x2": 9, "x4": 81.0 / 3, "v2": 4, "v4": 256.0 / 48}, got, 0.01)
}

// identity is an estimator whose score at each particle is the particle's own state.
type identity struct{ score.Estimator }

func (identity) Fit(dst, x sde.Ensemble) error {
	dst.CopyFrom(x)
	return nil
}

func TestEnergyAndResidual(t *testing.T) {
	o, x := harmonic(t), sde.Ensemble{{0, 3}, {1, 4}}
	assert.Equal(t, []float64{0.5, 26}, o.energy(x))
	residual, err := o.residual(identity{}, x)
	require.NoError(t, err)
	assert.Equal(t, []float64{2*1 + 8*1, 2*4 + 8*4}, residual)
}

// A tenth of σ²/2γ is 0.4, and the last quarter of the run begins at t = 7.5.
func TestAParticleStraysIfItsEnergyEverLeavesItsBandInTheLastQuarter(t *testing.T) {
	o := harmonic(t)
	o.D = func(study.Run) sde.Integrator {
		return labtest.Script(func(t float64, x sde.Ensemble) {
			energies := []float64{1, 1, 1, 1, 1}
			switch t {
			case 7:
				energies[0] = 9 // too early to count
			case 7.5:
				energies[1] = 1.41
			case 9:
				energies[2], energies[3] = 1.39, 0.59
			}
			for i, energy := range energies {
				x[0][i], x[1][i] = 0, math.Sqrt(2*energy)
			}
		})
	}
	r := study.Run{Job: &lab.Job{Context: t.Context()}, System: o.System, Trial: study.Trial{Method: study.Deterministic, N: 5}}
	require.NoError(t, r.Simulate(o.conservation(r, "checks"), study.Probe{Times: []float64{7}, Observe: func(int, sde.Ensemble) error { return nil }}))
	assert.Equal(t, []string{"energy_stray_q95", "energy_stray_share"}, r.Table("checks").Labels("metric"))
	assert.InDeltaSlice(t, []float64{0.41 / 4, 2.0 / 5}, r.Table("checks").Floats("value"), 1e-4)
}

func TestTheControlHasStrongerNoiseInBothFormsOfTheEquation(t *testing.T) {
	var spy labtest.Spy
	labtest.Run(t, func(p *lab.Plan) {
		figure{oscillator: newOscillator(spy.On(systems.Kramers(p)), study.DoubleWell), m: 4, reps: 1}.withStrongNoise(p, 10)
	})
	require.Len(t, spy.Runs, 2)
	want := worked.Point{X: []float64{2, 3}, F: []float64{3, -27}, D: worked.Diagonal(0, 4)}
	worked.Equation(t, spy.Runs[1].Equation, want)
	worked.Equation(t, spy.Runs[1].Langevin.Equation(1), want)
}
