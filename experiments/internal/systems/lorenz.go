package systems

import (
	"fmt"

	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// Lorenz63 is the system of Figure 8, with the same noise on each coordinate.
func Lorenz63(p *lab.Plan) study.System {
	const paperBeta = 8.0 / 3
	s := lab.Detail(p, keys.Positive("s"), lab.Paper, "Lorenz parameter s", 10.0)
	rho := lab.Detail(p, keys.Positive("rho"), lab.Paper, "Lorenz parameter ρ", 28.0)
	beta := lab.Detail(p, keys.Positive("beta"), lab.Paper, "Lorenz parameter β", paperBeta)
	betaText := fmt.Sprint(beta)
	if beta == paperBeta {
		betaText = "8/3"
	}
	lab.Set(p, lab.Paper, "Lorenz parameters s, ρ, β", fmt.Sprintf("%g, %g, %s", s, rho, betaText))
	sigma := lab.Param(p, keys.Sigma, lab.Scripts, "noise σ", 10.0)
	std := lab.Param(p, keys.StartStd, lab.Scripts, "start std", 0.25)
	mean := lab.Param(p, keys.StartMean, lab.Scripts, "start mean", []float64{0, 0, 5})
	return complete(p, study.System{
		Name:      "lorenz",
		Variables: []string{"x", "y", "z"},
		Equation:  sde.Equation{Drift: lorenzDrift(s, rho, beta), Noise: sde.Additive(sigma, sigma, sigma)},
		Start:     sde.Isotropic(std, mean...),
		End:       lab.Param(p, keys.End, lab.Scripts, "horizon T", 1.5, 0.6),
		Step:      lab.Param(p, keys.Step, lab.Paper, "step dt", 0.001),
	})
}

func lorenzDrift(s, rho, beta float64) sde.Field {
	return func(dst sde.Ensemble, _ float64, state sde.Ensemble) {
		n := state.Len()
		xs, ys, zs, dx, dy, dz := state[0], state[1][:n], state[2][:n], dst[0][:n], dst[1][:n], dst[2][:n]
		for i, x := range xs[:n] {
			y, z := ys[i], zs[i]
			dx[i], dy[i], dz[i] = s*(y-x), x*(rho-z)-y, x*y-beta*z
		}
	}
}
