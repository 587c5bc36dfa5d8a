package lorenz

import (
	"math"

	"fpflow/core/metric"
	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

func plan(p *lab.Plan) {
	lab.Set(p, lab.Paper, "Lorenz parameters s, ρ, β", "10, 28, 8/3")
	noise := lab.Set(p, lab.Scripts, "noise σ", 10.0)
	system := study.New(p, study.System{
		Name: "lorenz", Variables: []string{"x", "y", "z"},
		Equation: sde.Equation{Drift: study.Lorenz, Noise: sde.Additive(noise, noise, noise)},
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

	// S∞ is the truth: its cloud at the snapshot, and its cumulants over time.
	times := system.Every(lab.Set(p, lab.Ours, "time between cumulant errors", 0.01))[1:]
	type truth struct {
		cloud     sde.Ensemble
		cumulants [][]float64
	}
	many := study.Shared(func(job *lab.Job) (t truth, err error) {
		err = study.Run{Job: job, System: system, Trial: study.Many(paths)}.Simulate(
			study.Probe{Times: []float64{snapshot}, Observe: func(_ int, x sde.Ensemble) error { t.cloud = x.Clone(); return nil }},
			study.Probe{Times: times, Observe: func(_ int, x sde.Ensemble) error { t.cumulants = append(t.cumulants, cumulants(x)); return nil }},
		)
		return t, err
	})
	var names []string
	for _, variable := range system.Variables {
		for _, cumulant := range study.CumulantNames {
			names = append(names, cumulant+"_"+variable+"_error")
		}
	}
	measure := func(r study.Run, table string) []study.Probe {
		return []study.Probe{{Times: []float64{snapshot}, Observe: func(_ int, x sde.Ensemble) error {
			truth, err := many(r.Job)
			if err == nil {
				r.Record(table, "sliced_w1", metric.SlicedW1(x, truth.cloud, directions, p.Stream("directions")))
			}
			return err
		}}, r.Metrics(table, names, times, func(i int, x sde.Ensemble) ([]float64, error) {
			truth, err := many(r.Job)
			errors := cumulants(x)
			for k := 0; err == nil && k < len(errors); k++ {
				errors[k] = math.Abs(errors[k] - truth.cumulants[i][k])
			}
			return errors, err
		})}
	}
	reps := p.Reps(lab.Ours, 20, 3)
	system.Compare("run", []int{n}, []int{m}, reps, func(r study.Run) []study.Probe {
		probes := append(measure(r, "errors"), r.Roughness())
		if r.Rep == 1 {
			probes = append(probes, show(r)...)
		}
		return probes
	})

	// A control: the same starts with a narrower kernel.
	narrow := system
	narrow.Stds = lab.Set(p, lab.Ours, "control: length scale, in stds", 1.0)
	narrow.Compare("control", []int{n}, []int{m}, min(reps, lab.Set(p, lab.Ours, "control: repetitions, at most", 10, 2)), func(r study.Run) []study.Probe {
		return measure(r, "control")
	})
}

// cumulants lists the four cumulants of each coordinate in turn.
func cumulants(x sde.Ensemble) (all []float64) {
	for _, column := range x {
		four := study.List(metric.CumulantsOf(column))
		all = append(all, four[:]...)
	}
	return all
}
