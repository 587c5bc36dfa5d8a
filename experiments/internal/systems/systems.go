// Package systems defines each of the paper's systems once: its equation, start, horizon and kernel.
// A definition records its settings in the plan that it is given, where the user may change them.
package systems

import (
	"embed"

	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

//go:embed *.go
var code embed.FS

// Paper returns a system as its figure has it at the paper's scale, and records none of its settings.
func Paper(p *lab.Plan, define func(*lab.Plan) study.System) study.System {
	p.DependsOn(code)
	return define(new(lab.Plan))
}

// Published is Paper, ready to run under a name. The step and λ are those of common, and so
// is the length scale if the user has set one.
func Published(p *lab.Plan, common study.System, name string, define func(*lab.Plan) study.System) study.System {
	s, own := common, Paper(p, define)
	s.Name, s.Variables, s.Start = name, own.Variables, own.Start
	s.Equation, s.Langevin, s.Linear, s.Grid = own.Equation, own.Langevin, own.Linear, own.Grid
	if s.LengthScale == 0 {
		s.LengthScale = own.LengthScale
	}
	return s.Until(own.End)
}

func complete(p *lab.Plan, s study.System) study.System {
	p.DependsOn(code)
	return study.New(p, s)
}
