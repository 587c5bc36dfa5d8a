package expression

import "math"

// function is an operation on numbers. Exactly one of one, two and three is set.
type function struct {
	one   func(a float64) float64
	two   func(a, b float64) float64
	three func(a, b, c float64) float64

	chains  bool      // whether two extends to more arguments
	columns kernel    // a faster loop, for operations that cost less than a call
	inNoise *function // what replaces it in a noise amplitude
}

var functions = map[string]function{
	"sin": {one: math.Sin}, "cos": {one: math.Cos}, "tan": {one: math.Tan},
	"asin": {one: math.Asin}, "acos": {one: math.Acos}, "atan": {one: math.Atan}, "atan2": {two: math.Atan2},
	"sinh": {one: math.Sinh}, "cosh": {one: math.Cosh}, "tanh": {one: math.Tanh},
	"asinh": {one: math.Asinh}, "acosh": {one: math.Acosh}, "atanh": {one: math.Atanh},
	"sec": reciprocal(math.Cos), "csc": reciprocal(math.Sin), "cot": reciprocal(math.Tan),
	"sech": reciprocal(math.Cosh), "csch": reciprocal(math.Sinh), "coth": reciprocal(math.Tanh),
	"exp": {one: math.Exp, columns: expColumn}, "expm1": {one: math.Expm1},
	"log": {one: math.Log}, "ln": {one: math.Log}, "log1p": {one: math.Log1p},
	"log2": {one: math.Log2}, "log10": {one: math.Log10},
	"erf": {one: math.Erf}, "erfc": {one: math.Erfc},
	"floor": {one: math.Floor}, "ceil": {one: math.Ceil}, "round": {one: math.Round},
	"sign": {one: sign}, "cbrt": {one: math.Cbrt}, "hypot": {two: math.Hypot},
	"mod":  {two: func(a, b float64) float64 { return a - b*math.Floor(a/b) }},
	"min":  {two: math.Min, chains: true, columns: minColumns},
	"max":  {two: math.Max, chains: true, columns: maxColumns},
	"abs":  {one: math.Abs, columns: absColumn},
	"sqrt": {one: math.Sqrt, columns: sqrtColumn, inNoise: &function{one: truncatedSqrt, columns: truncatedSqrtColumn}},
	"pow":  {two: math.Pow, inNoise: &function{two: truncatedPow}},
}

var operators = map[string]function{
	"+":  {two: func(a, b float64) float64 { return a + b }},
	"-":  {two: func(a, b float64) float64 { return a - b }},
	"*":  {two: func(a, b float64) float64 { return a * b }},
	"/":  {two: func(a, b float64) float64 { return a / b }, columns: divideColumns},
	"^":  functions["pow"],
	"**": functions["pow"],
	"<":  {two: func(a, b float64) float64 { return indicator(a < b, a, b) }},
	"<=": {two: func(a, b float64) float64 { return indicator(a <= b, a, b) }},
	">":  {two: func(a, b float64) float64 { return indicator(a > b, a, b) }},
	">=": {two: func(a, b float64) float64 { return indicator(a >= b, a, b) }},
	"==": {two: func(a, b float64) float64 { return indicator(a == b, a, b) }},
	"!=": {two: func(a, b float64) float64 { return indicator(a != b, a, b) }},
	"&&": {two: and},
	"||": {two: or},
	"?":  {three: choose},
}

// conditions are the operators that give 1 or 0.
var conditions = []string{"<", "<=", ">", ">=", "==", "!=", "&&", "||"}

func (f function) arity() int {
	switch {
	case f.one != nil:
		return 1
	case f.two != nil:
		return 2
	}
	return 3
}

// at applies f to as many of the numbers as it takes.
func (f function) at(a, b, c float64) float64 {
	switch {
	case f.one != nil:
		return f.one(a)
	case f.two != nil:
		return f.two(a, b)
	}
	return f.three(a, b, c)
}

// indicator is 1 or 0, but passes on a NaN operand, which a comparison would otherwise hide.
func indicator(holds bool, a, b float64) float64 {
	switch {
	case math.IsNaN(a) || math.IsNaN(b):
		return math.NaN()
	case holds:
		return 1
	}
	return 0
}

// and is 0 if either side is, even where the other is undefined. So x < 0 && log(-x) > 0 is 0 for x > 0.
func and(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return indicator(true, a, b)
}

// or is 1 if either side holds, even where the other is undefined.
func or(a, b float64) float64 {
	if math.Abs(a) > 0 || math.Abs(b) > 0 {
		return 1
	}
	return indicator(false, a, b)
}

func reciprocal(f func(float64) float64) function {
	return function{one: func(a float64) float64 { return 1 / f(a) }}
}

func choose(condition, yes, no float64) float64 {
	switch {
	case math.IsNaN(condition):
		return condition
	case condition != 0:
		return yes
	}
	return no
}

func sign(a float64) float64 {
	if a == 0 || math.IsNaN(a) {
		return a
	}
	return math.Copysign(1, a)
}

func truncatedSqrt(a float64) float64 {
	if a < 0 {
		return 0
	}
	return math.Sqrt(a)
}

func truncatedPow(base, exponent float64) float64 {
	if base < 0 && math.Floor(exponent) < exponent {
		return 0
	}
	return math.Pow(base, exponent)
}
