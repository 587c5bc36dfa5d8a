package chart

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// Axis is one side of a panel. Unless Min and Max are set, it spans the data.
type Axis struct {
	Label    string
	Log      bool
	Min, Max float64
	Ticks    []float64 // where the automatic ones will not do

	names  []string // of the ticks, on an axis of categories
	lo, hi float64
	seen   bool
}

// Categories puts a name at each of 0, 1, 2 …
func (a *Axis) Categories(names []string) {
	a.names, a.Min, a.Max = names, -0.5, float64(len(names))-0.5
}

// FromZero makes a linear axis reach zero, whatever the data.
func (a *Axis) FromZero() { a.include(0) }

// include widens the axis to the values that it can show.
func (a *Axis) include(values ...float64) {
	for _, v := range values {
		if !finite(v) || a.Log && v < 1/huge {
			continue
		}
		if !a.seen {
			a.lo, a.hi, a.seen = v, v, true
		}
		a.lo, a.hi = min(a.lo, v), max(a.hi, v)
	}
}

// huge is beyond what is drawn, so that the arithmetic on an axis cannot overflow.
const huge = 1e150

func finite(v float64) bool { return math.Abs(v) < huge }

// limits adds a margin around the data, and never returns an empty range.
func (a Axis) limits() (lo, hi float64) {
	switch {
	case a.Min < a.Max:
		return a.Min, a.Max
	case !a.seen:
		return 1, 10
	case a.Log:
		margin := max(math.Pow(a.hi/a.lo, 0.05), math.Sqrt(2.6*a.lo/a.hi))
		return a.lo / margin, a.hi * margin
	}
	margin := 0.05 * (a.hi - a.lo)
	if size := max(-a.lo, a.hi); size == 0 {
		margin = 1
	} else if margin < 1e-6*size {
		margin = 0.05 * size
	}
	return a.lo - margin, a.hi + margin
}

// apply sets up a gonum/plot axis with room for about so many tick labels.
func (a Axis) apply(to *plot.Axis, t *typesetter, labels int) {
	to.Min, to.Max = a.limits()
	to.Label.Text, to.Label.Padding, to.Padding = a.Label, 2, 0
	to.Label.TextStyle = t.style(labelSize, to.Label.TextStyle.XAlign, to.Label.TextStyle.YAlign)
	to.Tick.Label = t.style(tickSize, to.Tick.Label.XAlign, to.Tick.Label.YAlign)
	to.Tick.Length, to.Color, to.Tick.Color = 3, ink, ink
	var ticks plot.ConstantTicks
	switch {
	case a.names != nil:
		for i, name := range a.names {
			ticks = append(ticks, plot.Tick{Value: float64(i), Label: name})
		}
	case a.Ticks != nil:
		for _, v := range a.Ticks {
			ticks = append(ticks, plot.Tick{Value: v, Label: number(v, 0)})
		}
	case a.Log && to.Max >= 5*to.Min: // a shorter one might hold a single label
		ticks = logTicks(to.Min, to.Max, labels)
	default:
		ticks = linearTicks(to.Min, to.Max, labels)
	}
	to.Tick.Marker = ticks
	if a.Log {
		to.Scale = plot.LogScale{}
	}
}

func linearTicks(lo, hi float64, labels int) (ticks []plot.Tick) {
	decade := math.Pow(10, math.Floor(math.Log10((hi-lo)/float64(labels))))
	step := decade
	for _, multiple := range []float64{2, 5, 10} {
		if (hi-lo)/step > float64(labels) {
			step = multiple * decade
		}
	}
	for i := math.Ceil(lo/step - 1e-9); i <= hi/step+1e-9; i++ {
		ticks = append(ticks, plot.Tick{Value: max(lo, min(i*step, hi)), Label: number(i*step, max(-lo, hi))})
	}
	return ticks
}

// logTicks labels 1, 2 and 5 on a short axis, and only some of the decades on a long one.
func logTicks(lo, hi float64, labels int) (ticks []plot.Tick) {
	decades := math.Log10(hi / lo)
	stride := int(math.Ceil(decades / float64(labels+1)))
	for power := int(math.Floor(math.Log10(lo))); power <= int(math.Ceil(math.Log10(hi))); power++ {
		for digit := 1; digit <= 9 && (digit == 1 || decades < 6); digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(power)}
			switch {
			case tick.Value < lo || tick.Value > hi:
				continue
			case decades < 2 && (digit <= 2 || digit == 5):
				tick.Label = number(tick.Value, 0)
			case digit == 1 && power%stride == 0:
				tick.Label = minus(fmt.Sprintf("10^{%d}", power))
			}
			ticks = append(ticks, tick)
		}
	}
	return ticks
}

// number writes a tick's value, with a power of ten if the axis's size calls for it.
func number(v, size float64) string {
	if v == 0 {
		return "0"
	}
	if size = max(size, math.Abs(v)); size >= 1e-3 && size < 1e5 {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 10, 64), 64)
		return minus(strconv.FormatFloat(rounded, 'f', -1, 64))
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', 8, 64), "e")
	power, _ := strconv.Atoi(exponent)
	mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	return minus(strings.TrimPrefix(fmt.Sprintf("%s·10^{%d}", mantissa, power), "1·"))
}

// Number writes a value for a label.
func Number(v float64) string { return number(v, 0) }

func minus(s string) string { return strings.ReplaceAll(s, "-", "−") }
