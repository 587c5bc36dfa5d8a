package metric

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
)

// W1 returns the 1-Wasserstein distance ∫₀¹ |F⁻¹(p) − G⁻¹(p)| dp between two samples on
// the line, of any sizes. It leaves them untouched, and is fastest when they are sorted.
func W1(x, y []float64) float64 {
	mustHavePoints(min(len(x), len(y)))
	few, many := sorted(x), sorted(y)
	if len(few) > len(many) {
		few, many = many, few
	}
	// In units of 1/nm, a point of few weighs m and a point of many weighs n.
	n, m := len(few), len(many)
	whole, rest := m/n, m%n
	var sum float64
	next, left := 0, 0 // many[next-1] has the weight left still unmatched
	for _, value := range few {
		if left > 0 {
			sum += float64(left) * math.Abs(value-many[next-1])
		}
		count, part := whole, rest-left
		if part < 0 {
			count, part = count-1, part+n
		}
		sum += float64(n) * sumOfDistances(value, many[next:next+count])
		next, left = next+count, 0
		if part > 0 {
			sum += float64(part) * math.Abs(value-many[next])
			next, left = next+1, n-part
		}
	}
	return sum / (float64(n) * float64(m))
}

// sumOfDistances returns Σ |from − toᵢ|.
func sumOfDistances(from float64, to []float64) float64 {
	var sum float64
	for _, value := range to {
		sum += math.Abs(from - value)
	}
	return sum
}

// W1Density returns the 1-Wasserstein distance ∫ |F(x) − G(x)| dx between the sample x and the
// law that spreads mass[i] evenly from edges[i] to edges[i+1]. The masses count relative to
// their sum, and the sample may reach beyond the edges.
func W1Density(x, edges, mass []float64) float64 {
	mustHavePoints(len(x))
	total := floats.Sum(mass)
	if len(edges) != len(mass)+1 || !(total > 0) {
		panic("metric: a density needs some mass, and one more edge than cells")
	}
	x = sorted(x)
	weight := 1 / float64(len(x))

	next := 0
	for next < len(x) && !(x[next] >= edges[0]) {
		next++
	}
	sum := weight * sumOfDistances(edges[0], x[:next])

	var below float64 // G at the cell's left edge
	for i, m := range mass {
		from, end := edges[i], edges[i+1]
		if !(from < end) {
			panic("metric: the edges must increase")
		}
		gap := below - weight*float64(next) // G − F, linear between points
		slope := m / total / (end - from)
		for ; next < len(x) && x[next] < end; next++ {
			width := x[next] - from
			sum += width * meanAbs(gap, gap+slope*width)
			from, gap = x[next], gap+slope*width-weight
		}
		sum += (end - from) * meanAbs(gap, gap+slope*(end-from))
		below += m / total
	}
	return sum + weight*sumOfDistances(edges[len(mass)], x[next:])
}

// meanAbs returns the mean absolute value of the straight line from a to b.
func meanAbs(a, b float64) float64 {
	if a*b >= 0 {
		return math.Abs(a+b) / 2
	}
	return (a*a + b*b) / (2 * math.Abs(a-b))
}

// SlicedW1 returns the mean of W1 between the projections of x and y on
// uniformly random directions. It is never larger than Transport.
func SlicedW1(x, y sde.Ensemble, directions int, src rand.Source) float64 {
	mustBeComparable(x, y)
	if directions < 1 {
		panic("metric: directions must be positive")
	}
	rng := rand.New(src)
	direction := make([]float64, x.Dim())
	alongX, alongY := make([]float64, x.Len()), make([]float64, y.Len())
	var sum float64
	for range directions {
		for k := range direction {
			direction[k] = rng.NormFloat64()
		}
		projectSorted(alongX, x, direction)
		projectSorted(alongY, y, direction)
		sum += W1(alongX, alongY) / floats.Norm(direction, 2)
	}
	return sum / float64(directions)
}

func projectSorted(dst []float64, x sde.Ensemble, direction []float64) {
	clear(dst)
	for k, column := range x {
		floats.AddScaled(dst, direction[k], column)
	}
	slices.Sort(dst)
}

// sorted returns x itself if it is in order, and otherwise a sorted copy.
func sorted(x []float64) []float64 {
	previous := x[0]
	for _, value := range x {
		if !(previous <= value) {
			x = slices.Clone(x)
			slices.Sort(x)
			break
		}
		previous = value
	}
	return x
}
