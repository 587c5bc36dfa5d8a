package main

import (
	"bytes"
	"fmt"
	"image/gif"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/internal/model"
	"fpflow/internal/table"
)

// modelFile writes a model from its sections, with semicolons for line ends.
func modelFile(variables, drift, noise, initial, time string, more ...string) string {
	text := fmt.Sprintf("variables = [%s];[drift];%s;[noise];%s;[initial];%s;[time];%s;%s;", variables, drift, noise, initial, time, strings.Join(more, ";"))
	return strings.ReplaceAll(text, ";", "\n")
}

// solve requires a run with no warning, and returns its moments.
func (f folder) solve(text, flags string) *table.Table {
	f.Helper()
	f.write("model.toml", text)
	_, stderr := f.exits(0, "solve model.toml "+flags)
	require.NotContains(f, stderr, "warning")
	require.NotContains(f, f.read("moments.csv")+f.read("particles.csv"), "NaN")
	return f.parse(f.read("moments.csv"))
}

func last(rows *table.Table, column string) float64 { return rows.Floats(column)[len(rows.Rows)-1] }

func TestEquationsThatTripOtherSolvers(t *testing.T) {
	gbm := modelFile(`"x"`, `x = "0"`, `x = "0.5*x"`, "mean = [1];std = [0.1]", "end = 1")
	for name, c := range map[string]struct {
		model     string
		want      map[string]float64
		tolerance float64
		positive  bool
	}{
		"noise on one variable": {
			modelFile(`"x", "v"`, `x = "v";v = "-4*x - v"`, `v = "1"`, "mean = [1, 0];std = [0.2, 0.2]", "end = 20"),
			map[string]float64{"std_x": math.Sqrt(1.0 / 8), "std_v": math.Sqrt(0.5), "cov_x_v": 0}, 1e-4, false,
		},
		"forcing": {
			modelFile(`"x"`, `x = "-x + sin(t)"`, `x = "1"`, "mean = [0];std = [0.3]", `end = "pi"`),
			map[string]float64{"mean_x": (1 + math.Exp(-math.Pi)) / 2}, 1e-4, false,
		},
		"state-dependent noise": {
			modelFile(`"x"`, `x = "-x"`, `x = "0.5*sqrt(1 + x^2)"`, "mean = [0];std = [0.2]", "end = 8"),
			map[string]float64{"std_x": math.Sqrt(1.0 / 7)}, 1e-4, false,
		},
		"Itô":          {gbm, map[string]float64{"mean_x": 1}, 1e-4, true},
		"Stratonovich": {"calculus = \"stratonovich\"\n" + gbm, map[string]float64{"mean_x": math.Exp(0.125)}, 1e-4, true},
		"a square noise matrix": {
			modelFile(`"x", "y"`, `x = "0";y = "0"`, `x = ["0.6", "0.2"];y = ["-0.4", "0.5"]`, "mean = [0, 0];std = [0.1, 0.1]", "end = 2"),
			map[string]float64{"std_x": math.Sqrt(0.81), "std_y": math.Sqrt(0.83), "cov_x_y": -0.28}, 1e-4, false,
		},
		"one source for two variables": {
			modelFile(`"x", "y"`, `x = "0";y = "0"`, `x = ["0.6"];y = ["-0.4"]`, "mean = [0, 0];std = [0.1, 0.1]", "end = 2"),
			map[string]float64{"std_x": math.Sqrt(0.73), "std_y": math.Sqrt(0.33), "cov_x_y": -0.48}, 1e-4, false,
		},
		"an edge of the domain": {
			modelFile(`"x"`, `x = "1 - x"`, `x = "sqrt(x)"`, "mean = [1];std = [0.1]", "end = 10"),
			map[string]float64{"mean_x": 1, "std_x": math.Sqrt(0.5)}, 1e-3, false,
		},
		"a point start": {
			modelFile(`"x"`, `x = "-x"`, `x = "1"`, "mean = [1];std = [0]", "end = 1"),
			map[string]float64{"mean_x": math.Exp(-1), "std_x": math.Sqrt((1 - math.Exp(-2)) / 2)}, 1e-4, false,
		},
		"arithmetic, and no noise": {
			modelFile(`"x"`, `x = "0"`, "", "mean = [3];std = [0]", "end = 1", `[observables];a = "-x^2";b = "x**2";c = "2^3^2";d = "8/3"`),
			map[string]float64{"a": -9, "b": 9, "c": 512, "d": 8.0 / 3}, 1e-9, false,
		},
	} {
		t.Run(name, func(t *testing.T) {
			for _, flags := range []string{"", "--set method=auto --no-check"} {
				f := newFolder(t)
				moments := f.solve(c.model, flags)
				for column, want := range c.want {
					require.InDelta(t, want, last(moments, column), c.tolerance, "%s %s", column, flags)
				}
				require.True(t, !c.positive || slices.Min(f.parse(f.read("particles.csv")).Floats("x")) > 0)
			}
		})
	}
}

func ou(time string, more ...string) string {
	return modelFile(`"x"`, `x = "-x"`, `x = "1"`, "mean = [1];std = [0.2]", time, more...)
}

// The law stays Gaussian, with the entropy rate 1/(2·variance) − 1.
func TestEntropyRateColumn(t *testing.T) {
	moments := newFolder(t).solve(ou("end = 1;every = 0.25"), "--no-check")
	for i, time := range moments.Floats("t") {
		variance := 0.5 + (0.04-0.5)*math.Exp(-2*time)
		require.InEpsilon(t, 1/(2*variance), moments.Floats("entropy_rate")[i]+1, 0.005)
	}
}

func TestAwkwardGrids(t *testing.T) {
	f := newFolder(t)
	times := f.solve(ou("end = 2.3;every = 0.01"), "--no-check").Floats("t")
	require.Equal(t, []float64{2.28, 2.29, 2.3}, times[228:])
	times = f.solve(ou("end = 1;every = 0.03"), "--no-check").Floats("t")
	require.Equal(t, []float64{0.96, 0.99, 1}, times[32:])
}

func TestUnitsDoNotMatter(t *testing.T) {
	well := func(length, rate float64) *table.Table {
		return newFolder(t).solve(modelFile(`"x"`, `x = "4*k*x*(1 - (x/L)^2)"`, `x = "L*sqrt(k)"`, `mean = ["0.2*L"];std = ["0.1*L"]`, `end = "2/k"`,
			fmt.Sprintf("[parameters];L = %g;k = %g", length, rate)), "")
	}
	plain, si := well(1, 1), well(1e-9, 1e3)
	for column, unit := range map[string]float64{"mean_x": 1e-9, "std_x": 1e-9, "kurt_x": 1} {
		require.InDelta(t, last(plain, column), last(si, column)/unit, 1e-5, column)
	}
}

func TestBlowUpKeepsEarlierRows(t *testing.T) {
	f := newFolder(t)
	f.solve(ou("end = 1"), "--no-check")
	f.write("model.toml", modelFile(`"x"`, `x = "x^3"`, `x = "0.01"`, "mean = [2];std = [0.001]", "end = 1;every = 0.01"))
	_, stderr := f.exits(1, "solve model.toml")
	require.Contains(t, stderr, "at t = 0.12")
	moments := f.parse(f.read("moments.csv"))
	require.Equal(t, 0.12, last(moments, "t"))
	require.InEpsilon(t, 2/math.Sqrt(1-8*0.1), moments.Where("t", 0.1).Mean("mean_x"), 1e-3)
	require.Empty(t, f.read("particles.csv"), "the earlier run's")
}

func TestEachMethodAndItsCheck(t *testing.T) {
	f := newFolder(t)
	for method, tolerance := range map[string]float64{"auto": 1e-4, "paper": 0.005, "montecarlo": 0.025} {
		text := ou("end = 2", fmt.Sprintf("[solver];method = %q", method))
		moments := f.solve(text, "--jobs 1")
		require.InDelta(t, math.Exp(-2), last(moments, "mean_x"), tolerance, method)
		require.Contains(t, f.read("run.json"), `"outcome": "agrees"`)
		require.Equal(t, moments, f.solve(text, "--jobs 2 --no-check"))
	}
}

func TestASmoothWrongCurveGetsAWarning(t *testing.T) {
	f := newFolder(t)
	f.write("model.toml", modelFile(`"x"`, `x = "4*x - 4*x^3"`, `x = "1"`, "mean = [0];std = [0.05]", "end = 2",
		`[solver];method = "paper";particles = 500;length_scale = 5`))
	_, stderr := f.exits(0, "solve model.toml")
	require.Regexp(t, `warning: .* disagrees .* at t = [\d.]+, (std|kurt)_x is`, stderr)
}

// The check's first step is unstable here, and must not be held against the solution.
func TestAStiffEquationGetsNoWarning(t *testing.T) {
	moments := newFolder(t).solve(modelFile(`"x"`, `x = "-200*x"`, `x = "20"`, "mean = [1];std = [1]", "end = 5"), "")
	require.InDelta(t, 1, last(moments, "std_x"), 1e-3)
}

func TestStartFromTheEndOfAnotherRun(t *testing.T) {
	f := newFolder(t)
	f.solve(ou("end = 1"), "--no-check")
	f.write("next.toml", modelFile(`"x"`, `x = "-x"`, `x = "1"`, `samples = "particles.csv"`, "end = 1", `[observables];bad = "log(x)"`))
	_, stderr := f.exits(2, "solve next.toml")
	require.Contains(t, stderr, "would overwrite it")
	_, stderr = f.exits(0, "solve next.toml --out next --gif")
	require.Contains(t, stderr, "bad is not a finite number at t = 0")
	require.InDelta(t, math.Exp(-2), last(f.parse(f.read("next/moments.csv")), "mean_x"), 1e-4)
	animation, err := gif.DecodeAll(bytes.NewReader([]byte(f.read("next/flow.gif"))))
	require.NoError(t, err)
	require.Len(t, animation.Image, 51)
}

func TestBuiltInModelsAgreeWithMonteCarlo(t *testing.T) {
	for _, name := range model.Examples() {
		t.Run(name, func(t *testing.T) {
			f := newFolder(t)
			text, _ := f.exits(0, "example "+name)
			f.solve(text, "")
			require.Contains(t, f.read("run.json"), `"outcome": "agrees"`)
		})
	}
}
