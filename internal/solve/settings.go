package solve

import (
	"cmp"
	"math/rand/v2"

	"fpflow/core/flow"
	"fpflow/core/score"
	"fpflow/core/solve"
	"fpflow/internal/model"
)

// Settings is a model's [solver] section with the defaults filled in.
type Settings struct {
	Method      string    `json:"method"`
	Particles   int       `json:"particles"`
	Seed        uint64    `json:"seed"`
	Dt          float64   `json:"dt,omitempty"`
	Inducing    int       `json:"inducing,omitempty"`
	Placement   string    `json:"placement,omitempty"`
	LengthScale []float64 `json:"length_scale,omitempty"`
	Lambda      float64   `json:"lambda,omitempty"`
}

const (
	paperStep      = 0.001
	paperInducing  = 100
	inducingStream = 1 // of the seed
)

func problemOf(m *model.Model) solve.Problem {
	p := solve.Problem{Equation: m.Equation, Start: m.Start, Times: m.Times, Variables: m.Variables, DriftCost: m.DriftCost, NoiseCost: m.NoiseCost}
	for _, observable := range m.Observables {
		p.Observables = append(p.Observables, solve.Observable(observable))
	}
	return p
}

func settingsOf(m *model.Model) Settings {
	given := m.Solver
	s := Settings{Method: given.Method, Seed: given.Seed, Particles: given.Particles}
	if s.Method == model.Paper || s.Method == model.MonteCarlo {
		// The paper's step, unless the run is so short or so long that its units must be others.
		end := m.Times[len(m.Times)-1]
		s.Dt = cmp.Or(given.Dt, max(end/1e6, min(paperStep, end/1000)))
	}
	if s.Method == model.Paper {
		s.Inducing, s.Placement = cmp.Or(given.Inducing, paperInducing), cmp.Or(given.Placement, model.Uniform)
		s.LengthScale, s.Lambda = given.LengthScale, cmp.Or(given.Lambda, score.PaperLambda)
	}
	return s
}

func (s Settings) options(o Options) solve.Options {
	options := solve.Options{
		Method: solve.Method(s.Method), Particles: s.Particles, Step: s.Dt, Seed: s.Seed,
		Workers: o.Jobs, NoCheck: !o.Check, Progress: o.Progress,
	}
	if s.Method == model.Paper {
		estimator := &score.Sparse{Inducing: score.Grid(s.Inducing), LengthScale: s.LengthScale, Lambda: s.Lambda, Workers: o.Jobs}
		if s.Placement == model.Uniform {
			estimator.Inducing = score.Uniform(s.Inducing, rand.NewPCG(s.Seed, inducingStream))
		}
		options.Flow = flow.Euler{Estimator: estimator, Step: s.Dt}
	}
	return options
}

// asUsed fills in what the solver chose.
func (s Settings) asUsed(solution *solve.Solution) Settings {
	methods := map[solve.Solver]string{solve.ByParticles: model.Auto, solve.ByGrid: model.Grid, solve.ByPaths: model.MonteCarlo}
	s.Method, s.Dt = cmp.Or(s.Method, methods[solution.By]), cmp.Or(s.Dt, solution.Step)
	s.Particles = cmp.Or(solution.Particles.Len(), s.Particles, solution.Size)
	return s
}
