package systems

import (
	"gonum.org/v1/gonum/mat"

	"fpflow/core/exact"
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// LangevinSigma and the friction's range keep the temperature σ²/2γ where a table resolves the stationary law.
var (
	LangevinSigma = keys.Between("sigma", 0.1, 10)
	friction      = keys.Between("friction", 0.01, 100)
)

// picture is the origin of values that differ from the authors' script, which has T = 15, mean (−0.2, −0.3) and std 0.05.
const picture lab.Origin = "read off the authors' figure"

// stiffness is U″ in the harmonic potential.
const stiffness = 4

// HarmonicWell is the potential U = 2x².
func HarmonicWell(x float64) float64 { return stiffness / 2 * x * x }

// Harmonic is the system of Figure 6, a particle with friction and noise in that potential.
func Harmonic(p *lab.Plan) study.System {
	lab.Set(p, lab.Paper, "potential U", "2x²")
	s := oscillator(p, "harmonic", sde.Linear(mat.NewDense(1, 1, []float64{-stiffness})), lab.Scripts, picture)
	s.Linear = &exact.OU{
		A:     mat.NewDense(2, 2, []float64{0, 1, -stiffness, -s.Langevin.Friction}),
		G:     mat.NewDense(2, 1, []float64{0, s.Langevin.Sigma}),
		Start: s.Start,
	}
	return s
}

// Kramers is the system of Figure 7, the same in the potential U = x⁴ − 2x².
func Kramers(p *lab.Plan) study.System {
	lab.Set(p, lab.Paper, "potential U", "x⁴ − 2x²")
	return oscillator(p, "double-well", study.DoubleWellForce, lab.Ours, lab.Ours)
}

// oscillator is dX = V dt, dV = (−γV − U′(X)) dt + σ dW. It takes the origins of what the paper
// omits, since the authors' script and figure are for the harmonic potential only.
func oscillator(p *lab.Plan, name string, force sde.Field, coefficients, startAndEnd lab.Origin) study.System {
	langevin := sde.Langevin{
		Force:    force,
		Friction: lab.Param(p, friction, coefficients, "friction γ", 1.0),
		Sigma:    lab.Param(p, LangevinSigma, coefficients, "noise σ", 1.0),
	}
	return complete(p, study.System{
		Name:      name,
		Variables: []string{"x", "v"},
		Equation:  langevin.Equation(1),
		Langevin:  &langevin,
		Start:     sde.Isotropic(lab.Param(p, keys.StartStd, startAndEnd, "start std, about 0", 0.35), 0, 0),
		End:       lab.Param(p, keys.End, startAndEnd, "horizon T", 10.0),
		Step:      lab.Param(p, keys.Step, lab.Paper, "step dt", 0.002, 0.01),
	})
}
