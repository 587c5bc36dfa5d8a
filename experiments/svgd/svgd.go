package svgd

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/exact"
	"fpflow/core/flow"
	"fpflow/core/metric"
	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// With σ² = 2 the drift is ∇ln p∞.
var equation = sde.Equation{Drift: study.DoubleWellForce, Noise: sde.Additive(math.Sqrt2)}

// dynamics is the flow with r = f at one λ, or SVGD where λ is 0.
type dynamics struct {
	scale  score.LengthScale
	lambda float64
}

func (d dynamics) estimator() score.Estimator {
	return &score.Kernel{LengthScale: d.scale, Lambda: d.lambda, Reference: func(dst, x sde.Ensemble) { equation.Drift(dst, 0, x) }}
}

func (d dynamics) integrate(ctx context.Context, x sde.Ensemble, step float64, times []float64, observe sde.Observer) error {
	if d.lambda == 0 {
		return flow.SVGD{LengthScale: d.scale, Step: step}.Integrate(ctx, equation.Drift, x, times, observe)
	}
	return flow.Euler{Estimator: d.estimator(), Step: step}.Integrate(ctx, equation, x, times, observe)
}

// timeScale is longer than any useful step: K's largest eigenvalue is of the order of N.
func (d dynamics) timeScale(n int) float64 {
	if d.lambda == 0 {
		return 4 / float64(n)
	}
	return 1 + 4*d.lambda/float64(n)
}

func (d dynamics) speed(x sde.Ensemble) (float64, error) {
	g := x.Clone()
	var err error
	if d.lambda == 0 {
		err = flow.SVGD{LengthScale: d.scale}.Velocity(g, equation.Drift, 0, x)
	} else {
		err = flow.Velocity(g, equation, d.estimator(), 0, x)
	}
	return floats.Norm(g[0], 2), err
}

var errArrived = errors.New("arrived")

func plan(p *lab.Plan) {
	p.DependsOn(study.Code)
	lab.Set(p, lab.Ours, "potential U, with σ² = 2", "x⁴ − 2x²")
	start := sde.Isotropic(lab.Set(p, lab.Ours, "start std", 0.3), lab.Set(p, lab.Ours, "start mean", 0.5))
	l := []float64{lab.Set(p, lab.Ours, "length scale l", 0.5)}
	n, few := lab.Set(p, lab.Ours, "particles N", 100, 50), lab.Set(p, lab.Ours, "particles for the fixed point", 8)
	large := lab.Set(p, lab.Ours, "λ for the limit", []float64{1, 10, 100, 1e3, 1e4, 1e5, 1e6})
	tau := lab.Set(p, lab.Ours, "rescaled horizon τ, in 500 steps", 0.05)
	moderate := lab.Set(p, lab.Ours, "λ for fixed points and work", []float64{1e-3, 0.01, 0.1, 1, 10, 100, 1000})
	goal := lab.Set(p, lab.Ours, "W1 to the Gibbs law that counts as relaxed", 0.05, 0.1)
	limit := lab.Set(p, lab.Ours, "most steps counted", 2000, 500)
	lab.Set(p, lab.Ours, "steps tried for the work", "a ladder of ratio √2")
	gibbs := exact.Gibbs(study.DoubleWell, math.Sqrt2, -study.Wall, study.Wall, 500)

	for rep := range p.Reps(lab.Ours, 20, 2) {
		cloud := func(n int) sde.Ensemble { return start.Sample(n, p.Stream("start", n, rep)) }

		// The flow at time λτ, against SVGD at τ.
		p.Add(fmt.Sprint("limit rep=", rep+1), 0.2, func(job *lab.Job) error {
			stein := cloud(n)
			err := dynamics{l, 0}.integrate(job, stein, tau/500, []float64{0, tau}, nil)
			for _, lambda := range large {
				x := cloud(n)
				err = cmp.Or(err, dynamics{l, lambda}.integrate(job, x, lambda*tau/500, []float64{0, lambda * tau}, nil))
				job.Table("limit", "lambda", "rep", "distance").Add(lambda, rep+1, floats.Distance(x[0], stein[0], 2)/math.Sqrt(float64(n)))
			}
			return err
		})

		// The flow's speed where SVGD comes to rest, over its speed at the start.
		p.Add(fmt.Sprint("rest rep=", rep+1), 0.2, func(job *lab.Job) error {
			rest := cloud(few)
			err := dynamics{l, 0}.integrate(job, rest, 0.02, []float64{0, 2000}, nil)
			for _, lambda := range append([]float64{0}, moderate...) {
				before, first := dynamics{l, lambda}.speed(cloud(few))
				after, second := dynamics{l, lambda}.speed(rest)
				err = cmp.Or(err, first, second)
				job.Table("rest", "lambda", "rep", "speed").Add(lambda, rep+1, after/before)
			}
			return err
		})

		// The fewest Euler steps, of any length, that bring the cloud to the goal.
		p.Add(fmt.Sprint("work rep=", rep+1), 1, func(job *lab.Job) error {
			for _, lambda := range append([]float64{0}, moderate...) {
				d, fewest := dynamics{l, lambda}, limit
				for rung := range 20 {
					step := d.timeScale(n) * math.Pow(2, -float64(rung)/2)
					steps := -1
					err := d.integrate(job, cloud(n), step, sde.Times(float64(fewest)*step, step), func(_ float64, x sde.Ensemble) error {
						if steps++; metric.W1Density(x[0], gibbs.Edges, gibbs.Mass) < goal {
							return errArrived
						}
						return nil
					})
					if errors.Is(err, errArrived) { // any other failure is a step too long
						fewest = max(1, steps)
					}
				}
				job.Table("work", "lambda", "rep", "steps").Add(lambda, rep+1, fewest)
			}
			return nil
		})
	}
}
