package score

import (
	"math"

	"fpflow/core/internal/rbf"
	"fpflow/core/sde"
)

// Basis gives a Linear estimator its features, placed and scaled to suit the particles x.
type Basis interface {
	Features(x sde.Ensemble) ([]Feature, error)
}

// Feature returns one basis function's value at a point, and writes its gradient.
type Feature func(gradient, point []float64) float64

// Polynomial spans the polynomials up to a total degree.
type Polynomial struct{ Degree int }

// Features implements Basis.
func (p Polynomial) Features(x sde.Ensemble) ([]Feature, error) {
	var frame rbf.Frame
	if err := frame.Fit(x, nil); err != nil {
		return nil, err
	}
	power := func(k, n int) factor {
		return func(x float64) (value, slope float64) {
			value, u := 1.0, (x-frame.Centre[k])/frame.Scale[k]
			for range n {
				value, slope = value*u, slope*u+value/frame.Scale[k]
			}
			return value, slope
		}
	}
	return products(nil, x.Dim(), p.Degree, func(k, n int) []factor { return []factor{power(k, n)} }), nil
}

// Trigonometric spans the products of sines and cosines up to a total order. The
// period is twice the width of the cloud, so the score need not be periodic.
type Trigonometric struct{ Order int }

// Features implements Basis.
func (b Trigonometric) Features(x sde.Ensemble) ([]Feature, error) {
	var frame rbf.Frame
	if err := frame.Fit(x, nil); err != nil {
		return nil, err
	}
	wave := func(k, n int, phase float64) factor {
		frequency := math.Pi * float64(n) / (frame.Hi[k] - frame.Lo[k])
		return func(x float64) (value, slope float64) {
			sin, cos := math.Sincos(frequency*(x-frame.Lo[k]) + phase)
			return cos, -frequency * sin
		}
	}
	return products(nil, x.Dim(), b.Order, func(k, n int) []factor {
		if n == 0 {
			return []factor{wave(k, 0, 0)}
		}
		return []factor{wave(k, n, 0), wave(k, n, math.Pi/2)}
	}), nil
}

// Radial spans Gaussian bumps around some centres.
type Radial struct {
	Centres     Placement
	LengthScale LengthScale
}

// Features implements Basis.
func (r Radial) Features(x sde.Ensemble) ([]Feature, error) {
	var frame rbf.Frame
	if err := frame.Fit(x, r.LengthScale); err != nil {
		return nil, err
	}
	z := r.Centres.Points(frame.Lo, frame.Hi)
	features := make([]Feature, z.Len())
	for j := range features {
		var factors []factor
		for k, l := range frame.Scale {
			centre := z[k][j]
			factors = append(factors, func(x float64) (value, slope float64) {
				u := (x - centre) / l
				value = math.Exp(-u * u / 2)
				return value, -u / l * value
			})
		}
		features[j] = product(factors)
	}
	return features, nil
}

// factor is a function of one coordinate.
type factor func(x float64) (value, slope float64)

func product(factors []factor) Feature {
	return func(gradient, point []float64) float64 {
		total := 1.0
		for k, f := range factors {
			value, slope := f(point[k])
			for j := range k {
				gradient[j] *= value
			}
			gradient[k], total = total*slope, total*value
		}
		return total
	}
}

// products extends chosen by a factor for each remaining coordinate k, in every way
// that keeps the sum of their orders n within budget.
func products(chosen []factor, dim, budget int, ofOrder func(k, n int) []factor) []Feature {
	k := len(chosen)
	if k == dim {
		return []Feature{product(chosen)}
	}
	var features []Feature
	for n := range budget + 1 {
		for _, f := range ofOrder(k, n) {
			features = append(features, products(append(chosen[:k:k], f), dim, budget-n, ofOrder)...)
		}
	}
	return features
}
