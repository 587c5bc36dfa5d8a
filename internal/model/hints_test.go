package model

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

const relaxation = `variables = ["x"]
[parameters]
k = 2
[drift]
x = "-k*x"
[noise]
x = 0.5
[initial]
mean = -1
std = 0.2
[time]
end = 10
`

const drift = `x = "-k*x"`

// typed returns the relaxation with each old text replaced by the new one after it.
func typed(oldNew ...string) string { return strings.NewReplacer(oldNew...).Replace(relaxation) }

func driftAt3(m *Model) float64 { return driftAt(m, 0, sde.Ensemble{{3}})[0][0] }

// Each case has the line of the model that is mistyped, and what is typed instead.
func TestFollowingAHintForALineGivesTheModel(t *testing.T) {
	want := mustParse(t, relaxation)
	for line, slips := range map[string][]string{
		drift: {
			`x = “-k*x”`, `x = "-k*x”`, `x = ‘-k*x’`, `dx/dt = "-k*x"`, `dx(t)/dt = “-k*x”;`, `x' = "-k*x"`, `\dot{x} = "-k*x"`,
			`x(t) = "-k*x"`, `x = "-k*x" // pull`,
		},
		"k = 2":             {"k = 2 % rate", "k = 2; % rate", "k = 2;", "k: 2", "k <- 2", "k := 2.", `\k = 2`},
		"mean = -1":         {"mean = −1", "mean = [–1]", "mean = -1,"},
		"std = 0.2":         {"std = .2"},
		`variables = ["x"]`: {"variables = [x]", "variables = [“x”]"},
		"[noise]":           {"[noise] % thermal"},
	} {
		for _, slip := range slips {
			_, err := Parse("m.toml", typed(line, slip))
			require.Error(t, err, slip)
			assert.NotContains(t, err.Error(), "TOML", slip)
			_, mended, found := strings.Cut(err.Error(), ", as in ")
			require.True(t, found, "%s: %v", slip, err)
			got := mustParse(t, typed(line, mended))
			assert.Equal(t, -6.0, driftAt3(got), slip)
			assert.Equal(t, want.Start, got.Start, slip)
			assert.Equal(t, want.Equation.Noise, got.Equation.Noise, slip)
		}
	}
}

func TestHints(t *testing.T) {
	for source, want := range map[string]string{
		typed("-k*x", "-kx"):              `if it is a product, write k*x, as in "-k*x"`,
		typed("-k*x", "-k*x*dt"):          "leave out dt and dW",
		typed("-k*x", "-k*x + 0.5*dW"):    "the amplitude of dW under [noise]",
		typed("0.5", `"0.5*dW"`):          "leave out dt and dW",
		typed("-k*x", "-x/T"):             "define T under [parameters]",
		typed("-k*x", "-sin x"):           `as in "-sin(x)"`,
		typed("-k*x", "x>0 and x<1"):      `as in "x>0 && x<1"`,
		typed("-k*x", "-1 if x>0 else 1"): `as in "x>0 ? -1 : 1"`,
		typed("-k*x", "-x(t)"):            `as in "-x"`,
		typed("-k*x", `-\gamma*x`):        `line 5, column 7: drop the backslash, as in x = "-gamma*x"`,
		typed("-k*x", `\sqrt{\gamma}`):    "drop the backslash: an expression is plain text",

		typed("k =", "theta =", "-k", `-\theta`): `drop the backslash, as in "-theta*x"`,
		typed("-k*x", `-\frac{x}{k}`):            `as in "-(x/k)"`,
		typed("std = 0.2", `samples = "a\c\d"`):  `write a path with /, as in samples = "a/c/d"`,

		typed(drift, `x = “-k*x”`):    `column 5: unexpected "“"; use straight quotes`,
		typed("k = 2", "γ = 2"):       `unexpected "γ"; a name with letters beyond ASCII goes in quotes, as in "γ" = 2`,
		typed("k = 2", `"γ" = −2`):    `column 7: unexpected "−"`,
		typed("k = 2", "k =\u20092"):  "unexpected U+2009, which is invisible",
		"```toml\n" + relaxation:      "line 1, column 1: delete this line",
		typed("k = 2", "% rates"):     "comments start with #, as in # rates",
		typed("k = 2", "k = 7 % 3"):   "put anything else in quotes",
		typed("k = 2", "k = 0,5"):     "decimals take a point",
		typed("k = 2", "k = 2; m=1"):  "a line of its own",
		typed("k = 2", "k = 2\nk=3"):  "already",
		typed(drift, `x'' = "-x"`):    "two equations",
		typed(drift, `dxdt = "-x"`):   `the key is the variable alone: x = "…"`,
		typed(drift, `x_dot = "-x"`):  `the key is the variable alone: x = "…"`,
		typed("mean = -1", "x(0)=1"):  "given by mean and std",
		typed("mean = -1", "x = -1"):  "given by mean",
		typed("mean = -1", "x0 = -1"): "given by mean",

		typed("[noise]", "[diffusion]"):   "the section is [noise], and it takes amplitudes",
		typed("[parameters]", "[params]"): `did you mean "parameters"?`,
		typed("std", "variance"):          "square root of the variance",
		typed("std", "sigma"):             `did you mean "std"?`,
		typed("end", "t_max"):             `did you mean "end"?`,
		typed("x = 0.5", "std = 0.5"):     "noise.std: unknown name; the choices are x",
		typed("x = 0.5", "x2 = 0.5"):      "noise.x2: unknown name; the choices are x",
		relaxation + "[solver]\nN = 500":  `did you mean "particles"?`,
		relaxation + "[solver]\nq = 500":  "the choices are method, particles",

		typed("[parameters]\nk", "lambda", "-k", "-lambda"): "belongs in variables, under [parameters] or",
		typed("k = 2", `k = "-x^3"`):                        "k depends on a variable or on t, so it belongs under [definitions]",
	} {
		_, err := Parse("m.toml", source)
		assert.ErrorContains(t, err, want, source)
	}
	_, err := Parse("m.toml", relaxation, "N=500")
	assert.ErrorContains(t, err, `did you mean "particles"?`)
}

func TestWhatWasTypedMeansWhatItSays(t *testing.T) {
	const micro, mu = "\u00b5", "\u03bc"
	for source, want := range map[string]float64{
		typed("-k*x", "-k*sech(x)"):                                           -2 / math.Cosh(3),
		typed("-k*x", "-k*cot(x)"):                                            -2 / math.Tan(3),
		typed("k =", "sech =", "-k", "-sech"):                                 -6,
		typed("[parameters]\nk = 2", "[definitions]\nk = '-x^2'"):             27,
		typed("k =", `"`+micro+`" =`, "-k", "-"+mu):                           -6,
		typed("k = 2", "k = '2*"+micro+"0'\n'"+mu+"0' = 5"):                   -30,
		typed(`["x"]`, `["`+mu+`"]`, "x =", `"`+micro+`" =`, "*x", "*"+micro): -6,
		typed("k = 2", "'"+micro+"' = 5\n'"+mu+"' = 7", "-k*x", micro+"-"+mu): -2,
	} {
		m := mustParse(t, source)
		assert.InDelta(t, want, driftAt3(m), 1e-14, source)
		assert.Empty(t, m.Warnings, source)
	}
	m, err := Parse("m.toml", typed("k =", `"`+micro+`" =`, "-k", "-"+micro), mu+"=4")
	require.NoError(t, err)
	assert.Equal(t, -12.0, driftAt3(m))
}

func TestWarnings(t *testing.T) {
	for source, want := range map[string]string{
		typed("k = 2", "k = 2\nparticles = 5000"): "line 4: parameters.particles: this parameter is unused; as a setting, particles belongs under [solver]",
		typed("k = 2", "k = 2\nD = 1"):            "line 4: parameters.D: this parameter is unused",
		relaxation + "every = 100":                "line 13: time.every: 100 is beyond the end, 10",
		typed("k =", "u =", "-k", `-\nu`):         `the backslash in "-\nu*x"`,
	} {
		warnings := mustParse(t, source).Warnings
		if assert.Len(t, warnings, 1, source) {
			assert.Contains(t, warnings[0], want)
		}
	}
	everywhere := typed("k = 2", "k = 2\na = 1\nb = 10\nc = 9\nd = 1", "mean = -1", "mean = ['a']") +
		"every = 'b'\n[boundaries]\nx = { upper = 'c', kind = 'absorbing' }\n[observables]\ny = 'd*x'"
	assert.Empty(t, mustParse(t, everywhere).Warnings)
}

func TestTheTestProblemsLoadWithoutWarnings(t *testing.T) {
	const folder = "../../testdata/problems"
	kinds, err := os.ReadDir(folder)
	require.NoError(t, err)
	for _, kind := range kinds {
		paths, _ := filepath.Glob(filepath.Join(folder, kind.Name(), "*.toml"))
		require.NotEmpty(t, paths)
		for _, path := range paths {
			m, err := Load(path)
			require.NoError(t, err)
			assert.Empty(t, m.Warnings, path)
		}
	}
}
