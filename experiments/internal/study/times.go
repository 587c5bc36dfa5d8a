package study

import (
	"math"
	"slices"

	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/lab"
	"fpflow/internal/table"
)

const (
	fewestSteps   = 10        // for a curve over time, and its second differences
	mostSteps     = 1_000_000 // some probes list every step
	mostSnapshots = 3         // the panels that a figure has for them
)

// RequireSteps refuses a step that is too long or too short for a horizon.
func RequireSteps(p *lab.Plan, end, step float64) {
	steps := math.Round(end / step)
	p.Require(fewestSteps <= steps && steps <= mostSteps,
		"dt = %g gives %.3g steps up to T = %g; there must be %d to %d", step, steps, end, fewestSteps, mostSteps)
}

// Until returns the system with another horizon, rounded to a step.
func (s System) Until(end float64) System {
	RequireSteps(s.plan, end, s.Step)
	s.End = s.onStep(end)
	return s
}

// onStep returns the time of the step nearest to t, but not the start.
func (s System) onStep(t float64) float64 {
	rounded, _ := table.Number(table.Format(max(1, math.Round(t/s.Step)) * s.Step)) // 0.231, and not 0.23100000000000001
	return rounded
}

// Every returns times from 0 to the end, about so far apart and each on a step.
func (s System) Every(spacing float64) []float64 {
	return sde.Times(s.End, max(1, math.Round(spacing/s.Step))*s.Step)
}

// SeriesTimes are the times that a curve in a figure keeps.
func (s System) SeriesTimes() []float64 { return s.Every(s.End / 500) }

// SetSnapshot records a time at which a figure shows the particles. The paper's moves
// back to a horizon that the user has shortened, but the user's own must be within it.
func (s System) SetSnapshot(name string, t float64) float64 {
	return s.checked(lab.Param(s.plan, keys.Positive("snapshot"), lab.Paper, name, s.within(t)[0]))[0]
}

// SetSnapshots is SetSnapshot for several times.
func (s System) SetSnapshots(times []float64, quick ...[]float64) []float64 {
	for i := range quick {
		quick[i] = s.within(quick[i]...)
	}
	return s.checked(lab.Param(s.plan, keys.Positive("snapshots"), lab.Paper, "snapshots", s.within(times...), quick...)...)
}

// within moves increasing times onto steps, up to the end.
func (s System) within(times ...float64) (moved []float64) {
	for _, t := range times {
		moved = append(moved, s.onStep(min(t, s.End)))
	}
	return slices.Compact(moved)
}

func (s System) checked(snapshots ...float64) []float64 {
	last := slices.Max(snapshots)
	s.plan.Require(s.onStep(last) <= s.End, "the snapshot at t = %g is after the end, T = %g", last, s.End)
	s.plan.Require(len(snapshots) <= mostSnapshots, "%d snapshots are given, and the figure has room for %d", len(snapshots), mostSnapshots)
	return s.within(snapshots...)
}
