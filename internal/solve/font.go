package solve

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fpflow/internal/chart"
	"fpflow/internal/model"
)

// undrawableNames warns of names that the pictures' font cannot show.
func undrawableNames(m *model.Model) []string {
	names := slices.Concat([]string{filepath.Base(m.Path)}, m.Variables)
	for _, observable := range m.Observables {
		names = append(names, observable.Name)
	}
	for name := range m.Set { // the title lists these
		names = append(names, name)
	}
	lacking := chart.Lacking(strings.Join(names, " "))
	if lacking == "" {
		return nil
	}
	return []string{fmt.Sprintf("the pictures' font lacks %q and draws boxes instead; the tables have the names in full", lacking)}
}
