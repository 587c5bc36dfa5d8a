package density

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// The penalty is on third differences of the log density, so a Gaussian costs nothing.
var thirdDifference = [bandwidth + 1]float64{-1, 3, -3, 1}

const (
	bandwidth = 3
	// The penalties tried, per point in a bin, rise from all but no smoothing to all but a parabola.
	loosest, stiffest, penaltyRatio = 1e-3, 1e9, 5
	// The search ends at a score this many times the best.
	hopeless = 3
	// Cross-validation is apt to smooth too little; counting each degree of freedom more cures that.
	freedomCost = 1.5
	newtonSteps = 30
	longestMove = 2    // of a log density in one of them, since exp would overshoot
	faintCount  = 1e-4 // is added to every bin, so that the logarithm of an empty one stays finite
)

// smooth returns the bins' masses without the noise of the n points behind them. It maximises
//
//	Σᵢ (cᵢ ln μᵢ − μᵢ) − ½ λ Σᵢ (Δ³gᵢ)²,  μᵢ = widthᵢ · exp gᵢ,
//
// for the counts c, and picks λ by generalised cross-validation. That finds out how noisy the
// counts are, so evenly spread particles are smoothed less than random ones.
func smooth(edges, mass []float64, n float64) []float64 {
	bins := float64(len(mass))
	if len(mass) <= 2*bandwidth {
		return mass
	}
	f := newFit(edges, mass, n)
	best, leastScore := mass, math.Inf(1)
	for penalty := loosest; penalty <= stiffest; penalty *= penaltyRatio {
		if !f.maximise(penalty * n / bins) {
			break
		}
		left := bins - freedomCost*f.freedom()
		if left <= 0 {
			continue
		}
		score := f.deviance() / (left * left)
		if score > hopeless*leastScore {
			break
		}
		if score < leastScore {
			best, leastScore = slices.Clone(f.expected), score
		}
	}
	floats.Scale(1/floats.Sum(best), best)
	return best
}

// fit is the penalised Poisson regression of smooth.
type fit struct {
	count, expected, logDensity []float64
	root                        blas64.TriangularBand // U, with UᵀU the last Hessian
}

func newFit(edges, mass []float64, n float64) *fit {
	f := new(fit)
	for i, share := range mass {
		count := n*share + faintCount
		f.count = append(f.count, count)
		f.logDensity = append(f.logDensity, math.Log(count/(edges[i+1]-edges[i])))
	}
	f.expected = slices.Clone(f.count)
	return f
}

// maximise takes Newton steps from the last fit. It reports false if they do not converge.
func (f *fit) maximise(lambda float64) bool {
	const converged = 0.01 // in log likelihood
	for range newtonSteps {
		gradient, hessian := f.derivatives(lambda)
		root, ok := lapack64.Pbtrf(hessian)
		if !ok {
			return false
		}
		f.root = root
		move := slices.Clone(gradient)
		lapack64.Pbtrs(root, blas64.General{Rows: len(move), Cols: 1, Stride: 1, Data: move})
		damping := longestMove / max(longestMove, floats.Max(move))
		for i, change := range move {
			f.logDensity[i] += damping * change
			f.expected[i] *= math.Exp(damping * change)
		}
		if floats.Dot(gradient, move) < converged {
			return true
		}
	}
	return false
}

// derivatives returns the objective's gradient, and its Hessian with the sign turned.
func (f *fit) derivatives(lambda float64) ([]float64, blas64.SymmetricBand) {
	const stride = bandwidth + 1
	bins := len(f.count)
	gradient, band := floats.SubTo(make([]float64, bins), f.count, f.expected), make([]float64, bins*stride)
	for i, expected := range f.expected {
		band[i*stride] = expected
	}
	for i := range bins - bandwidth {
		difference := floats.Dot(thirdDifference[:], f.logDensity[i:i+stride])
		for j, weight := range thirdDifference {
			gradient[i+j] -= lambda * weight * difference
			for k := j; k < stride; k++ {
				band[(i+j)*stride+k-j] += lambda * weight * thirdDifference[k]
			}
		}
	}
	return gradient, blas64.SymmetricBand{Uplo: blas.Upper, N: bins, K: bandwidth, Stride: stride, Data: band}
}

// freedom returns the fit's degrees of freedom, Σᵢ μᵢ (H⁻¹)ᵢᵢ. The band of H⁻¹ follows row by
// row from the last, because U H⁻¹ is lower triangular with 1/Uᵢᵢ on its diagonal.
func (f *fit) freedom() (sum float64) {
	bins := len(f.count)
	inverse := make([][bandwidth + 1]float64, bins) // inverse[i][k] is (H⁻¹)ᵢ,ᵢ₊ₖ
	for i := bins - 1; i >= 0; i-- {
		u, width := f.root.Data[i*f.root.Stride:], min(bandwidth, bins-1-i)
		inverse[i][0] = 1 / u[0]
		for k := width; k >= 0; k-- {
			for j := 1; j <= width; j++ {
				inverse[i][k] -= u[j] * inverse[i+min(j, k)][max(j-k, k-j)]
			}
			inverse[i][k] /= u[0]
		}
		sum += f.expected[i] * inverse[i][0]
	}
	return sum
}

// deviance returns how far the fit is from the counts.
func (f *fit) deviance() (sum float64) {
	for i, count := range f.count {
		sum += 2 * (count*math.Log(count/f.expected[i]) - count + f.expected[i])
	}
	return sum
}
