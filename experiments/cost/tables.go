package cost

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

// accuracies are those at which the race is read.
var accuracies = []float64{0.03, 0.01, 0.003, 0.001}

var exhibits = map[string]func(lab.Data) *table.Table{
	"by shape": summarise,
	"by error": func(data lab.Data) *table.Table { return whatToUse(data, byError) },
	"leaders":  leaders,
	"duels":    duels,
	"picks":    picks,
	"search":   searched,
	"truth":    truths,
}

func summarise(data lab.Data) *table.Table { return whatToUse(data, mainMeasure(data)) }

// whatToUse names the fastest method on each system at each accuracy, with its time.
func whatToUse(data lab.Data, measure string) *table.Table {
	t := table.New("", "system (variables)")
	for _, accuracy := range accuracies {
		t.Columns = append(t.Columns, fmt.Sprintf("%s ≤ %g", measure, accuracy))
	}
	if !hasShape(data) {
		t.Columns[0] = "system"
	}
	for _, h := range heats(data, measure) {
		row, unmet := []any{h.system}, false
		if hasShape(data) {
			row[0] = fmt.Sprintf("%s (%d)", h.system, variables(data, h.system))
		}
		for _, accuracy := range accuracies {
			winners, nearest := h.winners(accuracy, contestants...), h.nearest()
			switch {
			case len(winners) > 0:
				row = append(row, names(winners)+", "+milliseconds(winners[0].seconds))
			case !unmet && nearest.picked < failed:
				row = append(row, fmt.Sprintf("none (nearest: %s, %s)", nearest.contestant, twoDigits(max(nearest.picked, nearest.reported))))
				unmet = true
			default:
				row = append(row, "none")
			}
		}
		t.Add(row...)
	}
	return t
}

func variables(data lab.Data, system string) int {
	return int(data.Table("truth").Where("system", system).Mean("variables"))
}

func names(results []result) string {
	var names []string
	for _, r := range results {
		names = append(names, r.contestant)
	}
	return strings.Join(names, " or ")
}

func twoDigits(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 2, 64), 64) // it reads what it wrote
	return claim.Number(rounded)
}

func milliseconds(seconds float64) string { return twoDigits(1000*seconds) + " ms" }

// leaders counts cells of the finding, where a grid fits and where none does: those that name anyone,
// those that name the contestant named most, and those that name the paper's method.
func leaders(data lab.Data) *table.Table {
	t, all := table.New("", "variables", "cases", "leader", "its cases", "the paper's cases"), heats(data, byShape)
	count := func(label string, fewest, most int) {
		wins, cases := map[string]int{}, 0
		for _, h := range all {
			if dim := variables(data, h.system); dim < fewest || dim > most {
				continue
			}
			for _, accuracy := range accuracies {
				winners := h.winners(accuracy, contestants...)
				cases += min(1, len(winners))
				for _, r := range winners {
					wins[r.contestant]++
				}
			}
		}
		leader := slices.MaxFunc(contestants, func(a, b string) int { return wins[a] - wins[b] })
		t.Add(label, cases, leader, wins[leader], wins[thePaper])
	}
	count("one or two", 1, 2)
	count("three to ten", 3, 10)
	return t
}

// duels sets each particle method against each rival alone. A case is a system and an accuracy that either reaches.
func duels(data lab.Data) *table.Table {
	t, all := table.New("", "method", "against", "wins", "ties", "losses", "it wins on"), heats(data, byShape)
	for _, pair := range [][2]string{
		{thePaper, plainPaths}, {thePaper, sortedPaths}, {thePaper, grids},
		{autoSolver, plainPaths}, {autoSolver, sortedPaths}, {autoSolver, grids}, {autoSolver, thePaper},
	} {
		var wins, ties, losses int
		var where []string
		for _, h := range all {
			if !h.entered(pair[1]) {
				continue
			}
			for _, accuracy := range accuracies {
				switch winners := h.winners(accuracy, pair[:]...); {
				case len(winners) == 0:
				case len(winners) == 2:
					ties++
				case winners[0].contestant == pair[0]:
					wins, where = wins+1, append(where, h.system)
				default:
					losses++
				}
			}
		}
		if wins == 0 {
			where = []string{"none"}
		}
		t.Add(pair[0], pair[1], wins, ties, losses, strings.Join(slices.Compact(where), ", "))
	}
	return t
}

// picks lists every finisher with its settings.
func picks(data lab.Data) *table.Table {
	t := table.New("", "system", "shape ≤", "method", "settings", "N", "time", "shape when picked", "on other repetitions")
	for _, h := range heats(data, byShape) {
		for _, accuracy := range accuracies {
			for _, r := range h.finishers(accuracy, contestants...) {
				settings := strings.TrimPrefix(r.variant, sortedPrefix)
				t.Add(h.system, accuracy, r.contestant, settings, r.n, milliseconds(r.seconds), twoDigits(r.picked), twoDigits(r.reported))
			}
		}
	}
	return t
}

// searched gives the size of each contestant's search.
func searched(data lab.Data) *table.Table {
	t, all := table.New("", "method", "systems", "settings on each, on average", "seconds for them all", "longest run, in seconds"), heats(data, byError)
	for _, contestant := range contestants {
		var systems, entrants int
		var seconds, longest float64
		for _, h := range all {
			if h.entered(contestant) {
				systems++
			}
			for _, r := range h.results {
				if r.contestant == contestant {
					entrants, seconds, longest = entrants+1, seconds+r.seconds, max(longest, r.seconds)
				}
			}
		}
		if systems > 0 {
			t.Add(contestant, systems, (entrants+systems/2)/systems, twoDigits(seconds/float64(systems)), twoDigits(longest))
		}
	}
	return t
}

// truths sets each truth's own error beside the least of any entrant.
func truths(data lab.Data) *table.Table {
	t := table.New("", "system", "the truth", "checked by", "its shape", "best entrant's shape", "its error", "best entrant's error")
	shapes, errors := heats(data, byShape), heats(data, byError)
	for i, h := range shapes {
		row := data.Table("truth").Where("system", h.system)
		t.Add(h.system, row.Labels("source")[0], row.Labels("check")[0],
			twoDigits(row.Mean(byShape)), twoDigits(h.best().reported), twoDigits(row.Mean(byError)), twoDigits(errors[i].best().reported))
	}
	return t
}
