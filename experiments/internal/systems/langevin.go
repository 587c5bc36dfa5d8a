package systems

import (
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// Kramers is the system of Figure 7, a particle with friction and noise in the potential U = x⁴ − 2x².
func Kramers(p *lab.Plan) study.System {
	lab.Set(p, lab.Paper, "potential U", "x⁴ − 2x²")
	return oscillator(p, "double-well", study.DoubleWellForce, lab.Ours)
}

// oscillator is dX = V dt, dV = (−γV − U′(X)) dt + σ dW. The origin is that of γ, σ and the start.
func oscillator(p *lab.Plan, name string, force sde.Field, origin lab.Origin) study.System {
	langevin := sde.Langevin{
		Force:    force,
		Friction: lab.Param(p, keys.Positive("friction"), origin, "friction γ", 1.0),
		Sigma:    lab.Param(p, keys.Sigma, origin, "noise σ", 1.0),
	}
	return complete(p, study.System{
		Name:      name,
		Variables: []string{"x", "v"},
		Equation:  langevin.Equation(1),
		Langevin:  &langevin,
		Start:     sde.Isotropic(lab.Param(p, keys.StartStd, origin, "start std, about 0", 0.35), 0, 0),
		End:       lab.Param(p, keys.End, lab.Scripts, "horizon T", 10.0),
		Step:      lab.Param(p, keys.Step, lab.Paper, "step dt", 0.002, 0.01),
	})
}
