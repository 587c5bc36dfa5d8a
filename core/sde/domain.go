package sde

import (
	"fmt"
	"math"
	"slices"
)

// Boundary is what happens to probability at one side of a coordinate's range.
type Boundary int

// Reflecting means that no probability flows through. Periodic holds for both sides or for
// neither. Absorbing removes what arrives.
const (
	Free Boundary = iota
	Reflecting
	Periodic
	Absorbing
)

func (b Boundary) String() string {
	return [...]string{"free", "reflecting", "periodic", "absorbing"}[b]
}

// Side is one end of a coordinate's range. Its zero value is free.
type Side struct {
	Kind   Boundary
	At     float64                 // the position, unless Moving is set
	Moving func(t float64) float64 // the position of an absorbing side that moves
}

// Range is where one coordinate may be. Its zero value is the whole line.
type Range struct{ Lower, Upper Side }

// Between returns the range with one kind of boundary at both ends.
func Between(kind Boundary, lower, upper float64) Range {
	return Range{Side{Kind: kind, At: lower}, Side{Kind: kind, At: upper}}
}

// At returns the two ends at time t. A free one is infinite.
func (r Range) At(t float64) (lower, upper float64) {
	return r.Lower.position(t, math.Inf(-1)), r.Upper.position(t, math.Inf(1))
}

func (s Side) position(t, free float64) float64 {
	switch {
	case s.Kind == Free:
		return free
	case s.Moving != nil:
		return s.Moving(t)
	}
	return s.At
}

// Has reports whether either side is of this kind.
func (r Range) Has(kind Boundary) bool { return r.Lower.Kind == kind || r.Upper.Kind == kind }

// Wrap returns the point of [lower, upper) that stands for x in a periodic range, and x itself in any other.
func (r Range) Wrap(x float64) float64 {
	lower, upper := r.Lower.At, r.Upper.At
	if r.Lower.Kind != Periodic || lower <= x && x < upper {
		return x
	}
	x -= (upper - lower) * math.Floor((x-lower)/(upper-lower))
	if x < lower || x >= upper { // by rounding
		return lower
	}
	return x
}

// Domain has a Range for each coordinate. Those beyond its length are free, so nil is all of space.
type Domain []Range

// Range returns the range of coordinate k.
func (d Domain) Range(k int) Range {
	if k < len(d) {
		return d[k]
	}
	return Range{}
}

// Has reports whether any side is of this kind.
func (d Domain) Has(kind Boundary) bool {
	return slices.ContainsFunc(d, func(r Range) bool { return r.Has(kind) })
}

// Bounded reports whether any side is not free.
func (d Domain) Bounded() bool { return d.Has(Reflecting) || d.Has(Periodic) || d.Has(Absorbing) }

// Refuse returns an error that wraps ErrBoundary if d has one of the kinds that a method
// cannot handle. The error names the method, and the one to use instead.
func (d Domain) Refuse(method, instead string, kinds ...Boundary) error {
	for _, kind := range kinds {
		if d.Has(kind) {
			return fmt.Errorf("%w: %s has no %s boundaries; use %s", ErrBoundary, method, kind, instead)
		}
	}
	return nil
}
