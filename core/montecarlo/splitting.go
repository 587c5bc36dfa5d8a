package montecarlo

import (
	"context"
	"math"

	"fpflow/core/internal/simd"
	"fpflow/core/internal/stepper"
	"fpflow/core/sde"
)

// Splitting is the semi-symplectic scheme of Milstein and Tretyakov for second-order
// systems: a noisy leapfrog step between two exact half steps of friction. Its weak
// order is 2, and without friction it is symplectic.
type Splitting Options

// Integrate is that of sde.Integrator, for a second-order system.
func (s Splitting) Integrate(ctx context.Context, system sde.Langevin, x sde.Ensemble, times []float64, observe sde.Observer) error {
	stepper.Check(nil, x, times)
	dim := stepper.Positions(x)
	return Options(s).run(ctx, func(n int) step {
		force, xi := sde.NewEnsemble(dim, n), make([]float64, n)
		return func(b *block, t, h float64) {
			positions, velocities, decay := b.x[:dim], b.x[dim:], math.Exp(-system.Friction*h/2)
			for k, v := range velocities {
				simd.Affine(v, v, 0, decay)
				simd.AddScaled(positions[k], h/2, v)
			}
			system.Force(force, t+h/2, positions)
			for k, v := range velocities {
				b.noise(xi)
				simd.AddScaled(v, h, force[k])
				simd.AddScaled(v, system.Sigma*math.Sqrt(h), xi)
				simd.AddScaled(positions[k], h/2, v)
				simd.Affine(v, v, 0, decay)
			}
		}
	}, x, times, observe)
}
