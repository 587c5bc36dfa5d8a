package paths

import (
	"iter"
	"sync/atomic"
)

// odometer adds up the steps of all blocks. Each block crosses a whole interval before
// the next sets out, so the time of any one says little about how far the work has come.
type odometer struct {
	report func(share float64)
	total  float64
	taken  atomic.Int64
}

// newOdometer reports the start of so many steps, by each of so many blocks.
func (s Solver) newOdometer(steps float64, blocks int) *odometer {
	o := &odometer{report: s.Progress, total: max(1, steps*float64(blocks))}
	o.add(0)
	return o
}

func (o *odometer) add(steps int) {
	if o.report != nil {
		o.report(float64(o.taken.Add(int64(steps))) / o.total)
	}
}

// steps counts from 0 to n−1, and adds them as it goes. Those that a loop leaves out count as taken.
func (o *odometer) steps(n int) iter.Seq[int] {
	return func(yield func(int) bool) {
		added := 0
		for i := 0; i < n && yield(i); i++ {
			if i-added == checkEvery {
				o.add(checkEvery)
				added = i
			}
		}
		o.add(n - added)
	}
}
