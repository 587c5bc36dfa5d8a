package accuracy

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Outcome is what became of an error.
type Outcome string

// Undecided is for an error that has changed, with no repetitions to say whether by chance.
const (
	Same      Outcome = "same"
	Better    Outcome = "better"
	Worse     Outcome = "worse"
	Undecided Outcome = "undecided"
)

const (
	// FalseAlarms is the chance of any false Worse that a whole comparison aims at. The promise
	// is 1%; the rest is a reserve, since the logarithms of errors are not quite normal.
	FalseAlarms = 0.004
	// Negligible is the factor within which errors count as the same, however sure the change.
	// Rounding moves them by less, even where chaos amplifies it.
	Negligible = 1.01
	// power is the chance of seeing a loss of the size Change.Visible.
	power = 0.9
)

// Test holds the terms on which a series is judged.
type Test struct {
	SameSeed    bool    // whether repetitions of one number had the same random draws
	Exact       bool    // whether nothing is random
	FalseAlarms float64 // this series' share of the chance of a false Worse
	Slack       float64 // a factor that replaces Negligible, if it is larger
}

// Change is the result of a Test.
type Change struct {
	Outcome Outcome
	Ratio   float64 // new over old, as a geometric mean over cells and repetitions
	Visible float64 // the least ratio that would very likely have been Worse; +Inf if none
}

// uncertainty is the standard error of a mean, and the degrees of freedom of that estimate.
type uncertainty struct{ standardError, freedom float64 }

// exceeded returns the distance that the mean exceeds with some chance, by Student's law.
func (u uncertainty) exceeded(chance float64) float64 {
	switch {
	case u.freedom == 0:
		return math.Inf(1)
	case u.standardError == 0:
		return 0
	}
	return -distuv.StudentsT{Sigma: u.standardError, Nu: u.freedom}.Quantile(chance)
}

// Judge tests a series that has at least one cell.
func (s Series) Judge(test Test) Change {
	shift, chance := s.shift(), test.FalseAlarms
	doubt := s.betweenSeeds()
	if differences := s.differences(); test.SameSeed && len(differences) > 0 {
		// The pairs see a small change sooner. The spread between repetitions sees a large one
		// in few pairs. Either may decide, so each gets half of the chance.
		shift, chance = mean(differences), chance/2
		if pairs := uncertaintyOf(differences); pairs.exceeded(chance) < doubt.exceeded(chance) {
			doubt = pairs
		}
	}
	if test.Exact {
		doubt = uncertainty{freedom: math.Inf(1)}
	}
	margin := math.Log(max(Negligible, test.Slack))
	limit := margin + doubt.exceeded(chance)
	change := Change{Outcome: Same, Ratio: math.Exp(shift), Visible: math.Exp(limit + doubt.exceeded(1-power))}
	switch {
	case shift > limit:
		change.Outcome = Worse
	case shift < -limit:
		change.Outcome = Better
	case doubt.freedom == 0 && !(test.SameSeed && math.Abs(shift) <= margin):
		change.Outcome = Undecided
	}
	return change
}

// Repeats reports whether every repetition gave the same errors in both runs, but for rounding.
func (s Series) Repeats() bool {
	const rounding = 1e-3
	differences := s.differences()
	return len(differences) > 0 && !slices.ContainsFunc(differences, func(d float64) bool { return math.Abs(d) > rounding })
}

// shift is the change in the mean logarithm, from all repetitions of both runs.
func (s Series) shift() float64 {
	shifts := make([]float64, len(s.blocks))
	for i, b := range s.blocks {
		shifts[i] = mean(inOrder(b.new)) - mean(inOrder(b.old))
	}
	return mean(shifts)
}

// differences returns new − old for each block and each repetition that both runs have.
// If nothing has changed but the draws, they are symmetric about 0 however skewed the errors are.
func (s Series) differences() (differences []float64) {
	for _, b := range s.blocks {
		for _, rep := range slices.Sorted(maps.Keys(b.new)) {
			if old, ok := b.old[rep]; ok {
				differences = append(differences, b.new[rep]-old)
			}
		}
	}
	return differences
}

func uncertaintyOf(sample []float64) uncertainty {
	n := float64(len(sample))
	if n < 2 {
		return uncertainty{}
	}
	return uncertainty{stat.StdDev(sample, nil) / math.Sqrt(n), n - 1}
}

// betweenSeeds is the uncertainty of the shift if the two runs are independent. A block's variance is
// pooled over both, and the degrees of freedom are Satterthwaite's. Both runs count as having the smaller
// number of repetitions, because skewed errors mislead Student's test when the numbers differ.
func (s Series) betweenSeeds() uncertainty {
	var total, weighted, allFreedom float64
	for _, b := range s.blocks {
		freedom := float64(len(b.old) + len(b.new) - 2)
		if freedom == 0 {
			return uncertainty{}
		}
		pooled := (squares(inOrder(b.old)) + squares(inOrder(b.new))) / freedom
		variance := 2 * pooled / float64(min(len(b.old), len(b.new)))
		total += variance
		weighted += variance * variance / freedom
		allFreedom += freedom
	}
	if weighted == 0 { // nothing is random
		return uncertainty{freedom: allFreedom}
	}
	return uncertainty{math.Sqrt(total) / float64(len(s.blocks)), total * total / weighted}
}

func mean(sample []float64) float64 { return stat.Mean(sample, nil) }

// squares is the sum of the squared deviations from the mean.
func squares(sample []float64) float64 { return stat.Moment(2, sample, nil) * float64(len(sample)) }

// inOrder fixes the order of a sum, and so its rounding.
func inOrder(byRep map[string]float64) []float64 { return slices.Sorted(maps.Values(byRep)) }
