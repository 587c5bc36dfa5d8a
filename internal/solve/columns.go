package solve

import (
	"fmt"
	"math"
	"slices"

	"fpflow/core/sde"
	"fpflow/core/solve"
	"fpflow/internal/model"
)

// column is one of moments.csv.
type column struct {
	name  string
	value func(solve.Row) float64
}

// cumulantColumns returns the four of variable k.
func cumulantColumns(m *model.Model, k int) []column {
	name := m.Variables[k]
	return []column{
		{"mean_" + name, func(r solve.Row) float64 { return r.Cumulants[k].Mean }},
		{"std_" + name, func(r solve.Row) float64 { return r.Cumulants[k].Std }},
		{"skew_" + name, func(r solve.Row) float64 { return r.Cumulants[k].Skew }},
		{"kurt_" + name, func(r solve.Row) float64 { return r.Cumulants[k].Kurt }},
	}
}

// survivorColumns returns those that are defined as long as anything survives.
func survivorColumns(m *model.Model) []column {
	var cumulants, covariances []column
	for k, name := range m.Variables {
		cumulants = append(cumulants, cumulantColumns(m, k)...)
		for _, other := range m.Variables[k+1:] {
			pair := len(covariances)
			covariances = append(covariances, column{"cov_" + name + "_" + other, func(r solve.Row) float64 { return r.Covariances[pair] }})
		}
	}
	return slices.Concat(cumulants, covariances, observableColumns(m))
}

func observableColumns(m *model.Model) (columns []column) {
	for i, observable := range m.Observables {
		columns = append(columns, column{observable.Name, func(r solve.Row) float64 { return r.Means[i] }})
	}
	return columns
}

var (
	entropyColumn  = column{"entropy_rate", func(r solve.Row) float64 { return r.EntropyRate }}
	survivalColumn = column{"survival", func(r solve.Row) float64 { return r.Survival }}
)

// exitColumns returns both sides of each variable that has an absorbing one, or only those that absorb.
func exitColumns(m *model.Model, onlyAbsorbing bool) (columns []column) {
	for k, name := range m.Variables {
		bounds := m.Equation.Domain.Range(k)
		for i, side := range []sde.Side{bounds.Lower, bounds.Upper} {
			if side.Kind == sde.Absorbing || bounds.Has(sde.Absorbing) && !onlyAbsorbing {
				columns = append(columns, column{[]string{"exit_lower_", "exit_upper_"}[i] + name, func(r solve.Row) float64 { return r.Exits[k][i] }})
			}
		}
	}
	return columns
}

// allColumns returns the columns after t.
func allColumns(m *model.Model) []column {
	columns := append(survivorColumns(m), entropyColumn)
	if m.Equation.Domain.Has(sde.Absorbing) {
		columns = append(append(columns, survivalColumn), exitColumns(m, false)...)
	}
	return columns
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// undefinedCells returns a warning for each column that lacks a value where it should have one.
func undefinedCells(m *model.Model, rows []solve.Row) (warnings []string) {
	for _, c := range survivorColumns(m) {
		first := slices.IndexFunc(rows, func(r solve.Row) bool { return finite(r.Quantiles[0][0]) && !finite(c.value(r)) })
		if first >= 0 {
			warnings = append(warnings, fmt.Sprintf("%s is not a finite number at t = %.6g; such cells are left empty", c.name, rows[first].Time))
		}
	}
	return warnings
}
