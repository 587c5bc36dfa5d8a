package cost

import (
	"errors"
	"fmt"

	"fpflow/core/sde"
	"fpflow/experiments/cost/internal/measure"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// Which method reaches a given accuracy soonest? Each one runs on each system at many settings
// of its own. Every run is scored against the truth in each repetition, and timed once.
func plan(p *lab.Plan) {
	p.DependsOn(internalCode)
	search := newSearch(p)
	reps := p.Reps(lab.Ours, 6, 2)
	patience := lab.Param(p, keys.Patience, lab.Ours, "seconds for each median time", 0.005, 0)

	for _, problem := range problems(p) {
		problem.addCheckOfTruth(p)
		for _, team := range []team{
			{paperMethod, reps, search.paper(problem)},
			{autoMethod, reps, search.auto(problem)},
			{monteCarlo, reps, append(search.paths(problem), search.sortedPaths(problem)...)},
			{gridMethod, 1, search.grids(problem)}, // nothing in them is random
		} {
			if len(team.entrants) > 0 {
				team.addErrors(p, problem)
				team.addTimes(p, problem, patience)
			}
		}
	}
	planScaling(p, reps)
}

// The values of the method column.
const (
	paperMethod = "paper"
	autoMethod  = "auto"
	monteCarlo  = "montecarlo"
	gridMethod  = "grid"
)

// team is a method at all its settings.
type team struct {
	method   string
	reps     int
	entrants []entrant
}

// entrant is a method at one of its settings.
type entrant struct {
	variant  string
	n        int
	cost     float64 // a guess at its seconds
	outsider bool    // it gets less time: see outsiderShare
	// ready returns the solver of one repetition. What it does itself, placing the start, is not timed.
	ready func(*round) solver
}

// solver solves a problem on one core, and shows the law at each output time after the start.
type solver func(job *lab.Job, show func(measure.Law)) error

// failed is the error of a run that diverges or gives up, and the most that any run is charged.
const failed = 1.0

func gaveUp(err error) bool {
	_, numerical := errors.AsType[*sde.Error](err)
	return numerical
}

func (t team) addErrors(p *lab.Plan, problem problem) {
	const teamsSharingTruth = 3
	for rep := 1; rep <= t.reps; rep++ {
		name := fmt.Sprintf("error/%s %s rep=%d", t.method, problem.Name, rep)
		p.Add(name, t.cost()+problem.reference.cost/teamsSharingTruth, func(job *lab.Job) error {
			truth, err := problem.reference.truth(job)
			if err != nil {
				return err
			}
			round := newRound(p, problem, rep)
			for _, e := range t.entrants {
				gap, err := truth.score(job, e.ready(round))
				if gaveUp(err) {
					gap = measure.Gap{Error: failed, Shape: failed}
				} else if err != nil {
					return err
				}
				job.Table("errors", "system", "method", "variant", "n", "rep", "error", "shape").
					Add(problem.Name, t.method, e.variant, e.n, rep, capped(gap.Error), capped(gap.Shape))
			}
			return nil
		})
	}
}

func (t team) addTimes(p *lab.Plan, problem problem, patience float64) {
	name := fmt.Sprintf("time %s %s", t.method, problem.Name)
	p.AddTimed(name, t.cost()+patience*float64(len(t.entrants)), func(job *lab.Job) error {
		round := newRound(p, problem, 1)
		for _, e := range t.entrants {
			solve := e.ready(round)
			seconds, err := study.Seconds(job, patience, func() error {
				if err := solve(job, func(measure.Law) {}); !gaveUp(err) { // errors.csv tells of that
					return err
				}
				return nil
			})
			if err != nil {
				return err
			}
			job.Table("timing", "system", "method", "variant", "n", "seconds").Add(problem.Name, t.method, e.variant, e.n, seconds)
		}
		return nil
	})
}

func (t team) cost() (seconds float64) {
	for _, e := range t.entrants {
		seconds += e.cost
	}
	return seconds
}

// capped also catches the NaN of a grid so coarse that its variance is negative.
func capped(gap float64) float64 {
	if gap < failed {
		return gap
	}
	return failed
}
