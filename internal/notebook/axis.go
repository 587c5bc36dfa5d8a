package notebook

import (
	"math"
	"strconv"

	"fpflow/internal/claim"
)

type tick struct {
	At    float64
	Label string
}

// axis maps values to percent. It is logarithmic if all of them are positive.
type axis struct {
	log    bool
	lo, hi float64
	ticks  []tick
}

func newAxis(lo, hi float64) axis {
	const margin, mostTicks = 0.08, 6
	a := axis{log: lo > 0}
	a.lo, a.hi = a.scaled(lo), a.scaled(hi)
	room := margin * (a.hi - a.lo)
	if room == 0 {
		room = 1
	}
	a.lo, a.hi = a.lo-room, a.hi+room

	var values []float64
	if a.log && a.hi-a.lo > 0.8 { // wide enough for two of 1, 2, 5, 10, …
		values = roundRatios(a.lo, a.hi, mostTicks)
	} else if a.log {
		values = roundSteps(math.Pow(10, a.lo), math.Pow(10, a.hi), mostTicks)
	} else {
		values = roundSteps(a.lo, a.hi, mostTicks)
	}
	for _, x := range values {
		a.ticks = append(a.ticks, tick{a.at(x), claim.Number(x)})
	}
	return a
}

func (a axis) scaled(x float64) float64 {
	if a.log {
		return math.Log10(max(x, 0))
	}
	return x
}

func (a axis) at(x float64) float64 {
	return rounded(100*max(0, min((a.scaled(x)-a.lo)/(a.hi-a.lo), 1)), 1)
}

// roundRatios returns 1, 2, 5, 10, … between 10^lo and 10^hi, or fewer where those are too many.
func roundRatios(lo, hi float64, most int) (values []float64) {
	multiples, stride := []float64{1}, max(1, int(math.Ceil((hi-lo)/float64(most))))
	if 3*(hi-lo) <= float64(most) {
		multiples = []float64{1, 2, 5}
	}
	for power := int(math.Floor(lo)); float64(power) <= hi; power++ {
		for _, multiple := range multiples {
			if at := float64(power) + math.Log10(multiple); power%stride == 0 && lo <= at && at <= hi {
				values = append(values, multiple*math.Pow10(power))
			}
		}
	}
	return values
}

// roundSteps returns the multiples of a round step between lo and hi.
func roundSteps(lo, hi float64, most int) (values []float64) {
	least := (hi - lo) / float64(most)
	unit := math.Pow10(int(math.Floor(rounded(math.Log10(least), 6))))
	step := 10 * unit
	for _, multiple := range []float64{5, 2, 1} {
		if multiple*unit >= least {
			step = multiple * unit
		}
	}
	for i := range most + 1 {
		if k := math.Ceil(rounded(lo/step, 6)) + float64(i); k <= rounded(hi/step, 6) {
			values = append(values, k*step+0)
		}
	}
	return values
}

// rounded keeps so many decimals. Processors differ in a number's last bit, which could tip a tie
// such as 6.25 either way, so it first rounds to nine digits: the article is the same everywhere.
func rounded(x float64, decimals int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 9, 64), 64)
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'f', decimals, 64), 64)
	return x + 0 // adding 0 turns −0 into 0
}
