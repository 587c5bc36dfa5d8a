package expectations

import (
	"fmt"
	"math"

	"fpflow/core/flow"
	"fpflow/core/montecarlo"
	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/internal/systems"
	"fpflow/experiments/lab"
)

// Section 6 says that the particles move the mean of a function h just as the SDE does, but for a remainder Δ,
// and that Δ vanishes if the estimator's features span ∇h. Does it, and how large is it otherwise?
func plan(p *lab.Plan) {
	// The equation is dX = (4X − 4X³) dt + dW.
	lab.Set(p, lab.Ours, "system", "that of Figure 3")
	well := systems.Paper(p, systems.Bistable)
	n := lab.Param(p, keys.FewParticles, lab.Ours, "particles N", 1000, 400)
	when := lab.Param(p, keys.End, lab.Ours, "time of the Monte Carlo cloud", 0.5)
	step := lab.Detail(p, keys.Step, lab.Paper, "step dt", well.Step)
	study.RequireSteps(p, when, step)

	sweep(p, func(job *lab.Job, rep int) (cloud, error) {
		// Monte Carlo makes a cloud that is on its way into the wells.
		rng := p.Stream("cloud", rep)
		x := well.Start.Sample(n, rng)
		err := montecarlo.EulerMaruyama{Step: step, Seed: rng.Uint64()}.Integrate(job, well.Equation, x, []float64{0, when}, nil)
		return cloud{well.Equation, when, x}, err
	})
}

// cloud is the particles of an equation at one time.
type cloud struct {
	equation sde.Equation
	t        float64
	x        sde.Ensemble
}

// velocities returns the drift f, and the velocity g = f − ½ ∇ln p that the paper's method gives under an estimator.
func (c cloud) velocities(estimator score.Estimator) (f, g []float64, err error) {
	drift, velocity := c.x.Clone(), c.x.Clone()
	c.equation.Drift(drift, c.t, c.x)
	err = flow.Velocity(velocity, c.equation, estimator, c.t, c.x)
	return drift[0], velocity[0], err
}

// measure returns Δ, the particles' d⟨h⟩/dt = ⟨h′g⟩ less the SDE's ⟨h′f + h″/2⟩, and ⟨|h″|/2⟩ as its scale.
// Both are N times too large, which cancels in their ratio.
func measure(h observable, x, f, g []float64) (remainder, scale float64) {
	for i, value := range x {
		first, second := h.slopes(value)
		remainder += first*(g[i]-f[i]) - second/2
		scale += math.Abs(second) / 2
	}
	return remainder, scale
}

// observable is a test function h, given by its first two derivatives.
type observable struct {
	name   string
	power  int // 0 if h is no polynomial
	slopes func(x float64) (first, second float64)
}

func observables() []observable {
	all := []observable{{"cos 3x", 0, func(x float64) (float64, float64) { return -3 * math.Sin(3*x), -9 * math.Cos(3*x) }}}
	for _, k := range []float64{2, 4, 6} {
		all = append(all, observable{fmt.Sprint("x^", k), int(k), func(x float64) (float64, float64) {
			return k * math.Pow(x, k-1), k * (k - 1) * math.Pow(x, k-2)
		}})
	}
	return all
}
