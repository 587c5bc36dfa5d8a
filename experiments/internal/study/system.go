// Package study runs a system by the paper's two methods, and records what its figures share.
package study

import (
	"embed"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"fpflow/core/exact"
	"fpflow/core/flow"
	"fpflow/core/montecarlo"
	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/lab"
)

// The values of a table's method column: D, S, S∞ and A.
const (
	Deterministic = "deterministic"
	Stochastic    = "stochastic"
	Reference     = "reference"
	Analytic      = "analytic"
)

// Code is this package's source. A plan that uses it without New must depend on it.
//
//go:embed *.go
var Code embed.FS

// System is an equation with the paper's numerical settings for it.
type System struct {
	Name      string // with the trial, it decides the random streams
	Variables []string
	Equation  sde.Equation
	Langevin  *sde.Langevin // in place of Equation, for a second-order system
	Linear    *exact.OU     // the same equation and start, where their law has a closed form
	Start     sde.Gaussian
	End, Step float64

	LengthScale float64 // zero is 2·std
	Stds        float64 // in place of the 2 of 2·std, for a control
	Grid        bool    // of inducing points, which are otherwise uniform
	Lambda      float64

	plan *lab.Plan
}

// New completes a system with the paper's λ, and records the estimator's settings.
func New(p *lab.Plan, s System) System {
	p.DependsOn(Code)
	s.plan, s.Lambda = p, lab.Param(p, keys.Lambda, lab.Paper, "regularisation λ", score.PaperLambda)
	if s.LengthScale == 0 {
		lab.Set(p, lab.Paper, "length scale l", "2·std in each coordinate")
	}
	if s.Grid {
		lab.Set(p, lab.Paper, "inducing points", "on a grid over the particles' range")
	} else {
		lab.Set(p, lab.Paper, "inducing points", "uniform in the particles' box, new at each step")
	}
	return s
}

// Trial is one run: its method, particles, inducing points and repetition, counted from 1.
type Trial struct {
	Method    string
	N, M, Rep int
}

// Run is a trial in progress.
type Run struct {
	*lab.Job
	System
	Trial
}

// Add adds a job that runs a trial under the probes that attach returns.
func (s System) Add(purpose string, t Trial, attach func(Run) []Probe) {
	name := fmt.Sprintf("%s/%s %s n=%d m=%d rep=%d", purpose, t.Method, s.Name, t.N, t.M, t.Rep)
	s.plan.Add(name, s.Cost(t), func(job *lab.Job) error {
		run := Run{job, s, t}
		return run.Simulate(attach(run)...)
	})
}

// Compare adds, for each N and repetition, S and a D for each M.
func (s System) Compare(purpose string, ns, ms []int, reps int, attach func(Run) []Probe) {
	for _, n := range ns {
		for _, m := range append([]int{0}, ms...) {
			for rep := 1; rep <= reps; rep++ {
				trial := Trial{Deterministic, n, m, rep}
				if m == 0 {
					trial.Method = Stochastic
				}
				s.Add(purpose, trial, attach)
			}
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

// Estimator returns the paper's estimator, on a random stream of its own for each purpose.
func (r Run) Estimator(purpose string) score.Estimator {
	e := &score.Sparse{Inducing: score.Grid(r.M), Lambda: r.Lambda, Workers: r.Workers}
	if !r.Grid {
		e.Inducing = score.Uniform(r.M, r.plan.Stream(r.Name, purpose, r.Trial))
	}
	if r.LengthScale > 0 {
		e.LengthScale = []float64{r.LengthScale}
	}
	if r.Stds > 0 {
		e.LengthScale = make([]float64, len(r.Variables))
		return rescaled{e, r.Stds}
	}
	return e
}

// rescaled sets the length scale to some number of standard deviations before each fit.
type rescaled struct {
	*score.Sparse
	stds float64
}

func (e rescaled) Fit(dst, x sde.Ensemble) error {
	for k, column := range x {
		e.LengthScale[k] = e.stds * stat.PopStdDev(column, nil)
	}
	return e.Sparse.Fit(dst, x)
}

// Probe looks at the particles at some times, each rounded to a step.
type Probe struct {
	Times   []float64
	Observe func(i int, x sde.Ensemble) error // i indexes Times
}

// Every returns times from 0 to the end, about so far apart and each on a step.
func (s System) Every(spacing float64) []float64 {
	return sde.Times(s.End, max(1, math.Round(spacing/s.Step))*s.Step)
}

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
	return r.integrate(x, times, func(t float64, x sde.Ensemble) error {
		for _, v := range visits[stepOf(t)] {
			if err := probes[v.probe].Observe(v.index, x); err != nil {
				return err
			}
		}
		return nil
	})
}

func (r Run) integrate(x sde.Ensemble, times []float64, observe sde.Observer) error {
	paths := montecarlo.Options{Step: r.Step, Seed: r.plan.Stream(r.Name, "noise", r.Trial).Uint64(), Workers: r.Workers}
	switch deterministic := r.Method == Deterministic; {
	case deterministic && r.Langevin != nil:
		return flow.Verlet{Estimator: r.Estimator("flow"), Step: r.Step}.Integrate(r.Job, *r.Langevin, x, times, observe)
	case deterministic:
		return flow.Euler{Estimator: r.Estimator("flow"), Step: r.Step}.Integrate(r.Job, r.Equation, x, times, observe)
	case r.Langevin != nil:
		return montecarlo.Splitting(paths).Integrate(r.Job, *r.Langevin, x, times, observe)
	}
	return montecarlo.EulerMaruyama(paths).Integrate(r.Job, r.Equation, x, times, observe)
}
