package entropy

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"fpflow/core/exact"
	"fpflow/core/flow"
	"fpflow/core/metric"
	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// linear is a system with a Gaussian law, and so with every entropy in closed form.
type linear struct {
	name    string
	process exact.OU
	// decay estimates d/dt KL(p‖p∞) from the particles.
	decay func(score.Estimator, sde.Ensemble) (float64, error)
}

func systems(p *lab.Plan) []linear {
	lab.Set(p, lab.Ours, "OU", "Figure 2's system and start")
	lab.Set(p, lab.Ours, "rotating", "drift matrix [[−1, −3], [3, −1]], σ = 1, start mean (1, 0), stds 0.3 and 1")
	lab.Set(p, lab.Ours, "Kramers", "Figure 6's system, start mean (0.5, 0), std 0.35")
	ou := study.CoupledOU(2, 1, 0.25)
	rotating := exact.OU{
		A: mat.NewDense(2, 2, []float64{-1, -3, 3, -1}), G: ou.G,
		Start: sde.Gaussian{Mean: []float64{1, 0}, Cov: mat.NewSymDense(2, []float64{0.09, 0, 0, 1})},
	}
	kramers := exact.OU{A: mat.NewDense(2, 2, []float64{0, 1, -4, -1}), G: mat.NewDense(2, 1, []float64{0, 1}), Start: sde.Isotropic(0.35, 0.5, 0)}
	speed := func(eq sde.Equation) func(score.Estimator, sde.Ensemble) (float64, error) {
		return func(e score.Estimator, x sde.Ensemble) (float64, error) { return flow.RelativeEntropyRate(eq, e, 0, x) }
	}
	return []linear{
		{"OU", ou, speed(ou.Equation())},
		// Out of equilibrium, only the drift's reversible part (σ²/2)∇ln p∞ = −x lowers KL.
		{"rotating", rotating, speed(sde.Equation{Drift: sde.Linear(mat.NewDiagDense(2, []float64{-1, -1})), Noise: sde.Additive(1, 1)})},
		{"Kramers", kramers, func(e score.Estimator, x sde.Ensemble) (float64, error) {
			return flow.LangevinRelativeEntropyRate(sde.Langevin{Friction: 1, Sigma: 1}, e, 0, x)
		}},
	}
}

func plan(p *lab.Plan) {
	n, m := lab.Set(p, lab.Ours, "particles N", 4000, 2000), lab.Set(p, lab.Paper, "inducing points M", 100, 50)
	few := lab.Set(p, lab.Ours, "particles to show convergence, N/16", n/16)
	ends := lab.Set(p, lab.Ours, "horizons T", []float64{1, 2, 4})
	common := study.New(p, study.System{Variables: []string{"x", "y"}, Step: lab.Set(p, lab.Paper, "step dt", 0.001, 0.005)})
	reps := p.Reps(lab.Ours, 20, 2)

	for i, s := range systems(p) {
		system := common
		system.Name, system.Equation, system.Start, system.End = s.name, s.process.Equation(), s.process.Start, ends[i]
		times := system.Every(system.End / 200)
		add := func(job *lab.Job, table, method string, rep int, t float64, e flow.Entropy, relative float64) {
			job.Table(table, "system", "method", "rep", "t", "rate", "production", "flux", "relative").
				Add(s.name, method, rep, t, e.Rate(), e.Production, e.Flux, relative)
		}
		p.Add(fmt.Sprint("analytic ", s.name), 0.01, func(job *lab.Job) error {
			for _, t := range times {
				e, relative, err := s.closedForm(t)
				if err != nil {
					return err
				}
				add(job, "entropy", study.Analytic, 0, t, e, relative)
			}
			return nil
		})
		measure := func(table string) func(study.Run) []study.Probe {
			return func(r study.Run) []study.Probe {
				estimator := r.Estimator("entropy")
				_, relative, start := s.closedForm(0)
				lastDecay := 0.0
				return []study.Probe{{Times: times, Observe: func(i int, x sde.Ensemble) error {
					e, rate := flow.EntropyRate(r.Equation, estimator, times[i], x)
					decay, err := s.decay(estimator, x)
					if i > 0 { // the trapezoidal rule, from the known KL at the start
						relative += (times[i] - times[i-1]) * (decay + lastDecay) / 2
					}
					lastDecay = decay
					add(r.Job, table, r.Method, r.Rep, times[i], e, relative)
					return errors.Join(start, rate, err)
				}}}
			}
		}
		for rep := 1; rep <= reps; rep++ {
			system.Add("run", study.Trial{Method: study.Deterministic, N: n, M: m, Rep: rep}, measure("entropy"))
			system.Add("fewer", study.Trial{Method: study.Deterministic, N: few, M: m, Rep: rep}, measure("fewer"))
		}
	}
}

// closedForm gives the production ½ tr(GGᵀC⁻¹), the flux tr A, and KL(p‖p∞).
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
