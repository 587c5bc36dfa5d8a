package model

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// spacious returns a model of dim variables that ends inside its [initial] section.
func spacious(dim int) string {
	var names, drift string
	for k := range dim {
		names += fmt.Sprintf(`"x%d",`, k)
		drift += fmt.Sprintf("x%d = 0\n", k)
	}
	return "variables = [" + names + "]\ntime.end = 1\n[drift]\n" + drift + "[initial]\nmean = 0\n"
}

var faults = map[string]string{
	"":                                    "m.toml: variables: the file must start with a list of names",
	edited(`x = "v"`, "x = v"):            `put anything else in quotes`,
	edited("gamma = ", "γ = "):            `goes in quotes, as in "γ" = 0.5`,
	edited(`x = "v"`, "x = “v”"):          "straight quotes",
	edited("end = 2", "end = 2\nend = 3"): "line 14",

	edited("[drift]", "[drfit]"):                   `line 4: drfit: unknown name; did you mean "drift"?`,
	edited("std", "sdt"):                           `line 11: initial.sdt: unknown name; did you mean "std"?`,
	edited("-gamma", "-gama"):                      `line 6: drift.v: in "-gama*v - x + t", at character 2: unknown name "gama"; did you mean "gamma"?`,
	edited(`v = "2`, `V = "2`):                     `line 8: noise.V: unknown name; did you mean "v"?`,
	edited("[time]\n", ""):                         "line 12: initial.end: end belongs under [time]",
	edited("[time]", "[[time]]"):                   "line 12: time: must be a section",
	oscillator + "method = 'papr'":                 `line 18: solver.method: unknown value "papr"; did you mean "paper"?`,
	edited("[drift]", "calculus = 'ito'\n[drift]"): "line 4: parameters.calculus: calculus belongs at the top",

	edited(`"v"]`, `"x"]`):                              `line 1: variables[2]: "x" is listed twice`,
	edited(`"v"]`, `"t"]`):                              "reserved for time",
	edited(`"v"]`, `"2v"]`):                             "is not a name",
	edited(`"x", "v"`, `"a_b", "c", "a", "b_c"`):        `would be named "cov_a_b_c"`,
	edited("gamma = ", "pi = "):                         "line 3: parameters.pi: the name \"pi\" is reserved",
	edited("gamma = ", "x = "):                          "is a variable already",
	edited("gamma = 0.5", "gamma = 'a'\na = '2*gamma'"): "gamma → a → gamma",
	edited("gamma = 0.5", "gamma = 'x'"):                "must be a constant",
	edited("gamma = 0.5", "gamma = nan"):                "line 3: parameters.gamma: must be finite",
	edited("speed", "cov_x_v"):                          `line 15: observables.cov_x_v: moments.csv has a column`,
	edited("speed", "entropy_rate"):                     "moments.csv has a column",

	edited("x = \"v\"\n", ""):                                                                "line 4: drift.x: the variable has no drift",
	edited(`x = "v"`, "x = true"):                                                            "must be a number, or an expression",
	edited(`v = "2*gamma"`, "x = [1, 2]\nv = [1]"):                                           "line 9: noise.v: has length 1, but noise.x has length 2",
	edited("[0, 1]", "[0, 1, 2]"):                                                            "line 10: initial.mean: has length 3",
	edited("mean = [0, 1]\n", ""):                                                            "line 9: initial.mean: missing",
	edited("std = 0.5", "std = [1, -1]"):                                                     "initial.std[2]: must not be negative",
	edited("std = 0.5", ""):                                                                  "line 9: initial: needs mean and std",
	edited("std = 0.5", "samples = 'a.csv'"):                                                 "the samples are the whole start",
	edited("mean = [0, 1]\nstd = 0.5", "samples = 'absent.csv'"):                             "line 10: initial.samples: absent.csv: cannot read",
	edited("std = 0.5", "covariance = [[1, 0], [0]]"):                                        "initial.covariance[2]: has length 1",
	edited("std = 0.5", "covariance = [[1e-18, 1e-19], [2e-19, 1e-18]]"):                     "not symmetric",
	edited("std = 0.5", "covariance = [[1e-18, 2e-9], [2e-9, 1]]"):                           "not positive semidefinite",
	edited("std = 0.5", "covariance = [[1, 0], [0, -1e-30]]"):                                "the variance of v is -1e-30",
	spacious(3) + "covariance = [[1, 0.9, -9e-10], [0.9, 1, 9e-10], [-9e-10, 9e-10, 1e-18]]": "the eigenvalue -0.8",
	edited("end = 2", "end = -2"):                                                            "line 13: time.end: must be positive",
	oscillator + "dt = 0.1":                                                                  `line 18: solver.dt: the default method ignores it`,
	oscillator + "particles = 2.5":                                                           "must be a whole number",
	oscillator + "seed = -1":                                                                 "of at least 0",

	spacious(51): "51 variables exceed the limit of 50",
	spacious(11) + "std = 1\n[solver]\nparticles = 1e7":    "exceed the limit of 100000000 coordinates",
	oscillator + "particles = 1e30":                        "exceeds the limit of 10000000",
	oscillator + "method = 'paper'\ninducing = 2001":       "exceeds the limit of 2000",
	oscillator + "method = 'montecarlo'\ndt = 1e-9":        "2e+09 steps exceed the limit",
	edited("end = 2", "end = 2\nevery = 1e-9"):             "line 14: time.every: 2e+09 output rows exceed",
	edited(`"2*gamma"`, "["+strings.Repeat("1,", 101)+"]"): "101 Wiener processes exceed",
}

func TestFaultsNameLineAndCause(t *testing.T) {
	for source, want := range faults {
		_, err := Parse("m.toml", source)
		assert.ErrorContains(t, err, want)
	}
}
