package metric

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// cloud is a set of weighted points, in an order that keeps each aligned run
// of 2ᵏ points close together.
type cloud struct {
	points [][]float64
	weight []int64
}

func (c cloud) len() int { return len(c.points) }

// arrange puts points, and their masses with them, in the order of a k-d tree
// whose left branches hold powers of two.
func arrange(points [][]float64, mass []float64) {
	order := make([]int32, len(points))
	for i := range order {
		order[i] = int32(i)
	}
	bisect(order, points)
	oldPoints, oldMass := slices.Clone(points), slices.Clone(mass)
	for i, old := range order {
		points[i], mass[i] = oldPoints[old], oldMass[old]
	}
}

func bisect(order []int32, points [][]float64) {
	if len(order) <= 2 {
		return
	}
	axis := widestAxis(order, points)
	slices.SortFunc(order, func(i, j int32) int { return cmp.Compare(points[i][axis], points[j][axis]) })
	left := 1 << (bits.Len(uint(len(order)-1)) - 1)
	bisect(order[:left], points)
	bisect(order[left:], points)
}

func widestAxis(order []int32, points [][]float64) int {
	axis, widest := 0, 0.0
	for k := range points[0] {
		lo, hi := math.Inf(1), math.Inf(-1)
		for _, i := range order {
			lo, hi = min(lo, points[i][k]), max(hi, points[i][k])
		}
		if hi-lo > widest {
			axis, widest = k, hi-lo
		}
	}
	return axis
}

// halved replaces each pair of points by its midpoint, which carries the pair's weight.
func (c cloud) halved() cloud {
	coarse := cloud{centroids(c.points, 2), make([]int64, (c.len()+1)/2)}
	for i, weight := range c.weight {
		coarse.weight[i/2] += weight
	}
	return coarse
}

// centroids returns the mean of each run of points.
func centroids(points [][]float64, run int) [][]float64 {
	means := newPoints((len(points)+run-1)/run, len(points[0]))
	for i, point := range points {
		mean := means[i/run]
		for k, value := range point {
			mean[k] += (value - mean[k]) / float64(i%run+1)
		}
	}
	return means
}

func newPoints(n, dim int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, n*dim), dim))
}

func squaredDistance(a, b []float64) float64 {
	if len(a) == 2 && len(b) == 2 {
		u, v := a[0]-b[0], a[1]-b[1]
		return u*u + v*v
	}
	var sum float64
	for k, value := range a {
		sum += (value - b[k]) * (value - b[k])
	}
	return sum
}

func distance(a, b []float64) float64 { return math.Sqrt(squaredDistance(a, b)) }
