package study

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"fpflow/core/sde"
	"fpflow/experiments/lab"
)

// The values of a table's method column: D, S, S∞ and A.
const (
	Deterministic = "deterministic"
	Stochastic    = "stochastic"
	Reference     = "reference"
	Analytic      = "analytic"
)

// Trial is one run: its method, particles, inducing points and repetition, counted from 1.
type Trial struct {
	Method    string
	N, M, Rep int
}

// Has reports whether a trial has n particles and, if it is one of D, m inducing points.
func (t Trial) Has(n, m int) bool { return t.N == n && (t.Method != Deterministic || t.M == m) }

// Run is a trial in progress.
type Run struct {
	*lab.Job
	System
	Trial
}

// Probe looks at the particles at some times, each rounded to a step.
type Probe struct {
	Times   []float64
	Observe func(i int, x sde.Ensemble) error // i indexes Times
}

// Add adds a job that runs a trial under the probes that attach returns.
func (s System) Add(purpose string, t Trial, attach func(Run) []Probe) {
	name := fmt.Sprintf("%s/%s %s n=%d m=%d rep=%d", purpose, t.Method, s.Name, t.N, t.M, t.Rep)
	s.plan.Add(name, s.Cost(t), func(job *lab.Job) error {
		run := Run{job, s, t}
		return run.Simulate(attach(run)...)
	})
}

// Compare adds, for each N, the repetitions of S and then those of D with each M.
func (s System) Compare(purpose string, ns, ms []int, reps int, attach func(Run) []Probe) {
	repeat := func(t Trial) {
		for t.Rep = 1; t.Rep <= reps; t.Rep++ {
			s.Add(purpose, t, attach)
		}
	}
	for _, n := range ns {
		repeat(Trial{Method: Stochastic, N: n})
		for _, m := range ms {
			repeat(Trial{Method: Deterministic, N: n, M: m})
		}
	}
}

// Cost guesses a trial's seconds. In few dimensions the kernel's rank stays under M.
func (s System) Cost(t Trial) float64 {
	dim, n, steps := len(s.Variables), float64(t.N), s.End/s.Step
	if t.Method != Deterministic {
		return 3e-9 * n * float64(dim) * steps
	}
	if s.Langevin != nil {
		steps *= 2
	}
	rank := math.Min(float64(t.M), 25*math.Pow(4, float64(dim-1)))
	return 1e-9 * steps * (n*(0.011*rank*rank+0.7*rank) + 0.06*rank*rank*float64(t.M) + 5000)
}

// Seed returns the seed of the run's noise.
func (r Run) Seed() uint64 { return r.plan.Stream(r.Name, "noise", r.Trial).Uint64() }

// Simulate runs the trial up to the last time of any probe. D and S of one N and
// repetition start from the same draws.
func (r Run) Simulate(probes ...Probe) error {
	type visit struct{ probe, index int }
	stepOf := func(t float64) int { return int(math.Round(t / r.Step)) }
	visits := map[int][]visit{0: nil}
	for p, probe := range probes {
		for i, t := range probe.Times {
			visits[stepOf(t)] = append(visits[stepOf(t)], visit{p, i})
		}
	}
	var times []float64
	for _, step := range slices.Sorted(maps.Keys(visits)) {
		times = append(times, float64(step)*r.Step)
	}
	x := r.Start.Sample(r.N, r.plan.Stream(r.Name, "start", r.N, r.Rep))
	return r.solver().Integrate(r.Job, r.Equation, x, times, func(t float64, x sde.Ensemble) error {
		for _, v := range visits[stepOf(t)] {
			if err := probes[v.probe].Observe(v.index, x); err != nil {
				return err
			}
		}
		return nil
	})
}

func (r Run) solver() sde.Integrator {
	if r.Method == Deterministic {
		return r.D(r)
	}
	return r.S(r)
}
