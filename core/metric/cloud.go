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

// newCloud reorders the points and gives each the same weight.
func newCloud(points [][]float64, weight int64) cloud {
	arrange(points)
	return cloud{points, slices.Repeat([]int64{weight}, len(points))}
}

func (c cloud) len() int { return len(c.points) }

// arrange puts points in the order of a k-d tree whose left branches hold powers of two.
func arrange(points [][]float64) {
	if len(points) <= 2 {
		return
	}
	axis := widestAxis(points)
	slices.SortFunc(points, func(a, b []float64) int { return cmp.Compare(a[axis], b[axis]) })
	left := 1 << (bits.Len(uint(len(points)-1)) - 1)
	arrange(points[:left])
	arrange(points[left:])
}

func widestAxis(points [][]float64) int {
	axis, widest := 0, 0.0
	for k := range points[0] {
		lo, hi := points[0][k], points[0][k]
		for _, point := range points {
			lo, hi = min(lo, point[k]), max(hi, point[k])
		}
		if hi-lo > widest {
			axis, widest = k, hi-lo
		}
	}
	return axis
}

// merged replaces each run of points by its centroid, which carries the run's weight.
func (c cloud) merged(run int) cloud {
	n, dim := (c.len()+run-1)/run, len(c.points[0])
	coarse := cloud{newPoints(n, dim), make([]int64, n)}
	for i, point := range c.points {
		centroid := coarse.points[i/run]
		for k, value := range point {
			centroid[k] += (value - centroid[k]) / float64(i%run+1)
		}
		coarse.weight[i/run] += c.weight[i]
	}
	return coarse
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
