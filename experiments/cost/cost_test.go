package cost_test

import (
	"archive/zip"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/experiments/cost"
	"fpflow/experiments/internal/labtest"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/results"
)

func TestErrorsAgainstIndependentSolutions(t *testing.T) {
	open := labtest.Quick(t, cost.Targets)
	errors := open("cost", "errors")
	for system, bound := range map[string]float64{
		"OU": 1e-5, "bistable": 0.0036, "multiplicative": 7e-4, "limit cycle": 0.0015, "Kramers": 0.012, "Lorenz63": 0.02, "5-D OU": 1e-5,
	} {
		labtest.Under(t, bound, errors.Where("system", system, "variant", "default").Mean("error"), system)
	}

	// With N independent draws of a Gaussian, a mean and a std are off by √(2/πN) and √(1/πN) stds
	// on average, and W1 is ∫ √(2Φ(1 − Φ)/πN) dx = 1.29/√N stds.
	plain := errors.Where("system", "OU", "variant", "weak order 2, step 0.0187", "n", 2048)
	require.InEpsilon(t, (math.Sqrt2+1)/2/math.Sqrt(math.Pi*2048), plain.Mean("error"), 0.25)
	require.InEpsilon(t, 1.29/math.Sqrt(2048), plain.Mean("shape"), 0.15)

	// Paths know nothing of how a truth was found, and come as close to each as their noise allows.
	for _, system := range errors.Labels("system") {
		paths := errors.Where("system", system, "method", "montecarlo")
		for _, variant := range paths.Labels("variant") {
			if strings.HasPrefix(variant, "weak order 2, antithetic") {
				curve := paths.Where("variant", variant).Curve("n", "shape")
				last := len(curve.X) - 1
				labtest.Under(t, 1.6/math.Sqrt(curve.X[last]), curve.Mean[last], system, variant)
			}
		}
	}

	labtest.Under(t, 0.004, errors.Where("system", "bistable", "variant", "sorted paths, weak order 2, step 0.0156", "n", 2584).Mean("shape"), "sorted paths")
	for system, bound := range map[string]float64{"bistable": 3e-4, "multiplicative": 5e-4, "OU": 5e-5, "limit cycle": 9e-4, "Kramers": 0.0013} {
		labtest.Under(t, bound, slices.Min(errors.Where("system", system, "method", "grid").Floats("shape")), system, "the best grid")
	}
	for system, bound := range map[string]float64{"bistable": 0.045, "multiplicative": 0.035, "OU": 0.045, "Kramers": 0.06} {
		labtest.Under(t, bound, slices.Min(errors.Where("system", system, "method", "paper").Floats("shape")), system, "the paper's method")
	}

	// A truth's estimate of its own error is neither zero nor far off. That of Lorenz63 is the noise of 16384 paths.
	require.InEpsilon(t, 1.29/math.Sqrt(16384), open("cost", "truth").Where("system", "Lorenz63").Mean("shape"), 0.3)
}

// The quick scale has an eighth of auto's particles, so its defaults are judged on the
// committed data, which verify ties to the code.
func TestDefaultsOfAutoMeetTheirGoals(t *testing.T) {
	folder, err := results.Open(results.Dir("../..", "cost"))
	require.NoError(t, err)
	for system, goal := range map[string]float64{"bistable": 0.0015, "multiplicative": 0.0015, "limit cycle": 0.003, "Kramers": 0.003, "Lorenz63": 0.01} {
		errors := folder.Table("errors").Where("system", system, "method", "auto")
		usual := errors.Where("variant", "default")
		labtest.Under(t, goal, usual.Mean("error"), system)
		require.IsDecreasing(t, errors.Between("n", usual.Mean("n")/8, usual.Mean("n")).Curve("n", "error").Mean, "%s, as particles are added", system)
	}
}

func TestAReleasedFolderIsDrawnAndJudgedOnWhatItHas(t *testing.T) {
	released, err := zip.OpenReader("../../testdata/results-1.0.0.zip")
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, released.Close()) })
	o := lab.Options{Out: t.TempDir(), Warn: func(err error) { t.Error(err) }}
	require.NoError(t, os.CopyFS(o.Out, released))
	require.NoError(t, cost.Targets.Draw(t.Context(), o))
	require.FileExists(t, filepath.Join(o.Out, "figures", "cost.png"))

	page, err := os.ReadFile(filepath.Join(results.Dir(o.Out, "cost"), results.PageFile))
	require.NoError(t, err)
	require.Contains(t, string(page), "| system | error ≤ 0.03 |")
	require.Contains(t, string(page), "| Lorenz63 | Monte Carlo, ")
	require.NotContains(t, string(page), "left out")

	reports, err := cost.Targets.Claims(o)
	require.NoError(t, err)
	verdicts := map[string]claim.Verdict{}
	for _, report := range reports {
		verdicts[report.ID] = report.Verdict
	}
	require.Equal(t, map[string]claim.Verdict{"complexity": claim.Reproduced, "race-truth": claim.NotRun}, verdicts)
}
