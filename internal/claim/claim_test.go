package claim_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/internal/claim"
)

func TestEachVerdict(t *testing.T) {
	s := []float64{1, 1.1, 0.9, 1.05, 0.95}
	holds := claim.Ratio([]float64{0.5, 0.6, 0.4, 0.5, 0.5}, s).Below(1, "better")
	fails := claim.Ratio([]float64{2, 2.1, 1.9, 2, 2}, s).Below(1, "worse")
	open := claim.Ratio([]float64{0.5, 1.5, 0.6, 1.4, 1}, s).Below(1, "noisy")
	for _, c := range []struct {
		want  claim.Verdict
		cells []claim.Cell
	}{
		{claim.Reproduced, []claim.Cell{holds, holds}},
		{claim.Reproduced, append(claim.Asides(fails), holds)},
		{claim.Partly, []claim.Cell{holds, fails}},
		{claim.Partly, []claim.Cell{holds, holds, holds, open, fails}},
		{claim.Reproduced, []claim.Cell{holds, holds, open}},
		{claim.Inconclusive, []claim.Cell{holds, open}},
		{claim.NotRun, claim.Asides(holds)},
		{claim.NotReproduced, []claim.Cell{fails, open}},
		{claim.Inconclusive, []claim.Cell{open, open}},
		{claim.Inconclusive, []claim.Cell{claim.Mean([]float64{0.1}).Below(1, "one repetition")}},
		{claim.Inconclusive, []claim.Cell{claim.Ratio([]float64{0, 0}, []float64{0, 0}).Below(1, "undefined")}},
		{claim.Reproduced, []claim.Cell{claim.Exact(1e-9).Below(1e-8, "identity")}},
		{claim.NotReproduced, []claim.Cell{claim.Exact(1.2).Between(0.9, 1.1, "too high"), claim.Exact(1).Above(1, "not above")}},
		{claim.NotRun, nil},
	} {
		require.Equal(t, c.want, claim.Judge(c.cells), "%v", c.cells)
	}
	report := claim.Report{Cells: []claim.Cell{holds, fails, open}}
	require.Equal(t, "worse", report.Weakest().Label)
	require.Equal(t, "1/3", report.Holding())
}

func TestOnlyThePapersClaimsAreTallied(t *testing.T) {
	require.Equal(t, "1 reproduced, 1 partly", claim.Tally([]claim.Report{
		{Kind: claim.Paper, Verdict: claim.Partly}, {Kind: claim.Paper, Verdict: claim.Reproduced},
		{Kind: claim.Erratum, Verdict: claim.NotReproduced}, {Kind: claim.Ours, Verdict: claim.Reproduced},
	}))
}

func TestPairingRemovesSharedNoise(t *testing.T) {
	s, d := []float64{1, 5, 2, 9, 3}, []float64{0.9, 4.5, 1.8, 8.1, 2.7}
	require.Equal(t, claim.Holds, claim.Ratio(d, s).Below(1, "paired").Outcome)
	require.Equal(t, claim.Undecided, claim.Unpaired(claim.MeanRatio, d, s).Below(1, "unpaired").Outcome)
}

func TestIntervalIsTheNormalOne(t *testing.T) {
	rng, sample := rand.New(rand.NewPCG(1, 1)), make([]float64, 400)
	for i := range sample {
		sample[i] = float64(2*rng.IntN(2) - 1)
	}
	e := claim.Mean(sample)
	require.InEpsilon(t, 2*1.96/math.Sqrt(400), e.High-e.Low, 0.06)
}

func TestStatistics(t *testing.T) {
	require.InDelta(t, 2, claim.Exponent([]float64{1, 2, 4})([][]float64{{3}, {12}, {48}}), 1e-12)
	require.InDelta(t, 4, claim.Spread([][]float64{{1, 3}, {8}, {5}}), 1e-12)
	for value, want := range map[float64]string{0: "0", 0.012345: "0.0123", 1.26e-5: "1.3e-5", 12345.6: "12346", 999.9: "1000", -2e7: "-2e7"} {
		require.Equal(t, want, claim.Number(value))
	}
}
