package experiments_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/experiments"
	"fpflow/experiments/lab"
	"fpflow/internal/results"
)

// twoStds is the length scale of most captions: two standard deviations of the particles.
const twoStds = " length_scale_stds=2 length_scale=2·std"

// inThePaper has every value that a target takes from the paper, as its captions and appendices give them.
var inThePaper = map[string]string{
	"fig1":  "coupling=1 start_mean=0.5 start_std=0.05 end=3 dt=0.001 lambda=0.001 particles=1000 inducing=100" + twoStds,
	"fig2":  "coupling=1 start_mean=0.5 end=3 dt=0.001 lambda=0.001 inducing=50,100,150,200" + twoStds,
	"fig3":  "sigma=1 start_mean=0 start_std=0.05 dt=0.001 lambda=0.001 length_scale=0.5 shown_particles=1000 shown_inducing=150 snapshots=0.005,0.231,1.244",
	"fig4":  "dt=0.001 lambda=0.001 length_scale=0.25 paths=35000 shown_particles=1000 snapshots=0.1,3.2,4.4 reps=20",
	"fig5":  "coupling=0.5 sigma=1 dimensions=2,3,4,5 dt=0.001 lambda=0.001 inducing=100" + twoStds,
	"fig6":  "dt=0.002 lambda=0.001 inducing=300" + twoStds,
	"fig7":  "dt=0.002 lambda=0.001 inducing=300 particles=8000 paths=20000 snapshot=0.6" + twoStds,
	"fig8":  "s=10 rho=28 beta=2.6666667 dt=0.001 lambda=0.001 inducing=200 particles=4000 paths=150000 snapshot=0.4" + twoStds,
	"figA1": "sigma=0.5 particles=1000",
	"figA2": "sigma=0.5 particles=1000 reps=20",
	"figA3": "coupling=0.5 sigma=1 dt=0.001 lambda=0.001 inducing=100 reps=20" + twoStds,

	// These have no figure in the paper, and borrow its usual values.
	"entropy":      "dt=0.001 lambda=0.001 inducing=100" + twoStds,
	"estimators":   "lambda=0.001 inducing=100" + twoStds,
	"expectations": "dt=0.001 length_scale=0.5",
	"cost":         "lambda=0.001" + twoStds,
}

func TestSettingsSaidToBeThePapersAreThePapers(t *testing.T) {
	for _, target := range experiments.All {
		settings, err := experiments.All.Settings(lab.Options{}, target.Name)
		require.NoError(t, err)
		var got []string
		for _, s := range settings {
			if s.Origin == lab.Paper {
				got = append(got, s.Key.Name+"="+strings.TrimSuffix(s.Value, " in each coordinate"))
			}
		}
		assert.ElementsMatch(t, strings.Fields(inThePaper[target.Name]), got, target.Name)
	}
}

// Another test holds the stored settings to those that REPRODUCE.md lists.
func TestTheOtherSettingsAreThoseOfTheStoredResults(t *testing.T) {
	for _, target := range experiments.All {
		settings, err := experiments.All.Settings(lab.Options{}, target.Name)
		require.NoError(t, err)
		planned := map[string]lab.Setting{}
		for _, s := range settings {
			planned[s.Name] = s
		}
		stored, err := results.ReadManifest(results.Dir("..", target.Name))
		require.NoError(t, err)
		for _, s := range stored.Settings {
			if plan, hasKey := planned[s.Name]; hasKey {
				assert.Equal(t, strings.ReplaceAll(s.Value, ", ", ","), plan.Value, "%s: %s", target.Name, s.Name)
				assert.Equal(t, s.Origin, string(plan.Origin), "%s: %s", target.Name, s.Name)
			}
		}
	}
}
