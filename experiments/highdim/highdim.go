package highdim

import (
	"fmt"

	"fpflow/core/exact"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

func plan(p *lab.Plan) {
	lab.Set(p, lab.Paper, "drift matrix", "−4 on the diagonal, 0.5 off it")
	lab.Set(p, lab.Paper, "noise σ", 1)
	lab.Set(p, lab.Scripts, "start mean", "0.5 in each coordinate")
	std := lab.Set(p, lab.Scripts, "start std", 0.25)
	dims := lab.Set(p, lab.Paper, "dimensions", []int{2, 3, 4, 5})
	// By then the analytic mean is within 1e-5 of its limit.
	ends := lab.Set(p, lab.Scripts, "horizons T", []float64{3.1, 3.7, 4.4, 5.5})
	ns := lab.Set(p, lab.Scripts, "particles N", study.Ladder(500, 6500), []int{200, 400})
	m := lab.Set(p, lab.Paper, "inducing points M", 100)
	spacing := lab.Set(p, lab.Ours, "time between measurements", 0.02)
	reps := p.Reps(lab.Paper, 20, 3)
	system := study.New(p, study.System{Step: lab.Set(p, lab.Paper, "step dt", 0.001, 0.005)})
	compare := func(table string, process exact.OU, ns []int, m, reps int) {
		errors := study.GaussianErrors(table, process, system.Every(spacing)[1:])
		system.Compare(table, ns, []int{m}, reps, func(r study.Run) []study.Probe { return []study.Probe{errors(r)} })
	}

	var process exact.OU
	for i, dim := range dims {
		process = study.CoupledOU(dim, 0.5, std)
		system.Name, system.Variables = fmt.Sprintf("dim=%d", dim), make([]string, dim)
		system.Equation, system.Start, system.End = process.Equation(), process.Start, ends[i]
		compare("sweep", process, ns, m, reps)
	}

	// A control: the last dimension again, from the same starts, with more inducing points.
	compare("control", process, []int{ns[0], ns[len(ns)-1]},
		lab.Set(p, lab.Ours, "control: inducing points in 5-D", 2*m), min(reps, lab.Set(p, lab.Ours, "control: repetitions, at most", 10, 2)))
}
