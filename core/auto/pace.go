package auto

import "math"

const (
	window       = 200 // attempts between looks at the progress
	mostAttempts = 1e6 // over the whole run, at the pace of the last window

	firstLook = 1.0 / 16 // the share of the budget before which the pace is that of the start alone
	leastRise = 1.5      // of the pace between two looks, under which it may be chance
	// doubt is how many times the forecast must fall short, for each time that it reaches
	// as far as the work done. A flow often calms down, and then its steps grow long.
	doubt = 2
)

// pace ends a run that has no prospect of ending by itself, or within its budget.
type pace struct {
	span, budget float64

	attempts int
	work     float64

	byAttempts, byWork progress
	nextLook           float64 // the work at which byWork is next marked
}

// progress is the time gained between the last two marks, and between the two before.
type progress struct{ mark, latest, earlier float64 }

func (p *progress) note(elapsed float64) {
	p.mark, p.latest, p.earlier = elapsed, elapsed-p.mark, p.latest
}

func newPace(span, budget float64) pace {
	return pace{span: span, budget: budget, nextLook: budget * firstLook / 4}
}

// judge counts an attempt, after which so much of the span has elapsed.
func (p *pace) judge(elapsed float64) error {
	p.attempts++
	switch {
	case p.stalled(elapsed):
		return ErrStalled
	case p.budget > 0 && (p.work > p.budget || p.hopeless(elapsed)):
		return ErrBudget
	}
	return nil
}

// stalled reports whether the steps are far too short, and are not even doubling from window to window.
func (p *pace) stalled(elapsed float64) bool {
	if p.attempts%window != 0 {
		return false
	}
	gained := &p.byAttempts
	gained.note(elapsed)
	return p.attempts > window && gained.latest < p.span*window/mostAttempts && gained.latest <= 2*gained.earlier
}

// hopeless looks whenever the work has doubled, and forecasts the time that the rest of the budget
// will gain. If the pace has risen, as it does while a narrow start widens, it is taken to go on rising.
func (p *pace) hopeless(elapsed float64) bool {
	if p.work < p.nextLook {
		return false
	}
	work, gained := p.nextLook, &p.byWork
	p.nextLook *= 2
	gained.note(elapsed)
	if work < firstLook*p.budget || work >= p.budget || gained.earlier == 0 {
		return false
	}
	latest, earlier := gained.latest/(work/2), gained.earlier/(work/4)
	forecast := latest * (p.budget - work)
	if rise := latest / earlier; rise > leastRise {
		forecast *= math.Pow(rise, (p.budget-work)/(work/2))
	}
	return doubt*(p.budget-work)/work*forecast < p.span-elapsed
}

// cost is the work of one evaluation. The weights are the nanoseconds that one core with AVX-512 took.
func (f *field) cost() float64 {
	const (
		perCall    = 3000.0
		perFormula = 4.0  // at a particle: a component of the drift, or a term of the noise
		perFeature = 0.3  // at a particle
		perProduct = 0.03 // of two features at a particle, or in the factorisation
		perWeight  = 0.8  // of a feature at a particle
	)
	n, size := float64(f.chart.points.Len()), float64(f.basis.size())
	work := perCall + n*perFormula*float64(f.chart.points.Dim()+len(f.eq.Noise))
	if len(f.fits) > 0 {
		work += n * size * perFeature
	}
	for _, fit := range f.fits {
		work += (n + size) * size * size / 2 * perProduct
		if _, weighted := fit.(*weightedFit); weighted {
			work += n * size * perWeight
		}
	}
	return work
}
