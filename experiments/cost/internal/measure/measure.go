// Package measure says how far an answer is from the truth, in the same way for particles, paths and grids.
package measure

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	rulerReach = 8 // stds on either side of the mean
	// The directions share so many marks, which holds a distance to about a percent of itself.
	allMarks   = 4096
	leastMarks = 256
)

// Law is a distribution of X, as it looks along one direction u at a time.
type Law interface {
	// Along returns the mean and the standard deviation of u·X.
	Along(u Direction) (mean, std float64)
	// Below writes P(u·X ≤ mark) to dst for each mark of the ruler, and
	// returns the mean distance by which u·X lies beyond its ends.
	Below(dst []float64, r Ruler) (beyond float64)
}

// Direction is X[First] + Sign·X[Second]. An axis has the sign 0.
type Direction struct {
	First, Second int
	Sign          float64
}

// directions lists the axes, and then the sum and the difference of each variable and the next, round a ring.
func directions(dim int) (all []Direction) {
	for k := range dim {
		all = append(all, Direction{k, k, 0})
	}
	for k := range min(dim, dim*(dim-1)/2) {
		all = append(all, Direction{k, (k + 1) % dim, 1}, Direction{k, (k + 1) % dim, -1})
	}
	return all
}

func (u Direction) vector(dim int) []float64 {
	v := make([]float64, dim)
	v[u.First]++
	v[u.Second] += u.Sign
	return v
}

// Ruler is evenly spaced marks along a direction, around the true mean.
type Ruler struct {
	Direction
	first, spacing float64
	marks          int
	std            float64 // of the truth
}

func (r Ruler) mark(j int) float64 { return r.first + float64(j)*r.spacing }

// Frame is the rulers with which laws are compared at one time.
type Frame struct {
	dim    int
	rulers []Ruler
}

// NewFrame fits rulers to a law of dim variables: the truth, or something close to it.
func NewFrame(law Law, dim int) Frame {
	f, all := Frame{dim: dim}, directions(dim)
	marks := max(leastMarks, allMarks/len(all))
	for _, u := range all {
		mean, std := law.Along(u)
		f.rulers = append(f.rulers, Ruler{u, mean - rulerReach*std, 2 * rulerReach * std / float64(marks-1), marks, std})
	}
	return f
}

// Sketch is all that the measures need of a law.
type Sketch struct {
	mean, std []float64   // of each variable
	below     [][]float64 // at each mark of each ruler
	beyond    []float64   // each ruler
}

func (f Frame) blank() Sketch {
	s := Sketch{mean: make([]float64, f.dim), std: make([]float64, f.dim), beyond: make([]float64, len(f.rulers))}
	for _, r := range f.rulers {
		s.below = append(s.below, make([]float64, r.marks))
	}
	return s
}

// Sketch holds a law against the rulers.
func (f Frame) Sketch(law Law) Sketch {
	s := f.blank()
	for i, r := range f.rulers {
		if i < f.dim {
			s.mean[i], s.std[i] = law.Along(r.Direction)
		}
		s.beyond[i] = law.Below(s.below[i], r)
	}
	return s
}

// Pool returns the sketch of an equal mixture, such as of several runs of as many paths.
func (f Frame) Pool(parts []Sketch) Sketch {
	s, weight := f.blank(), 1/float64(len(parts))
	for _, part := range parts {
		floats.AddScaled(s.mean, weight, part.mean)
		floats.AddScaled(s.beyond, weight, part.beyond)
		for i, below := range part.below {
			floats.AddScaled(s.below[i], weight, below)
		}
	}
	for k, mean := range s.mean {
		variance := 0.0
		for _, part := range parts {
			variance += weight * (part.std[k]*part.std[k] + (part.mean[k]-mean)*(part.mean[k]-mean))
		}
		s.std[k] = math.Sqrt(variance)
	}
	return s
}

// Gap is how far one law is from another.
type Gap struct {
	// Error is W1 in one variable. In more, it is the mean absolute error of the means and stds, in stds.
	Error float64
	// Shape is the mean over the directions of W1 in stds: a sliced W1.
	Shape float64
}

// Plus returns g + weight·other.
func (g Gap) Plus(weight float64, other Gap) Gap {
	return Gap{g.Error + weight*other.Error, g.Shape + weight*other.Shape}
}

// Gap compares a sketch with the truth's. W1 is ∫ |F − G| dx, summed over the marks.
func (f Frame) Gap(got, want Sketch) (g Gap) {
	for i, r := range f.rulers {
		w1 := r.spacing*floats.Distance(got.below[i], want.below[i], 1) + math.Abs(got.beyond[i]-want.beyond[i])
		g.Shape += w1 / r.std / float64(len(f.rulers))
	}
	if f.dim == 1 {
		g.Error = g.Shape * f.rulers[0].std
		return g
	}
	for k, std := range want.std {
		g.Error += (math.Abs(got.mean[k]-want.mean[k]) + math.Abs(got.std[k]-std)) / std / float64(2*f.dim)
	}
	return g
}
