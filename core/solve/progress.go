package solve

import (
	"sync"

	"fpflow/core/sde"
)

// The stages that Options.Progress hears of.
const (
	solving   = "solve"
	checking  = "check"
	trying    = "trial of the step" // of paths; each trial begins at 0
	measuring = "entropy rate"      // of paths that were a check, and now answer
)

// progressParts divides a stage finely enough that a run of a day still moves every second.
const progressParts = 100_000

// meter tells Options.Progress how far a stage has come. Workers may call it at once.
type meter struct {
	report func(stage string, done, total int)

	mutex sync.Mutex
	stage string
	done  int
}

func (t *task) newMeter(stage string) *meter {
	m := &meter{report: t.Progress}
	m.begin(stage)
	return m
}

func (m *meter) begin(stage string) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.stage, m.done = stage, 0
	m.report(stage, 0, progressParts)
}

// reach reports a share of the stage, if that is further than before. A share of 0 starts the stage again.
func (m *meter) reach(share float64) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if done := int(min(share, 1) * progressParts); done > m.done || share == 0 && m.done > 0 {
		m.done = done
		m.report(m.stage, done, progressParts)
	}
}

// watch returns eq with a drift that tells m the time. All particles move together, so that is how far they are.
// Only calls on many of them count: auto also sends a few scouts ahead.
func (m *meter) watch(eq sde.Equation, times []float64, particles int) sde.Equation {
	const scouts = 64
	drift, start, span := eq.Drift, times[0], times[len(times)-1]-times[0]
	eq.Drift = func(dst sde.Ensemble, t float64, x sde.Ensemble) {
		if t > start && (x.Len() > scouts || x.Len() == particles) {
			m.reach((t - start) / span)
		}
		drift(dst, t, x)
	}
	return eq
}
