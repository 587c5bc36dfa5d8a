package lab_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/results"
)

// newTunable gives the toy's first target a key of each kind. Its draws are multiplied by gain.
func newTunable(t *testing.T) *toy {
	y := newToy(t)
	y.Catalogue[0].Plan = func(p *lab.Plan) {
		gain := lab.Param(p, lab.Key{Name: "gain", Min: 0.001, Max: 10}, lab.Paper, "gain g", 0.5)
		sizes := lab.Param(p, lab.Key{Name: "sizes", Min: 1, Max: 100}, lab.Ours, "sizes", []int{1, 2})
		lab.Param(p, lab.Key{Name: "goals", Max: 1}, lab.Ours, "goals", []float64{0.5, 0.1})
		lab.Param(p, lab.Key{Name: "point", Min: -9, Max: 9, Tuple: true}, lab.Ours, "point", []float64{0, 0, 5})
		lab.Set(p, lab.Paper, "matrix", fmt.Sprintf("[[%g]]", lab.Detail(p, lab.Key{Name: "entry", Max: 9}, lab.Paper, "its entry", 4.0)))
		lab.Instead(p, lab.Key{Name: "width", Max: 9}, lab.Paper, "width", "2·std")
		p.Require(gain*float64(sizes[0]) < 100, "gain times the least size is over 100")
		for rep := range p.Reps(lab.Paper, 6, 2) {
			p.Add(fmt.Sprint("draw rep=", rep), 1, func(job *lab.Job) error {
				y.computed.Add(1)
				job.Table("draws", "rep", "value").Add(rep, gain*p.Stream(rep).Float64())
				return nil
			})
		}
	}
	return y
}

func (y *toy) folder(t *testing.T) *results.Folder {
	folder, err := results.Open(y.path("results/one"))
	require.NoError(t, err)
	return folder
}

func TestAChangeReachesTheDataTheCacheAndTheRecord(t *testing.T) {
	y := newTunable(t)
	y.run(t, "one")
	plain, figure := y.folder(t), y.read(t, "figures/one.pdf")
	y.options.Set = []string{"gain=1"}
	require.ErrorContains(t, y.Run(t.Context(), y.options, "one"), "holds paper-scale results")

	y.options.Force = true
	require.Equal(t, 6, y.run(t, "one"))
	changed := y.folder(t)
	require.InEpsilon(t, 2*plain.Table("draws").Mean("value"), changed.Table("draws").Mean("value"), 1e-7)
	require.Equal(t, "custom", changed.Scale)
	require.Contains(t, changed.Settings, results.Setting{Name: "gain g", Key: "gain", Value: "1", Origin: "command line"})
	require.Len(t, changed.Settings, len(plain.Settings))

	y.options.Set = []string{"gain=1.0000000001"}
	require.Equal(t, 6, y.run(t, "one"), "a change beyond the digits that a table keeps")

	// The same data as at first, so only the title can differ.
	y.options.Set = []string{"entry=3"}
	y.run(t, "one")
	require.Equal(t, plain.Files, y.folder(t).Files)
	require.NotEqual(t, figure, y.read(t, "figures/one.pdf"))
	require.Contains(t, y.folder(t).Settings, results.Setting{Name: "matrix", Value: "[[3]]", Origin: "follows from a change"})

	y.options.Scale = lab.QuickScale
	y.run(t, "one")
	require.Equal(t, "quick scale, with entry=3", y.folder(t).Caveat())
}

func TestAWhatIfIsShardedDrawnAndVerifiedButEarnsNoVerdict(t *testing.T) {
	y := newTunable(t)
	var warnings []error
	y.options.Set, y.options.Warn = []string{"gain=0.25 reps=7"}, func(err error) { warnings = append(warnings, err) }
	for _, y.options.Shard = range []lab.Shard{{Index: 1, Count: 2}, {Index: 2, Count: 2}} {
		require.NotZero(t, y.run(t))
	}
	y.options.Shard = lab.Shard{}
	require.Zero(t, y.run(t))
	require.ErrorContains(t, warnings[0], "gain is no key of two")

	y.options.Set = nil
	require.NoError(t, y.Draw(t.Context(), y.options))
	checks, err := y.Verify(t.Context(), y.options, math.Inf(1))
	require.NoError(t, err)
	require.Equal(t, 7, checks[0].Recomputed)
	reports, err := y.Claims(y.options)
	require.NoError(t, err)
	require.Equal(t, claim.Inconclusive, reports[0].Verdict)
	require.Len(t, reports[0].Cells, 2)
}

func TestAWhatIfMayLeaveAClaimUnmeasured(t *testing.T) {
	y := newTunable(t)
	y.Catalogue[0].Claims[0].Cells = func(data lab.Data) []claim.Cell {
		return []claim.Cell{claim.Exact(data.Table("draws").Where("rep", 5).Mean("value")).Below(1, "the sixth")}
	}
	y.run(t, "two")
	y.options.Set = []string{"reps=2"}
	y.run(t, "one")
	require.Equal(t, claim.Inconclusive, y.verdict(t), "the other target's cell must not decide it")
}

func TestHowValuesAreRead(t *testing.T) {
	y := newTunable(t)
	for _, c := range []struct{ set, key, want string }{
		{"", "width", "2·std"},
		{"width=.5", "width", "0.5"},
		{"sizes=1e2,3", "sizes", "3,100"},
		{"sizes=4, 5 gain=1", "sizes", "4,5"},
		{"goals=0.2,0.9", "goals", "0.9,0.2"},
		{"point=3,-1,3", "point", "3,-1,3"},
		{"point=1", "point", "1,1,1"},
	} {
		settings, err := y.Settings(lab.Options{Set: []string{c.set}}, "one")
		require.NoError(t, err)
		values := map[string]string{}
		for _, setting := range settings {
			values[setting.Key.Name] = setting.Value
		}
		require.Equal(t, c.want, values[c.key], c.set)
	}
}

func TestBadChangesAreRefusedBeforeAnyWork(t *testing.T) {
	y := newTunable(t)
	for set, cause := range map[string]string{
		"gian=1":           `did you mean "gain"?`,
		"gain":             "must be KEY=VALUE",
		"=1":               "must be KEY=VALUE",
		"gain=":            "a number is missing",
		"gain=NaN":         `"NaN" is not a finite number`,
		"gain=-1":          "one: gain: -1 is not positive; it takes a number from 0.001 to 10",
		"gain=1e-9":        "too small",
		"gain=11":          "too large",
		"gain=1,2":         "2 numbers are given",
		"gain=1 gain=2":    "set twice",
		"sizes=1.5":        "not a whole number",
		"sizes=2,1,2":      "2 is listed twice",
		"sizes=1,":         "a number is missing",
		"point=1,2":        "it takes 1 or 3 numbers",
		"gain=10 sizes=50": "one: gain times the least size is over 100",
	} {
		y.options.Set = []string{set}
		for _, targets := range [][]string{{"one"}, {"two", "one"}} {
			err := y.Run(t.Context(), y.options, targets...)
			require.ErrorAs(t, err, new(lab.UsageError), set)
			require.ErrorContains(t, err, cause)
		}
	}
	require.Zero(t, y.computed.Load())
	require.NoDirExists(t, y.path(".fpflow"))
}
