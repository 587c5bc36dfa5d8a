package model

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
	"fpflow/internal/textfile"
)

func TestSet(t *testing.T) {
	source := edited("[solver]\n", "")
	m, err := Parse("m.toml", source, "gamma=9", "gamma=1/4", "end=pi", "method=Paper", "length_scale=1,2", "seed=9007199254740993", "particles=1e3")
	require.NoError(t, err)
	assert.Equal(t, sde.Additive(0, 0.5), m.Equation.Noise)
	assert.Equal(t, math.Pi, m.Times[100])
	assert.Equal(t, Solver{Method: Paper, Seed: 9007199254740993, Particles: 1000, LengthScale: []float64{1, 2}}, m.Solver)
	assert.Equal(t, map[string]any{
		"gamma": 0.25, "time.end": math.Pi, "solver.method": "paper", "solver.length_scale": []float64{1, 2},
		"solver.seed": uint64(9007199254740993), "solver.particles": 1000.0,
	}, m.Set)
	assert.Equal(t, source, m.Source)
}

func TestAParameterWinsOverAKey(t *testing.T) {
	m, err := Parse("m.toml", edited("gamma = 0.5", "gamma = '2*lambda'\nlambda = 1")+"method = 'paper'", "lambda=3", "solver.lambda=0.1")
	require.NoError(t, err)
	assert.Equal(t, sde.Additive(0, 12), m.Equation.Noise)
	assert.Equal(t, 0.1, m.Solver.Lambda)
}

func TestSetFaultsNameTheFlag(t *testing.T) {
	for set, want := range map[string]string{
		"gama=1":        `did you mean "gamma"?`,
		"solver.sed=1":  `did you mean "solver.seed"?`,
		"x=1":           "is not a parameter, nor a key",
		"gamma":         "write NAME=VALUE",
		"gamma=":        "write NAME=VALUE",
		"gamma=0,5":     "decimals take a point",
		"gamma=nan":     `unknown name "nan"`,
		"gamma=2*gamma": "gamma → gamma",
		"gamma=0":       "with this value, drift.v: in",
		"end=-1":        "must be positive, not -1",
		"end=1e9":       "with this value, time.every: 1e+10 output rows",
		"dt=0.1":        "the default method ignores it",
		"method=grid":   "solves for one variable",
		"particles=1.5": "must be a whole number",
	} {
		_, err := Parse("m.toml", edited("-gamma*v", "-v/gamma", "end = 2", "end = 2\nevery = 0.1"), "seed=2", set, "seed=3")
		require.ErrorAs(t, err, new(*textfile.Error), set)
		assert.True(t, strings.HasPrefix(err.Error(), "--set "+set+": "), err)
		assert.ErrorContains(t, err, want)
	}
	_, err := Parse("m.toml", edited("std", "sdt"), "gamma=1")
	assert.ErrorContains(t, err, "m.toml, line 11", "the file's own fault stays the file's")
}
