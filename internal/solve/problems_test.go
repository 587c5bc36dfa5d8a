package solve

import (
	"encoding/json"
	"flag"
	"maps"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/solve"
	"fpflow/internal/model"
)

var allProblems = flag.Bool("all-problems", false, "also solve the problems that take more than a second or so")

// quickProblems has one of each kind of trouble that an equation without boundaries can make,
// but for many coupled variables: see TestCostlyKindsUnchecked.
var quickProblems = map[string]string{
	"gbm_volatile":      "a law that spans orders of magnitude",
	"student_tails":     "heavy tails",
	"cir_feller_broken": "noise that vanishes at an edge",
	"dry_friction":      "a drift that jumps",
	"pulse":             "a brief pulse",
	"box_walls":         "stiffness",
	"well_hop8":         "rare hops over a long horizon",
	"isomer_conserved":  "a law without a density",
}

// answer is a row of answers.json: a column of moments.csv at one time, with a tolerance.
type answer struct {
	time, value, tolerance float64
	column                 string
}

func (a *answer) UnmarshalJSON(text []byte) error {
	return json.Unmarshal(text, &[]any{&a.time, &a.column, &a.value, &a.tolerance})
}

func answersIn(t *testing.T, folder string) map[string]struct{ Values []answer } {
	var answers map[string]struct{ Values []answer }
	text, err := os.ReadFile(filepath.Join("../../testdata/problems", folder, "answers.json"))
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(text, &answers))
	return answers
}

// solved solves a problem, and requires that it gets no warning.
func solved(t *testing.T, folder, name string, check bool, sets ...string) (*model.Model, *solve.Solution) {
	m, err := model.Load(filepath.Join("../../testdata/problems", folder, name+".toml"), sets...)
	require.NoError(t, err)
	s, err := solve.Solve(t.Context(), problemOf(m), settingsOf(m).options(Options{Check: check, Jobs: runtime.GOMAXPROCS(0)}))
	require.NoError(t, err)
	t.Logf("answered by %s, because %s", describe(s.Law), s.Why)
	require.Empty(t, slices.Concat(m.Warnings, undefinedCells(m, s.Rows), s.Warnings))
	return m, s
}

func requireAnswers(t *testing.T, m *model.Model, s *solve.Solution, answers []answer) {
	require.NotEmpty(t, answers)
	columns := allColumns(m)
	for _, want := range answers {
		row := slices.IndexFunc(s.Rows, func(r solve.Row) bool { return math.Abs(r.Time-want.time) <= 1e-9*want.time })
		column := slices.IndexFunc(columns, func(c column) bool { return c.name == want.column })
		require.InDelta(t, want.value, columns[column].value(s.Rows[row]), want.tolerance, "%s at t = %g", want.column, want.time)
	}
}

// requireRight requires all of a problem's answers, and that the check agrees.
func requireRight(t *testing.T, folder, name string, sets ...string) {
	m, s := solved(t, folder, name, true, sets...)
	require.Equal(t, solve.Agrees, s.Check.Outcome)
	requireAnswers(t, m, s, answersIn(t, folder)[name].Values)
}

func TestOpenProblems(t *testing.T) {
	for _, name := range slices.Sorted(maps.Keys(answersIn(t, "open"))) {
		if *allProblems || quickProblems[name] != "" {
			t.Run(name, func(t *testing.T) { requireRight(t, "open", name) })
		}
	}
}

func TestBoundedProblems(t *testing.T) {
	for _, name := range slices.Sorted(maps.Keys(answersIn(t, "bounded"))) {
		if *allProblems || name != "tethered" {
			t.Run(name, func(t *testing.T) { requireRight(t, "bounded", name) })
		}
	}
}

func TestBoundedProblemsByParticles(t *testing.T) {
	if !*allProblems {
		t.Skip("slow; `make test-solve` runs it")
	}
	for _, name := range []string{"settling", "phase", "tethered"} {
		t.Run(name, func(t *testing.T) { requireRight(t, "bounded", name, "method=auto") })
	}
}

// Most of the time of these goes to the check. Without it, and with fewer particles or up to
// an earlier answer, each kind has a quick test. The tolerances are the same.
func TestCostlyKindsUnchecked(t *testing.T) {
	for _, c := range []struct{ kind, folder, name, sets string }{
		{"many coupled variables", "open", "lorenz96_5", "method=montecarlo particles=20000 time.end=0.5 time.every=0.25"},
		{"particles at a wall", "bounded", "settling", "method=auto particles=4096"},
		{"particles on a circle", "bounded", "phase", "method=auto particles=4096"},
		{"particles at walls in two variables", "bounded", "tethered", "method=auto particles=2048"},
	} {
		t.Run(c.kind, func(t *testing.T) {
			m, s := solved(t, c.folder, c.name, false, strings.Fields(c.sets)...)
			afterTheEnd := func(a answer) bool { return a.time > m.Times[len(m.Times)-1] }
			requireAnswers(t, m, s, slices.DeleteFunc(answersIn(t, c.folder)[c.name].Values, afterTheEnd))
		})
	}
}
