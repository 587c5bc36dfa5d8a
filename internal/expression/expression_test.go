package expression

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

var scope = Scope{
	Variables: []string{"x", "y", "z"},
	Constants: map[string]float64{"gamma": 2, "len": 3, "in": 4, "sum": 5, "not": 6, "lambda": 7, "σ₁": 8, "nil": 9, "min": 10, "zero": 0},
}

// evaluate returns the value at x = 3, y = -2, z = 0.25, t = 0.5.
func evaluate(t *testing.T, compile func(string) (Expression, error), source string) float64 {
	t.Helper()
	e, err := compile(source)
	require.NoError(t, err, source)
	dst := []float64{99}
	e.Eval(dst, 0.5, sde.Ensemble{{3}, {-2}, {0.25}})
	return dst[0]
}

func TestValues(t *testing.T) {
	for source, want := range map[string]float64{
		"-x^2": -9, "x**2": 9, "2^3^2": 512, "8/3": 8.0 / 3, "1/2*x": 1.5, "2^-x*3": 0.375, "x - -y": 1, "+x": 3,
		"x": 3, "t": 0.5, "-t": -0.5, ".5 + 5. + 1e-9 + 1_000": 1005.500000001, "010": 10,
		"100000000000000000000000*x": 3e23, "−2·x × π": -6 * math.Pi,
		"len + in*sum - not + lambda*σ₁ + nil": 82, "min(min, x, 7)": 3, "max(x, y)": 3,
		"x^0": 1, "x^1": 3, "y^7": -128, "y^-2": 0.25, "z^0.5": 0.5, "z^1.5": 0.125, "pow(y, x)": -8, "(2*x+1)^3": 343,
		"sin(pi*t)*x": 3, "atan2(x, x)": math.Pi / 4, "ln(exp(x))": 3, "log10(1000)": 3, "erf(z)": 0.2763263901682369,
		"abs(y) + sign(y) + floor(-z)": 0, "mod(y, x)": 1, "floor(49*x/147)": 1, "exp(-exp(1000)*x)": 0,
		"(x > 0) + (y >= 0)": 1, "0 < z < 1": 1, "0 < x < 1": 0, "x == 3 && y != 3": 1, "x < 0 || t < 0": 0,
		"y > 0 ? sqrt(y) : 4": 4, "x>0?.5:1": 0.5, "t < 1 ? x : y": 3, "zero > 0 ? 1/zero : x": 3,
		strings.Repeat("x+", 4000) + "x": 12003,
	} {
		assert.InDelta(t, want, evaluate(t, scope.Compile, source), 1e-14*math.Abs(want), source)
	}
}

func TestOnlyNoiseIsTruncated(t *testing.T) {
	for _, source := range []string{"sqrt(y)", "y^0.5", "y^1.5", "pow(y, z)", "x*sqrt(-t)"} {
		assert.Zero(t, evaluate(t, scope.CompileNoise, source), source)
		assert.True(t, math.IsNaN(evaluate(t, scope.Compile, source)), source)
	}
	assert.Equal(t, -8.0, evaluate(t, scope.CompileNoise, "y^x"))
	for _, source := range []string{"sqrt(log(y))", "log(y) > 0 ? 1 : 2", "max(log(y), 0)", "0*log(y)", "sign(log(y))"} {
		assert.True(t, math.IsNaN(evaluate(t, scope.CompileNoise, source)), source)
	}
}

func TestErrors(t *testing.T) {
	for source, want := range map[string]string{
		"-gama*x": `at character 2: unknown name "gama"; did you mean "gamma"?`,
		"sqr(x)":  `did you mean "sqrt"?`, "q": "names: x, y, z", "e^x": "exp(", "sin*x": "sin is a function",
		"2x": "a product needs *", "(x)(y)": "a product needs *", "x(1-x)": "write x*(",
		" ": "empty", "x +": `incomplete after "+"`, "x ? 1": "incomplete", "(x": "never closed", "x)": `unexpected ")"`,
		"x // 2": `at character 4: unexpected "/"`, "x ?: 1": `unexpected ":"`, "0,5": "decimals take a point",
		"np.sin(x)": "write sin(x)", "x²": "write ^2", "sin(x, y)": "takes 1 argument, not 2", "max()": "takes 2 arguments, not 0",
		"1e999": "too large", "exp(1000)": "infinite", "x/zero": "division by zero", "sqrt(-gamma)*x": `"sqrt" is undefined at -2`,
		strings.Repeat("(", 101) + "x" + strings.Repeat(")", 101):   "deeper than the limit",
		strings.Repeat("x+", MaxLength):                             "longer than the limit",
		strings.Repeat("0<(", 90) + "x" + strings.Repeat(")<1", 90): "too many terms",
	} {
		_, err := scope.CompileNoise(source)
		assert.ErrorContains(t, err, want, source)
	}
}

type formula func(t, x, y float64) float64

// randomFormula returns the same formula as text and as plain Go.
func randomFormula(rng *rand.Rand, depth int) (string, formula) {
	if depth == 0 || rng.IntN(6) == 0 {
		k, number := rng.IntN(6), float64(rng.IntN(9))/2-2
		text := []string{"x", "x", "y", "t", fmt.Sprint(number), fmt.Sprint(number)}[k]
		return text, func(t, x, y float64) float64 { return [...]float64{x, x, y, t, number, number}[k] }
	}
	left, f := randomFormula(rng, depth-1)
	right, g := randomFormula(rng, depth-1)
	k := rng.IntN(7)
	format := []string{"(%s)+(%s)", "(%s)-(%s)", "(%s)*(%s)", "(%s)*(%s)", "(%s)/(2+(%s)^2)", "sin(%s)^5-(%s)/4", "max(%s,%s)"}[k]
	return fmt.Sprintf(format, left, right), func(t, x, y float64) float64 {
		a, b := f(t, x, y), g(t, x, y)
		return [...]float64{a + b, a - b, a * b, a * b, a / (2 + b*b), math.Pow(math.Sin(a), 5) - b/4, max(a, b)}[k]
	}
}

func TestFusedLoopsAgreeWithPlainArithmetic(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	x := sde.Isotropic(1, 0, 0, 0).Sample(blockSize+3, rng)
	dst := make([]float64, x.Len())
	for range 2000 {
		source, plain := randomFormula(rng, 4)
		e, err := scope.Compile(source)
		require.NoError(t, err, source)
		e.Eval(dst, 0.7, x)
		for _, i := range []int{0, blockSize - 1, blockSize + 2} {
			want := plain(0.7, x[0][i], x[1][i])
			require.InDelta(t, want, dst[i], 1e-11*(1+math.Abs(want)), source)
		}
	}
}

func TestEvalIsConcurrentAndAllocatesNothing(t *testing.T) {
	e, err := scope.Compile("sin(x*y)*(z+t) - x^4")
	require.NoError(t, err)
	x := sde.Isotropic(1, 0, 0, 0).Sample(8000, rand.NewPCG(1, 2))
	whole, parts := make([]float64, 8000), make([]float64, 8000)
	assert.Zero(t, testing.AllocsPerRun(100, func() { e.Eval(whole, 1, x) }))
	var group sync.WaitGroup
	for lo := 0; lo < 8000; lo += 1000 {
		group.Go(func() { e.Eval(parts[lo:lo+1000], 1, x.Slice(lo, lo+1000)) })
	}
	group.Wait()
	assert.Equal(t, whole, parts)
}
