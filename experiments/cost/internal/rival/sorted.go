// Package rival holds the solvers that only the race needs: what a specialist would use in one or two variables.
package rival

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"fpflow/core/sde"
)

// pathsPerBucket is how coarsely the paths are sorted. The lattice's own error hides the disorder within a bucket.
const pathsPerBucket = 4

// Sorted is array-RQMC, for one variable with one source of noise.
// The paths are sorted before each step, and path i takes normal quantile number (j + i·a) mod N,
// with j random. Neighbours so get noise that covers the normal law evenly.
// N must be a Fibonacci number, and a is the one before it.
type Sorted struct {
	Steps       int  // between two output times
	SecondOrder bool // Platen's scheme, as in montecarlo.Weak2, in place of Euler–Maruyama
	Seed        uint64
}

// Fibonacci returns the Fibonacci number nearest to n in ratio, and the one before it.
func Fibonacci(n int) (nearest, before int) {
	nearest, before = 2, 1
	for nearest*(nearest+before) < n*n {
		nearest, before = nearest+before, nearest
	}
	return nearest, before
}

// Integrate implements sde.Integrator.
func (s Sorted) Integrate(ctx context.Context, eq sde.Equation, x sde.Ensemble, times []float64, observe sde.Observer) error {
	if x.Dim() != 1 || len(eq.Noise) != 1 {
		panic("rival: sorted paths need one variable and one term of noise")
	}
	n, rng := x.Len(), rand.New(rand.NewPCG(s.Seed, 0))
	lattice, w := latticeNoise(n), newWalker(eq, n)
	for i, t := range times {
		for step := 0; i > 0 && step < s.Steps; step++ {
			h := (t - times[i-1]) / float64(s.Steps)
			now := times[i-1] + float64(step)*h
			if !w.sort(x[0]) {
				return &sde.Error{Time: now, Cause: sde.ErrNonFinite}
			}
			noise := lattice[rng.IntN(n):][:n]
			w.euler(x[0], now, h, noise)
			if s.SecondOrder {
				w.correct(x, now, h, noise)
			}
		}
		if !x.Finite() {
			return &sde.Error{Time: t, Cause: sde.ErrNonFinite}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if observe != nil {
			if err := observe(t, x); err != nil {
				return err
			}
		}
	}
	return nil
}

// latticeNoise lists the quantiles number i·a mod n, scaled to variance 1, twice over.
// Adding j to every number only rotates that list, so each step's noise is a slice of it.
func latticeNoise(n int) []float64 {
	nearest, a := Fibonacci(n)
	if nearest != n {
		panic("rival: the number of sorted paths must be a Fibonacci number")
	}
	quantiles := make([]float64, n)
	for i := range n / 2 {
		quantiles[i] = mathext.NormalQuantile((float64(i) + 0.5) / float64(n))
		quantiles[n-1-i] = -quantiles[i]
	}
	scale := math.Sqrt(float64(n) / floats.Dot(quantiles, quantiles))
	lattice := make([]float64, 2*n)
	for i := range n {
		lattice[i] = scale * quantiles[i*a%n]
	}
	copy(lattice[n:], lattice)
	return lattice
}

// walker is a step's scratch memory. Its ensembles have one column.
type walker struct {
	field                      sde.Field
	term                       sde.Term
	sorted, drift, next, probe sde.Ensemble
	amplitude, probed          []float64
	buckets, starts            []int32
}

func newWalker(eq sde.Equation, n int) *walker {
	w := &walker{
		field: eq.Drift, term: eq.Noise[0],
		sorted: sde.NewEnsemble(1, n), drift: sde.NewEnsemble(1, n), next: sde.NewEnsemble(1, n), amplitude: make([]float64, n),
		buckets: make([]int32, n), starts: make([]int32, n/pathsPerBucket+1),
	}
	if w.term.Func == nil {
		w.term.Eval(w.amplitude, 0, w.sorted)
	} else {
		w.probe, w.probed = sde.NewEnsemble(1, n), make([]float64, n)
	}
	return w
}

// sort copies x into w.sorted by a bucket sort. It reports false if the paths have run off to infinity.
func (w *walker) sort(x []float64) bool {
	lo, hi := x[0], x[0]
	for _, value := range x {
		if value < lo {
			lo = value
		}
		if !(value <= hi) {
			if hi = value; math.IsNaN(value) {
				return false
			}
		}
	}
	if !(hi-lo <= math.MaxFloat64) {
		return false
	}
	const narrowest = 1e-200 // stands for the width of paths that coincide
	starts, buckets, sorted := w.starts, w.buckets[:len(x)], w.sorted[0]
	scale := (float64(len(starts)) - 0.5) / max(hi-lo, narrowest)
	clear(starts)
	for i, value := range x {
		buckets[i] = int32((value - lo) * scale)
		starts[buckets[i]]++
	}
	var before int32
	for b, count := range starts {
		starts[b], before = before, before+count
	}
	for i, b := range buckets {
		sorted[starts[b]] = x[i]
		starts[b]++
	}
	return true
}

// euler writes X + f h + G √h ξ to dst, for the sorted paths X.
func (w *walker) euler(dst []float64, t, h float64, noise []float64) {
	w.field(w.drift, t, w.sorted)
	if w.term.Func != nil {
		w.term.Func(w.amplitude, t, w.sorted)
	}
	n, root := len(dst), math.Sqrt(h)
	x, f, g, xi := w.sorted[0][:n], w.drift[0][:n], w.amplitude[:n], noise[:n]
	for i := range dst {
		dst[i] = x[i] + h*f[i] + root*g[i]*xi[i]
	}
}

// correct raises Euler's step Y to second order. It adds (f(Y) − f) h/2, and for
// G± = G(X + f h ± G √h) the two terms (G± − G)(ξ ± (ξ² − 1)) √h/4.
func (w *walker) correct(y sde.Ensemble, t, h float64, noise []float64) {
	w.field(w.next, t+h, y)
	dst, n, root := y[0], len(y[0]), math.Sqrt(h)
	x, f, next, g, xi := w.sorted[0][:n], w.drift[0][:n], w.next[0][:n], w.amplitude[:n], noise[:n]
	for i := range dst {
		dst[i] += h / 2 * (next[i] - f[i])
	}
	if w.term.Func == nil {
		return
	}
	probe, probed := w.probe[0][:n], w.probed[:n]
	for _, side := range [2]float64{1, -1} {
		for i := range probe {
			probe[i] = x[i] + h*f[i] + side*root*g[i]
		}
		w.term.Func(probed, t+h, w.probe)
		for i := range dst {
			dst[i] += root / 4 * (probed[i] - g[i]) * (xi[i] + side*(xi[i]*xi[i]-1))
		}
	}
}
