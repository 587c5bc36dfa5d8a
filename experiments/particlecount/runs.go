package particlecount

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

const (
	firstRung = 6 // rung k has N = 2^(k/2)
	// Monte Carlo passes a threshold at about N = 2.5 / threshold. A climb gives up at eight times that.
	patience = 20
)

// search is what every climb shares.
type search struct {
	system     study.System
	thresholds []float64 // falling
	times      []float64
	laws       func() []sde.Gaussian
}

// climbLadders adds a climb for each method and repetition.
func climbLadders(p *lab.Plan, system study.System, thresholds []float64) {
	m := lab.Param(p, keys.Inducing, lab.Paper, "inducing points M", 100, 40)
	lab.Set(p, lab.Ours, "ladder of N", "from 8, each rung √2 times the last")
	times := system.Every(lab.Param(p, keys.Spacing, lab.Ours, "time between measurements", 0.02))[1:]
	study.SetDivisor(p)
	s := search{system, thresholds, times, study.Laws(*system.Linear, times)}
	for rep := range p.Reps(lab.Paper, 20, 3) {
		// The sizes here only guess at the jobs' costs.
		for _, trial := range []study.Trial{
			{Method: study.Deterministic, N: int(0.2 / s.tightest()), M: m, Rep: rep + 1},
			{Method: study.Stochastic, N: int(3 / s.tightest()), Rep: rep + 1},
		} {
			p.Add(fmt.Sprint(trial.Method, " rep=", trial.Rep), system.Cost(trial), func(job *lab.Job) error { return s.climb(job, trial) })
		}
	}
}

func (s search) tightest() float64 { return s.thresholds[len(s.thresholds)-1] }

// climb raises N until the time-averaged KL has passed every threshold, by both divisors.
// D starts afresh on each rung. S only adds paths, since they are independent.
func (s search) climb(job *lab.Job, trial study.Trial) error {
	pools := make([]pool, len(s.times))
	plain, unbiased := ladder{"", s.thresholds}, ladder{"_unbiased", s.thresholds}
	for rung := firstRung; len(plain.left)+len(unbiased.left) > 0; rung++ {
		n := int(math.Round(math.Pow(2, float64(rung)/2)))
		if float64(n) > patience/s.tightest() {
			return fmt.Errorf("KL stays above %g up to N = %d, so the method's bias is larger than that; raise the thresholds", s.tightest(), pools[0].n)
		}
		if trial.Method == study.Deterministic {
			clear(pools)
		}
		trial.N = n - pools[0].n
		run := study.Run{Job: job, System: s.system, Trial: trial}
		run.Name = fmt.Sprint(s.system.Name, " rung ", rung)
		var plainKL, unbiasedKL float64
		err := run.Simulate(study.Probe{Times: s.times, Observe: func(i int, x sde.Ensemble) error {
			byN, byNLess1, err := measure(pools[i].add(x), n, s.laws()[i])
			plainKL += byN / float64(len(s.times))
			unbiasedKL += byNLess1 / float64(len(s.times))
			return err
		}})
		if err != nil {
			return err
		}
		plain.record(run, n, plainKL)
		unbiased.record(run, n, unbiasedKL)
	}
	return nil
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
