// Package metric summarises samples and measures distances between laws.
package metric

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"fpflow/core/sde"
)

// Cumulants describes a sample by its plain moments, with no small-sample
// correction. Kurt is the excess kurtosis, 0 for a Gaussian.
type Cumulants struct{ Mean, Std, Skew, Kurt float64 }

// CumulantsOf returns the cumulants of x, which must not be empty.
// A constant sample has Skew and Kurt 0.
func CumulantsOf(x []float64) Cumulants {
	mustHavePoints(len(x))
	centre := mean(x)
	var m1, m2, m3, m4 float64
	for _, value := range x {
		d := value - centre
		square := d * d
		m1 += d
		m2 += square
		m3 += square * d
		m4 += square * square
	}
	n := float64(len(x))
	m1, m2, m3, m4 = m1/n, m2/n, m3/n, m4/n

	// m1 is the rounding error of the centre, which matters far from the origin.
	variance := m2 - m1*m1
	if variance <= 0 {
		return Cumulants{Mean: centre}
	}
	third := m3 - m1*(3*m2-2*m1*m1)
	fourth := m4 - m1*(4*m3-m1*(6*m2-3*m1*m1))
	std := math.Sqrt(variance)
	return Cumulants{Mean: centre, Std: std, Skew: third / variance / std, Kurt: fourth/variance/variance - 3}
}

// Moments returns the mean of x and its plain covariance, divided by N.
func Moments(x sde.Ensemble) sde.Gaussian {
	mustHavePoints(x.Len())
	g := sde.Gaussian{Mean: make([]float64, x.Dim()), Cov: mat.NewSymDense(x.Dim(), nil)}
	for k, column := range x {
		g.Mean[k] = mean(column)
		for j := range k + 1 {
			g.Cov.SetSym(j, k, covariance(x[j], column, g.Mean[j], g.Mean[k]))
		}
	}
	return g
}

// mean sums offsets from the first value, so it is exact for a constant sample.
func mean(x []float64) float64 {
	origin, n := x[0], float64(len(x))
	var a, b, c, d float64 // independent sums overlap in the processor
	for ; len(x) >= 4; x = x[4:] {
		a += x[0] - origin
		b += x[1] - origin
		c += x[2] - origin
		d += x[3] - origin
	}
	for _, value := range x {
		a += value - origin
	}
	return origin + (a+b+c+d)/n
}

func covariance(x, y []float64, meanX, meanY float64) float64 {
	n := float64(len(x))
	var a, b, c, d float64
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		a += (x[0] - meanX) * (y[0] - meanY)
		b += (x[1] - meanX) * (y[1] - meanY)
		c += (x[2] - meanX) * (y[2] - meanY)
		d += (x[3] - meanX) * (y[3] - meanY)
	}
	for i := range x {
		a += (x[i] - meanX) * (y[i] - meanY)
	}
	return (a + b + c + d) / n
}

func mustHavePoints(n int) {
	if n == 0 {
		panic("metric: empty sample")
	}
}

func mustBeComparable(x, y sde.Ensemble) {
	mustHavePoints(min(x.Len(), y.Len()))
	if x.Dim() != y.Dim() {
		panic("metric: the ensembles differ in dimension")
	}
}
