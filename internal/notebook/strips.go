package notebook

import (
	"math"

	"fpflow/internal/claim"
)

// strips is a picture of cells: a row for each group of them, over one axis, with the range that
// the rule allows shaded. It is laid out in percent, so its text stays readable at any width.
type strips struct {
	Rows  []strip
	Ticks []tick
}

// strip is one row. The caller sets Label, Link and Cells.
type strip struct {
	Label, Link string
	Cells       []claim.Cell

	From, Width float64 // of the shaded range
	Dots        []dot
}

type dot struct {
	claim.Cell
	At, From, To float64 // the value and its interval
	Height       int     // dots take turns, so that near ones hide each other less
}

// undefined is the least size that claim stores for a value that is infinite or no number.
const undefined = 1e300

func defined(x float64) bool { return math.Abs(x) < undefined }

// newStrips lays out the rows. It returns nil if they have nothing to show.
func newStrips(rows []strip) *strips {
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, row := range rows {
		for _, c := range row.Cells {
			for _, x := range []float64{c.Value, c.Lo, c.Hi} {
				if defined(x) {
					lo, hi = min(lo, x), max(hi, x)
				}
			}
		}
	}
	if lo > hi {
		return nil
	}
	scale := newAxis(lo, hi)
	for i := range rows {
		rows[i].layOut(scale)
	}
	return &strips{Rows: rows, Ticks: scale.ticks}
}

func (s *strip) layOut(scale axis) {
	heights := []int{50, 32, 68}
	from, to := 0.0, 100.0
	for i, c := range s.Cells {
		from, to = max(from, scale.at(c.Lo)), min(to, scale.at(c.Hi)) // what every cell's rule allows
		if defined(c.Value) {
			s.Dots = append(s.Dots, dot{c, scale.at(c.Value), scale.at(c.Low), scale.at(c.High), heights[i%len(heights)]})
		}
	}
	s.From, s.Width = from, rounded(max(0, to-from), 1)
}

// Holding is the number of the row's cells that hold.
func (s strip) Holding() int { return claim.Count(s.Cells, claim.Holds) }
