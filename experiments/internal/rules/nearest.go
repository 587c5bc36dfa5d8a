package rules

import (
	"cmp"
	"math"
	"slices"

	"fpflow/internal/table"
)

// Nearest returns, without repeats, the values of a positive column that are nearest in ratio
// to the wanted ones. A summary asks in this way, since the user may have changed the list.
func Nearest(rows *table.Table, column string, wanted ...float64) (nearest []float64) {
	for _, want := range wanted {
		gap := func(level float64) float64 { return math.Abs(math.Log(level / want)) }
		nearest = append(nearest, slices.MinFunc(rows.Levels(column), func(a, b float64) int { return cmp.Compare(gap(a), gap(b)) }))
	}
	return slices.Compact(nearest)
}
