package expression

import (
	"math"
	"slices"
)

// MaxBreaks is the most breaks that a model may have. Each costs every solver a step.
const MaxBreaks = 100_000

const (
	maxStretches  = 4 * MaxBreaks // of time, under study at once: a jump keeps up to four open
	maxWork       = 100_000_000   // terms evaluated, which take a few seconds
	shortestShare = 0x1p-80       // of the run, for a stretch near t = 0, where rounding sets no limit
	rounding      = 0x1p-50       // times that differ by less than this share are one
)

// BreakFinder finds the times at which expressions jump, have a kink, or change suddenly.
//
// It studies each subexpression on its own, so a faint pulse is not lost beside a large term.
// It bisects time, and drops a stretch only when interval arithmetic shows that nothing
// happens in it, so a pulse is found however short it is.
type BreakFinder struct {
	Scope Scope
	State []float64 // where the variables are held, for subexpressions that mix them with time
	Times []float64 // the output times, from 0

	found   []float64
	studied map[string]bool
	work    int
}

// Add studies an expression of the scope, and reports whether all of its breaks could be listed.
func (b *BreakFinder) Add(e Expression) (complete bool) {
	if !e.usesTime {
		return true
	}
	c := newCompiler(b.Scope, e.tree, true)
	c.held = b.State
	if _, err := c.compile(e.tree.root); err != nil {
		return false
	}
	line, kinds := c.timeline, c.timeline.kinds()
	complete = true
	for i, t := range c.timeline {
		if !kinds[i].varies {
			continue
		}
		if branch, ok := line.branch(t); ok {
			complete = b.study(line, branch, signal.jumps) && complete
		}
		if kinds[i].mayPulse {
			// Sums and products of fast waves can exhaust the search, and their parts have been studied.
			complete = (b.study(line, t, signal.pulses) || t.name == "*") && complete
		}
		// In x/(1 + t²) the pulse has no term of its own, and x may be held at 0.
		if t.name == "/" && kinds[t.operands[1]].varies && kinds[t.operands[0]].usesState {
			t.operands[0] = line.add(term{number: 1}).term
			complete = b.study(line, t, signal.pulses) && complete
		}
	}
	return complete
}

func (b *BreakFinder) study(line timeline, t term, find func(s signal, end float64) ([]float64, bool)) bool {
	if b.work > maxWork {
		return false
	}
	const costOfFormula = 50 // for each term, in evaluations
	s := line.signal(t, &b.work)
	b.work += costOfFormula * len(s.line)
	formula := s.formula()
	if complete, done := b.studied[formula]; done {
		return complete
	}
	times, complete := find(s, b.Times[len(b.Times)-1])
	if merged := b.merge(times); len(merged) <= MaxBreaks {
		b.found = merged
	} else {
		complete = false
	}
	if b.studied == nil {
		b.studied = map[string]bool{}
	}
	b.studied[formula] = complete
	return complete
}

// Breaks returns the times found, in increasing order and strictly inside the run.
func (b *BreakFinder) Breaks() []float64 { return b.found }

// merge returns the breaks with more times. Those that differ by rounding alone from each other,
// or from an output time, become one, since a step between them would have no length.
func (b *BreakFinder) merge(times []float64) []float64 {
	same := func(s, t float64) bool { return math.Abs(s-t) <= rounding*max(s, t) }
	end, merged := b.Times[len(b.Times)-1], slices.Clone(b.found)
	for _, t := range times {
		next, _ := slices.BinarySearch(b.Times, t)
		for _, output := range b.Times[max(next-1, 0):min(next+1, len(b.Times))] {
			if same(t, output) {
				t = output
			}
		}
		if shortestShare*end < t && t < end {
			merged = append(merged, t)
		}
	}
	b.work += len(merged)
	slices.Sort(merged)
	return slices.CompactFunc(merged, same)
}

// kind says what a term is made of.
type kind struct {
	varies    bool // with time
	usesState bool
	curved    bool // whether it has more in it than polynomials, waves and switches
	mayPulse  bool // whether it can have a smooth sudden edge that its operands have not
}

func (line timeline) kinds() []kind {
	kinds := make([]kind, len(line))
	kinds[timeTerm].varies = true
	for i := timeTerm + 1; i < len(line); i++ {
		t := line[i]
		a, b, c := kinds[t.operands[0]], kinds[t.operands[1]], kinds[t.operands[2]]
		k := kind{
			varies:    a.varies || b.varies || c.varies,
			usesState: t.isState || a.usesState || b.usesState || c.usesState,
			curved:    a.curved || b.curved || c.curved,
		}
		switch t.name {
		case "", "+", "-", "sin", "cos", "abs", "mod":
		case "*":
			k.mayPulse = k.curved && a.varies && b.varies
		case "/":
			k.curved, k.mayPulse = k.curved || b.varies, b.varies
		case "min", "max", "?":
			k.mayPulse = k.curved
		default:
			k.curved = k.varies && !t.isStepwise()
			k.mayPulse = k.curved
		}
		kinds[i] = k
	}
	return kinds
}
