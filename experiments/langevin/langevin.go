package langevin

import (
	"fmt"

	"gonum.org/v1/gonum/stat"

	"fpflow/core/exact"
	"fpflow/core/flow"
	"fpflow/core/montecarlo"
	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/internal/systems"
	"fpflow/experiments/lab"
)

// The equation is that of a particle in a potential U, with friction and noise on its velocity alone:
//
//	dX = V dt,   dV = (−γV − U′(X)) dt + σ dW.
//
// Its law tends to Maxwell–Boltzmann's, ∝ exp(−2γE/σ²) with the energy E = V²/2 + U(X). There the
// score cancels the friction, so a deterministic particle should keep its energy, while a path's wanders.

// Figure 6. Is that so in the potential U = 2x²?
func planHarmonic(p *lab.Plan) {
	system := systems.Harmonic(p)
	system.D, system.S = particles, paths
	runHarmonic(p, newOscillator(system, systems.HarmonicWell))
}

// Figure 7. And in the double well U = x⁴ − 2x²? On the way to rest, S∞ stands in for the true law.
func planDoubleWell(p *lab.Plan) {
	system := systems.Kramers(p)
	system.D, system.S = particles, paths
	runDoubleWell(p, newOscillator(system, study.DoubleWell))
}

// particles is D, the paper's method: Verlet steps, in which the force −(σ²/2) ∂ᵥln p takes the place of the noise.
func particles(r study.Run) sde.Integrator {
	return r.SecondOrder(flow.Verlet{Estimator: r.Estimator("flow"), Step: r.Step})
}

// paths is S, Monte Carlo by a splitting scheme of the same order.
func paths(r study.Run) sde.Integrator {
	return r.SecondOrder(montecarlo.Splitting{Step: r.Step, Seed: r.Seed(), Workers: r.Workers})
}

// measureMoments records ⟨X²⟩, ⟨V²⟩, ⟨X⁴⟩ and ⟨V⁴⟩, each over its value in equilibrium.
func measureMoments(x sde.Ensemble, law exact.MaxwellBoltzmann, record study.Record) {
	for _, order := range []int{2, 4} {
		record(fmt.Sprint("x", order), stat.MomentAbout(float64(order), x[0], 0, nil)/law.Position.Moment(order))
		record(fmt.Sprint("v", order), stat.MomentAbout(float64(order), x[1], 0, nil)/law.Velocity.Moment(order))
	}
}

// energy returns each particle's E, whose changes over time are the other measure.
func (o oscillator) energy(x sde.Ensemble) []float64 {
	energy := make([]float64, x.Len())
	for i, v := range x[1] {
		energy[i] = v*v/2 + o.potential(x[0][i])
	}
	return energy
}
