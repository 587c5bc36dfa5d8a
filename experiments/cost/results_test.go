package cost

import (
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/internal/table"
)

// madeUp is an invented race on one system.
type madeUp map[string]*table.Table

func newMadeUp() madeUp {
	m := madeUp{
		"errors": table.New("errors", "system", "method", "variant", "n", "rep", "error", "shape"),
		"timing": table.New("timing", "system", "method", "variant", "n", "seconds"),
		"truth":  table.New("truth", "system", "variables"),
	}
	m["truth"].Add("s", 1)
	return m
}

func (m madeUp) enter(method, variant string, seconds, picked, reported float64) {
	m["errors"].Add("s", method, variant, 1, 1, reported, reported)
	m["errors"].Add("s", method, variant, 1, 2, picked, picked)
	m["timing"].Add("s", method, variant, 1, seconds)
}

func (m madeUp) Table(name string) *table.Table {
	parsed, err := table.Parse(name, m[name].CSV())
	if err != nil {
		panic(err)
	}
	return parsed
}

func TestTheFindingFollowsTheData(t *testing.T) {
	m := newMadeUp()
	m.enter(monteCarlo, "lucky when picked", 0.001, 0.009, 0.02)
	m.enter(monteCarlo, "lucky when reported", 0.002, 0.02, 0.001)
	m.enter(monteCarlo, "sound", 0.01, 0.008, 0.008)
	m.enter(monteCarlo, "longest", 0.1, 0.005, 0.005)
	m.enter(paperMethod, "close behind", 0.015, 0.009, 0.009)
	m.enter(monteCarlo, sortedPrefix+"far behind", 0.05, 0.004, 0.0045)
	m.enter(autoMethod, "unopposed", 1, 0.0001, 0.0001)
	m.enter(gridMethod, "diverged", 0.0001, failed, failed)
	require.Equal(t, [][]string{
		{"s (1)", "Monte Carlo, 1 ms", "Monte Carlo or the paper's method, 10 ms", "none (nearest: sorted paths, 0.0045)", "none"},
	}, summarise(m).Rows)
	require.Equal(t, []string{thePaper, plainPaths, "0", "1", "1", "none"}, duels(m).Rows[0])
	require.Equal(t, []string{"one or two", "2", plainPaths, "2", "1"}, leaders(m).Rows[0])

	m.enter(paperMethod, "ahead", 0.0001, 0.002, 0.002)
	require.Equal(t, "the paper's method, 0.1 ms", summarise(m).Rows[0][3])
	require.Equal(t, []string{thePaper, plainPaths, "3", "0", "0", "s"}, duels(m).Rows[0])
}
