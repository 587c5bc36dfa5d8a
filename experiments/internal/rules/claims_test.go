package rules_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/experiments/internal/labtest"
	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

// The rows are out of order, and there are three of N and of M, so that the ends must be looked for.
var madeUp = labtest.Tables{
	"roughness": labtest.Roughness,
	"sweep": labtest.Sweep(`
		metric,   dim, n,   S,  D100, D200, D50
		w1_avg,   2,   200, 10, 1,    1,    1
		w1_avg,   2,   300, 10, 5,    7,    1
		w1_avg,   2,   100, 10, 2,    2,    2
		w1_final, 2,   200, 10, 3,    3,    3
		w1_final, 2,   300, 10, 4,    4,    4
		w1_final, 2,   100, 10, 6,    6,    6`),
}

func judge(t *testing.T, claims ...lab.Claim) labtest.Judge {
	return labtest.NewJudge(t, &lab.Target{Claims: claims}, madeUp)
}

// These are the numbers of the table in docs/method.md.
func TestThePapersWordsBecomeTheseBounds(t *testing.T) {
	assert.Equal(t,
		[]float64{1, 2, 10, 0.1, 0.05, 0.5, 1e-8},
		[]float64{rules.Better, rules.Comparable, rules.SameOrder, rules.Negligible, rules.Exceptions, rules.Converges, rules.Rounding})
}

func TestDWinsAtEachNByEachMetric(t *testing.T) {
	j := judge(t, lab.Claim{ID: "wins", Cells: func(data lab.Data) []claim.Cell { return rules.DWins(data, "w1_avg", "w1_final") }})
	j.Cells("wins", `
		distance over time, N = 100: 0.2 ±1%, needs < 1
		distance over time, N = 200: 0.1 ±1%, needs < 1
		distance over time, N = 300: 0.433 ±1%, needs < 1
		stationary distance, N = 100: 0.6 ±1%, needs < 1
		stationary distance, N = 200: 0.3 ±1%, needs < 1
		stationary distance, N = 300: 0.4 ±1%, needs < 1`)
	j.Bounds("wins", "stationary distance, N = 200", labtest.D("sweep", "metric", "w1_final", "n", 200))
}

func TestSmoothCumulants(t *testing.T) { judge(t, rules.Smooth("a system")).Smooth("a system") }

func TestSmallerVariance(t *testing.T) {
	j := judge(t, rules.SteadyW1("a system"))
	j.Cells("smaller-variance", `
		a system, distance over time, N = 100: 0.1, needs < 1
		a system, distance over time, N = 200: 0.05, needs < 1
		a system, distance over time, N = 300: 0.25, needs < 1
		a system, stationary distance, N = 100: 0.3, needs < 1
		a system, stationary distance, N = 200: 0.15, needs < 1
		a system, stationary distance, N = 300: 0.2, needs < 1`)
	j.Bounds("smaller-variance", "a system, stationary distance, N = 200", labtest.D("sweep", "metric", "w1_final", "n", 200))
}

// A resample of three that has just two of the repetitions gives the ratio of their gaps: 1/10, 4/20 or 3/10.
func TestDispersionIsDecidedByItsInterval(t *testing.T) {
	e := rules.Dispersion(labtest.Table(`
		method,        m,  rep, value
		stochastic,    0,  1,   10
		stochastic,    0,  2,   20
		stochastic,    0,  3,   30
		deterministic, 50, 1,   1
		deterministic, 50, 2,   2
		deterministic, 50, 3,   5`))
	assert.InDeltaSlice(t, []float64{0.1, math.Sqrt(13.0/3) / 10, 0.3}, []float64{e.Low, e.Value, e.High}, 1e-12)
}

func TestInducingGainIsTheMostPointsOverTheFewest(t *testing.T) {
	assert.InDelta(t, 7, rules.InducingGain(madeUp["sweep"], "w1_avg", 300).Value, 1e-12)
	assert.Equal(t, [][]float64{{0.99, 1.01}, {4.95, 5.05}, {6.93, 7.07}}, rules.ByM(madeUp["sweep"].Where("metric", "w1_avg", "n", 300)))
}

func TestASweepIsSummarisedAtItsEnds(t *testing.T) {
	labtest.NewJudge(t, &lab.Target{Summary: rules.SweepSummary("w1_final", "w1_avg")}, madeUp).Summary(`
		measure | dimensions | N | D | S | D/S
		stationary distance | 2 | 100 | 6 | 10 | 0.6
		stationary distance | 2 | 300 | 4 | 10 | 0.4
		distance over time | 2 | 100 | 2 | 10 | 0.2
		distance over time | 2 | 300 | 4.33 | 10 | 0.433`)
}

func TestAnErrorIsOneMetricOfEachMethod(t *testing.T) {
	measure := rules.Error("W1", "sweep", "w1_final")
	assert.Equal(t, []string{"w1_final"}, measure.Rows(madeUp).Labels("metric"))
	measure.Rows = nil
	assert.Equal(t, lab.Measure{Name: "W1", Each: []string{"method"}, Independent: []string{"n"}}, measure)
}

func TestStandInsDecideNothing(t *testing.T) {
	for _, cell := range rules.StandIns(claim.Exact(0.5).Below(1, "holds"), claim.Exact(2).Below(1, "fails")) {
		assert.Equal(t, claim.Undecided, cell.Outcome, cell.Label)
		assert.Equal(t, "a measure that these results lack", cell.Needs, cell.Label)
	}
}

// unlisted is data that cannot say which tables it has.
type unlisted struct{}

func (unlisted) Table(string) *table.Table { return nil }

func TestOnlyControlsWithDataAreShown(t *testing.T) {
	controls := []rules.Control{{Table: "absent", Tick: "a"}, {Table: "sweep", Tick: "b"}, {Table: "roughness", Tick: "c"}}
	assert.Equal(t, []string{"b", "c"}, rules.Ticks(rules.Present(madeUp, controls)))
	assert.Equal(t, []string{"a", "b", "c"}, rules.Ticks(rules.Present(unlisted{}, controls)))
}

func TestNearestIsByRatio(t *testing.T) {
	rows := labtest.Table("l\n100\n1\n0.01")
	assert.Equal(t, []float64{0.01, 1, 100}, rules.Nearest(rows, "l", 0.099, 0.101, 9.9, 10.1))
	assert.Equal(t, []float64{100}, rules.Nearest(rows, "l", 10.1))
	assert.Equal(t, []float64{1}, rules.Nearest(rows, "l", 9.9))
}

func TestALabelSaysWhenOtherSizesWereCompared(t *testing.T) {
	assert.Empty(t, rules.Instead(500, 2500, 500, 2500))
	assert.Equal(t, ", here with 200 particles and 2500 paths", rules.Instead(200, 2500, 500, 2500))
	assert.Equal(t, ", here with 500 particles and 900 paths", rules.Instead(500, 900, 500, 2500))
}

func TestAMetricWithoutWordsKeepsItsName(t *testing.T) {
	assert.Equal(t, []string{"kurtosis", "mean"}, []string{rules.Words("kurt"), rules.Words("mean")})
}
