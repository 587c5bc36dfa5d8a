package solve

import (
	"cmp"
	"math/rand/v2"

	"fpflow/core/auto"
	"fpflow/core/flow"
	"fpflow/core/montecarlo"
	"fpflow/core/score"
	"fpflow/core/sde"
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

// The random streams of a seed.
const (
	startStream = iota
	inducingStream
	checkStream
)

func settingsOf(m *model.Model) Settings {
	given := m.Solver
	s := Settings{Method: cmp.Or(given.Method, model.Auto), Seed: given.Seed, Particles: cmp.Or(m.Samples.Len(), given.Particles)}
	end := m.Times[len(m.Times)-1]
	// The paper's step, unless the run is so short or so long that its units must be others.
	step := cmp.Or(given.Dt, max(end/1e6, min(0.001, end/1000)))
	switch s.Method {
	case model.Auto:
		s.Particles = cmp.Or(s.Particles, auto.Particles(len(m.Variables)))
	case model.MonteCarlo:
		s.Particles, s.Dt = cmp.Or(s.Particles, 10000), step
	case model.Paper:
		s.Particles, s.Dt, s.LengthScale = cmp.Or(s.Particles, 2000), step, given.LengthScale
		s.Inducing, s.Placement, s.Lambda = cmp.Or(given.Inducing, 100), cmp.Or(given.Placement, model.Uniform), cmp.Or(given.Lambda, score.PaperLambda)
	}
	return s
}

func (s Settings) start(m *model.Model) sde.Ensemble {
	gaussian, isGaussian := m.Start.(sde.Gaussian)
	switch {
	case m.Samples != nil:
		return m.Samples.Clone()
	case s.Method == model.Auto && isGaussian:
		return auto.Start(gaussian, s.Particles, s.Seed)
	}
	return m.Start.Sample(s.Particles, rand.NewPCG(s.Seed, startStream))
}

func (s Settings) integrator(workers int) sde.Integrator {
	switch s.Method {
	case model.Auto:
		return auto.Solver{Workers: workers}
	case model.MonteCarlo:
		return montecarlo.EulerMaruyama{Step: s.Dt, Seed: s.Seed, Workers: workers}
	}
	estimator := &score.Sparse{Inducing: score.Grid(s.Inducing), LengthScale: s.LengthScale, Lambda: s.Lambda, Workers: workers}
	if s.Placement == model.Uniform {
		estimator.Inducing = score.Uniform(s.Inducing, rand.NewPCG(s.Seed, inducingStream))
	}
	return flow.Euler{Estimator: estimator, Step: s.Dt}
}
