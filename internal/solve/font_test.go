package solve

import (
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/internal/model"
)

func TestNamesThatTheFontLacksGetAWarning(t *testing.T) {
	m := &model.Model{Path: "漢/m.toml", Variables: []string{"θ₁", "ж"}}
	require.Empty(t, undrawableNames(m))
	m.Variables[0], m.Observables = "位置", []model.Observable{{Name: "位_能"}}
	warnings := undrawableNames(m)
	require.Len(t, warnings, 1)
	require.Contains(t, warnings[0], `lacks "位置能"`)
}
