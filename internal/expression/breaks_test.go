package expression

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/integrate/quad"

	"fpflow/core/sde"
)

const runEnd = 100

// breaksOf holds the variables at x = 0, y = 1 and z = 2.
func breaksOf(t *testing.T, source string) (e Expression, breaks []float64, complete bool) {
	t.Helper()
	e, err := scope.CompileNoise(source)
	require.NoError(t, err, source)
	finder := BreakFinder{Scope: scope, State: []float64{0, 1, 2}, Times: sde.Times(runEnd, 1)}
	complete = finder.Add(e)
	return e, finder.Breaks(), complete
}

func TestJumpsAndKinksAreFoundToRounding(t *testing.T) {
	for source, want := range map[string][]float64{
		"-x + 30*(61.3 < t < 61.4)":                 {61.3, 61.4},
		"t >= 7.1 && x > 5 && t <= 7.1 + 1e-10":     {7.1, 7.1 + 1e-10},
		"x > 5 ? (t < 0.3 ? x : y) : 0":             {0.3},
		"x*(abs(t - 40.5) < 1e-7)":                  {40.5 - 1e-7, 40.5, 40.5 + 1e-7},
		"sign(t - 3.3) - sign(t - 3.30001)":         {3.3, 3.30001},
		"(t - 5.5)*(5.501 - t) > 0":                 {5.5, 5.501},
		"max(0, 1 - abs(t - 9.7)/1e-6)":             {9.7 - 1e-6, 9.7, 9.7 + 1e-6},
		"min(t, 20.5, 70 - t)":                      {20.5, 49.5},
		"floor(t/40) + ceil(t/70) + round(t/150)":   {40, 70, 75, 80},
		"mod(t, 45) < 1e-8":                         {1e-8, 45, 45 + 1e-8, 90, 90 + 1e-8},
		"t - 60*floor(t/60) < 0.25":                 {0.25, 60, 60.25},
		"sin(t/20) > 0.9999":                        {20 * math.Asin(0.9999), 20 * (math.Pi - math.Asin(0.9999))},
		"(t > 0) + (t < 100) + (t > 200) + (x > 0)": {},
	} {
		_, breaks, complete := breaksOf(t, source)
		assert.True(t, complete, source)
		if assert.Len(t, breaks, len(want), source) {
			assert.InEpsilonSlice(t, want, breaks, 1e-13, source)
		}
	}
}

// integral is what a solver sees that knows the breaks and nothing else: five points between each two. It is at x = 1.
func integral(e Expression, breaks []float64) float64 {
	sum, ends := 0.0, slices.Concat([]float64{0}, breaks, []float64{runEnd})
	for i := 1; i < len(ends); i++ {
		sum += quad.Fixed(func(t float64) float64 {
			dst := []float64{0}
			e.Eval(dst, t, sde.Ensemble{{1}, {1}, {2}})
			return dst[0]
		}, ends[i-1], ends[i], 5, nil, 0)
	}
	return sum
}

func TestSmoothPulsesKeepTheirArea(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	areas := map[string]float64{ // in units of the width, with U = (t − centre)/width
		"exp(-U^2)": math.SqrtPi, "x*exp(-U*U)": math.SqrtPi, "exp(-U^2 - y^2)": math.SqrtPi / math.E, "2^(-U^2)": math.Sqrt(math.Pi / math.Ln2),
		"1/(1 + U^2)": math.Pi, "x/(1 + U^2)": math.Pi, "(1 + U^2)^-1.5": 2, "1/cosh(U)^2": 2, "1 - tanh(U)^2": 2, "exp(-abs(U))": 2,
		"tanh(U) - tanh(U - 30)": 60, "erf(U) - erf(U - 1)": 2, "atan(U) - atan(U - 1)": math.Pi, "1/(1 + exp(-U)) - 1/(1 + exp(5 - U))": 5,
		"U > 0 ? U*exp(1 - U) : 0": math.E, "max(U, 0)*exp(-max(U, 0))": 1, "U < 0 ? 0 : exp(-U/5) - exp(-U)": 4,
		"(U > 0)*U/2*exp(-U)": 0.5, "(exp(-U/5) - exp(-U))*(U >= 0)*x": 4, "(1 + sign(U))/2*exp(-abs(U))": 1,
		"sqrt(1 - U^2)": math.Pi / 2, "1/hypot(1, U)^3": 2, "exp(-U^8)": 2 * math.Gamma(1.125),
	}
	for _, shape := range slices.Sorted(maps.Keys(areas)) {
		for _, width := range []float64{1e-2, 1e-5, 1e-9} {
			s := scope
			_, err := s.Define("U", fmt.Sprintf("(t - %v)/%v", 20+60*rng.Float64(), width))
			require.NoError(t, err)
			e, err := s.CompileNoise(shape)
			require.NoError(t, err)
			finder := BreakFinder{Scope: s, State: []float64{0, 1, 2}, Times: []float64{0, runEnd}}
			assert.True(t, finder.Add(e), shape)
			assert.InEpsilon(t, areas[shape]*width, integral(e, finder.Breaks()), 2e-3, "%s at width %g", shape, width)
			assert.Less(t, len(finder.Breaks()), 150, shape)
		}
	}
}

func TestPulseTrains(t *testing.T) {
	for source, area := range map[string]float64{
		"mod(t, 0.1) < 1e-5":                            0.01,
		"sin(2*pi*t) > 0.99":                            runEnd * math.Acos(0.99) / math.Pi,
		"exp(-((mod(t, 1) - 0.3)/1e-4)^2)":              runEnd * 1e-4 * math.SqrtPi,
		"exp(-1e8*cos(pi*t)^2)":                         runEnd * 1e-4 / math.SqrtPi,
		"exp(-1e8*cos(pi*t)^2 - t/20)":                  1e-4 / math.SqrtPi * (1 - math.Exp(-5)) / (2 * math.Sinh(0.025)),
		"5 + cos(pi*t/50)/9 + exp(-mod(t, 1)/1e-5)*1e5": 5*runEnd + runEnd,
	} {
		e, breaks, complete := breaksOf(t, source)
		assert.True(t, complete, source)
		assert.InEpsilon(t, area, integral(e, breaks), 1e-3, source)
	}
}

func TestSmoothForcingHasNoBreaks(t *testing.T) {
	for _, source := range []string{
		"x - x^3 + 0.3*cos(t)", "cos(1e6*t)*sin(t)", "t*x", "t^2", "sqrt(t)", "sin(t)^2", "exp(cos(3*t))", "1/(2 + sin(t))",
		"exp(-t/30)", "sin(y - t)", "exp(t/50)*exp(-t/50)", "tanh(y*cos(t))",
	} {
		_, breaks, complete := breaksOf(t, source)
		assert.True(t, complete, source)
		assert.Empty(t, breaks, source)
	}
}

func TestSaysWhenBreaksAreMissing(t *testing.T) {
	_, breaks, complete := breaksOf(t, "(sin(1e5*t) > 0) + (t > 5.5)")
	assert.False(t, complete)
	assert.Equal(t, []float64{5.5}, breaks)
	_, breaks, complete = breaksOf(t, "min(t, 5.5) < t")
	assert.False(t, complete)
	assert.Equal(t, []float64{5.5}, breaks)
}

func TestIntervalsEncloseEveryOperation(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	operand := func() (interval, float64) {
		lo, width := float64(rng.IntN(17)-8)/2, []float64{0, 0.3, 1, 7}[rng.IntN(4)]
		return interval{lo, lo + width}, lo + width*[]float64{0, 1, rng.Float64()}[rng.IntN(3)]
	}
	all := maps.Clone(functions)
	maps.Copy(all, operators)
	for _, name := range slices.Sorted(maps.Keys(all)) {
		operation := term{name: name, f: all[name]}
		if operation.f.inNoise != nil {
			operation.f = *operation.f.inNoise
		}
		for range 3000 {
			var bounds [3]interval
			var x [3]float64
			for i := range operation.f.arity() {
				bounds[i], x[i] = operand()
			}
			got, y := operation.enclose(bounds[0], bounds[1], bounds[2]), operation.f.at(x[0], x[1], x[2])
			if !math.IsNaN(y) && !got.has(y) {
				require.Failf(t, "not enclosed", "%s of %v is %v, but of %v it is %v", name, x, y, bounds, got)
			}
		}
	}
}
