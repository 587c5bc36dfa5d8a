package auto

import (
	"cmp"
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
// exact, and so is their plain covariance if n exceeds its rank, which may be anything.
func Start(law sde.Gaussian, n int, seed uint64) sde.Ensemble {
	if n < 1 {
		panic("auto: no particles")
	}
	x := sde.NewEnsemble(len(law.Mean), n)
	quantiles := normalQuantiles(n)
	var done [][]float64
	for axis, k := range freeCoordinates(law) {
		arrange(x[k], quantiles, axis, seed)
		if orthonormalise(x[k], done) {
			done = append(done, x[k])
		}
	}
	law.Colour(x)
	return x
}

// freeCoordinates lists the coordinates that law does not determine from earlier ones.
func freeCoordinates(law sde.Gaussian) (free []int) {
	dim := len(law.Mean)
	root := sde.NewEnsemble(dim, dim)
	for k := range root {
		root[k][k] = 1
	}
	sde.Gaussian{Mean: make([]float64, dim), Cov: law.Cov}.Colour(root)
	for k := range root {
		if root[k][k] != 0 {
			free = append(free, k)
		}
	}
	return free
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

// clumped reports whether x is a few heaps of identical particles, which no flow can
// part. One heap is a point start, and does not count.
func clumped(x sde.Ensemble) bool {
	const tolerated = 8 // particles in the heap of an average particle
	order := make([]int, x.Len())
	for i := range order {
		order[i] = i
	}
	compare := func(i, j int) int {
		for _, column := range x {
			if c := cmp.Compare(column[i], column[j]); c != 0 {
				return c
			}
		}
		return 0
	}
	slices.SortFunc(order, compare)
	heap, squares := 1, 1
	for i := 1; i < len(order); i++ {
		if compare(order[i-1], order[i]) != 0 {
			heap = 0
		}
		squares += 2*heap + 1
		heap++
	}
	return heap < len(order) && squares > tolerated*len(order) && squares > len(order)*len(order)/256
}
