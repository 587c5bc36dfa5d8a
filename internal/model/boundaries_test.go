package model

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

const gaussianStart = "mean = [0, 1]\nstd = 0.5"

// bounded returns the edited oscillator with boundaries, from line 19 on if the edits add no line.
func bounded(boundaries string, oldNew ...string) string {
	return edited(oldNew...) + "[boundaries]\n" + boundaries
}

func TestBoundaries(t *testing.T) {
	m := mustParse(t, bounded(`x = { lower = "-pi", upper = "pi", kind = "periodic" }
v = { lower = -3, upper = "4 + exp(-t)", kind = ["reflecting", "absorbing"] }`))
	assert.Equal(t, sde.Between(sde.Periodic, -math.Pi, math.Pi), m.Equation.Domain[0])
	v := m.Equation.Domain[1]
	assert.Equal(t, sde.Side{Kind: sde.Reflecting, At: -3}, v.Lower)
	assert.Equal(t, sde.Absorbing, v.Upper.Kind)
	assert.Equal(t, 4+math.Exp(-1), v.Upper.Moving(1))
	assert.Empty(t, m.Warnings)

	m = mustParse(t, bounded("[boundaries.v]\nupper = 5\nkind = 'Absorbing'"))
	assert.Equal(t, sde.Domain{{}, {Upper: sde.Side{Kind: sde.Absorbing, At: 5}}}, m.Equation.Domain)
	assert.Nil(t, mustParse(t, bounded("")).Equation.Domain)
}

func TestAbsorbingBoundsMayMeetLater(t *testing.T) {
	mustParse(t, bounded(`x = { lower = "9*(t - 1)", upper = "9*(1 - t)", kind = "absorbing" }`))
}

func TestAbsorptionColumnsAreReservedOnlyWithAbsorption(t *testing.T) {
	for _, name := range []string{"survival", "exit_lower_v"} {
		mustParse(t, bounded(`v = { lower = -9, kind = "reflecting" }`, "speed", name))
		_, err := Parse("m.toml", bounded(`v = { lower = -9, kind = "absorbing" }`, "speed", name))
		assert.ErrorContains(t, err, "line 15: observables."+name+": moments.csv has a column")
	}
}

func TestUniformStart(t *testing.T) {
	m := mustParse(t, edited(gaussianStart, "lower = [0, '-gamma']\nupper = 0"))
	assert.Equal(t, sde.Uniform{Lower: []float64{0, -0.5}, Upper: []float64{0, 0}}, m.Start)
}

func TestWarnsOfAStartPartlyOutside(t *testing.T) {
	const quadrant = "x = { lower = 0, kind = 'absorbing' }\nv = { lower = 1, kind = 'reflecting' }"
	for source, want := range map[string]string{
		bounded(`x = { lower = -1.5, kind = "absorbing" }`):                                          "line 19: boundaries.x: 0.135% of the start lies outside",
		bounded(`x = { lower = -1.6, kind = "absorbing" }`):                                          "",
		bounded(`x = { lower = -0.5, upper = 0.5, kind = "periodic" }`):                              "31.7% of the start lies outside [-0.5, 0.5], and is wrapped",
		bounded(`x = { lower = 2, upper = 3, kind = "periodic" }`, "std = 0.5", "std = 0"):           "100% of the start",
		bounded(`v = { lower = 1, kind = "reflecting" }`, "std = 0.5", "std = 0"):                    "",
		bounded(`v = { upper = 3, kind = "reflecting" }`, gaussianStart, "lower = 0\nupper = 4"):     "25% of the start",
		bounded("x = { lower = -1.6, kind = 'absorbing' }\nv = { upper = 2.6, kind = 'absorbing' }"): "0.137% of the start lies outside the bounds of x and v",
		bounded(quadrant): "75% of the start",
		bounded(quadrant, "std = 0.5", "covariance = [[1, 0.5], [0.5, 1]]"): ": 66.", // 3/4 − asin(ρ)/2π
	} {
		if warnings := mustParse(t, source).Warnings; want == "" {
			assert.Empty(t, warnings)
		} else if assert.Len(t, warnings, 1, want) {
			assert.Contains(t, warnings[0], want)
		}
	}
}

func TestSamplesOutside(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "start.csv"), []byte("x,v\n1,0\n2,0\n3,0\n4,0\n"), 0o600))
	cutAt := func(lower string) (*Model, error) {
		return Parse(filepath.Join(dir, "m.toml"), bounded("x = { lower = "+lower+", kind = 'absorbing' }", gaussianStart, "samples = 'start.csv'"))
	}
	m, err := cutAt("1.5")
	require.NoError(t, err)
	assert.Equal(t, m.Samples, m.Start)
	assert.Contains(t, m.Warnings[0], "25% of the start")
	_, err = cutAt("3.5")
	assert.ErrorContains(t, err, "only one row")
	_, err = cutAt("5")
	assert.ErrorContains(t, err, "wholly outside")
}

func TestBoundaryFaults(t *testing.T) {
	const wall, sink = `v = { lower = -9, kind = "reflecting" }`, `v = { lower = -9, kind = "absorbing" }`
	method := func(name string) []string { return []string{"[solver]\n", "[solver]\nmethod = '" + name + "'\n"} }
	for source, want := range map[string]string{
		bounded(`v = { lower = 2, upper = 1, kind = "reflecting" }`):              "line 19: boundaries.v: the bounds are crossed",
		bounded(`v = { lower = "-t", upper = "t", kind = "absorbing" }`):          "the bounds are crossed at the start",
		bounded(`v = { lower = 50, kind = "reflecting" }`):                        "line 19: boundaries.v: the start lies wholly outside",
		bounded(`v = { lower = 3, kind = "reflecting" }`):                         "only 0.0032% of it",
		bounded(`v = { lower = 1, kind = "absorbing" }`, "std = 0.5", "std = 0"):  "wholly outside the bounds, 1 < v < +Inf",
		bounded(`v = { lower = 0, kind = "periodic" }`):                           "line 19: boundaries.v: a periodic variable needs lower and upper",
		bounded(`v = { lower = 0, upper = 2, kind = ["periodic", "absorbing"] }`): "its upper side absorbing",
		bounded(`x = { lower = -9, kind = "reflecting" }`):                        "line 19: boundaries.x: x has no noise",
		bounded(wall, `"2*gamma"`, `"0*gamma"`):                                   "v has no noise",
		bounded(`v = { lower = "-9 + t", kind = "reflecting" }`):                  "boundaries.v.lower: only an absorbing bound may depend on t",
		bounded(`v = { lower = "x", kind = "absorbing" }`):                        "not on a variable",
		bounded(`v = { lower = -inf, kind = "absorbing" }`):                       "must be finite; leave out a side",
		bounded(`v = { upper = "9*sqrt(1 - t)", kind = "absorbing" }`):            "is NaN at t = 1.002",
		bounded(`v = { upper = "1/t", kind = "absorbing" }`):                      "is +Inf at t = 0",
		bounded(`v = { lower = 0 }`):                                              "boundaries.v.kind: missing",
		bounded(`v = { lower = 0, kind = "reflect" }`):                            `did you mean "reflecting"?`,
		bounded(`v = { lowr = 0, kind = "absorbing" }`):                           `did you mean "lower"?`,
		bounded(`v = { lower = 0, kind = ["reflecting", "absorbing"] }`):          "a list is for two bounds",
		bounded(`v = [0, 1]`):                                                     "needs lower, upper or both",
		bounded(`lower = 0`):                                                      "name the variable",
		bounded(`V = { lower = 0, kind = "absorbing" }`):                          `did you mean "v"?`,
		bounded(wall, method("paper")...):                                         `line 18: solver.method: "paper" cannot handle boundaries; use "auto"`,
		bounded(sink, method("auto")...):                                          `"auto" cannot handle absorbing bounds; use "montecarlo"`,
		bounded(sink, method("grid")...):                                          `"grid" solves for one variable, and there are 2; use "montecarlo"`,
		edited(gaussianStart, "lower = 1\nupper = [2, 0]"):                        "line 11: initial.upper: for v it is 0, which is below",
		edited(gaussianStart, "lower = 1"):                                        "initial.upper: missing",
		edited("std = 0.5", "lower = 0\nupper = 1"):                               "line 10: initial.mean: lower and upper make the start uniform",
		bounded("x = { upper = 0, kind = 'absorbing' }\nv = { lower = 1, kind = 'absorbing' }", "std = 0.5", "covariance = [[1, 1], [1, 1]]"): "x and v, taken together",
	} {
		_, err := Parse("m.toml", source)
		assert.ErrorContains(t, err, want)
	}
}

func TestGridTakesSeedAndParticles(t *testing.T) {
	m := mustParse(t, spacious(1)+"std = 1\n[solver]\nmethod = 'grid'\nseed = 3\nparticles = 50")
	assert.Equal(t, Solver{Method: Grid, Seed: 3, Particles: 50}, m.Solver)
}
