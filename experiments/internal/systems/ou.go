package systems

import (
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// OU is the system of Figure 2, dX = AX dt + σ dW in two dimensions.
func OU(p *lab.Plan) study.System {
	return ou(p, lab.Param(p, keys.StartStd, lab.Scripts, "start std", 0.25), lab.Param(p, keys.Step, lab.Paper, "step dt", 0.001, 0.004))
}

func ou(p *lab.Plan, std, step float64) study.System {
	process := study.CoupledOU(2, 1, std)
	return complete(p, study.System{
		Name:      "ou2d",
		Variables: []string{"x", "y"},
		Equation:  process.Equation(),
		Linear:    &process,
		Start:     process.Start,
		End:       lab.Param(p, keys.End, lab.Paper, "horizon T", 3.0),
		Step:      step,
	})
}
