package exact

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Gibbs returns the stationary law of dX = −U′(X) dt + σ dW between lo and hi,
// proportional to exp(−2U/σ²).
func Gibbs(potential func(float64) float64, sigma, lo, hi float64, cells int) Density {
	if !(sigma > 0) {
		panic("exact: sigma must be positive")
	}
	edges, values := sample(lo, hi, cells, potential)
	ground := floats.Min(values) // energies count from here, so that exp stays in range
	for k, energy := range values {
		values[k] = math.Exp(-2 * (energy - ground) / (sigma * sigma))
	}
	return integrate(edges, values)
}

// MaxwellBoltzmann is the stationary law of dX = V dt, dV = −(γV + U′(X)) dt + σ dW,
// proportional to exp(−(U + V²/2)/T) with T = σ²/2γ. X and V are independent.
type MaxwellBoltzmann struct{ Position, Velocity Density }

// NewMaxwellBoltzmann tabulates the position from lo to hi, and the velocity, which
// has other units, to eight standard deviations on either side of 0.
func NewMaxwellBoltzmann(potential func(float64) float64, friction, sigma, lo, hi float64, cells int) MaxwellBoltzmann {
	if !(friction > 0) {
		panic("exact: friction must be positive")
	}
	noise := sigma / math.Sqrt(friction)
	fastest := 8 * noise / math.Sqrt2
	return MaxwellBoltzmann{
		Position: Gibbs(potential, noise, lo, hi, cells),
		Velocity: Gibbs(func(v float64) float64 { return v * v / 2 }, noise, -fastest, fastest, cells),
	}
}
