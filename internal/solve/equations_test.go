package solve

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/solve"
	"fpflow/internal/model"
	"fpflow/internal/table"
)

// modelFile writes a model from its sections, with semicolons for line ends.
func modelFile(variables, drift, noise, initial, time string, more ...string) string {
	text := fmt.Sprintf("variables = [%s];[drift];%s;[noise];%s;[initial];%s;[time];%s;%s;", variables, drift, noise, initial, time, strings.Join(more, ";"))
	return strings.ReplaceAll(text, ";", "\n")
}

// solveText solves a model without drawing it, and returns its report and its moments.
func solveText(t *testing.T, text string, o Options, sets ...string) (*Report, *table.Table) {
	t.Helper()
	m, err := model.Parse("model.toml", text, sets...)
	require.NoError(t, err)
	settings := settingsOf(m)
	solution, err := solve.Solve(t.Context(), problemOf(m), settings.options(o))
	require.NoError(t, err)
	require.True(t, solution.Particles.Finite())

	var csv bytes.Buffer
	require.NoError(t, newLaw(m, solution.Law).writeMoments(&csv))
	require.NotContains(t, csv.String(), "NaN")
	moments, err := table.Parse(momentsFile, csv.Bytes())
	require.NoError(t, err)
	return newReport(m, settings, solution, nil), moments
}

var checked, unchecked = Options{Jobs: 1, Check: true}, Options{Jobs: 1}

// momentsOf requires a run with no warning, whose check agrees if it has one.
func momentsOf(t *testing.T, text string, o Options, sets ...string) *table.Table {
	t.Helper()
	report, moments := solveText(t, text, o, sets...)
	require.Empty(t, report.Warnings)
	require.True(t, !o.Check || report.Check.Outcome == solve.Agrees)
	return moments
}

func hasOneVariable(t *testing.T, text string) bool {
	m, err := model.Parse("model.toml", text)
	require.NoError(t, err)
	return len(m.Variables) == 1
}

func last(rows *table.Table, column string) float64 { return rows.Floats(column)[len(rows.Rows)-1] }

func TestProblemsThatTripOtherSolvers(t *testing.T) {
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
			runs := map[*Options][]string{&checked: nil, &unchecked: {"method=auto"}}
			if !*allProblems {
				runs[&unchecked] = append(runs[&unchecked], "particles=1024")
				if !hasOneVariable(t, c.model) {
					delete(runs, &checked) // particles would answer again, and their check takes seconds
				}
			}
			for o, sets := range runs {
				report, moments := solveText(t, c.model, *o, sets...)
				require.Empty(t, report.Warnings)
				for column, want := range c.want {
					require.InDelta(t, want, last(moments, column), c.tolerance, "%s %s", column, sets)
				}
				require.True(t, !c.positive || slices.Min(report.Solution.Particles[0]) > 0)
			}
		})
	}
}

func ou(time string, more ...string) string {
	return modelFile(`"x"`, `x = "-x"`, `x = "1"`, "mean = [1];std = [0.2]", time, more...)
}

// The law stays Gaussian, with the entropy rate 1/(2·variance) − 1.
func TestEntropyRateColumn(t *testing.T) {
	moments := momentsOf(t, ou("end = 1;every = 0.25"), unchecked)
	for i, time := range moments.Floats("t") {
		variance := 0.5 + (0.04-0.5)*math.Exp(-2*time)
		require.InEpsilon(t, 1/(2*variance), moments.Floats("entropy_rate")[i]+1, 0.005)
	}
}

func TestAwkwardGrids(t *testing.T) {
	times := momentsOf(t, ou("end = 2.3;every = 0.01"), unchecked).Floats("t")
	require.Equal(t, []float64{2.28, 2.29, 2.3}, times[228:])
	times = momentsOf(t, ou("end = 1;every = 0.03"), unchecked).Floats("t")
	require.Equal(t, []float64{0.96, 0.99, 1}, times[32:])
}

func TestUnitsDoNotMatter(t *testing.T) {
	well := func(length, rate float64) *table.Table {
		return momentsOf(t, modelFile(`"x"`, `x = "4*k*x*(1 - (x/L)^2)"`, `x = "L*sqrt(k)"`, `mean = ["0.2*L"];std = ["0.1*L"]`, `end = "2/k"`,
			fmt.Sprintf("[parameters];L = %g;k = %g", length, rate)), checked)
	}
	plain, si := well(1, 1), well(1e-9, 1e3)
	for column, unit := range map[string]float64{"mean_x": 1e-9, "std_x": 1e-9, "kurt_x": 1} {
		require.InDelta(t, last(plain, column), last(si, column)/unit, 1e-5, column)
	}
}

// The mean of 1024 paths has a standard error of 0.015.
func TestEachMethodAndItsCheck(t *testing.T) {
	for method, tolerance := range map[string]float64{"auto": 1e-4, "paper": 0.005, "montecarlo": 0.06} {
		text := ou("end = 0.25;every = 0.125", fmt.Sprintf("[solver];method = %q;particles = 1024", method))
		if method != "auto" {
			text += "dt = 0.005\n"
		}
		moments := momentsOf(t, text, checked)
		require.InDelta(t, math.Exp(-0.25), last(moments, "mean_x"), tolerance, method)
		require.Equal(t, moments, momentsOf(t, text, Options{Jobs: 2}))
	}
}

// The check's first step is unstable here, and must not be held against the solution.
func TestAStiffEquationGetsNoWarning(t *testing.T) {
	moments := momentsOf(t, modelFile(`"x"`, `x = "-200*x"`, `x = "20"`, "mean = [1];std = [1]", "end = 5"), checked)
	require.InDelta(t, 1, last(moments, "std_x"), 1e-3)
}

// Those of more variables take seconds, so without -all-problems they only have to start.
func TestBuiltInProblemsPassTheirCheck(t *testing.T) {
	for _, name := range model.Examples() {
		t.Run(name, func(t *testing.T) {
			text, err := model.Example(name)
			require.NoError(t, err)
			if *allProblems || hasOneVariable(t, string(text)) {
				momentsOf(t, string(text), checked)
			} else {
				momentsOf(t, string(text), unchecked, "end=0.1", "every=0.05", "particles=1024")
			}
		})
	}
}
