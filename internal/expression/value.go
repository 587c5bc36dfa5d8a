package expression

import (
	"math"
	"slices"
)

// value is a subexpression whose evaluation is put off. It is a function of time alone, or
//
//	(a·u + b)·v·w + c·z + d
//
// for columns u, v, w and z, of which any may be absent. One loop computes that whole form,
// and the cost of an expression lies in its number of loops. So the arithmetic here
// packs as much as fits into a form before it emits a step.
type value struct {
	term       int // in the timeline; zeroTerm unless this is a function of time alone
	a, b, c, d float64
	factors    []column // u, v, w; with u alone, b is 0 except inside product
	addend     []column // z; never without u
}

const maxFactors = 3

func constant(x float64) value { return value{d: x} }
func linear(u column) value    { return value{a: 1, factors: []column{u}} }

// isUniform reports whether v is the same for all particles.
func (v value) isUniform() bool  { return len(v.factors) == 0 }
func (v value) isConstant() bool { return v.isUniform() && v.term == zeroTerm }
func (v value) isAffine() bool   { return len(v.factors) == 1 && len(v.addend) == 0 }

// at returns a uniform value, given those of the timeline's terms.
func (v value) at(now []float64) float64 {
	if v.term != zeroTerm {
		return now[v.term]
	}
	return v.d
}

func (p *program) scaled(v value, s float64) value {
	if v.term != zeroTerm {
		return p.timeline.apply("*", operators["*"], constant(s), v)
	}
	v.a, v.b, v.c, v.d = s*v.a, s*v.b, s*v.c, s*v.d
	return v
}

// store returns a column that holds v.
func (p *program) store(v value) column {
	if v.isAffine() && v.a == 1 && v.b == 0 && v.d == 0 {
		return v.factors[0]
	}
	return p.emit(v.kernel(), slices.Concat(v.addend, v.factors)...)
}

// stored returns v in the simplest form, which leaves room for any operation.
func (p *program) stored(v value) value { return linear(p.store(v)) }

func (p *program) sum(x, y value) value {
	// Let x be the one with the larger form.
	if len(x.factors)+len(x.addend) < len(y.factors)+len(y.addend) {
		x, y = y, x
	}
	switch {
	case y.isConstant():
		x.d += y.d
		return x
	case len(x.addend) > 0:
		return p.sum(y, p.stored(x))
	case !y.isAffine():
		y = p.stored(y)
	}
	x.c, x.addend, x.d = y.a, y.factors, x.d+y.d
	return x
}

func (p *program) product(x, y value) value {
	if x.isConstant() {
		x, y = y, x
	}
	if y.isConstant() && !math.IsInf(y.d, 0) {
		return p.scaled(x, y.d)
	}
	x, y = p.asTerm(x), p.asTerm(y)
	for len(x.factors)+len(y.factors) > maxFactors || x.b != 0 && y.b != 0 {
		if len(x.factors) < len(y.factors) {
			x, y = y, x
		}
		x = p.stored(x)
	}
	if y.b != 0 {
		x, y = y, x
	}
	return value{a: x.a * y.a, b: x.b * y.a, factors: slices.Concat(x.factors, y.factors)}
}

// asTerm returns v in the form (a·u + b)·v·w.
func (p *program) asTerm(v value) value {
	switch {
	case v.isAffine():
		v.b, v.d = v.d, 0
	case v.isUniform() || len(v.addend) > 0 || v.d != 0:
		return p.stored(v)
	}
	return v
}

// power returns xⁿ for n ≥ 1, by repeated squaring.
func (p *program) power(x value, n int) value {
	if n == 1 {
		return x
	}
	x = p.stored(x)
	result := p.power(p.product(x, x), n/2)
	if n%2 == 1 {
		return p.product(result, x)
	}
	return result
}
