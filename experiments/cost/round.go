package cost

import (
	"math/rand/v2"

	"fpflow/core/auto"
	"fpflow/core/sde"
	"fpflow/experiments/cost/internal/measure"
	"fpflow/experiments/lab"
)

// start is a way to place the first particles.
type start int

const (
	randomStart   start = iota // independent draws, as in the paper
	evenStart                  // those of auto.Start
	mirroredStart              // half as many of those, each beside its reflection, for antithetic pairs
)

// prefix is the start's part in the name of a variant.
func (s start) prefix() string { return [...]string{"", "even start, ", "antithetic, even start, "}[s] }

// round is one repetition on one problem. Its entrants share their starts.
type round struct {
	plan    *lab.Plan
	problem problem
	rep     int
	starts  map[[2]int]sde.Ensemble
}

func newRound(p *lab.Plan, problem problem, rep int) *round {
	return &round{plan: p, problem: problem, rep: rep, starts: map[[2]int]sde.Ensemble{}}
}

func (r *round) stream(labels ...any) *rand.Rand { return r.plan.Stream(r.problem.Name, r.rep, labels) }

// start returns n particles, which must not be changed.
func (r *round) start(kind start, n int) sde.Ensemble {
	key, law := [2]int{int(kind), n}, r.problem.Start
	if r.starts[key] == nil {
		switch kind {
		case randomStart:
			r.starts[key] = law.Sample(n, r.stream("random start", n))
		case evenStart:
			r.starts[key] = auto.Start(law, n, r.stream("even start", n).Uint64())
		case mirroredStart:
			r.starts[key] = withReflections(r.start(evenStart, (n+1)/2), law.Mean).Slice(0, n)
		}
	}
	return r.starts[key]
}

// withReflections puts after each point its reflection in the centre.
func withReflections(half sde.Ensemble, centre []float64) sde.Ensemble {
	x := sde.NewEnsemble(half.Dim(), 2*half.Len())
	for k, column := range half {
		for i, value := range column {
			x[k][2*i], x[k][2*i+1] = value, 2*centre[k]-value
		}
	}
	return x
}

// moving returns the solver that moves a copy of x by a method.
func (p problem) moving(method sde.Integrator, x sde.Ensemble) solver {
	return func(job *lab.Job, show func(measure.Law)) error {
		return method.Integrate(job, p.Equation, x.Clone(), p.times(), func(t float64, x sde.Ensemble) error {
			if t > 0 {
				show(measure.Cloud(x))
			}
			return nil
		})
	}
}
