package main

import (
	"fmt"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"fpflow/experiments/lab"
)

// stages shows what a command is doing. It goes by the clock, so a stage that reports nothing is not silent.
type stages struct {
	mutex    sync.Mutex
	bar      *progressBar
	name     string // empty while nothing is to be shown
	began    time.Time
	fraction float64 // 0 if unknown
	isDrawn  bool
}

// showStages starts the clock. A command that takes under a second shows nothing.
func showStages(command *cobra.Command) (s *stages, stop func()) {
	s = &stages{bar: newProgressBar(command)}
	s.bar.status = func(p lab.Progress) string { return fmt.Sprintf("%d%%", percent(p)) }
	pause := 2 * time.Second
	if s.bar.terminal {
		pause = 100 * time.Millisecond
	}
	done := make(chan struct{})
	go func() {
		for wait := time.Second; ; wait = pause {
			select {
			case <-done:
				return
			case <-time.After(wait):
				s.draw()
			}
		}
	}()
	return s, func() {
		close(done)
		s.begin("")
	}
}

// begin starts a stage. One without a name shows nothing, and so makes way for other output.
func (s *stages) begin(name string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.isDrawn {
		s.bar.clear()
	}
	s.name, s.began, s.fraction, s.isDrawn = name, time.Now(), 0, false
}

// reach records how much of the stage is done.
func (s *stages) reach(fraction float64) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.fraction = fraction
}

func (s *stages) draw() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.name == "" {
		return
	}
	s.isDrawn = true
	elapsed := time.Since(s.began)
	if s.fraction > 0 {
		s.bar.draw(lab.Progress{Target: s.name, Fraction: s.fraction, Elapsed: elapsed})
		return
	}
	s.bar.clear()
	s.bar.command.PrintErrf("%s: %s so far", s.name, about(elapsed))
	if !s.bar.terminal {
		s.bar.command.PrintErrln()
	}
}
