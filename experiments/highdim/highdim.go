package highdim

import (
	"fmt"
	"math"
	"slices"

	"fpflow/core/exact"
	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

func plan(p *lab.Plan) {
	lab.Set(p, lab.Paper, "drift matrix", "−4 on the diagonal, 0.5 off it")
	lab.Set(p, lab.Paper, "noise σ", 1)
	lab.Set(p, lab.Scripts, "start mean", "0.5 in each coordinate")
	std := lab.Set(p, lab.Scripts, "start std", 0.25)
	dims := lab.Set(p, lab.Paper, "dimensions", []int{2, 3, 4, 5})
	// The paper's rule: by then the analytic mean is within 1e-5 of its limit.
	ends := lab.Set(p, lab.Scripts, "horizons T", []float64{3.1, 3.7, 4.4, 5.5})
	ns := lab.Set(p, lab.Scripts, "particles N", study.Ladder(500, 6500), []int{200, 400})
	m := lab.Set(p, lab.Paper, "inducing points M", 100)
	spacing := lab.Set(p, lab.Ours, "time between measurements", 0.02)
	study.SetDivisor(p)
	reps := p.Reps(lab.Ours, 20, 3)
	system := study.New(p, study.System{Step: lab.Set(p, lab.Paper, "step dt", 0.001, 0.005)})
	measure := func(table string, process exact.OU) func(study.Run) []study.Probe {
		errors := study.GaussianErrors(table, process, system.Every(spacing)[1:])
		return func(r study.Run) []study.Probe { return []study.Probe{errors(r)} }
	}

	var process exact.OU
	for i, dim := range dims {
		process = study.CoupledOU(dim, 0.5, std)
		system.Name, system.Variables = fmt.Sprintf("dim=%d", dim), make([]string, dim)
		system.Equation, system.Start, system.End = process.Equation(), process.Start, ends[i]
		system.Compare("sweep", ns, []int{m}, reps, measure("sweep", process))
	}

	// The controls stay in the last dimension. The first leaves the paper's settings: it has more inducing points.
	dim, few, many := dims[len(dims)-1], ns[0], ns[len(ns)-1]
	more := lab.Set(p, lab.Ours, "control: inducing points in 5-D", 2*m)
	moreReps := min(reps, lab.Set(p, lab.Ours, "control: repetitions, at most", 10, 2))
	system.Compare("control", []int{few, many}, []int{more}, moreReps, measure("control", process))

	// The others keep to the paper's settings, and vary what it leaves open: the start, and with it the horizon.
	// Each has draws of its own. D's KL at the largest N hardly varies, so a few of those costly runs are enough.
	narrow := lab.Set(p, lab.Ours, "control: narrow start std", 0.05)
	wide := lab.Set(p, lab.Ours, "control: wide start std", 1.0)
	far := lab.Set(p, lab.Ours, "control: far start mean", 5.0)
	startReps := min(2*reps, lab.Set(p, lab.Ours, "control: repetitions of each start, at most", 40, 2))
	costlyReps := min(reps, lab.Set(p, lab.Ours, "control: of those, D's at the largest N", 5, 2))
	for _, start := range []struct {
		table     string
		mean, std float64
	}{{"start_same", 0.5, std}, {"start_narrow", 0.5, narrow}, {"start_wide", 0.5, wide}, {"start_far", far, std}} {
		other := process
		other.Start = sde.Isotropic(start.std, slices.Repeat([]float64{start.mean}, dim)...)
		system.Name, system.Start, system.End = start.table, other.Start, horizon(dim, start.mean)
		probes := measure(start.table, other)
		system.Compare(start.table, []int{few}, []int{m}, startReps, probes)
		for rep := 1; rep <= startReps; rep++ {
			system.Add(start.table, study.Trial{Method: study.Stochastic, N: many, Rep: rep}, probes)
			if rep <= costlyReps {
				system.Add(start.table, study.Trial{Method: study.Deterministic, N: many, M: m, Rep: rep}, probes)
			}
		}
	}
}

// horizon is the paper's rule: the time, rounded up to a tenth, at which the analytic mean is within 1e-5 of zero.
func horizon(dim int, startMean float64) float64 {
	rate := 4 - 0.5*float64(dim-1)
	return math.Ceil(10*math.Log(startMean/1e-5)/rate) / 10
}
