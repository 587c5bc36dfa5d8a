package expectations

import (
	"cmp"
	"fmt"
	"math"

	"fpflow/core/flow"
	"fpflow/core/montecarlo"
	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// observable is a test function h, given by its first two derivatives.
type observable struct {
	name   string
	power  int // 0 if h is no polynomial
	slopes func(x float64) (first, second float64)
}

func observables() []observable {
	all := []observable{{"cos 3x", 0, func(x float64) (float64, float64) { return -3 * math.Sin(3*x), -9 * math.Cos(3*x) }}}
	for _, k := range []float64{2, 4, 6} {
		all = append(all, observable{fmt.Sprint("x^", k), int(k), func(x float64) (float64, float64) {
			return k * math.Pow(x, k-1), k * (k - 1) * math.Pow(x, k-2)
		}})
	}
	return all
}

func plan(p *lab.Plan) {
	p.DependsOn(study.Code)
	lab.Set(p, lab.Ours, "system", "that of Figure 3")
	eq := sde.Equation{Drift: study.DoubleWellForce, Noise: sde.Additive(1)}
	n, when := lab.Set(p, lab.Ours, "particles N", 1000, 400), lab.Set(p, lab.Ours, "time of the Monte Carlo cloud", 0.5)
	degrees := lab.Set(p, lab.Ours, "polynomial degrees", study.Ladder(1, 8))
	lambdas := lab.Set(p, lab.Ours, "regularisation λ", []float64{1e-4, 1e-3, 0.01, 0.1, 1, 10})
	l, m := []float64{lab.Set(p, lab.Paper, "length scale l", 0.5)}, lab.Set(p, lab.Ours, "inducing points M, on a grid", 50)

	for rep := range p.Reps(lab.Ours, 20, 3) {
		p.Add(fmt.Sprint("cloud rep=", rep+1), 0.5, func(job *lab.Job) error {
			rng := p.Stream("cloud", rep)
			x := sde.Isotropic(0.05, 0).Sample(n, rng)
			err := montecarlo.EulerMaruyama{Step: 0.001, Seed: rng.Uint64()}.Integrate(job, eq, x, []float64{0, when}, nil)
			f, g := x.Clone(), x.Clone()
			eq.Drift(f, when, x)

			// Δ is the particles' d⟨h⟩/dt = ⟨h′g⟩ less the generator's ⟨h′f + h″/2⟩.
			// Section 6's formula for it is ½⟨u′ − h″⟩, where u is the regression of h′ on the features.
			record := func(family string, parameter any, estimator score.Estimator, slope regression) {
				err = cmp.Or(err, flow.Velocity(g, eq, estimator, when, x))
				for _, h := range observables() {
					var remainder, size, curvature float64
					firsts := make([]float64, n)
					for i, value := range x[0] {
						first, second := h.slopes(value)
						remainder += first*(g[0][i]-f[0][i]) - second/2
						size += math.Abs(second) / 2
						firsts[i] = first
						curvature += second
					}
					job.Table("remainders", "family", "parameter", "h", "power", "rep", "remainder").
						Add(family, parameter, h.name, h.power, rep+1, math.Abs(remainder)/size)
					if slope != nil {
						fitted, failure := slope(firsts)
						err = cmp.Or(err, failure)
						formula := (fitted - curvature) / 2
						job.Table("formula", "family", "parameter", "h", "rep", "measured", "formula").
							Add(family, parameter, h.name, rep+1, remainder/size, formula/size)
					}
				}
			}
			for _, degree := range degrees {
				record("polynomial", degree, &score.Linear{Basis: score.Polynomial{Degree: degree}}, onPowers(x[0], degree))
			}
			for _, lambda := range lambdas {
				record("full kernel", lambda, &score.Kernel{LengthScale: l, Lambda: lambda}, onKernels(x[0], l[0], lambda))
				// The paper gives no formula for the sparse estimator.
				record("sparse kernel", lambda, &score.Sparse{Inducing: score.Grid(m), LengthScale: l, Lambda: lambda}, nil)
			}
			return err
		})
	}
}
