package svgd

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"fpflow/core/exact"
	"fpflow/core/metric"
	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// trials holds the settings of the three comparisons. In their tables, λ = 0 stands for SVGD.
type trials struct {
	plan  *lab.Plan
	start sde.Gaussian
	gibbs exact.Density
	l     score.LengthScale

	n, few, mostSteps int
	large, moderate   []float64 // values of λ
	tau, goal         float64
}

// lambdaKey stays clear of that 0.
var lambdaKey = keys.Between("lambda", 1e-8, keys.Lambda.Max)

func newTrials(p *lab.Plan) trials {
	p.DependsOn(study.Code)
	std := lab.Param(p, keys.StartStd, lab.Ours, "start std", 0.3)
	mean := lab.Param(p, keys.StartMean, lab.Ours, "start mean", 0.5)
	t := trials{
		plan:      p,
		start:     sde.Isotropic(std, mean),
		gibbs:     exact.Gibbs(study.DoubleWell, math.Sqrt2, -study.Wall, study.Wall, 500),
		l:         score.LengthScale{lab.Param(p, keys.LengthScale, lab.Ours, "length scale l", 0.5)},
		n:         lab.Param(p, keys.FewParticles, lab.Ours, "particles N", 100, 50),
		few:       lab.Param(p, keys.Count("rest_particles", 2, 100), lab.Ours, "particles for the fixed point", 8),
		large:     lab.Param(p, keys.As("limit_lambda", lambdaKey), lab.Ours, "λ for the limit", []float64{1, 10, 100, 1e3, 1e4, 1e5, 1e6}),
		tau:       lab.Param(p, keys.End, lab.Ours, "rescaled horizon τ, in 500 steps", 0.05),
		moderate:  lab.Param(p, lambdaKey, lab.Ours, "λ for fixed points and work", []float64{1e-3, 0.01, 0.1, 1, 10, 100, 1000}),
		goal:      lab.Param(p, keys.Positive("goal"), lab.Ours, "W1 to the Gibbs law that counts as relaxed", 0.05, 0.1),
		mostSteps: lab.Param(p, keys.Count("most_steps", 1, 1_000_000), lab.Ours, "most steps counted", 2000, 500),
	}
	lab.Set(p, lab.Ours, "steps tried for the work", "a ladder of ratio √2")
	return t
}

// cloud returns a repetition's start, the same at every call.
func (t trials) cloud(n, rep int) sde.Ensemble {
	return t.start.Sample(n, t.plan.Stream("start", n, rep))
}

func (t trials) limit(rep int) {
	const steps = 500
	t.plan.Add(fmt.Sprint("limit rep=", rep+1), 0.2, func(job *lab.Job) error {
		target := t.cloud(t.n, rep)
		err := stein{t.l}.integrate(job, target, t.tau/steps, []float64{0, t.tau}, nil)
		for _, lambda := range t.large {
			x, end := t.cloud(t.n, rep), lambda*t.tau
			err = cmp.Or(err, fokkerPlanck{t.l, lambda}.integrate(job, x, end/steps, []float64{0, end}, nil))
			job.Table("limit", "lambda", "rep", "distance").Add(lambda, rep+1, distance(x, target))
		}
		return err
	})
}

// rest records each speed over that at the start.
func (t trials) rest(rep int) {
	const step, longEnough = 0.02, 2000
	t.plan.Add(fmt.Sprint("rest rep=", rep+1), 0.2, func(job *lab.Job) error {
		rest := t.cloud(t.few, rep)
		err := stein{t.l}.integrate(job, rest, step, []float64{0, longEnough}, nil)
		record := func(lambda float64, d dynamics) {
			before, errBefore := speed(d, t.cloud(t.few, rep))
			after, errAfter := speed(d, rest)
			err = cmp.Or(err, errBefore, errAfter)
			job.Table("rest", "lambda", "rep", "speed").Add(lambda, rep+1, after/before)
		}
		record(0, stein{t.l})
		for _, lambda := range t.moderate {
			record(lambda, fokkerPlanck{t.l, lambda})
		}
		return err
	})
}

func (t trials) work(rep int) {
	t.plan.Add(fmt.Sprint("work rep=", rep+1), 1, func(job *lab.Job) error {
		// K's largest eigenvalue is of the order of N, so no useful step is as long as these.
		rows, n := job.Table("work", "lambda", "rep", "steps"), float64(t.n)
		rows.Add(0, rep+1, t.fewestSteps(job, stein{t.l}, 4/n, rep))
		for _, lambda := range t.moderate {
			rows.Add(lambda, rep+1, t.fewestSteps(job, fokkerPlanck{t.l, lambda}, 1+4*lambda/n, rep))
		}
		return nil
	})
}

var errArrived = errors.New("arrived")

// fewestSteps returns the fewest Euler steps, of any length under longest, that bring the cloud to the goal.
func (t trials) fewestSteps(job *lab.Job, d dynamics, longest float64, rep int) int {
	const rungs = 20
	fewest := t.mostSteps
	for rung := range rungs {
		step, steps := longest*math.Pow(2, -float64(rung)/2), -1
		err := d.integrate(job, t.cloud(t.n, rep), step, sde.Times(float64(fewest)*step, step), func(_ float64, x sde.Ensemble) error {
			steps++
			if metric.W1Density(x[0], t.gibbs.Edges, t.gibbs.Mass) < t.goal {
				return errArrived
			}
			return nil
		})
		if errors.Is(err, errArrived) { // any other failure is a step too long
			fewest = max(1, steps)
		}
	}
	return fewest
}
