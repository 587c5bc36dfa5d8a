package exact

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"
)

// Density is a law on the line that spreads Mass[i] evenly from Edges[i] to Edges[i+1].
// The edges increase and the masses sum to 1.
type Density struct{ Edges, Mass []float64 }

// Tabulate integrates density over equal cells from lo to hi, and normalises it.
// The density must be finite, never negative, and somewhere positive.
func Tabulate(lo, hi float64, cells int, density func(float64) float64) Density {
	return integrate(sample(lo, hi, cells, density))
}

// The three-point Gauss–Legendre rule on [0, 1].
var (
	gaussNodes   = [...]float64{0.5 - math.Sqrt(0.15), 0.5, 0.5 + math.Sqrt(0.15)}
	gaussWeights = [...]float64{5.0 / 18, 8.0 / 18, 5.0 / 18}
)

// sample evaluates f at the Gauss nodes of each cell in turn.
func sample(lo, hi float64, cells int, f func(float64) float64) (edges, values []float64) {
	if !(lo < hi) || math.IsInf(hi-lo, 0) || cells < 1 {
		panic("exact: a grid needs finite lo < hi and at least one cell")
	}
	edges = floats.Span(make([]float64, cells+1), lo, hi)
	edges[cells] = hi
	values = make([]float64, 0, cells*len(gaussNodes))
	for i := range cells {
		for _, node := range gaussNodes {
			values = append(values, f(edges[i]+node*(edges[i+1]-edges[i])))
		}
	}
	return edges, values
}

// integrate turns the values from sample into a law.
func integrate(edges, values []float64) Density {
	mass := make([]float64, len(edges)-1)
	for k, value := range values {
		mass[k/len(gaussNodes)] += gaussWeights[k%len(gaussNodes)] * value
	}
	total := floats.Sum(mass)
	if !(total > 0) || math.IsInf(total, 1) || floats.Min(values) < 0 {
		panic("exact: a density must be finite, never negative, and somewhere positive")
	}
	for i := range mass {
		mass[i] /= total
	}
	return Density{Edges: edges, Mass: mass}
}

// At returns the density at x, which is 0 beyond the edges. A cell includes its left edge.
func (d Density) At(x float64) float64 {
	i := sort.Search(len(d.Edges), func(i int) bool { return d.Edges[i] > x }) - 1
	if i < 0 || i >= len(d.Mass) {
		return 0
	}
	return d.Mass[i] / (d.Edges[i+1] - d.Edges[i])
}

// Moment returns the raw moment ⟨Xᵒʳᵈᵉʳ⟩.
func (d Density) Moment(order int) float64 {
	if order < 0 {
		panic("exact: the order must not be negative")
	}
	var moment float64
	for i, mass := range d.Mass {
		// Σₖ aᵏbⁿ⁻ᵏ is (bⁿ⁺¹ − aⁿ⁺¹)/(b − a) without the cancellation.
		sum, power := 1.0, 1.0
		for range order {
			power *= d.Edges[i]
			sum = sum*d.Edges[i+1] + power
		}
		moment += mass * sum
	}
	return moment / float64(order+1)
}

// Quantile returns the least point of the support with the share p of the mass below it.
func (d Density) Quantile(p float64) float64 {
	if !(0 <= p && p <= 1) {
		panic("exact: a probability lies between 0 and 1")
	}
	below, end := 0.0, d.Edges[0]
	for i, mass := range d.Mass {
		if mass == 0 {
			continue
		}
		end = d.Edges[i+1]
		if p < 1 && below+mass >= p {
			return min(end, d.Edges[i]+(p-below)/mass*(end-d.Edges[i]))
		}
		below += mass
	}
	return end
}
