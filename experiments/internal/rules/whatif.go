package rules

import (
	"cmp"
	"fmt"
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

// Instead says, for a cell's label, which two N were compared if they are not those that the claim names.
func Instead(few, many, namedFew, namedMany float64) string {
	if few == namedFew && many == namedMany {
		return ""
	}
	return fmt.Sprintf(", here with %g particles and %g paths", few, many)
}
