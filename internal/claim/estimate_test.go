package claim_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/internal/claim"
)

// A statistic that counts its calls has each rank once, so the interval's ends are their own ranks.
func TestTheIntervalIsTheMiddle95PercentOf4000Resamples(t *testing.T) {
	calls := 0.0
	countDown := func([][]float64) float64 {
		calls++
		return 4002 - calls
	}
	assert.Equal(t, interval(100, 4001, 3900), claim.Paired(countDown, []float64{1, 2}))
}

// Two repetitions are drawn as (a, a), (a, b), (b, a) or (b, b), so the interval runs from a to b.
func TestTwoRepetitionsGiveTheirRange(t *testing.T) {
	assert.Equal(t, interval(1, 2, 3), claim.Mean([]float64{3, 1}))
	assert.Equal(t, interval(2, 3.5, 4), claim.Ratio([]float64{2, 12}, []float64{1, 3}))
	assert.Equal(t, interval(0.5, 2.8, 12), claim.Unpaired(claim.MeanRatio, []float64{2, 12}, []float64{1, 4}))
}

func TestUnpairedSamplesMayDifferInSize(t *testing.T) {
	assert.Equal(t, interval(1, 2, 3), claim.Unpaired(claim.MeanRatio, []float64{2, 6}, []float64{2, 2, 2}))
	assert.PanicsWithValue(t, "paired samples differ in their number of repetitions", func() { claim.Ratio([]float64{2, 6}, []float64{2, 2, 2}) })
}

func TestOneRepetitionInAnySampleDecidesNothing(t *testing.T) {
	one, two := []float64{1}, []float64{1, 1}
	assert.Equal(t, claim.Undecided, claim.Unpaired(claim.MeanRatio, one, two).Below(2, "").Outcome)
	assert.Equal(t, claim.Undecided, claim.Unpaired(claim.MeanRatio, two, one).Below(2, "").Outcome)
	assert.Equal(t, claim.Holds, claim.Unpaired(claim.MeanRatio, two, two).Below(2, "").Outcome)
}

func TestUndefinedResamplesAreLeftOut(t *testing.T) {
	assert.Equal(t, interval(3, 3, 3), claim.Ratio([]float64{0, 6}, []float64{0, 2}))

	definedIn := func(calls int) claim.Statistic {
		return func([][]float64) float64 {
			if calls--; calls < 0 {
				return math.NaN()
			}
			return 5
		}
	}
	assert.Equal(t, interval(math.Inf(-1), 5, math.Inf(1)), claim.Paired(definedIn(1), []float64{1, 2}))
	assert.Equal(t, interval(5, 5, 5), claim.Paired(definedIn(2), []float64{1, 2}))
}

// Stored verdicts must follow from stored data, so the resamples are the same in every release.
func TestTheResamplesComeFromAFixedStream(t *testing.T) {
	sample, stream := make([]float64, 20), rand.New(rand.NewPCG(1, 1))
	for i := range sample {
		sample[i] = float64(i)
	}
	var seen [][]float64
	claim.Paired(func(s [][]float64) float64 {
		seen = append(seen, slices.Clone(s[0]))
		return 0
	}, sample)
	assert.Equal(t, sample, seen[0])
	for _, drawn := range seen[1] {
		assert.Equal(t, sample[stream.IntN(len(sample))], drawn)
	}
}
