package grid

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/core/metric"
	"fpflow/core/sde"
)

// compareAfter compares two passes with a uniform law from 10 to 14, once their last states are changed.
func compareAfter(change func(coarse, fine *snapshot)) Report {
	var passes [2]answer
	for i := range passes {
		for _, t := range []float64{2, 3, 5} {
			passes[i].snapshots = append(passes[i].snapshots, snapshot{State{
				Time: t, Survival: 0.5, ExitLower: 0.2, ExitUpper: 0.3, Edges: evenly(9, 10, 14), Mass: repeated(8, 0.125),
				Cumulants: metric.Cumulants{Mean: 12, Std: 2, Skew: -4, Kurt: 2}, Means: []float64{0.5, 7},
			}, []observed{{bounded: true}, {meanAbs: 20}}})
		}
	}
	passes[1].cells, passes[1].steps = 8, 9
	change(&passes[0].snapshots[2], &passes[1].snapshots[2])
	return compare(passes[0], passes[1])
}

func TestCompareNamesTheLargestMove(t *testing.T) {
	assert.Equal(t, Report{Cells: 8, Steps: 9, Where: "nothing moved"}, compareAfter(func(_, _ *snapshot) {}))
	for where, field := range map[string]func(*snapshot) *float64{
		"the survival":   func(s *snapshot) *float64 { return &s.Survival },
		"the lower exit": func(s *snapshot) *float64 { return &s.ExitLower },
		"the upper exit": func(s *snapshot) *float64 { return &s.ExitUpper },
		"observable 1":   func(s *snapshot) *float64 { return &s.Means[0] },
	} {
		for _, move := range []float64{0.03, -0.03} {
			got := compareAfter(func(a, b *snapshot) {
				a.Survival += 0.01
				a.Means[0] += 0.01
				*field(a) = *field(b) + move
			})
			assertNear(t, 0.03, got.Change)
			assert.Equal(t, where+" at t = 5", got.Where)
		}
	}
}

func TestCompareLooksAtEveryEdge(t *testing.T) {
	for edge, where := range map[int]string{1: "10.5", 4: "12", 7: "13.5"} {
		for _, move := range []float64{0.03, -0.03} {
			got := compareAfter(func(a, _ *snapshot) {
				a.Mass[edge-1] += move
				a.Mass[edge] -= move
			})
			assertNear(t, 0.03, got.Change)
			assert.Equal(t, "the probability below "+where+" at t = 5", got.Where)
		}
	}
	beyond := compareAfter(func(a, _ *snapshot) { a.Edges[8], a.Edges[7] = 15.5, 15 })
	assert.Equal(t, "the probability below 14 at t = 5", beyond.Where)
}

func TestCompareDiscountsFewSurvivors(t *testing.T) {
	for survival, share := range map[float64]float64{0.02: 1, 0.002: 0.2, 1e-6: 1e-4, 0.99e-6: 0} {
		law := compareAfter(func(a, b *snapshot) {
			a.Survival, b.Survival = survival, survival
			a.Mass[0], a.Mass[1] = 0.2, 0.05
		})
		mean := compareAfter(func(a, b *snapshot) { a.Survival, b.Survival, a.Means[0] = survival, survival, 0.8 })
		assertClose(t, []float64{0.075 * share, 0.3 * share}, law.Change, mean.Change)
	}
}

func TestCompareForgivesAPointAShareOfItsMove(t *testing.T) {
	// The median has moved from 11.5 to 2. A point may be off by 10⁻⁵ of that.
	moved := func(off float64) Report {
		return compareAfter(func(a, b *snapshot) {
			a.Edges, a.Mass, a.Cumulants = []float64{2 + off, 2 + off + 1e-12}, []float64{1}, metric.Cumulants{Mean: 2 + off}
			b.Edges, b.Mass, b.Cumulants = []float64{2, 2 + 1e-12}, []float64{1}, metric.Cumulants{Mean: 2}
		})
	}
	turnsAt(t, 9.5e-5, func(off float64) bool { return moved(off).Change > 0 })
	turnsAt(t, 9.5e-5, func(off float64) bool { return moved(-off).Change > 0 })
	turnsAt(t, 9.5e-5, func(off float64) bool { return len(moved(off).Unsettled) > 0 })
	assertClose(t, []float64{0x1p-38, 1e-100}, indistinct(-4), indistinct(0))
}

func TestMomentsSettleWithinTheirScale(t *testing.T) {
	for _, c := range []struct {
		name  string
		bound float64
		set   func(a, b *snapshot, move float64)
	}{
		{"mean", 0.02, func(a, _ *snapshot, move float64) { a.Cumulants.Mean += move }},
		{"mean", 0.01 * (4 + 0.5), func(a, b *snapshot, move float64) { // the bulk, and the way to the median
			a.Cumulants.Std, b.Cumulants.Std = 1e3, 1e3
			a.Cumulants.Mean += move
		}},
		{"std", 0.02, func(a, _ *snapshot, move float64) { a.Cumulants.Std += move }},
		{"std", indistinct(12), func(a, b *snapshot, move float64) { a.Cumulants.Std, b.Cumulants.Std = move, 0 }},
		{"skew", 0.12, func(a, _ *snapshot, move float64) { a.Cumulants.Skew += move }},
		{"skew", 0.03, func(a, b *snapshot, move float64) { a.Cumulants.Skew, b.Cumulants.Skew = move, 0 }},
		{"kurt", 0.15, func(a, _ *snapshot, move float64) { a.Cumulants.Kurt += move }},
		{"observable 2", 0.2, func(a, _ *snapshot, move float64) { a.Means[1] += move }},
	} {
		for _, direction := range []float64{1, -1} {
			turnsAt(t, c.bound, func(move float64) bool {
				unsettled := compareAfter(func(a, b *snapshot) { c.set(a, b, direction*move) }).Unsettled
				return assert.ObjectsAreEqual([]string{c.name}, unsettled)
			})
		}
	}
	holdsAbove(t, 100*indistinct(12), func(std float64) bool { // a point has no shape
		return compareAfter(func(a, b *snapshot) { a.Cumulants.Std, b.Cumulants.Std, a.Cumulants.Skew = std, std, 9 }).Unsettled != nil
	})
	var c comparison
	c.moment("std", 1, 100)
	assert.Empty(t, c.Unsettled)
	c.moment("std", nan, 100)
	c.moment("std", 2, 100)
	assert.Equal(t, []string{"std"}, c.Unsettled)
}

func TestAnObservableThatIsNaNInOnePassIsUnsettled(t *testing.T) {
	assert.Empty(t, compareAfter(func(a, b *snapshot) { a.Means[0], b.Means[0] = nan, nan }).Unsettled)
	assert.Equal(t, []string{"observable 1"}, compareAfter(func(a, _ *snapshot) { a.Means[0] = nan }).Unsettled)
}

func TestPassesMustAgreeOnABlowUp(t *testing.T) {
	at := func(t float64) error { return &sde.Error{Time: t, Cause: ErrEscaped} }
	disagree := func(coarse, fine error) bool {
		start := []snapshot{{State: State{Time: 2}}}
		got := compare(answer{snapshots: start, failure: coarse}, answer{snapshots: start, failure: fine})
		return got.Change == 1 && got.Where == "whether and when the solution blows up"
	}
	assert.True(t, disagree(nil, at(5)))
	assert.True(t, disagree(at(5), nil))
	holdsAbove(t, 1, func(gap float64) bool { return disagree(at(22+gap), at(22)) })
	holdsAbove(t, 1, func(gap float64) bool { return disagree(at(22-gap), at(22)) })
}

func TestCompareGoesOnAfterATimeWithFewSurvivors(t *testing.T) {
	at := func(exit float64) answer {
		return answer{snapshots: []snapshot{{}, {}, {State: State{ExitUpper: exit}}}}
	}
	assertNear(t, 0.25, compare(at(0.5), at(0.75)).Change)
}
