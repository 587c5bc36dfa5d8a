package auto

import "math"

// resolution is how finely a cloud is fitted. The values come from trials on equations
// with known laws: those of the cost page, and others that had no part in the choice.
type resolution struct {
	// bumps is their number, and radii their length over the radius within which they cover
	// the cloud. More or narrower bumps would fit the particles rather than their density.
	bumps int
	radii float64
	// The penalty on the bumps' coefficients is ridge·K(Z, Z) + jitter·I, in shares of one particle's
	// weight. It keeps a lone particle in a tail from a wild velocity. The linear features have none.
	ridge float64
	// deformation is the change in the overlap of two bumps at which all are chosen
	// again. That costs an evaluation, but bumps that have run together resolve less.
	deformation float64
	// slack is the share of its shear that a step may have for its estimated error.
	// It is set where the error of the steps begins to show beside that of the fit.
	slack float64
}

// leastPerBump is the number of particles that a bump needs, on average.
const leastPerBump = 8

// resolutionOf suits n particles that spread in so many directions. The number of bumps
// has a cap, since the work grows with its square.
func resolutionOf(n, directions int) resolution {
	root := math.Sqrt(float64(n))
	var r resolution
	switch directions {
	case 0:
		r = resolution{radii: 1}
	case 1: // particles keep their order on a line, so the fit is precise and leaves no slack
		r = resolution{bumps: int(2 * math.Sqrt(root)), radii: 3, ridge: 0.002, deformation: 0.15}
	case 2:
		r = resolution{bumps: min(int(root), 100), radii: 1.6, ridge: 0.003, deformation: 0.15, slack: 0.022}
	default:
		r = resolution{bumps: min(int(1.57*root), 160), radii: 1.36, ridge: 0.01, deformation: 0.5, slack: 0.03}
	}
	r.bumps = min(r.bumps, n/leastPerBump)
	return r
}
