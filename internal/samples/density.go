package samples

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/internal/textfile"
)

// CheckDensity fails if the points lie on a plane, where they have no density and so no score.
func (t Table) CheckDensity() error {
	const unexplained = 1e-4 // of a column's spread; rounding in a file leaves about this much
	n := t.Points.Len()
	if n <= t.Points.Dim() {
		return textfile.Errorf(t.Path, 0, 0, "the rows are too few for a density in %d dimensions, which needs %d; add rows, or choose fewer columns with --columns", t.Points.Dim(), t.Points.Dim()+1)
	}
	var directions [][]float64
	for k, column := range t.Points {
		name := t.describe(k)
		rest := slices.Clone(column)
		floats.AddConst(-floats.Sum(rest)/float64(n), rest)
		spread, size := floats.Norm(rest, 2), floats.Norm(column, math.Inf(1))
		switch {
		case floats.Max(column)-floats.Min(column) <= 1e-13*size:
			return textfile.Errorf(t.Path, 0, 0, "%s is constant, so the samples have no density; leave it out with --columns", name)
		case size > 1e100 || size < 1e-100:
			return textfile.Errorf(t.Path, 0, 0, "%s has values of size %.3g; rescale them to between 1e-100 and 1e100", name, size)
		}
		for _, direction := range directions {
			floats.AddScaled(rest, -floats.Dot(rest, direction), direction)
		}
		left := floats.Norm(rest, 2)
		if left < unexplained*spread {
			return textfile.Errorf(t.Path, 0, 0, "%s is collinear with the columns before it, so the samples have no density; leave it out with --columns", name)
		}
		floats.Scale(1/left, rest)
		directions = append(directions, rest)
	}
	return nil
}
