package lorenz

import (
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// runs holds what the figure's runs and its controls share.
type runs struct {
	plan   *lab.Plan
	system study.System
	truth  truth

	n, m, paths, directions int
	reps, controlReps       int
	snapshot, spacing       float64
}

func newRuns(p *lab.Plan, system study.System) runs {
	s := runs{
		plan:       p,
		system:     system,
		n:          lab.Param(p, keys.Particles, lab.Paper, "particles N", 4000, 1000),
		m:          lab.Param(p, keys.Inducing, lab.Paper, "inducing points M", 200, 100),
		paths:      lab.Param(p, keys.Paths, lab.Paper, "paths N∞", 150000, 30000),
		snapshot:   system.SetSnapshot("snapshot", 0.4),
		directions: lab.Param(p, keys.Directions, lab.Ours, "directions of the sliced W1", 100, 20),
		spacing:    lab.Param(p, keys.Spacing, lab.Ours, "time between cumulant errors", 0.01),
		reps:       p.Reps(lab.Ours, 20, 3),
	}
	s.controlReps = min(s.reps, lab.Param(p, keys.Reps("control_reps"), lab.Ours, "control: repetitions, at most", 10, 2))
	s.truth = s.truthOf(system)
	return s
}

func (s runs) truthOf(system study.System) truth {
	return newTruth(s.plan, system, s.paths, s.snapshot, s.spacing, s.directions)
}

func (s runs) asInThePaper() {
	x, y, z := study.Bins{Lo: -27, Hi: 27, Count: 48}, study.Bins{Lo: -36, Hi: 36, Count: 48}, study.Bins{Lo: -6, Hi: 60, Count: 48}
	show := func(r study.Run) []study.Probe {
		return []study.Probe{r.Cumulants(), r.Joint(s.snapshot, study.Plane{Name: "xy", B: 1, X: x, Y: y}, study.Plane{Name: "xz", B: 2, X: x, Y: z})}
	}
	s.system.Add("figure", study.Many(s.paths), func(r study.Run) []study.Probe { return append(show(r), r.Roughness()) })
	s.system.Compare("run", []int{s.n}, []int{s.m}, s.reps, func(r study.Run) []study.Probe {
		probes := append(s.truth.probes(r, "errors"), r.Roughness())
		// The shortest horizon that the paper's figure allows is a control that costs nothing.
		probes = append(probes, s.truth.cumulantErrors(r, "horizon_short", s.snapshot))
		if r.Rep == 1 {
			probes = append(probes, show(r)...)
		}
		return probes
	})
}

func (s runs) control(table string, system study.System, truth truth) {
	system.Compare(table, []int{s.n}, []int{s.m}, s.controlReps, func(r study.Run) []study.Probe { return truth.probes(r, table) })
}

// withANarrowerKernel has the same starts as the figure's runs.
func (s runs) withANarrowerKernel() {
	narrow := s.system
	narrow.Stds = lab.Param(s.plan, keys.Positive("control_length_scale_stds"), lab.Ours, "control: length scale, in stds", 1.0)
	s.control("control", narrow, s.truth)
}

// withOtherNoiseAndStarts takes the weak noise and the other start from the authors' grid solver, whose 10 is σ²/2.
func (s runs) withOtherNoiseAndStarts() {
	p, weak, strong, moved := s.plan, s.system, s.system, s.system
	noise := func(sigma float64) sde.Noise { return sde.Additive(sigma, sigma, sigma) }
	weak.Name, strong.Name, moved.Name = "lorenz weak", "lorenz strong", "lorenz moved"
	weak.Equation.Noise = noise(lab.Param(p, keys.Positive("control_weak_sigma"), lab.Scripts, "control: weak noise σ", 4.47))
	strong.Equation.Noise = noise(lab.Param(p, keys.Positive("control_strong_sigma"), lab.Ours, "control: strong noise σ", 20.0))
	moved.Start.Mean = lab.Param(p, keys.Real("control_start_mean"), lab.Scripts, "control: other start mean", []float64{1, 1, 5})
	s.control("noise_weak", weak, s.truthOf(weak))
	s.control("noise_strong", strong, s.truthOf(strong))
	s.control("start_moved", moved, s.truthOf(moved))
}
