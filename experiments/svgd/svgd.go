package svgd

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/flow"
	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// Section 7.2 says that the paper's flow turns into Stein variational gradient descent as λ grows,
// and that the two come to rest in the same places. Do they, and which gets there in fewer steps?
func plan(p *lab.Plan) {
	lab.Set(p, lab.Ours, "potential U, with σ² = 2", "x⁴ − 2x²")
	trials := newTrials(p)
	for rep := range p.Reps(lab.Ours, 20, 2) {
		trials.limit(rep) // the distance between the flow at time λτ and SVGD at τ
		trials.rest(rep)  // the flow's speed where SVGD has come to rest
		trials.work(rep)  // the fewest steps that bring a cloud near the Gibbs law
	}
}

// The equation is dX = (4X − 4X³) dt + √2 dW. With that noise, the drift f is ∇ln p∞.
var equation = sde.Equation{Drift: study.DoubleWellForce, Noise: sde.Additive(math.Sqrt2)}

// dynamics is a way to move particles towards p∞.
type dynamics interface {
	integrate(ctx context.Context, x sde.Ensemble, step float64, times []float64, observe sde.Observer) error
	velocity(dst, x sde.Ensemble) error
}

// fokkerPlanck is the paper's flow, with the full kernel and the drift as its reference r.
type fokkerPlanck struct {
	l      score.LengthScale
	lambda float64
}

func (d fokkerPlanck) estimator() score.Estimator {
	return &score.Kernel{LengthScale: d.l, Lambda: d.lambda, Reference: func(dst, x sde.Ensemble) { equation.Drift(dst, 0, x) }}
}

func (d fokkerPlanck) integrate(ctx context.Context, x sde.Ensemble, step float64, times []float64, observe sde.Observer) error {
	return flow.Euler{Estimator: d.estimator(), Step: step}.Integrate(ctx, equation, x, times, observe)
}

func (d fokkerPlanck) velocity(dst, x sde.Ensemble) error {
	return flow.Velocity(dst, equation, d.estimator(), 0, x)
}

// stein is SVGD, with the same kernel.
type stein struct{ l score.LengthScale }

func (d stein) integrate(ctx context.Context, x sde.Ensemble, step float64, times []float64, observe sde.Observer) error {
	return flow.SVGD{LengthScale: d.l, Step: step}.Integrate(ctx, equation.Drift, x, times, observe)
}

func (d stein) velocity(dst, x sde.Ensemble) error {
	return flow.SVGD{LengthScale: d.l}.Velocity(dst, equation.Drift, 0, x)
}

// distance is the RMS gap between the same particles in two clouds.
func distance(x, y sde.Ensemble) float64 {
	return floats.Distance(x[0], y[0], 2) / math.Sqrt(float64(x.Len()))
}

// speed is the norm of all the particles' velocities.
func speed(d dynamics, x sde.Ensemble) (float64, error) {
	g := x.Clone()
	err := d.velocity(g, x)
	return floats.Norm(g[0], 2), err
}
