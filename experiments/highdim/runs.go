package highdim

import (
	"fmt"

	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/internal/systems"
	"fpflow/experiments/lab"
)

// sweep holds what the figure's runs and its controls share.
type sweep struct {
	plan     *lab.Plan
	system   study.System
	equation systems.Coupled
	measure  study.GaussianMeasure

	dims, ns []int
	ends     []float64 // one for each dimension
	m, reps  int
	spacing  float64
}

func newSweep(p *lab.Plan, system study.System, equation systems.Coupled, measure study.GaussianMeasure) sweep {
	s := sweep{plan: p, system: system, equation: equation, measure: measure}
	// The fewest particles must outnumber the dimensions, or their covariance is singular.
	s.dims = lab.Param(p, keys.Count("dimensions", 1, int(keys.Particles.Min)-1), lab.Paper, "dimensions", []int{2, 3, 4, 5})
	for _, dim := range s.dims {
		equation.RequireStable(p, dim)
		s.ends = append(s.ends, horizon(equation, dim))
	}
	s.ends = lab.Param(p, keys.Tuple(keys.End), lab.Scripts, "horizons T", s.ends)
	s.ns = lab.Param(p, keys.Particles, lab.Scripts, "particles N", study.Ladder(500, 6500), []int{200, 400})
	s.m = lab.Param(p, keys.Inducing, lab.Paper, "inducing points M", 100)
	s.spacing = lab.Param(p, keys.Spacing, lab.Ours, "time between measurements", 0.02)
	study.SetDivisor(p)
	s.reps = p.Reps(lab.Ours, 20, 3)
	return s
}

// inDimension returns the system in the i-th of the dimensions.
func (s sweep) inDimension(i int) study.System {
	system := s.system.WithProcess(s.equation.Process(s.dims[i])).Until(s.ends[i])
	system.Name = fmt.Sprintf("dim=%d", s.dims[i])
	return system
}

// probes returns what attaches the measure to a system's runs.
func (s sweep) probes(table string, system study.System) func(study.Run) []study.Probe {
	errors := system.Against(table, system.Every(s.spacing)[1:], s.measure)
	return func(r study.Run) []study.Probe { return []study.Probe{errors(r)} }
}

func (s sweep) overDimensions() {
	for i := range s.dims {
		system := s.inDimension(i)
		system.Compare("sweep", s.ns, []int{s.m}, s.reps, s.probes("sweep", system))
	}
}

// withMoreInducingPoints repeats the least and the greatest N, from the same starts.
func (s sweep) withMoreInducingPoints() {
	p, system := s.plan, s.inDimension(len(s.dims)-1)
	m := lab.Param(p, keys.As("control_inducing", keys.Inducing), lab.Ours, "control: inducing points in 5-D", 2*s.m)
	reps := min(s.reps, lab.Param(p, keys.Reps("control_reps"), lab.Ours, "control: repetitions, at most", 10, 2))
	system.Compare("control", study.Ends(s.ns), []int{m}, reps, s.probes("control", system))
}

// fromOtherStarts repeats the least and the greatest N from each start, with draws of its own.
// D's KL at the greatest N hardly varies, so a few of those costly runs are enough.
func (s sweep) fromOtherStarts() {
	p, narrow, wide, far := s.plan, s.equation, s.equation, s.equation
	narrow.StartStd = lab.Param(p, keys.Positive("control_narrow_std"), lab.Ours, "control: narrow start std", 0.05)
	wide.StartStd = lab.Param(p, keys.Positive("control_wide_std"), lab.Ours, "control: wide start std", 1.0)
	far.StartMean = lab.Param(p, keys.Real("control_far_mean"), lab.Ours, "control: far start mean", 5.0)
	reps := min(2*s.reps, lab.Param(p, keys.Reps("control_start_reps"), lab.Ours, "control: repetitions of each start, at most", 40, 2))
	costlyReps := min(s.reps, lab.Param(p, keys.Reps("control_costly_reps"), lab.Ours, "control: of those, D's at the largest N", 5, 2))

	dim, end := s.dims[len(s.dims)-1], s.ends[len(s.ends)-1]
	few, many := s.ns[0], s.ns[len(s.ns)-1]
	from := func(table string, start systems.Coupled) {
		// A start that is further out runs as much longer as the paper's rule gives it.
		longer := horizon(start, dim) - horizon(s.equation, dim)
		system := s.system.WithProcess(start.Process(dim)).Until(end + longer)
		system.Name = table
		probes := s.probes(table, system)
		system.Compare(table, []int{few}, []int{s.m}, reps, probes)
		if many == few {
			return
		}
		for rep := 1; rep <= reps; rep++ {
			system.Add(table, study.Trial{Method: study.Stochastic, N: many, Rep: rep}, probes)
			if rep <= costlyReps {
				system.Add(table, study.Trial{Method: study.Deterministic, N: many, M: s.m, Rep: rep}, probes)
			}
		}
	}
	from("start_same", s.equation)
	from("start_narrow", narrow)
	from("start_wide", wide)
	from("start_far", far)
}
