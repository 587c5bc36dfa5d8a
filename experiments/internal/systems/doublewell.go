package systems

import (
	"math"

	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// The finite volumes that give the truth have walls at ±2.5, and cells of 0.0025. These ranges keep the law inside, and resolved.
var (
	wellSigma    = keys.Between("sigma", 0.1, 2)
	wellStartStd = keys.Between("start_std", 0.01, 0.6)
)

func wellStart(p *lab.Plan, origin lab.Origin, mean float64) sde.Gaussian {
	std := lab.Param(p, wellStartStd, origin, "start std", 0.05)
	mean = lab.Param(p, keys.StartMean, origin, "start mean", mean)
	p.Require(math.Abs(mean)+4*std <= study.Wall,
		"|start_mean| + 4·start_std is %g; it must be at most %g, where the finite volumes end", math.Abs(mean)+4*std, study.Wall)
	return sde.Isotropic(std, mean)
}

// Bistable is the system of Figure 3, dX = (4X − 4X³) dt + σ dW, from a narrow cloud on the barrier.
func Bistable(p *lab.Plan) study.System {
	lab.Set(p, lab.Paper, "drift", "4x − 4x³")
	sigma := lab.Param(p, wellSigma, lab.Paper, "noise σ", 1.0)
	return complete(p, study.System{
		Name:        "bistable",
		Variables:   []string{"x"},
		Equation:    sde.Equation{Drift: study.DoubleWellForce, Noise: sde.Additive(sigma)},
		Start:       wellStart(p, lab.Paper, 0),
		End:         lab.Param(p, keys.End, lab.Scripts, "horizon T", 5.0, 2.0),
		Step:        lab.Param(p, keys.Step, lab.Paper, "step dt", 0.001),
		LengthScale: lab.Param(p, keys.LengthScale, lab.Paper, "length scale l", 0.5),
	})
}

// Multiplicative is the system of Figure 4, dX = (4X − 4X³) dt + sin X dW, from a narrow cloud in the right well.
func Multiplicative(p *lab.Plan) study.System {
	lab.Set(p, lab.Paper, "drift", "4x − 4x³")
	lab.Set(p, lab.Paper, "diffusion D", "sin²x, in Itô's sense")
	start := wellStart(p, lab.Scripts, 1)
	p.Require(start.Mean[0] > 0, "start_mean must be positive: the figure shows the right well, and the left one mirrors it")
	return complete(p, study.System{
		Name:        "multiplicative",
		Variables:   []string{"x"},
		Equation:    sde.Equation{Drift: study.DoubleWellForce, Noise: sde.Noise{{Func: sine}}},
		Start:       start,
		End:         lab.Param(p, keys.End, lab.Scripts, "horizon T", 4.5, 1.0),
		Step:        lab.Param(p, keys.Step, lab.Paper, "step dt", 0.001),
		LengthScale: lab.Param(p, keys.LengthScale, lab.Paper, "length scale l", 0.25),
		Grid:        true,
	})
}

func sine(dst []float64, _ float64, x sde.Ensemble) {
	for i, v := range x[0] {
		dst[i] = math.Sin(v)
	}
}
