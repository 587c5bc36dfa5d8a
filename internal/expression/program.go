package expression

import (
	"slices"
	"sync"

	"fpflow/core/sde"
)

// blockSize is small enough that intermediate results stay in the first-level cache.
const blockSize = 512

// column numbers the model's variables first, and then the result of each step.
type column int

type step struct {
	run    kernel
	in     []column
	buffer int // where the result is kept
}

// program is a sequence of loops over a block of particles. The last gives the result.
type program struct {
	variables int
	timeline  timeline
	steps     []step
	cost      float64 // see loopCost
}

// workspace is the memory of one evaluation.
type workspace struct {
	buffers [][blockSize]float64
	now     []float64
	in      inputs
}

func (p *program) emit(run kernel, in ...column) column {
	p.steps = append(p.steps, step{run: run, in: in})
	p.cost += loopCost
	return column(p.variables + len(p.steps) - 1)
}

// finish ends the program with result, and returns it as a function.
func (p *program) finish(result value) sde.Scalar {
	if stored := p.store(result); len(p.steps) == 0 || int(stored) != p.variables+len(p.steps)-1 {
		p.emit(linear(stored).kernel(), stored)
	}
	done, buffers := *p, p.assignBuffers()
	pool := sync.Pool{New: func() any {
		return &workspace{buffers: make([][blockSize]float64, buffers), now: make([]float64, len(done.timeline))}
	}}
	return func(dst []float64, t float64, x sde.Ensemble) {
		w := pool.Get().(*workspace)
		done.timeline.evaluate(w.now, t)
		for lo := 0; lo < len(dst); lo += blockSize {
			done.run(dst, x, lo, min(lo+blockSize, len(dst)), w)
		}
		w.in = inputs{} // the pool must not keep the ensemble alive
		pool.Put(w)
	}
}

// assignBuffers lets a step reuse the buffer of a result that is no longer needed,
// and returns the number of buffers.
func (p *program) assignBuffers() int {
	lastUse := make([]int, p.variables+len(p.steps))
	for i, s := range p.steps {
		for _, in := range s.in {
			lastUse[in] = i
		}
	}
	var busyUntil []int
	for i := range len(p.steps) - 1 {
		free := slices.IndexFunc(busyUntil, func(until int) bool { return until <= i })
		if free < 0 {
			free, busyUntil = len(busyUntil), append(busyUntil, 0)
		}
		p.steps[i].buffer, busyUntil[free] = free, lastUse[p.variables+i]
	}
	return len(busyUntil)
}

// run evaluates particles lo to hi-1.
func (p *program) run(dst []float64, x sde.Ensemble, lo, hi int, w *workspace) {
	for i := range p.steps {
		s := &p.steps[i]
		for j, in := range s.in {
			if int(in) < p.variables {
				w.in[j] = x[in][lo:hi]
			} else {
				w.in[j] = w.buffers[p.steps[int(in)-p.variables].buffer][:hi-lo]
			}
		}
		if i == len(p.steps)-1 {
			s.run(dst[lo:hi], w.now, &w.in)
		} else {
			s.run(w.buffers[s.buffer][:hi-lo], w.now, &w.in)
		}
	}
}
