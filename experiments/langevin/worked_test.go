package langevin

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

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

// scriptedRun is a run of five particles on the harmonic oscillator, which the script moves.
func scriptedRun(t *testing.T, script labtest.Script) (oscillator, study.Run) {
	o := harmonic(t)
	o.D, o.Grid = func(study.Run) sde.Integrator { return script }, true
	return o, study.Run{Job: &lab.Job{Context: t.Context()}, System: o.System, Trial: study.Trial{Method: study.Deterministic, N: 5, M: 4}}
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
	o, r := scriptedRun(t, func(t float64, x sde.Ensemble) {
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

// From t = 9 to 10 the energies change by 4, 0, −2.5, 10 and 0.5. The friction on a typical particle is γ·√4.
func TestTheMeasuresOfEquilibrium(t *testing.T) {
	positions := []float64{-1, 0, 1, 2, 3}
	at := map[float64]sde.Ensemble{9: {positions, {1, 2, 3, 4, 0}}, 10: {positions, {3, -2, 2, 6, 1}}}
	o, r := scriptedRun(t, func(t float64, x sde.Ensemble) {
		if at[t] != nil {
			x.CopyFrom(at[t])
		}
	})
	require.NoError(t, r.Simulate(o.equilibrium(r, "checks")))
	got := map[string]float64{}
	for i, metric := range r.Table("checks").Labels("metric") {
		got[metric] = r.Table("checks").Floats("value")[i]
	}
	assert.InEpsilon(t, 54.0/5/4, got["v2"], 1e-3)
	assert.InEpsilon(t, 2.5/4, got["energy_change"], 1e-3)

	residual, err := o.residual(r.Estimator("check"), at[10])
	require.NoError(t, err)
	assert.InEpsilon(t, math.Sqrt(floats.Dot(residual, residual)/54)/2, got["residual"], 1e-6)
	assert.InEpsilon(t, floats.Norm(residual, math.Inf(1))/4, got["residual_q95"], 1e-3)
}

func TestTheKineticEnergyIsHalfOfTheMeanSquareVelocity(t *testing.T) {
	o, r := scriptedRun(t, func(_ float64, x sde.Ensemble) { x.CopyFrom(sde.Ensemble{{0, 1, 0, 2, 0}, {4, 2, -2, 0, 6}}) })
	require.NoError(t, r.Simulate(o.energies(r)))
	for column, want := range map[string]float64{"v2": 12, "kinetic": 6, "q05": 2, "q25": 4, "q50": 8, "q75": 8, "q95": 18} {
		assert.InDelta(t, want, r.Table("energies").Mean(column), 1e-9, column)
	}
}
