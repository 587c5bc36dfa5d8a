package systems

import (
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// Lorenz63 is the system of Figure 8, with the same noise on each coordinate.
func Lorenz63(p *lab.Plan) study.System {
	lab.Set(p, lab.Paper, "Lorenz parameters s, ρ, β", "10, 28, 8/3")
	sigma := lab.Param(p, keys.Sigma, lab.Scripts, "noise σ", 10.0)
	std := lab.Param(p, keys.StartStd, lab.Scripts, "start std", 0.25)
	mean := lab.Param(p, keys.StartMean, lab.Scripts, "start mean", []float64{0, 0, 5})
	return complete(p, study.System{
		Name:      "lorenz",
		Variables: []string{"x", "y", "z"},
		Equation:  sde.Equation{Drift: study.Lorenz, Noise: sde.Additive(sigma, sigma, sigma)},
		Start:     sde.Isotropic(std, mean...),
		End:       lab.Param(p, keys.End, lab.Scripts, "horizon T", 1.5, 0.6),
		Step:      lab.Param(p, keys.Step, lab.Paper, "step dt", 0.001),
	})
}
