package study

import (
	"cmp"
	"context"
	"slices"
	"time"
)

// Seconds returns the median time of work, over as many calls as fit in budget seconds and at least one.
func Seconds(ctx context.Context, budget float64, work func() error) (float64, error) {
	var times []float64
	for len(times) == 0 || budget > 0 {
		start := time.Now()
		if err := cmp.Or(work(), ctx.Err()); err != nil {
			return 0, err
		}
		seconds := max(time.Since(start).Seconds(), 1e-7) // some clocks are coarse
		times, budget = append(times, seconds), budget-seconds
	}
	slices.Sort(times)
	return times[len(times)/2], nil
}
