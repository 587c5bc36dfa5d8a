package systems

import (
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// The finite volumes that give the truth have walls at ±2.5. These ranges keep the law far inside them.
var (
	wellSigma     = lab.Key{Name: keys.Sigma.Name, Min: 0.1, Max: 2}
	wellStartMean = lab.Key{Name: keys.StartMean.Name, Min: -1.2, Max: 1.2}
	wellStartStd  = lab.Key{Name: keys.StartStd.Name, Min: 0.01, Max: 0.3}
)

// Bistable is the system of Figure 3, dX = (4X − 4X³) dt + σ dW, from a narrow cloud on the barrier.
func Bistable(p *lab.Plan) study.System {
	lab.Set(p, lab.Paper, "drift", "4x − 4x³")
	sigma := lab.Param(p, wellSigma, lab.Paper, "noise σ", 1.0)
	std := lab.Param(p, wellStartStd, lab.Paper, "start std", 0.05)
	mean := lab.Param(p, wellStartMean, lab.Paper, "start mean", 0.0)
	return complete(p, study.System{
		Name:        "bistable",
		Variables:   []string{"x"},
		Equation:    sde.Equation{Drift: study.DoubleWellForce, Noise: sde.Additive(sigma)},
		Start:       sde.Isotropic(std, mean),
		End:         lab.Param(p, keys.End, lab.Scripts, "horizon T", 5.0, 2.0),
		Step:        lab.Param(p, keys.Step, lab.Paper, "step dt", 0.001),
		LengthScale: lab.Param(p, keys.LengthScale, lab.Paper, "length scale l", 0.5),
	})
}

// Multiplicative is the system of Figure 4, dX = (4X − 4X³) dt + sin X dW, from a narrow cloud in the right well.
func Multiplicative(p *lab.Plan) study.System {
	lab.Set(p, lab.Paper, "drift", "4x − 4x³")
	lab.Set(p, lab.Paper, "diffusion D", "sin²x, in Itô's sense")
	std := lab.Param(p, wellStartStd, lab.Scripts, "start std", 0.05)
	mean := lab.Param(p, wellStartMean, lab.Scripts, "start mean", 1.0)
	return complete(p, study.System{
		Name:        "multiplicative",
		Variables:   []string{"x"},
		Equation:    sde.Equation{Drift: study.DoubleWellForce, Noise: study.SineNoise},
		Start:       sde.Isotropic(std, mean),
		End:         lab.Param(p, keys.End, lab.Scripts, "horizon T", 4.5, 1.0),
		Step:        lab.Param(p, keys.Step, lab.Paper, "step dt", 0.001),
		LengthScale: lab.Param(p, keys.LengthScale, lab.Paper, "length scale l", 0.25),
		Grid:        true,
	})
}
