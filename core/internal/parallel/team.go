// Package parallel spreads numbered tasks over workers without allocating.
package parallel

import (
	"sync"
	"sync/atomic"
)

// Team runs one batch of tasks at a time. Its zero value is ready, and it must not be copied.
type Team struct {
	task          func(worker, index int)
	count         int
	next, workers atomic.Int64
	done          sync.WaitGroup
	helper        func()
}

// Run calls task for each index below count and waits. Workers are numbered from 0,
// and under two means the caller alone. A result must never depend on the worker,
// whose number serves only to pick scratch memory.
func (t *Team) Run(workers, count int, task func(worker, index int)) {
	t.task, t.count = task, count
	t.next.Store(0)
	t.workers.Store(0)
	if t.helper == nil {
		t.helper = func() {
			defer t.done.Done()
			t.work(int(t.workers.Add(1)))
		}
	}
	for range min(workers, count) - 1 {
		t.done.Add(1)
		go t.helper()
	}
	t.work(0)
	t.done.Wait()
}

func (t *Team) work(worker int) {
	for index := int(t.next.Add(1)) - 1; index < t.count; index = int(t.next.Add(1)) - 1 {
		t.task(worker, index)
	}
}
