package montecarlo

import (
	"context"
	"math"

	"fpflow/core/internal/simd"
	"fpflow/core/internal/stepper"
	"fpflow/core/internal/wiener"
	"fpflow/core/sde"
)

// EulerMaruyama steps X ← X + f h + G √h ξ. Its weak order is 1.
type EulerMaruyama Options

// Integrate implements sde.Integrator.
func (e EulerMaruyama) Integrate(ctx context.Context, eq sde.Equation, x sde.Ensemble, times []float64, observe sde.Observer) error {
	stepper.Check(eq.Noise, x, times)
	if err := refuseBoundaries("EulerMaruyama", eq); err != nil {
		return err
	}
	return Options(e).run(ctx, func(n int) step {
		drift, xi, amplitudes := sde.NewEnsemble(x.Dim(), n), sde.NewEnsemble(eq.Noise.Sources(), n), sde.NewEnsemble(len(eq.Noise), n)
		return func(b *block, t, h float64) {
			eq.Drift(drift, t, b.x)
			b.drawNoise(xi, amplitudes, eq.Noise, t)
			simd.AddScaledRows(b.x, h, drift)
			wiener.Add(b.x, eq.Noise, amplitudes, math.Sqrt(h), xi)
		}
	}, x, times, observe)
}
