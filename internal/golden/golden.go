// Package golden gives tests the known answers in testdata/golden.json, which
// testdata/reference.py computes with NumPy, SciPy and POT.
package golden

import (
	"encoding/json"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"
)

// Points is a list of points in the file, held by columns like an sde.Ensemble.
type Points [][]float64

// UnmarshalJSON transposes the file's rows.
func (p *Points) UnmarshalJSON(data []byte) error {
	var rows [][]float64
	if err := json.Unmarshal(data, &rows); err != nil {
		return err
	}
	*p = make(Points, len(rows[0]))
	for _, row := range rows {
		for k, value := range row {
			(*p)[k] = append((*p)[k], value)
		}
	}
	return nil
}

// Cases decodes one section of the file, such as "sparse" or "ou".
func Cases[T any](t testing.TB, section string) []T {
	t.Helper()
	_, here, _, _ := runtime.Caller(0)
	data, err := os.ReadFile(filepath.Join(filepath.Dir(here), "..", "..", "testdata", "golden.json"))
	require.NoError(t, err)
	var sections map[string]json.RawMessage
	require.NoError(t, json.Unmarshal(data, &sections))
	var cases []T
	require.NoError(t, json.Unmarshal(sections[section], &cases))
	require.NotEmpty(t, cases)
	return cases
}
