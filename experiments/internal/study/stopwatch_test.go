package study_test

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/experiments/internal/study"
)

// The clock of synctest moves only by the sleeps, so the times are exact.
func TestSecondsIsTheMedianOfTheCallsThatFitTheBudget(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for budget, want := range map[float64]struct{ calls, median float64 }{0: {1, 9}, 9: {1, 9}, 10.5: {3, 4}, 19: {5, 3}} {
			lengths, calls := []time.Duration{9, 1, 4, 2, 3, 7}, 0
			median, err := study.Seconds(t.Context(), budget, func() error {
				time.Sleep(lengths[calls] * time.Second)
				calls++
				return nil
			})
			require.NoError(t, err)
			assert.EqualValues(t, want.calls, calls, budget)
			assert.Equal(t, want.median, median, budget)
		}
	})
}

func TestSecondsStopsWhenTheWorkFailsOrIsCancelled(t *testing.T) {
	_, err := study.Seconds(t.Context(), 1e9, func() error { return assert.AnError })
	require.ErrorIs(t, err, assert.AnError)

	ctx, cancel := context.WithCancel(t.Context())
	_, err = study.Seconds(ctx, 1e9, func() error {
		cancel()
		return nil
	})
	require.ErrorIs(t, err, context.Canceled)
}
