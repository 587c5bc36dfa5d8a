package solve

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"sync"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/density"
	"fpflow/core/solve"
	"fpflow/internal/model"
)

// law is a model's solution, as the tables and the pictures have it.
type law struct {
	solve.Law
	model  *model.Model
	curves [][]func() density.Curve // by frame and variable; each is worked out once, by whoever asks first
}

func newLaw(m *model.Model, l solve.Law) *law {
	curves := make([][]func() density.Curve, len(l.Frames))
	for i, f := range l.Frames {
		for _, marginal := range f.Marginals {
			curves[i] = append(curves[i], sync.OnceValue(func() density.Curve {
				curve := marginal.Curve()
				floats.Scale(f.Survival, curve.Density)
				return curve
			}))
		}
	}
	return &law{Law: l, model: m, curves: curves}
}

// curve returns the density of variable k in frame i. It integrates to the survival, and is empty without one.
func (l *law) curve(i, k int) density.Curve {
	if l.curves[i] == nil {
		return density.Curve{}
	}
	return l.curves[i][k]()
}

// smoothBackwards works out all curves ahead of their use, from the last.
func (l *law) smoothBackwards() {
	for _, frame := range slices.Backward(l.curves) {
		for _, curve := range frame {
			curve()
		}
	}
}

// surface is curve for the first two variables together.
func (l *law) surface(i int) (surface density.Surface) {
	if f := l.Frames[i]; f.Joint != nil {
		surface = f.Joint.Surface()
		floats.Scale(f.Survival, surface.Density)
	}
	return surface
}

// exact writes every digit of a number, and nothing for one that is not defined.
func exact(x float64) string {
	if !finite(x) {
		return ""
	}
	return strconv.FormatFloat(x+0, 'g', -1, 64)
}

// short writes a density, whose further digits mean nothing.
func short(x float64) string { return strconv.FormatFloat(x, 'g', 8, 64) }

// timeCell writes 0.3, not 0.30000000000000004, and the end exactly.
func (l *law) timeCell(t float64) string {
	if t == l.model.Times[len(l.model.Times)-1] {
		return exact(t)
	}
	return strconv.FormatFloat(t, 'g', 14, 64)
}

// writeTable writes a header, and the rows that fill adds.
func writeTable(w io.Writer, header []string, fill func(add func(cells ...string))) error {
	writer := csv.NewWriter(w)
	add := func(cells ...string) { _ = writer.Write(cells) } // Error reports the first failure
	add(header...)
	fill(add)
	writer.Flush()
	return writer.Error()
}

func (l *law) writeMoments(w io.Writer) error {
	columns, header := allColumns(l.model), []string{"t"}
	for _, c := range columns {
		header = append(header, c.name)
	}
	return writeTable(w, header, func(add func(...string)) {
		for _, row := range l.Rows {
			cells := []string{l.timeCell(row.Time)}
			for _, c := range columns {
				cells = append(cells, exact(c.value(row)))
			}
			add(cells...)
		}
	})
}

func (l *law) writeQuantiles(w io.Writer) error {
	return writeTable(w, []string{"t", "variable", "p", "value"}, func(add func(...string)) {
		for _, row := range l.Rows {
			t := l.timeCell(row.Time)
			for k, name := range l.model.Variables {
				for i, p := range solve.Levels() {
					add(t, name, exact(p), exact(row.Quantiles[k][i]))
				}
			}
		}
	})
}

func (l *law) writeDensity(w io.Writer) error {
	return writeTable(w, []string{"t", "variable", "x", "density"}, func(add func(...string)) {
		for i, f := range l.Frames {
			t := l.timeCell(f.Time)
			for k, name := range l.model.Variables {
				curve := l.curve(i, k)
				for j, x := range curve.X {
					add(t, name, exact(x), short(curve.Density[j]))
				}
			}
		}
	})
}

func (l *law) writeJoint(w io.Writer) error {
	surface := l.surface(len(l.Frames) - 1)
	return writeTable(w, []string{l.model.Variables[0], l.model.Variables[1], "density"}, func(add func(...string)) {
		for n, value := range surface.Density {
			add(exact(surface.X[n/len(surface.Y)]), exact(surface.Y[n%len(surface.Y)]), short(value))
		}
	})
}
