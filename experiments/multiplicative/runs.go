package multiplicative

import (
	"slices"

	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// showOneRun adds one run of each method and of S∞, and returns its N and M.
func showOneRun(p *lab.Plan, well study.System, truth study.Truth) study.Trial {
	n := lab.Param(p, keys.ShownParticles, lab.Paper, "N of the run shown", 1000, 400)
	m := lab.Param(p, keys.ShownInducing, lab.Ours, "M of the run shown", 50)
	snapshots := well.SetSnapshots([]float64{0.1, 3.2, 4.4}, []float64{0.1, 0.5, 1})
	bins := slices.Repeat([]study.Bins{{Lo: 0, Hi: 1.8, Count: 45}}, len(snapshots))
	show := func(r study.Run) []study.Probe { return []study.Probe{r.Cumulants(), r.Histograms(snapshots, bins)} }
	well.Add("figure", study.Many(truth.Paths), show)
	well.Compare("figure", []int{n}, []int{m}, 1, show)
	return study.Trial{N: n, M: m}
}

// sweep measures both methods against the truth, at every N and M.
func sweep(p *lab.Plan, well study.System, truth study.Truth, measure study.Measure, shown study.Trial) {
	ns := lab.Param(p, keys.Particles, lab.Scripts, "particles N", study.Ladder(500, 2500), []int{200, 400})
	ms := lab.Param(p, keys.Inducing, lab.Scripts, "inducing points M", study.Ladder(50, 200), []int{25, 50})
	well.Compare("sweep", ns, ms, p.Reps(lab.Paper, 20, 3), func(r study.Run) []study.Probe {
		probes := []study.Probe{truth.Probe(r, "sweep", measure)}
		if r.Has(shown.N, shown.M) {
			probes = append(probes, r.Roughness())
		}
		return probes
	})
}
