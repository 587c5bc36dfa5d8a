package entropy

import (
	"gonum.org/v1/gonum/mat"

	"fpflow/core/exact"
	"fpflow/core/flow"
	"fpflow/core/metric"
	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/internal/systems"
	"fpflow/experiments/lab"
)

// The particles carry an estimate of the score, and the paper says that this gives two more things for free:
// the entropy's rate of change, and the relative entropy KL(p‖p∞). How well? We try three
// linear equations, dX = AX dt + G dW, whose laws are Gaussian and so have both in closed form.
func plan(p *lab.Plan) {
	common := study.New(p, study.System{Variables: []string{"x", "y"}, Step: lab.Param(p, keys.Step, lab.Paper, "step dt", 0.001, 0.005)})

	// The particles move by the paper's method. Monte Carlo has no part here, since it has no score.
	common.D = func(r study.Run) sde.Integrator {
		return flow.Euler{Estimator: r.Estimator("flow"), Step: r.Step}
	}
	follow(p, common, []linear{relaxing(p), rotating(p), kramers(p)})
}

// linear is one of the equations, with its estimate of d/dt KL(p‖p∞) from the particles.
type linear struct {
	name    string
	process exact.OU
	decay   func(score.Estimator, sde.Ensemble) (float64, error)
}

// relaxing tends to equilibrium, where KL falls at a rate given by the particles' mean squared speed.
func relaxing(p *lab.Plan) linear {
	lab.Set(p, lab.Ours, "OU", "Figure 2's system and start")
	ou := systems.Paper(p, systems.OU)
	return linear{"OU", *ou.Linear, func(e score.Estimator, x sde.Ensemble) (float64, error) {
		return flow.RelativeEntropyRate(ou.Equation, e, 0, x)
	}}
}

// rotating keeps a current for ever. Only its drift's reversible part, (σ²/2)∇ln p∞ = −x, lowers KL.
func rotating(p *lab.Plan) linear {
	lab.Set(p, lab.Ours, "rotating", "drift matrix [[−1, −3], [3, −1]], σ = 1, start mean (1, 0), stds 0.3 and 1")
	process := exact.OU{
		A:     mat.NewDense(2, 2, []float64{-1, -3, 3, -1}),
		G:     mat.NewDiagDense(2, []float64{1, 1}),
		Start: sde.Gaussian{Mean: []float64{1, 0}, Cov: mat.NewSymDense(2, []float64{0.09, 0, 0, 1})},
	}
	reversible := sde.Equation{Drift: sde.Linear(mat.NewDiagDense(2, []float64{-1, -1})), Noise: sde.Additive(1, 1)}
	return linear{"rotating", process, func(e score.Estimator, x sde.Ensemble) (float64, error) {
		return flow.RelativeEntropyRate(reversible, e, 0, x)
	}}
}

// kramers has noise on its velocity alone, so only the score along the velocity counts.
func kramers(p *lab.Plan) linear {
	lab.Set(p, lab.Ours, "Kramers", "Figure 6's system, start mean (0.5, 0), std 0.35")
	harmonic := systems.Paper(p, systems.Harmonic)
	process := *harmonic.Linear
	process.Start = sde.Isotropic(0.35, 0.5, 0)
	return linear{"Kramers", process, func(e score.Estimator, x sde.Ensemble) (float64, error) {
		return flow.LangevinRelativeEntropyRate(*harmonic.Langevin, e, 0, x)
	}}
}

// measure estimates, from the particles at time t, the entropy's production and flux, and the rate at which KL falls.
func (s linear) measure(estimator score.Estimator, t float64, x sde.Ensemble) (e flow.Entropy, decay float64, err error) {
	e, err = flow.EntropyRate(s.process.Equation(), estimator, t, x)
	if err != nil {
		return e, 0, err
	}
	decay, err = s.decay(estimator, x)
	return e, decay, err
}

// closedForm gives the true production ½ tr(GGᵀC⁻¹), the flux tr A, and KL(p‖p∞).
func (s linear) closedForm(t float64) (flow.Entropy, float64, error) {
	const forever = 100
	law := s.process.At(t)
	var solved, product mat.Dense
	if err := solved.Solve(law.Cov, s.process.G); err != nil {
		return flow.Entropy{}, 0, err
	}
	product.Mul(s.process.G.T(), &solved)
	relative, err := metric.GaussianKL(law, s.process.At(forever))
	return flow.Entropy{Production: product.Trace() / 2, Flux: mat.Trace(s.process.A)}, relative, err
}
