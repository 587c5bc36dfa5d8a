package solve

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"fpflow/core/solve"
)

// describe names a solver with its size.
func describe(l solve.Law) string {
	return fmt.Sprintf(map[solve.Solver]string{solve.ByParticles: "%d particles", solve.ByGrid: "a grid of %d cells", solve.ByPaths: "%d Monte Carlo paths"}[l.By], l.Size)
}

// Solver names who answered, such as "4096 particles (auto)".
func (r *Report) Solver() string {
	if r.AnsweredBy == solve.ByParticles {
		return fmt.Sprintf("%s (%s)", describe(r.Solution.Law), r.Settings.Method)
	}
	return describe(r.Solution.Law)
}

// Answered says who answered, and why.
func (r *Report) Answered() string {
	return fmt.Sprintf("Answered by %s, because %s.", r.Solver(), r.Why)
}

// Assurance says, in a sentence each, how far an answer that gets no warning can be trusted.
func (r *Report) Assurance() (sentences []string) {
	say := func(format string, args ...any) { sentences = append(sentences, fmt.Sprintf(format, args...)) }
	c := r.Check
	switch {
	case c == nil || c.Outcome != solve.Agrees:
	case r.Solution.Reference != nil:
		say("A check by %s agrees: probabilities differ by at most %.2g, and it would have noticed %.2g.", describe(*r.Solution.Reference), c.LargestDifference, c.LeastVisible)
	case c.Reference == solve.ByGrid:
		say("A finer and wider grid agrees: probabilities moved by at most %.2g.", c.LargestDifference)
	default:
		say("A shorter step than %.3g agrees: probabilities moved by at most %.2g.", c.Step, c.LargestDifference)
	}
	if r.SamplingError != nil {
		say("The standard error of a probability is at most %.2g; run.json has those of the moments.", r.SamplingError.Probability)
	}
	if c != nil && len(c.Unchecked) > 0 {
		say("The tails are too heavy to check these, which may not exist: %s.", strings.Join(c.Unchecked, ", "))
	}
	return sentences
}

// changes lists what --set changed, for a title.
func (r *Report) changes() string {
	var changes []string
	for _, name := range slices.Sorted(maps.Keys(r.Set)) {
		changes = append(changes, fmt.Sprintf("%s = %v", name, r.Set[name]))
	}
	if changes == nil {
		return ""
	}
	return " with " + strings.Join(changes, ", ")
}
