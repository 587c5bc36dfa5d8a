package main

import (
	"encoding/json"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/integrate"
	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/internal/table"
)

// errorOf returns the L1 error of a density, and requires that it is one.
func errorOf(t *testing.T, curve *table.Table, truth func(float64) float64) float64 {
	x, density := curve.Floats("x"), curve.Floats("density")
	require.InDelta(t, 1, integrate.Trapezoidal(x, density), 1e-6)
	require.GreaterOrEqual(t, slices.Min(density), 0.0)
	for i := range x {
		density[i] = math.Abs(density[i] - truth(x[i]))
	}
	return integrate.Trapezoidal(x, density)
}

func (f folder) report() (report map[string]any) {
	require.NoError(f, json.Unmarshal([]byte(f.read("run.json")), &report))
	return report
}

func TestAGammaLawAsData(t *testing.T) {
	f, gamma := newFolder(t), distuv.Gamma{Alpha: 2, Beta: 2}
	f.solve(modelFile(`"x"`, `x = "1 - x"`, `x = "sqrt(x)"`, "mean = 1;std = 0", "end = 12;every = 0.01"), "")
	require.Equal(t, "grid", f.report()["answered_by"])
	density := f.parse(f.read("density.csv"))
	require.Len(t, slices.Compact(density.Floats("t")), 101)
	require.Less(t, errorOf(t, density.Where("t", 12), gamma.Prob), 0.002)
	require.GreaterOrEqual(t, slices.Min(density.Floats("x")), 0.0)
	quantiles := f.parse(f.read("quantiles.csv")).Where("t", 12)
	for i, p := range quantiles.Floats("p") {
		require.InDelta(t, p, gamma.CDF(quantiles.Floats("value")[i]), 5e-4)
	}
	require.Len(t, f.parse(f.read("particles.csv")).Rows, 16384)
}

func TestGaussianMarginalsFromParticlesAndPaths(t *testing.T) {
	f, law := newFolder(t), distuv.Normal{Sigma: math.Sqrt(1.25)}
	text := modelFile(`"x", "y"`, `x = 0;y = 0`, `x = [1, 0];y = [0.6, 0.8]`, "mean = 0;std = 0.5", "end = 1;every = 1")
	for _, method := range []string{"auto", "montecarlo"} {
		f.solve(text, "--no-check --set method="+method)
		for _, variable := range []string{"x", "y"} {
			require.Less(t, errorOf(t, f.parse(f.read("density.csv")).Where("t", 1, "variable", variable), law.Prob), 0.03, method)
		}
		joint := f.parse(f.read("joint.csv"))
		require.Equal(t, []string{"x", "y", "density"}, joint.Columns)
		require.InEpsilon(t, 1/(2*math.Pi*math.Sqrt(1.25*1.25-0.36)), slices.Max(joint.Floats("density")), 0.15)
	}
	require.Contains(t, f.report(), "sampling_error")
	f.solve(ou("end = 1;every = 1"), "")
	require.Empty(t, f.read("joint.csv"), "the earlier run's")
}

// By reflection, a walk from 1 survives a wall at 0 with the probability erf(1/√(2t)).
func TestTheDensityIntegratesToTheSurvival(t *testing.T) {
	f := newFolder(t)
	text := modelFile(`"x"`, `x = 0`, `x = "s"`, "mean = 1;std = 0", "end = 1;every = 1", `[parameters];s = 5;[boundaries];x = { lower = 0, kind = "absorbing" }`)
	for method, tolerance := range map[string]float64{"grid": 1e-3, "montecarlo": 0.02} {
		moments := f.solve(text, "--set s=1 --set method="+method)
		require.InDelta(t, math.Erf(math.Sqrt(0.5)), last(moments, "survival"), tolerance)
		require.InDelta(t, 1, last(moments, "survival")+last(moments, "exit_lower_x")+last(moments, "exit_upper_x"), 1e-9)
		curve := f.parse(f.read("density.csv")).Where("t", 1)
		require.InDelta(t, last(moments, "survival"), integrate.Trapezoidal(curve.Floats("x"), curve.Floats("density")), 1e-6)
		require.Equal(t, map[string]any{"s": 1.0, "solver.method": method}, f.report()["set"])
	}
}

func TestAUsersOwnDensityFileIsKept(t *testing.T) {
	f := newFolder(t)
	f.write("model.toml", ou("end = 1;every = 1"))
	f.write("density.csv", "mine")
	_, stderr := f.exits(0, "solve model.toml")
	require.Contains(t, stderr, "warning: density.csv is not from an earlier run")
	require.Equal(t, "mine", f.read("density.csv"))
}
