package solve

import (
	"fmt"
	"strings"
)

// Outcome is what a check found of the answer that is delivered.
type Outcome string

// A check is inconclusive where the reference could not show itself to be right.
const (
	Agrees       Outcome = "agrees"
	Disagrees    Outcome = "disagrees"
	Inconclusive Outcome = "inconclusive"
)

// Check says how an answer was tested. Particles, and paths at a step of the caller's, are compared
// with a reference. The reference itself is compared with a finer version of itself.
type Check struct {
	Outcome   Outcome `json:"outcome"`
	Reference Solver  `json:"reference"`
	// Paths and Step describe a reference of paths, and Cells a grid.
	Paths int     `json:"paths"`
	Step  float64 `json:"step"`
	Cells int     `json:"cells,omitempty"`
	// LargestDifference is the largest that was found in a probability, and Where says of which, and when.
	LargestDifference float64 `json:"largest_difference"`
	Where             string  `json:"where"`
	// LeastVisible is the least error in a probability that the check would have noticed.
	LeastVisible float64 `json:"least_visible"`
	// Unchecked names the moments that may not exist, or that the tails make too uncertain to test.
	Unchecked []string `json:"unchecked,omitempty"`
	Warning   string   `json:"warning,omitempty"`

	fault     string // the differences that count
	reference *Law   // if it is another than the answer
}

var references = map[Solver]string{ByGrid: "grid", ByPaths: "Monte Carlo"}

// check compares an answer with a reference.
func (t *task) check(answer, reference *attempt) *Check {
	if reference.failure != nil {
		check := &Check{Reference: reference.By, LeastVisible: 1}
		check.doubt(fmt.Sprintf("it failed %v", reference.failure))
		return check
	}
	c, check := t.compare(answer, reference), *reference.own
	check.LargestDifference, check.Where, check.LeastVisible = c.largest.size(), "", c.leastVisible()
	check.Unchecked, check.reference = c.unchecked, &reference.Law
	if check.LargestDifference > 0 {
		check.Where = c.largest.String()
	}
	var faults []string
	for _, d := range c.faults() {
		faults = append(faults, d.String())
	}
	check.fault = strings.Join(faults, "; ")
	switch {
	case check.fault == "":
	case check.Outcome == Agrees:
		check.Outcome = Disagrees
		check.Warning = fmt.Sprintf("the solution disagrees with the %s check: %s; name no method, and the best one answers", references[check.Reference], check.fault)
	default:
		check.Warning += "; the solution differs from it: " + check.fault
	}
	return &check
}

// doubt marks a check whose reference cannot be trusted.
func (c *Check) doubt(reason string) {
	c.Outcome, c.Warning = Inconclusive, fmt.Sprintf("the %s check is inconclusive: %s", references[c.Reference], reason)
}
