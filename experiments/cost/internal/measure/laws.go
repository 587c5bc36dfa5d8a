package measure

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/exact"
	"fpflow/core/metric"
	"fpflow/core/sde"
)

// Cloud is the law of equally likely, finite points.
type Cloud sde.Ensemble

// Along implements Law.
func (c Cloud) Along(u Direction) (mean, std float64) {
	values := c[u.First]
	if u.Sign != 0 {
		values = floats.AddScaledTo(make([]float64, len(values)), values, u.Sign, c[u.Second])
	}
	cumulants := metric.CumulantsOf(values)
	return cumulants.Mean, cumulants.Std
}

// Below implements Law by counting, which spares a sort.
func (c Cloud) Below(dst []float64, r Ruler) (beyond float64) {
	counts, last, perSpacing := make([]int32, len(dst)), float64(len(dst)-1), 1/r.spacing
	second := c[r.Second][:len(c[r.First])]
	for i, first := range c[r.First] {
		switch position := (first + r.Sign*second[i] - r.first) * perSpacing; {
		case position < 0:
			counts[0]++
			beyond -= position
		case position < last:
			counts[int(position)+1]++
		default:
			beyond += position - last
		}
	}
	below, weight := 0, 1/float64(len(second))
	for j, count := range counts {
		below += int(count)
		dst[j] = weight * float64(below)
	}
	return weight * beyond * r.spacing
}

// Normal is a Gaussian law.
type Normal sde.Gaussian

// Along implements Law.
func (n Normal) Along(u Direction) (mean, std float64) {
	v := mat.NewVecDense(len(n.Mean), u.vector(len(n.Mean)))
	return floats.Dot(v.RawVector().Data, n.Mean), math.Sqrt(mat.Inner(v, n.Cov, v))
}

// Below implements Law.
func (n Normal) Below(dst []float64, r Ruler) float64 {
	mean, std := n.Along(r.Direction)
	for j := range dst {
		dst[j] = distuv.UnitNormal.CDF((r.mark(j) - mean) / std)
	}
	return 0
}

// Cells is the law of finite volumes in one variable.
type Cells exact.Density

// Along implements Law.
func (c Cells) Along(Direction) (mean, std float64) {
	mean = exact.Density(c).Moment(1)
	return mean, math.Sqrt(exact.Density(c).Moment(2) - mean*mean)
}

// Below implements Law.
func (c Cells) Below(dst []float64, r Ruler) (beyond float64) {
	cell, below := 0, 0.0
	for j := range dst {
		x := r.mark(j)
		for ; cell < len(c.Mass) && c.Edges[cell+1] <= x; cell++ {
			below += c.Mass[cell]
		}
		dst[j] = below
		if cell < len(c.Mass) && c.Edges[cell] < x {
			dst[j] += c.Mass[cell] * (x - c.Edges[cell]) / (c.Edges[cell+1] - c.Edges[cell])
		}
	}
	for i, mass := range c.Mass {
		centre := (c.Edges[i] + c.Edges[i+1]) / 2
		beyond += mass * max(0, r.first-centre, centre-r.mark(len(dst)-1))
	}
	return beyond
}
