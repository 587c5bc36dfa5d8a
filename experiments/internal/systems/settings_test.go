package systems_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/experiments/internal/labtest"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/internal/systems"
	"fpflow/experiments/lab"
)

func planOf(define definition) func(*lab.Plan) { return func(p *lab.Plan) { define(p) } }

func highDim(p *lab.Plan) { systems.HighDim(p).RequireStable(p, 5) }

// A page must state the equation that was run, in words as well.
func TestWhatEachSystemSaysOfItself(t *testing.T) {
	for _, c := range []struct {
		plan func(*lab.Plan)
		set  string
		says []string
	}{
		{planOf(systems.Bistable), "", []string{"drift: 4x − 4x³ (paper)", "start std: 0.05 (paper)"}},
		{planOf(systems.Multiplicative), "", []string{"drift: 4x − 4x³ (paper)", "diffusion D: sin²x, in Itô's sense (paper)", "start std: 0.05 (scripts)"}},
		{planOf(systems.OU), "", []string{"drift matrix: [[−4, 1], [1, −4]] (paper)", "start mean: (0.5, 0.5) (paper)"}},
		{highDim, "", []string{"drift matrix: −4 on the diagonal, 0.5 off it (paper)", "start mean: 0.5 in each coordinate (scripts)"}},
		{planOf(systems.HighDimInThePlane), "", []string{"system: that of Figure 5 in two dimensions (scripts)"}},
		{planOf(systems.Harmonic), "", []string{"potential U: 2x² (paper)", "friction γ: 1 (scripts)", "horizon T: 10 (read off the authors' figure)"}},
		{planOf(systems.Kramers), "", []string{"potential U: x⁴ − 2x² (paper)", "friction γ: 1 (ours)"}},
		{planOf(systems.Lorenz63), "", []string{"Lorenz parameters s, ρ, β: 10, 28, 8/3 (paper)"}},
		{planOf(systems.Lorenz63), "beta=2.5", []string{"Lorenz parameters s, ρ, β: 10, 28, 2.5 (follows from a change)"}},
	} {
		var recorded []string
		for _, s := range labtest.Run(t, c.plan, c.set).Settings {
			recorded = append(recorded, fmt.Sprintf("%s: %s (%s)", s.Name, s.Value, s.Origin))
		}
		assert.Subset(t, recorded, c.says)
	}
}

func TestTheQuickScaleChangesOnlyTheHorizonOrTheStep(t *testing.T) {
	for _, c := range []struct {
		define definition
		want   string
	}{
		{systems.Bistable, "end=2"}, {systems.Multiplicative, "end=1"}, {systems.Lorenz63, "end=0.6"},
		{systems.OU, "dt=0.004"}, {systems.HighDimInThePlane, "dt=0.004"}, {systems.Harmonic, "dt=0.01"}, {systems.NarrowOU, ""},
	} {
		settings, err := labtest.Only(planOf(c.define)).Settings(lab.Options{Scale: lab.QuickScale}, "test")
		require.NoError(t, err)
		var changed []string
		for _, s := range settings {
			if s.Origin == "quick scale" {
				changed = append(changed, s.Key.Name+"="+s.Value)
			}
		}
		assert.Equal(t, c.want, strings.Join(changed, " "))
	}
}

func TestEachLimitOnASetting(t *testing.T) {
	bistable, multiplicative, kramers := planOf(systems.Bistable), planOf(systems.Multiplicative), planOf(systems.Kramers)
	for _, c := range []struct {
		plan                   func(*lab.Plan)
		inside, outside, cause string
	}{
		{bistable, "sigma=0.1", "sigma=0.099", "sigma"},
		{bistable, "sigma=2", "sigma=2.01", "sigma"},
		{bistable, "start_std=0.01", "start_std=0.0099", "start_std"},
		{bistable, "start_std=0.6", "start_std=0.601", "start_std"},
		{bistable, "start_std=0.25 start_mean=-1.5", "start_std=0.25 start_mean=-1.51", "4·start_std is 2.51; it must be at most 2.5,"},
		{multiplicative, "start_mean=0.001", "start_mean=0", "must be positive"},
		{kramers, "sigma=0.1", "sigma=0.099", "sigma"},
		{kramers, "sigma=10", "sigma=10.1", "sigma"},
		{kramers, "friction=0.01", "friction=0.0099", "friction"},
		{kramers, "friction=100", "friction=100.1", "friction"},
		{planOf(systems.OU), "coupling=3.99", "coupling=4", "in 2 dimensions has no stationary law; the coupling must be above -4 and under 4$"},
		{planOf(systems.OU), "coupling=-3.99", "coupling=-4", "no stationary law"},
		{planOf(systems.HighDimInThePlane), "coupling=3.99", "coupling=4", "in 2 dimensions"},
		{highDim, "coupling=0.99", "coupling=1", "in 5 dimensions has no stationary law; the coupling must be above -4 and under 1$"},
	} {
		assert.NoError(t, labtest.Refusal(c.plan, c.inside))
		assert.Regexp(t, c.cause, labtest.Refusal(c.plan, c.outside), c.outside)
	}
}

// Otherwise a corrected equation would be answered from the cache.
func TestAChangeToThisPackageInvalidatesTheCache(t *testing.T) {
	nothing := labtest.Run(t, func(*lab.Plan) {}).CodeVersion
	studyAlone := labtest.Run(t, func(p *lab.Plan) { study.New(p, study.System{}) }).CodeVersion
	assert.NotEqual(t, studyAlone, labtest.Run(t, planOf(systems.Bistable)).CodeVersion)
	assert.NotEqual(t, nothing, labtest.Run(t, highDim).CodeVersion)
	assert.NotEqual(t, nothing, labtest.Run(t, func(p *lab.Plan) { systems.Paper(p, systems.OU) }).CodeVersion)
}
