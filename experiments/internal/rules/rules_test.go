package rules_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/experiments/internal/rules"
	"fpflow/internal/table"
)

func parse(t *testing.T, text string) *table.Table {
	rows, err := table.Parse("sweep", []byte(text))
	require.NoError(t, err)
	return rows
}

func TestTheAuthorsDivisorIsPreferred(t *testing.T) {
	const released = "metric,value\nkl_avg,1\nw1_final,2\n"
	require.Equal(t, []float64{1}, rules.Metric(parse(t, released), "kl_avg").Floats("value"))
	both := parse(t, released+"kl_unbiased_avg,3\n")
	require.Equal(t, []float64{3}, rules.Metric(both, "kl_avg").Floats("value"))
	require.Equal(t, []float64{2}, rules.Metric(both, "w1_final").Floats("value"))
}

// S has the variance 200. D has 2 at one M and 14 at the other, so their offset of 100 must not count.
func TestDispersionPoolsVariancesOverM(t *testing.T) {
	rows := parse(t, `method,m,rep,value
stochastic,0,1,0
stochastic,0,2,20
deterministic,50,1,0
deterministic,50,2,2
deterministic,100,1,100
deterministic,100,2,105.29150262
`)
	require.InDelta(t, 0.2, rules.Dispersion(rows).Value, 1e-6)
}
