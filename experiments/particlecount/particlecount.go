package particlecount

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fpflow/core/metric"
	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

func plan(p *lab.Plan) {
	lab.Set(p, lab.Scripts, "system", "that of Figure 5 in two dimensions")
	process := study.CoupledOU(2, 0.5, lab.Set(p, lab.Scripts, "start std", 0.25))
	system := study.New(p, study.System{
		Name: "particlecount", Variables: []string{"x", "y"}, Equation: process.Equation(), Start: process.Start,
		End: lab.Set(p, lab.Scripts, "horizon T", 3.1), Step: lab.Set(p, lab.Paper, "step dt", 0.001, 0.004),
	})
	m := lab.Set(p, lab.Paper, "inducing points M", 100, 40)
	thresholds := lab.Set(p, lab.Scripts, "thresholds on KL", []float64{1e-3, 5e-4, 1e-4, 5e-5, 1e-5}, []float64{2e-3, 1e-3, 5e-4})
	lab.Set(p, lab.Ours, "ladder of N", "from 8, each rung √2 times the last")
	times := system.Every(lab.Set(p, lab.Ours, "time between measurements", 0.02))[1:]
	study.SetDivisor(p)
	laws := study.Laws(process, times)

	// climb raises N until the time-averaged KL has passed every threshold, by both divisors.
	// D starts afresh on each rung. S only adds paths, since they are independent.
	climb := func(job *lab.Job, trial study.Trial) error {
		pools := make([]pool, len(times))
		plain, unbiased := ladder{"", thresholds}, ladder{"_unbiased", thresholds}
		for rung := 6; len(plain.left)+len(unbiased.left) > 0; rung++ {
			n := int(math.Round(math.Pow(2, float64(rung)/2)))
			if n > 1<<23 {
				return fmt.Errorf("KL stays above %g up to N = %d", thresholds[len(thresholds)-1], n)
			}
			if trial.Method == study.Deterministic {
				clear(pools)
			}
			trial.N = n - pools[0].n
			run := study.Run{Job: job, System: system, Trial: trial}
			run.Name = fmt.Sprint(system.Name, " rung ", rung)
			var plainKL, unbiasedKL float64
			err := run.Simulate(study.Probe{Times: times, Observe: func(i int, x sde.Ensemble) error {
				moments := pools[i].add(x)
				byN, errPlain := metric.GaussianKL(laws()[i], moments)
				byNLess1, errUnbiased := metric.GaussianKL(laws()[i], study.Unbiased(moments, n))
				plainKL += byN / float64(len(times))
				unbiasedKL += byNLess1 / float64(len(times))
				return cmp.Or(errPlain, errUnbiased)
			}})
			if err != nil {
				return err
			}
			plain.record(run, n, plainKL)
			unbiased.record(run, n, unbiasedKL)
		}
		return nil
	}
	tightest := thresholds[len(thresholds)-1]
	for rep := range p.Reps(lab.Paper, 20, 3) {
		// The sizes here only guess at the jobs' costs.
		for _, trial := range []study.Trial{{Method: study.Deterministic, N: int(0.2 / tightest), M: m, Rep: rep + 1}, {Method: study.Stochastic, N: int(3 / tightest), Rep: rep + 1}} {
			p.Add(fmt.Sprint(trial.Method, " rep=", trial.Rep), system.Cost(trial), func(job *lab.Job) error { return climb(job, trial) })
		}
	}
}

// ladder is a repetition's climb by one divisor of the covariance: N, or N − 1 in the _unbiased tables.
type ladder struct {
	suffix string
	left   []float64 // the thresholds still to pass
}

// record writes a rung, and the thresholds that it is the first to pass.
func (l *ladder) record(r study.Run, n int, kl float64) {
	if len(l.left) == 0 {
		return
	}
	r.Table("ladder"+l.suffix, "method", "rep", "n", "kl").Add(r.Method, r.Rep, n, kl)
	for len(l.left) > 0 && kl < l.left[0] {
		r.Table("least"+l.suffix, "method", "rep", "threshold", "value").Add(r.Method, r.Rep, l.left[0], n)
		l.left = l.left[1:]
	}
}

// pool holds the sums of x and xxᵀ over all the particles added so far.
type pool struct {
	n      int
	first  [2]float64
	second [4]float64
}

// add returns the mean and covariance of the enlarged pool.
func (p *pool) add(x sde.Ensemble) sde.Gaussian {
	p.n += x.Len()
	mean, cov := make([]float64, 2), make([]float64, 4)
	for k := range mean {
		p.first[k] += floats.Sum(x[k])
		mean[k] = p.first[k] / float64(p.n)
	}
	for k := range cov {
		p.second[k] += floats.Dot(x[k/2], x[k%2])
		cov[k] = p.second[k]/float64(p.n) - mean[k/2]*mean[k%2]
	}
	return sde.Gaussian{Mean: mean, Cov: mat.NewSymDense(2, cov)}
}
