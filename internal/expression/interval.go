package expression

import "math"

// interval encloses the values that a term takes over a stretch of time. It may be wider
// than they are. Ends that are NaN mean that the term is undefined throughout.
type interval struct{ lo, hi float64 }

var (
	wholeLine = interval{math.Inf(-1), math.Inf(1)}
	undecided = interval{0, 1} // of a condition
)

func point(x float64) interval        { return interval{x, x} }
func between(x, y float64) interval   { return interval{min(x, y), max(x, y)} }
func (a interval) width() float64     { return a.hi - a.lo }
func (a interval) has(x float64) bool { return a.lo <= x && x <= a.hi }
func (a interval) isPoint() bool      { return a.lo == a.hi }
func (a interval) isUndefined() bool  { return math.IsNaN(a.lo) || math.IsNaN(a.hi) }
func (a interval) negated() interval  { return interval{-a.hi, -a.lo} }

func (a interval) hull(b interval) interval {
	switch {
	case a.isUndefined():
		return b
	case b.isUndefined():
		return a
	}
	return interval{min(a.lo, b.lo), max(a.hi, b.hi)}
}

func (a interval) abs() interval {
	return interval{max(a.lo, -a.hi, 0), max(a.hi, -a.lo)}
}

// within returns the part of a inside a function's domain, or the nearest end of the domain.
func (a interval) within(lo, hi float64) interval {
	return interval{min(max(a.lo, lo), hi), min(max(a.hi, lo), hi)}
}

// through returns the image under a monotone function.
func (a interval) through(f func(float64) float64) interval { return between(f(a.lo), f(a.hi)) }

// corners returns the image under a function that is monotone in each argument.
// A corner such as 0·∞ or ∞/∞ adds nothing to the others.
func corners(f func(a, b float64) float64, a, b interval) interval {
	return point(f(a.lo, b.lo)).hull(point(f(a.lo, b.hi))).hull(point(f(a.hi, b.lo))).hull(point(f(a.hi, b.hi)))
}

// enclose returns an interval that holds the term's value for all operands in a, b and c.
// It rounds as the term itself does, and takes roots of negative numbers as 0, like a noise amplitude.
func (t *term) enclose(a, b, c interval) interval {
	if a.isPoint() && b.isPoint() && c.isPoint() {
		return point(t.f.at(a.lo, b.lo, c.lo))
	}
	switch t.name {
	case "+", "-", "*", "min", "max", "<", "<=", ">", ">=":
		return corners(t.f.two, a, b)
	case "/":
		return quotient(a, b)
	case "^", "**", "pow":
		return power(a, b)
	case "mod":
		if cycle := quotient(a, b).through(math.Floor); cycle.isPoint() {
			return corners(func(a, b float64) float64 { return a - b*cycle.lo }, a, b)
		}
		return b.hull(point(0))
	case "hypot", "&&", "||":
		return corners(t.f.two, a.abs(), b.abs())
	case "==", "!=":
		if a.lo <= b.hi && b.lo <= a.hi {
			return undecided
		}
		return point(t.f.two(a.lo, b.lo))
	case "?":
		return either(a, b, c)
	case "atan2":
		if a.has(0) && b.lo <= 0 {
			return interval{-math.Pi, math.Pi}
		}
		return corners(t.f.two, a, b)
	case "sin":
		return wave(math.Sin, a, math.Pi/2)
	case "cos":
		return wave(math.Cos, a, 0)
	case "tan":
		if a.meets(math.Pi/2, math.Pi) {
			return wholeLine
		}
	case "sec":
		return quotient(point(1), wave(math.Cos, a, 0))
	case "csc":
		return quotient(point(1), wave(math.Sin, a, math.Pi/2))
	case "cot":
		if a.meets(0, math.Pi) {
			return wholeLine
		}
	case "csch", "coth":
		if a.has(0) {
			return wholeLine
		}
	case "abs", "cosh", "sech":
		a = a.abs()
	case "log", "ln", "log2", "log10":
		a = a.within(0, math.Inf(1))
	case "log1p":
		a = a.within(-1, math.Inf(1))
	case "acosh":
		a = a.within(1, math.Inf(1))
	case "asin", "acos", "atanh":
		a = a.within(-1, 1)
	}
	return a.through(t.f.one)
}

func quotient(a, b interval) interval {
	if b.has(0) && a != point(0) {
		return wholeLine
	}
	return corners(func(a, b float64) float64 { return a / b }, a, b)
}

func power(base, exponent interval) interval {
	positive := corners(math.Pow, base.within(0, math.Inf(1)), exponent)
	switch {
	case base.lo >= 0:
		return positive
	case !exponent.isPoint():
		size := corners(math.Pow, base.abs(), exponent)
		return size.hull(size.negated())
	case exponent.lo != math.Floor(exponent.lo):
		return positive.hull(point(0))
	case math.Mod(exponent.lo, 2) == 0:
		return corners(math.Pow, base.abs(), exponent)
	case exponent.lo < 0 && base.has(0):
		return wholeLine
	}
	return corners(math.Pow, base, exponent)
}

func either(condition, yes, no interval) interval {
	switch {
	case condition == point(0):
		return no
	case !condition.has(0):
		return yes
	}
	return yes.hull(no)
}

// wave encloses a sine or cosine, which has a crest at the given angle.
func wave(f func(float64) float64, a interval, crest float64) interval {
	result := a.through(f)
	if a.meets(crest, 2*math.Pi) {
		result.hi = 1
	}
	if a.meets(crest+math.Pi, 2*math.Pi) {
		result.lo = -1
	}
	return result
}

// meets reports whether a holds x plus some multiple of the period.
func (a interval) meets(x, period float64) bool {
	return math.Ceil((a.lo-x)/period) <= math.Floor((a.hi-x)/period)
}
