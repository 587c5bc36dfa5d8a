package paths

import (
	"errors"

	"fpflow/core/internal/parallel"
	"fpflow/core/sde"
)

// crew shares blocks out among walkers.
type crew struct {
	team     parallel.Team
	walkers  []*walker
	failures []error // by block
}

func newCrew(sys *system, workers, blocks, patience int) *crew {
	c := &crew{walkers: make([]*walker, min(max(1, workers), blocks)), failures: make([]error, blocks)}
	for i := range c.walkers {
		c.walkers[i] = newWalker(sys, patience)
	}
	return c
}

// each calls task for every block. Of several numerical failures it returns the earliest.
func (c *crew) each(task func(w *walker, block int) error) error {
	c.team.Run(len(c.walkers), len(c.failures), func(worker, i int) { c.failures[i] = task(c.walkers[worker], i) })
	var earliest *sde.Error
	for _, err := range c.failures {
		failure, numerical := errors.AsType[*sde.Error](err)
		switch {
		case err == nil:
		case !numerical:
			return err
		case earliest == nil || failure.Time < earliest.Time:
			earliest = failure
		}
	}
	if earliest == nil {
		return nil
	}
	return earliest
}
