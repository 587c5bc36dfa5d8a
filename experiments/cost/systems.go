package cost

import (
	"math/rand/v2"

	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

const outputs = 20 // times at which the error is measured

// problem is a system with a truth to measure against.
type problem struct {
	study.System
	m     int   // the paper's inducing points
	steps []int // Monte Carlo's steps per output interval, around its best
	judge judge
}

func (p problem) times() []float64 { return sde.Times(p.End, p.End/outputs) }

func limitCycle(dst sde.Ensemble, _ float64, state sde.Ensemble) {
	n := state.Len()
	ys, dx, dy := state[1][:n], dst[0][:n], dst[1][:n]
	for i, x := range state[0][:n] {
		y := ys[i]
		growth := 1 - x*x - y*y
		dx[i], dy[i] = growth*x-y, growth*y+x
	}
}

func problems(p *lab.Plan) []problem {
	lab.Set(p, lab.Ours, "OU, bistable, multiplicative", "the systems, starts and horizons of Figures 2, 3 and 4")
	lab.Set(p, lab.Ours, "limit cycle", "drift (1 − x² − y²)(x, y) + (−y, x), σ = 0.5, start mean (1, 0), std 0.25, T = 5")
	lab.Set(p, lab.Ours, "Kramers, Lorenz63", "those of Figures 7 and 8, Lorenz63 up to T = 1")
	common := study.New(p, study.System{Step: lab.Set(p, lab.Paper, "step dt of the paper's method", 0.001, 0.002)})
	side := lab.Set(p, lab.Ours, "points a side of the planar references", 128, 56)
	batches := lab.Set(p, lab.Ours, "runs of 2¹⁶ antithetic paths in Lorenz63's reference", 32, 1)
	pose := func(name string, eq sde.Equation, start sde.Gaussian, end float64, m int, steps ...int) problem {
		s := common
		s.Name, s.Variables, s.Equation, s.Start, s.End = name, make([]string, len(start.Mean)), eq, start, end
		return problem{System: s, m: m, steps: steps}
	}
	process := study.CoupledOU(2, 1, 0.25)
	langevin := sde.Langevin{Force: study.DoubleWellForce, Friction: 1, Sigma: 1}
	var (
		ou             = pose("OU", process.Equation(), process.Start, 3, 100, 2, 4, 8)
		bistable       = pose("bistable", sde.Equation{Drift: study.DoubleWellForce, Noise: sde.Additive(1)}, sde.Isotropic(0.05, 0), 5, 150, 8, 16, 32)
		multiplicative = pose("multiplicative", sde.Equation{Drift: study.DoubleWellForce, Noise: study.SineNoise}, sde.Isotropic(0.05, 1), 4.5, 50, 8, 16, 32)
		cycle          = pose("limit cycle", sde.Equation{Drift: limitCycle, Noise: sde.Additive(0.5, 0.5)}, sde.Isotropic(0.25, 1, 0), 5, 100, 2, 4, 8)
		kramers        = pose("Kramers", langevin.Equation(1), sde.Isotropic(0.35, 0, 0), 10, 300, 4, 8, 16)
		lorenz         = pose("Lorenz63", sde.Equation{Drift: study.Lorenz, Noise: sde.Additive(10, 10, 10)}, sde.Isotropic(0.25, 0, 0, 5), 1, 200, 4, 8, 16)
	)
	bistable.LengthScale = 0.5
	multiplicative.LengthScale, multiplicative.Grid = 0.25, true
	kramers.Langevin, kramers.Step = &langevin, 2*common.Step

	ou.judge = byClosedForm(ou, process)
	bistable.judge, multiplicative.judge = byDensity(bistable), byDensity(multiplicative)
	cycle.judge, kramers.judge = byGrid(cycle, side, 2.4, 2.4), byGrid(kramers, side, 2.3, 4.5)
	lorenz.judge = byPaths(p, lorenz, batches, 40)
	return []problem{ou, bistable, multiplicative, cycle, kramers, lorenz}
}

// mirrored draws n/2 points, and puts each one's reflection in the mean after it.
func mirrored(law sde.Gaussian, n int, rng *rand.Rand) sde.Ensemble {
	half, x := law.Sample(n/2, rng), sde.NewEnsemble(len(law.Mean), n)
	for k, column := range half {
		for i, value := range column {
			x[k][2*i], x[k][2*i+1] = value, 2*law.Mean[k]-value
		}
	}
	return x
}
