package lorenz

import (
	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

func plan(p *lab.Plan) {
	lab.Set(p, lab.Paper, "Lorenz parameters s, ρ, β", "10, 28, 8/3")
	noise := lab.Set(p, lab.Scripts, "noise σ", 10.0)
	system := study.New(p, study.System{
		Name: "lorenz", Variables: []string{"x", "y", "z"},
		Equation: equation(noise),
		Start:    sde.Isotropic(lab.Set(p, lab.Scripts, "start std", 0.25), lab.Set(p, lab.Scripts, "start mean", []float64{0, 0, 5})...),
		End:      lab.Set(p, lab.Scripts, "horizon T", 1.5, 0.6),
		Step:     lab.Set(p, lab.Paper, "step dt", 0.001),
	})
	n, m := lab.Set(p, lab.Paper, "particles N", 4000, 1000), lab.Set(p, lab.Paper, "inducing points M", 200, 100)
	paths := lab.Set(p, lab.Paper, "paths N∞", 150000, 30000)
	snapshot := lab.Set(p, lab.Paper, "snapshot", 0.4)
	directions := lab.Set(p, lab.Ours, "directions of the sliced W1", 100, 20)

	x, y, z := study.Bins{Lo: -27, Hi: 27, Count: 48}, study.Bins{Lo: -36, Hi: 36, Count: 48}, study.Bins{Lo: -6, Hi: 60, Count: 48}
	show := func(r study.Run) []study.Probe {
		return []study.Probe{r.Cumulants(), r.Joint(snapshot, study.Plane{Name: "xy", B: 1, X: x, Y: y}, study.Plane{Name: "xz", B: 2, X: x, Y: z})}
	}
	system.Add("figure", study.Many(paths), func(r study.Run) []study.Probe { return append(show(r), r.Roughness()) })

	spacing := lab.Set(p, lab.Ours, "time between cumulant errors", 0.01)
	against := func(s study.System) truth { return newTruth(p, s, paths, snapshot, spacing, directions) }
	many := against(system)
	reps := p.Reps(lab.Ours, 20, 3)
	system.Compare("run", []int{n}, []int{m}, reps, func(r study.Run) []study.Probe {
		probes := append(many.probes(r, "errors"), r.Roughness())
		// The shortest horizon that the paper's figure allows is a control that costs nothing.
		probes = append(probes, many.cumulantErrors(r, "horizon_short", snapshot))
		if r.Rep == 1 {
			probes = append(probes, show(r)...)
		}
		return probes
	})

	// The first control leaves the paper's settings: the same starts with a narrower kernel.
	narrow := system
	narrow.Stds = lab.Set(p, lab.Ours, "control: length scale, in stds", 1.0)
	controlReps := min(reps, lab.Set(p, lab.Ours, "control: repetitions, at most", 10, 2))
	control := func(table string, s study.System, many truth) {
		s.Compare(table, []int{n}, []int{m}, controlReps, func(r study.Run) []study.Probe { return many.probes(r, table) })
	}
	control("control", narrow, many)

	// The others keep to the paper's settings, and vary what it leaves open. The weak noise and
	// the other start are those of the authors' grid solver, whose 10 is σ²/2.
	weak, strong, moved := system, system, system
	weak.Name, weak.Equation = "lorenz weak", equation(lab.Set(p, lab.Scripts, "control: weak noise σ", 4.47))
	strong.Name, strong.Equation = "lorenz strong", equation(lab.Set(p, lab.Ours, "control: strong noise σ", 20.0))
	moved.Name, moved.Start.Mean = "lorenz moved", lab.Set(p, lab.Scripts, "control: other start mean", []float64{1, 1, 5})
	control("noise_weak", weak, against(weak))
	control("noise_strong", strong, against(strong))
	control("start_moved", moved, against(moved))
}

func equation(noise float64) sde.Equation {
	return sde.Equation{Drift: study.Lorenz, Noise: sde.Additive(noise, noise, noise)}
}
