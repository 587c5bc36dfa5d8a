package cost

import (
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/internal/systems"
	"fpflow/experiments/lab"
)

const outputs = 20 // times at which the error is measured

// problem is a system with a truth to measure against.
type problem struct {
	study.System
	// The fewest steps between two outputs that the paper's method and Monte Carlo try.
	// A pilot put each ladder of steps around the method's best.
	particleSteps, pathSteps int
	// Guesses at the seconds of one second-order step of one path, and of auto at its default.
	stepCost, autoCost float64

	reach     []float64 // a box of ± this holds all the mass, or that of one well
	positive  bool      // whether the box can begin at 0
	reference reference
}

func (p problem) dim() int               { return len(p.Start.Mean) }
func (p problem) times() []float64       { return sde.Times(p.End, p.step(1)) }
func (p problem) step(steps int) float64 { return p.End / outputs / float64(steps) }

func (p problem) pathsCost(n, steps int) float64 { return p.stepCost * float64(n*steps*outputs) }

func limitCycle(dst sde.Ensemble, _ float64, state sde.Ensemble) {
	n := state.Len()
	ys, dx, dy := state[1][:n], dst[0][:n], dst[1][:n]
	for i, x := range state[0][:n] {
		y := ys[i]
		growth := 1 - x*x - y*y
		dx[i], dy[i] = growth*x-y, growth*y+x
	}
}

// problems returns the systems, in order of their number of variables.
func problems(p *lab.Plan) []problem {
	lab.Set(p, lab.Ours, "OU, bistable, multiplicative", "the systems, starts, horizons and kernels of Figures 2, 3 and 4")
	lab.Set(p, lab.Ours, "limit cycle", "drift (1 − x² − y²)(x, y) + (−y, x), σ = 0.5, start mean (1, 0), std 0.25, T = 5")
	lab.Set(p, lab.Ours, "Kramers, Lorenz63", "those of Figures 7 and 8, Lorenz63 up to T = 1")
	lab.Set(p, lab.Ours, "5-D OU", "that of Figure 5")
	lab.Set(p, lab.Ours, "5 wells, 10 wells", "drift Q(4y − 4y³) at y = Qx, Q = I − (2/d)·11ᵀ, σ = 1, start mean 0.25, std 0.25, T = 2")
	common := study.New(p, study.System{Step: 0.001}) // each entrant sets a step of its own
	published := func(name string, define func(*lab.Plan) study.System) study.System {
		return systems.Published(p, common, name, define)
	}
	own := func(name string, eq sde.Equation, start sde.Gaussian, end float64) study.System {
		s := common
		s.Name, s.Variables, s.Equation, s.Start, s.End = name, make([]string, len(start.Mean)), eq, start, end
		return s
	}
	cycling := sde.Equation{Drift: limitCycle, Noise: sde.Additive(0.5, 0.5)}
	process := systems.HighDim(new(lab.Plan)).Process(5) // a spare plan takes its settings
	fiveWells, fiveStart := wells(5)
	tenWells, tenStart := wells(10)
	bistable := problem{
		System:        published("bistable", systems.Bistable),
		particleSteps: 8, pathSteps: 4, stepCost: 3e-9, autoCost: 0.2, reach: []float64{2.4},
	}
	multiplicative := problem{
		System:        published("multiplicative", systems.Multiplicative),
		particleSteps: 8, pathSteps: 4, stepCost: 32e-9, autoCost: 0.4, reach: []float64{2.4}, positive: true,
	}
	ou := problem{
		System:        published("OU", systems.OU),
		particleSteps: 4, pathSteps: 2, stepCost: 5e-9, autoCost: 0.15, reach: []float64{2.2, 2.2},
	}
	cycle := problem{
		System:        own("limit cycle", cycling, sde.Isotropic(0.25, 1, 0), 5),
		particleSteps: 4, pathSteps: 2, stepCost: 5.5e-9, autoCost: 0.15, reach: []float64{2.4, 2.4},
	}
	kramers := problem{
		System:        published("Kramers", systems.Kramers),
		particleSteps: 2, pathSteps: 2, stepCost: 2.7e-9, autoCost: 0.5, reach: []float64{2.3, 4.5},
	}
	lorenz := problem{
		System:        published("Lorenz63", systems.Lorenz63),
		particleSteps: 16, pathSteps: 2, stepCost: 7.5e-9, autoCost: 0.5,
	}
	ou5 := problem{
		System:        own("5-D OU", process.Equation(), process.Start, 5.5),
		particleSteps: 4, pathSteps: 2, stepCost: 20e-9, autoCost: 0.3,
	}
	five := problem{
		System:        own("5 wells", fiveWells, fiveStart, wellEnd),
		particleSteps: 2, pathSteps: 1, stepCost: 25e-9, autoCost: 0.5, reach: []float64{2.4},
	}
	ten := problem{
		System:        own("10 wells", tenWells, tenStart, wellEnd),
		particleSteps: 2, pathSteps: 1, stepCost: 50e-9, autoCost: 0.5, reach: []float64{2.4},
	}
	lorenz.End = 1
	ou5.Linear = &process

	cells := lab.Param(p, keys.Count("truth_cells", 100, 50000), lab.Ours, "the truth in one variable: cells", 8000, 1000)
	side := lab.Param(p, keys.Count("truth_side", 32, 512), lab.Ours, "the truth in two variables and in a well: points a side", 80, 40)
	paths := lab.Param(p, keys.Count("truth_paths", 1024, 1<<28), lab.Ours, "the truth of Lorenz63: paths", 1<<24, 1<<14)
	steps := lab.Param(p, keys.Count("truth_steps", 16, 1024), lab.Ours, "the truth of Lorenz63: steps between outputs", 32)
	bistable.reference, multiplicative.reference = bistable.byFiniteVolumes(cells), multiplicative.byFiniteVolumes(cells)
	ou.reference, ou5.reference = ou.byClosedForm(), ou5.byClosedForm()
	cycle.reference, kramers.reference = cycle.byDifferences(side), kramers.byDifferences(side)
	lorenz.reference = lorenz.byPaths(p, paths, steps)
	five.reference, ten.reference = five.byOneWell(side), ten.byOneWell(side)
	return []problem{bistable, multiplicative, ou, cycle, kramers, lorenz, ou5, five, ten}
}
