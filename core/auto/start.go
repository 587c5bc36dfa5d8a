package auto

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"fpflow/core/sde"
)

// Start returns n particles that stand for law far better than random draws: its
// quantiles in one dimension, and scrambled Hammersley points above. Their mean is
// exact, and so is their plain covariance if n exceeds the dimension.
func Start(law sde.Gaussian, n int, seed uint64) sde.Ensemble {
	if n < 1 {
		panic("auto: no particles")
	}
	x := standardised(normalQuantiles(n), len(law.Mean), seed)
	law.Colour(x)
	return x
}

// standardised returns even points with mean 0 and unit covariance, whose coordinates
// each follow the sorted and centred quantiles.
func standardised(quantiles []float64, dim int, seed uint64) sde.Ensemble {
	x := sde.NewEnsemble(dim, len(quantiles))
	var done [][]float64
	for k := range x {
		arrange(x[k], quantiles, k, seed)
		if orthonormalise(x[k], done) {
			done = append(done, x[k])
		}
	}
	return x
}

// orthonormalise gives the centred column variance 1 and no correlation with the
// others. It reports false, and leaves zeros, if they span it.
func orthonormalise(column []float64, others [][]float64) bool {
	n := float64(len(column))
	for _, other := range slices.Concat(others, others) { // twice, against rounding
		floats.AddScaled(column, -floats.Dot(column, other)/n, other)
	}
	variance := floats.Dot(column, column) / n
	if variance < 1e-20 {
		clear(column)
		return false
	}
	floats.Scale(1/math.Sqrt(variance), column)
	return true
}

// normalQuantiles returns Φ⁻¹((i + ½)/n), exactly symmetric.
func normalQuantiles(n int) []float64 {
	q := make([]float64, n)
	for i := range n / 2 {
		q[i] = mathext.NormalQuantile((float64(i) + 0.5) / float64(n))
		q[n-1-i] = -q[i]
	}
	return q
}

// arrange writes the sorted values to dst in the order of one axis of a Hammersley
// set. Axis 0 keeps their order; axis a follows the radical inverse in the a-th prime.
func arrange(dst, sorted []float64, axis int, seed uint64) {
	if axis == 0 {
		copy(dst, sorted)
		return
	}
	rng := rand.New(rand.NewPCG(seed, uint64(axis)))
	base, next := prime(axis), 0
	// visit ranks the indices first, first + stride, …, which share their lowest digits.
	// Shuffling the next digit anew at each visit is Owen's scrambling.
	var visit func(first, stride int)
	visit = func(first, stride int) {
		if first+stride >= len(dst) {
			dst[first] = sorted[next]
			next++
			return
		}
		for _, digit := range rng.Perm(min(base, (len(dst)-first+stride-1)/stride)) {
			visit(first+digit*stride, stride*base)
		}
	}
	visit(0, 1)
}

// prime returns the i-th prime, 2 being the first.
func prime(i int) int {
	p := int64(1)
	for i > 0 {
		if p++; big.NewInt(p).ProbablyPrime(0) {
			i--
		}
	}
	return int(p)
}
