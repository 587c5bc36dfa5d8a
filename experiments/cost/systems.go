package cost

import (
	"math"
	"math/rand/v2"
	"runtime"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/exact"
	"fpflow/core/metric"
	"fpflow/core/montecarlo"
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
	// judge returns the error of the particles at output i, counted from 0.
	judge func(job *lab.Job, i int, x sde.Ensemble) (float64, error)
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
	batches := lab.Set(p, lab.Ours, "reference runs, each of 2¹⁶ antithetic paths", 256, 2)
	pose := func(name string, eq sde.Equation, start sde.Gaussian, end float64, m int, steps ...int) problem {
		s := common
		s.Name, s.Variables, s.Equation, s.Start, s.End = name, make([]string, len(start.Mean)), eq, start, end
		return problem{System: s, m: m, steps: steps}
	}
	process := study.CoupledOU(2, 1, 0.25)
	langevin := sde.Langevin{Force: study.DoubleWellForce, Friction: 1, Sigma: 1}
	var (
		ou             = pose("OU", process.Equation(), process.Start, 3, 100, 2, 4, 8, 16)
		bistable       = pose("bistable", sde.Equation{Drift: study.DoubleWellForce, Noise: sde.Additive(1)}, sde.Isotropic(0.05, 0), 5, 150, 8, 16, 32, 64)
		multiplicative = pose("multiplicative", sde.Equation{Drift: study.DoubleWellForce, Noise: study.SineNoise}, sde.Isotropic(0.05, 1), 4.5, 50, 8, 16, 32)
		cycle          = pose("limit cycle", sde.Equation{Drift: limitCycle, Noise: sde.Additive(0.5, 0.5)}, sde.Isotropic(0.25, 1, 0), 5, 100, 2, 4, 8, 16)
		kramers        = pose("Kramers", langevin.Equation(1), sde.Isotropic(0.35, 0, 0), 10, 300, 4, 8, 16, 32)
		lorenz         = pose("Lorenz63", sde.Equation{Drift: study.Lorenz, Noise: sde.Additive(10, 10, 10)}, sde.Isotropic(0.25, 0, 0, 5), 1, 200, 4, 8, 16, 32)
	)
	bistable.LengthScale = 0.5
	multiplicative.LengthScale, multiplicative.Grid = 0.25, true
	kramers.Langevin, kramers.Step = &langevin, 2*common.Step

	ou.judge = byMoments(analyticMoments(process, ou.times()))
	bistable.judge, multiplicative.judge = byDensity(bistable), byDensity(multiplicative)
	cycle.judge = byMoments(sampledMoments(p, cycle, batches, 32))
	kramers.judge = byMoments(sampledMoments(p, kramers, batches/2, 100))
	lorenz.judge = byMoments(sampledMoments(p, lorenz, batches/4, 100))
	return []problem{ou, bistable, multiplicative, cycle, kramers, lorenz}
}

// byDensity judges by W1 to the finite-volume solution.
func byDensity(p problem) func(*lab.Job, int, sde.Ensemble) (float64, error) {
	truth := study.FiniteVolume(p.Equation, p.Start, p.times()[1:])
	return func(job *lab.Job, i int, x sde.Ensemble) (float64, error) {
		densities, err := truth(job)
		if err != nil {
			return 0, err
		}
		return metric.W1Density(x[0], densities[i].Edges, densities[i].Mass), nil
	}
}

// moments holds the mean and the standard deviation of each coordinate, at each output time.
type moments [outputs]struct{ mean, std []float64 }

// byMoments judges by the mean absolute error of those, in units of the standard deviation.
func byMoments(truth func(*lab.Job) (*moments, error)) func(*lab.Job, int, sde.Ensemble) (float64, error) {
	return func(job *lab.Job, i int, x sde.Ensemble) (sum float64, err error) {
		want, err := truth(job)
		for k := 0; err == nil && k < x.Dim(); k++ {
			got := metric.CumulantsOf(x[k])
			sum += (math.Abs(got.Mean-want[i].mean[k]) + math.Abs(got.Std-want[i].std[k])) / want[i].std[k]
		}
		return sum / float64(2*x.Dim()), err
	}
}

func analyticMoments(process exact.OU, times []float64) func(*lab.Job) (*moments, error) {
	return study.Shared(func(*lab.Job) (*moments, error) {
		var m moments
		for i := range m {
			law := process.At(times[i+1])
			for k, mean := range law.Mean {
				m[i].mean, m[i].std = append(m[i].mean, mean), append(m[i].std, math.Sqrt(law.Cov.At(k, k)))
			}
		}
		return &m, nil
	})
}

// sampledMoments pools batches of second-order Monte Carlo, with so many steps per output interval.
func sampledMoments(plan *lab.Plan, p problem, batches, steps int) func(*lab.Job) (*moments, error) {
	const paths = 1 << 16
	batches = max(1, batches)
	return study.Shared(func(job *lab.Job) (*moments, error) {
		dim, weight := len(p.Variables), 1/float64(batches*paths)
		first, second := sde.NewEnsemble(outputs+1, dim), sde.NewEnsemble(outputs+1, dim)
		for batch := range batches {
			rng, i := plan.Stream("reference", p.Name, batch), 0
			x := mirrored(p.Start, paths, rng)
			scheme := montecarlo.Weak2{Step: p.End / outputs / float64(steps), Seed: rng.Uint64(), Antithetic: true, Workers: runtime.GOMAXPROCS(0)}
			err := scheme.Integrate(job, p.Equation, x, p.times(), func(_ float64, x sde.Ensemble) error {
				for k, column := range x {
					first[i][k] += weight * floats.Sum(column)
					second[i][k] += weight * floats.Dot(column, column)
				}
				i++
				return nil
			})
			if err != nil {
				return nil, err
			}
		}
		var m moments
		for i := range m {
			m[i].mean = first[i+1]
			for k, mean := range m[i].mean {
				m[i].std = append(m[i].std, math.Sqrt(second[i+1][k]-mean*mean))
			}
		}
		return &m, nil
	})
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
