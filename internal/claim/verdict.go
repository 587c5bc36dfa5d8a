package claim

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Outcome is what one cell shows.
type Outcome string

// A cell holds if its whole interval meets the rule, and fails if none of it does.
const (
	Holds     Outcome = "holds"
	Fails     Outcome = "fails"
	Undecided Outcome = "undecided"
)

// Verdict is what the cells of a claim show together.
type Verdict string

// The verdicts, from best to worst known.
const (
	Reproduced    Verdict = "reproduced"
	Partly        Verdict = "partly"
	NotReproduced Verdict = "not-reproduced"
	Inconclusive  Verdict = "inconclusive"
	NotRun        Verdict = "not-run"
)

// Verdicts lists them all.
var Verdicts = []Verdict{Reproduced, Partly, NotReproduced, Inconclusive, NotRun}

// Against reports whether a verdict rests on cells that fail, and so needs a cause.
func (v Verdict) Against() bool { return v == Partly || v == NotReproduced }

// Cell is one case of a claim, such as one N.
type Cell struct {
	Target string `json:"target"`
	Label  string `json:"label"`
	Estimate
	Needs   string  `json:"needs"`
	Outcome Outcome `json:"outcome"`
	// Aside marks a cell that is reported beside the claim and does not count towards its verdict.
	Aside bool `json:"aside,omitempty"`

	// Lo and Hi are the bounds that Needs spells out. An open side is infinite.
	Lo, Hi float64 `json:"-"`

	excess float64 // how far the value is beyond its bounds, relative to them; negative inside
}

// Below is the cell that needs the estimate under limit.
func (e Estimate) Below(limit float64, label string, args ...any) Cell {
	return e.cell(math.Inf(-1), limit, e.Value/limit-1, "< "+Number(limit), fmt.Sprintf(label, args...))
}

// Above is the cell that needs the estimate over limit.
func (e Estimate) Above(limit float64, label string, args ...any) Cell {
	return e.cell(limit, math.Inf(1), 1-e.Value/limit, "> "+Number(limit), fmt.Sprintf(label, args...))
}

// Between is the cell that needs the estimate between lo and hi.
func (e Estimate) Between(lo, hi float64, label string, args ...any) Cell {
	excess := max((lo-e.Value)/math.Abs(lo), (e.Value-hi)/math.Abs(hi))
	return e.cell(lo, hi, excess, Number(lo)+" to "+Number(hi), fmt.Sprintf(label, args...))
}

func (e Estimate) cell(lo, hi, excess float64, needs, label string) Cell {
	outcome := Undecided
	switch {
	case e.single || math.IsNaN(e.Value):
	case lo < e.Low && e.High < hi:
		outcome = Holds
	case e.High <= lo || hi <= e.Low:
		outcome = Fails
	}
	e.Value, e.Low, e.High = storable(e.Value), storable(e.Low), storable(e.High)
	return Cell{Label: label, Estimate: e, Needs: needs, Outcome: outcome, Lo: lo, Hi: hi, excess: excess}
}

// storable keeps six digits, which agree between processors, and stays within what JSON can hold.
func storable(x float64) float64 {
	const huge = 1e300
	if math.IsNaN(x) {
		return huge
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(max(-huge, min(x, huge)), 'g', 6, 64), 64)
	return rounded
}

// Asides marks cells as not counting towards the verdict.
func Asides(cells ...Cell) []Cell {
	for i := range cells {
		cells[i].Aside = true
	}
	return cells
}

// Counted returns the cells that decide the verdict.
func Counted(cells []Cell) []Cell {
	return slices.DeleteFunc(slices.Clone(cells), func(c Cell) bool { return c.Aside })
}

// Count returns how many of the counted cells have an outcome.
func Count(cells []Cell, outcome Outcome) int {
	return len(slices.DeleteFunc(Counted(cells), func(c Cell) bool { return c.Outcome != outcome }))
}

// Judge gives the verdict on data at the paper's scale. An undecided cell is no evidence against a claim.
func Judge(cells []Cell) Verdict {
	holds, fails, total := Count(cells, Holds), Count(cells, Fails), len(Counted(cells))
	switch {
	case total == 0:
		return NotRun
	case fails > 0 && holds > 0:
		return Partly
	case fails > 0:
		return NotReproduced
	case 2*holds > total:
		return Reproduced
	}
	return Inconclusive
}

// Number writes three significant digits, with an exponent only where that is shorter to read.
func Number(x float64) string {
	size := math.Abs(x)
	switch {
	case size >= 1e300:
		return "undefined"
	case size >= 999.5 && size < 1e6:
		return strconv.FormatFloat(x, 'f', 0, 64)
	case size >= 0.001 && size < 1000, x == 0:
		return strconv.FormatFloat(x, 'g', 3, 64)
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', 1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return fmt.Sprintf("%se%d", strings.TrimSuffix(mantissa, ".0"), power)
}

// String gives the value, and the interval if there is one.
func (e Estimate) String() string {
	if e.Low == e.High {
		return Number(e.Value)
	}
	return fmt.Sprintf("%s [%s, %s]", Number(e.Value), Number(e.Low), Number(e.High))
}
