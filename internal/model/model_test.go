package model

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
	"fpflow/internal/textfile"
)

const oscillator = `variables = ["x", "v"]
[parameters]
gamma = 0.5
[drift]
x = "v"
v = "-gamma*v - x + t"
[noise]
v = "2*gamma"
[initial]
mean = [0, 1]
std = 0.5
[time]
end = 2
[observables]
speed = "abs(v)"
energy = "(x^2 + v^2)/2"
[solver]
`

// edited returns the oscillator with each old text replaced by the new one after it.
func edited(oldNew ...string) string { return strings.NewReplacer(oldNew...).Replace(oscillator) }

func mustParse(t *testing.T, source string) *Model {
	t.Helper()
	m, err := Parse("m.toml", source)
	require.NoError(t, err)
	return m
}

func driftAt(m *Model, t float64, x sde.Ensemble) sde.Ensemble {
	dst := x.Clone()
	m.Equation.Drift(dst, t, x)
	return dst
}

func valueAt(f sde.Scalar, x, v float64) float64 {
	dst := []float64{0}
	f(dst, 0, sde.Ensemble{{x}, {v}})
	return dst[0]
}

func TestOscillator(t *testing.T) {
	m := mustParse(t, oscillator)
	assert.Equal(t, []string{"x", "v"}, m.Variables)
	assert.Equal(t, sde.Ensemble{{4}, {5}}, driftAt(m, 10, sde.Ensemble{{3}, {4}}))
	assert.Equal(t, sde.Additive(0, 1), m.Equation.Noise)
	assert.Equal(t, sde.Isotropic(0.5, 0, 1), m.Start)
	assert.Equal(t, sde.Times(2, 0.02), m.Times)
	assert.Equal(t, Solver{Seed: 1}, m.Solver)
	require.Len(t, m.Observables, 2)
	assert.Equal(t, "energy", m.Observables[1].Name)
	assert.Equal(t, 12.5, valueAt(m.Observables[1].Func, 3, 4))
}

func TestConstantsMayBeExpressions(t *testing.T) {
	m := mustParse(t, edited("gamma = 0.5", "gamma = \"2*β\"\n\"β\" = \"8/3\"", "end = 2", `end = "pi"`, "[0, 1]", `"-β"`, `x = "v"`, "x = 7"))
	assert.Equal(t, math.Pi, m.Times[100])
	assert.Equal(t, []float64{-8.0 / 3, -8.0 / 3}, m.Start.(sde.Gaussian).Mean)
	assert.Equal(t, sde.Ensemble{{7}, {-16.0 / 3}}, driftAt(m, 0, sde.Ensemble{{0}, {1}}))
}

func TestNoise(t *testing.T) {
	noise := mustParse(t, edited(`v = "2*gamma"`, "v = [0.8, 0, 0.1]\nx = \"sqrt(x)\"")).Equation.Noise
	require.Len(t, noise, 3)
	assert.Equal(t, sde.Noise{{Row: 1, Source: 0, Value: 0.8}, {Row: 1, Source: 2, Value: 0.1}}, noise[1:])
	assert.Equal(t, 3, noise[0].Source)
	assert.Equal(t, 3.0, valueAt(noise[0].Func, 9, 0))
	assert.Equal(t, 0.0, valueAt(noise[0].Func, -1e-3, 0))
}

func TestStratonovichDriftGainsItsCorrection(t *testing.T) {
	m := mustParse(t, `calculus = "stratonovich"`+"\n"+edited(`v = "2*gamma"`, `x = "0.5*x"`))
	assert.InDelta(t, 0.25, driftAt(m, 0, sde.Ensemble{{2}, {0}})[0][0], 1e-8)
}

func TestCovarianceMayBeSingularAndInAnyUnits(t *testing.T) {
	m := mustParse(t, edited("std = 0.5", "covariance = [[1e-18, 3e-3], [3e-3, 9e12]]"))
	assert.Equal(t, 3e-3, m.Start.(sde.Gaussian).Cov.At(0, 1))
	mustParse(t, edited("std = 0.5", "covariance = [[0, 0], [0, 1]]"))
}

func TestSolverSettings(t *testing.T) {
	m := mustParse(t, oscillator+"method = 'paper'\nparticles = 1e4\nseed = 9007199254740993\ndt = 1e-3\ninducing = 50\nplacement = 'grid'\nlength_scale = 2\nlambda = 0.01")
	assert.Equal(t, Solver{Paper, 9007199254740993, 10_000, 1e-3, 50, Grid, []float64{2, 2}, 0.01}, m.Solver)
}

func TestSamplesAreFoundBesideTheModel(t *testing.T) {
	dir := t.TempDir()
	path, source := filepath.Join(dir, "m.toml"), edited("mean = [0, 1]\nstd = 0.5", `samples = "start.csv"`)
	require.NoError(t, os.WriteFile(path, []byte("\ufeff"+strings.ReplaceAll(source, "\n", "\r\n")), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "start.csv"), []byte("v;x\n1;2,5\n3;4\n"), 0o600))
	m, err := Load(path)
	require.NoError(t, err)
	assert.Equal(t, sde.Ensemble{{2.5, 4}, {1, 3}}, m.Samples)
	assert.Equal(t, source, m.Source)
	_, err = Parse(path, source+"particles = 100")
	assert.ErrorContains(t, err, "the 2 rows of initial.samples are the particles")
}

func TestExamples(t *testing.T) {
	require.Len(t, Examples(), 9)
	for _, name := range Examples() {
		text, err := Example(name)
		require.NoError(t, err)
		assert.Regexp(t, `^# .{20,100}\.\n`, string(text))
		m := mustParse(t, string(text))
		assert.Empty(t, m.Warnings, name)
		x := m.Start.Sample(1, rand.NewPCG(1, 2))
		assert.True(t, driftAt(m, 0, x).Finite(), name)
	}
	_, err := Example("kramer")
	assert.ErrorContains(t, err, `did you mean "kramers"?`)
}

func FuzzParse(f *testing.F) {
	for _, name := range Examples() {
		text, _ := Example(name)
		f.Add(string(text))
	}
	for source := range faults {
		f.Add(source)
	}
	path := filepath.Join(f.TempDir(), "m.toml")
	f.Fuzz(func(t *testing.T, source string) {
		if strings.Contains(source, "samples") {
			t.Skip("a made-up path could name any file")
		}
		m, err := Parse(path, source)
		if err != nil {
			require.ErrorAs(t, err, new(*textfile.Error))
			return
		}
		x := m.Start.Sample(3, rand.NewPCG(1, 2))
		driftAt(m, 1, x)
		for _, term := range m.Equation.Noise {
			term.Eval(make([]float64, 3), 1, x)
		}
	})
}
