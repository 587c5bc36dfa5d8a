package cost

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"fpflow/experiments/lab"
	"fpflow/internal/table"
)

// The columns of errors.csv by which entrants are compared.
const (
	byShape = "shape"
	byError = "error"
)

// hasShape is false for a folder from release 1.0, which also has no truth.csv, grids or sorted paths.
func hasShape(data lab.Data) bool { return slices.Contains(data.Table("errors").Columns, byShape) }

// mainMeasure is the one on which the finding rests.
func mainMeasure(data lab.Data) string {
	if hasShape(data) {
		return byShape
	}
	return byError
}

// The contestants, as the page calls them. Sorted paths stand apart from the rest of Monte Carlo.
const (
	thePaper    = "the paper's method"
	autoSolver  = "auto"
	plainPaths  = "Monte Carlo"
	sortedPaths = "sorted paths"
	grids       = "grid"
)

var contestants = []string{thePaper, autoSolver, plainPaths, sortedPaths, grids}

func contestantOf(method, variant string) string {
	if strings.HasPrefix(variant, sortedPrefix) {
		return sortedPaths
	}
	return map[string]string{paperMethod: thePaper, autoMethod: autoSolver, monteCarlo: plainPaths, gridMethod: grids}[method]
}

// result is an entrant's time and mean error. Settings are picked by the error of the even repetitions,
// and reported with that of the odd ones, so that a lucky draw does not pass for a good setting.
type result struct {
	contestant, variant string
	n                   int
	seconds             float64
	picked, reported    float64
}

// heat is all the results on one system by one measure, fastest first.
type heat struct {
	system  string
	results []result
}

func heats(data lab.Data, measure string) (all []heat) {
	for _, system := range data.Table("errors").Labels("system") {
		h := heat{system: system}
		errors, timing := data.Table("errors").Where("system", system), data.Table("timing").Where("system", system)
		for _, method := range errors.Labels("method") {
			errors, timing := errors.Where("method", method), timing.Where("method", method)
			for _, variant := range errors.Labels("variant") {
				errors, timing := errors.Where("variant", variant), timing.Where("variant", variant)
				for _, n := range errors.Levels("n") {
					r := result{contestant: contestantOf(method, variant), variant: variant, n: int(n)}
					r.seconds = timing.Where("n", r.n).Mean("seconds")
					r.picked, r.reported = splitMeans(errors.Where("n", r.n), measure)
					h.results = append(h.results, r)
				}
			}
		}
		slices.SortStableFunc(h.results, func(a, b result) int { return cmp.Compare(a.seconds, b.seconds) })
		all = append(all, h)
	}
	return all
}

// splitMeans returns a column's mean over the even repetitions and over the odd. A single one serves as both.
func splitMeans(rows *table.Table, column string) (even, odd float64) {
	var sums, counts [2]float64
	values := rows.Floats(column)
	for i, rep := range rows.Floats("rep") {
		sums[int(rep)&1] += values[i]
		counts[int(rep)&1]++
	}
	if counts[0] == 0 || counts[1] == 0 {
		return rows.Mean(column), rows.Mean(column)
	}
	return sums[0] / counts[0], sums[1] / counts[1]
}

// frontier returns a contestant's picks: the entrants that no faster one of its own matches in accuracy.
func (h heat) frontier(contestant string) (picks []result) {
	best := failed
	for _, r := range h.results {
		if r.contestant == contestant && r.picked < best {
			picks, best = append(picks, r), r.picked
		}
	}
	return picks
}

// limit is the time of the longest run of Monte Carlo. A longer run of another method has had no rival.
func (h heat) limit() (seconds float64) {
	for _, r := range h.results {
		if r.contestant == plainPaths {
			seconds = r.seconds
		}
	}
	return seconds
}

// reach returns a contestant's fastest pick that meets an accuracy, on the repetitions that picked it and on the others.
func (h heat) reach(contestant string, accuracy float64) (result, bool) {
	for _, r := range h.frontier(contestant) {
		if max(r.picked, r.reported) <= accuracy && r.seconds <= h.limit() {
			return r, true
		}
	}
	return result{}, false
}

// finishers returns that pick of each contestant that has one, fastest first.
func (h heat) finishers(accuracy float64, among ...string) (all []result) {
	for _, contestant := range among {
		if r, ok := h.reach(contestant, accuracy); ok {
			all = append(all, r)
		}
	}
	slices.SortStableFunc(all, func(a, b result) int { return cmp.Compare(a.seconds, b.seconds) })
	return all
}

// tie is the ratio of times that the race cannot resolve, since N goes up by doubling.
const tie = 2

// winners returns the fastest finisher, and those that tie with it.
func (h heat) winners(accuracy float64, among ...string) []result {
	all := h.finishers(accuracy, among...)
	if len(all) == 0 {
		return nil
	}
	fastest := all[0].seconds
	return slices.DeleteFunc(all, func(r result) bool { return r.seconds > tie*fastest })
}

// nearest returns the most accurate pick of any contestant within the limit.
func (h heat) nearest() result { return h.bestWithin(h.limit()) }

// best returns the most accurate pick, however long it took.
func (h heat) best() result { return h.bestWithin(math.Inf(1)) }

func (h heat) bestWithin(seconds float64) result {
	best := result{picked: failed, reported: failed}
	for _, r := range h.results {
		if r.picked < best.picked && r.seconds <= seconds {
			best = r
		}
	}
	return best
}

func (h heat) entered(contestant string) bool {
	return slices.ContainsFunc(h.results, func(r result) bool { return r.contestant == contestant })
}
