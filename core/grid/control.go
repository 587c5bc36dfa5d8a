package grid

import (
	"context"
	"math"
	"slices"

	"fpflow/core/sde"
)

// findStep makes attempts, on a better mesh or with a shorter step, until one is accurate.
// It returns how well the mesh suits the result, which it leaves in p.step.
func (p *pass) findStep(ctx context.Context, stop float64) (fit, error) {
	const maxRefits = 100 // enough to home in on an atom; after that the check must judge
	if err := p.followWalls(); err != nil {
		return unfit, err
	}
	if i, ok := p.point(p.clock.after(0)); ok && p.survival > 0 {
		p.seed(p.clock.after(0), p.x[i], unstretched) // its noise may have been switched on
	}
	stretch, refits := unstretched, 0
	for p.survival > 0 {
		p.prepare()
		p.scout()
		if !p.choice.made {
			p.chooseStyle(p.nextLength(stop))
		}
		p.motion = p.motionIn(p.choice.style)
		next, err := p.accurateStep(ctx, stop)
		if err != nil {
			return unfit, err
		}
		if p.widen(&stretch) {
			p.measure(p.x, p.mass, &p.now)
			p.remesh(p.clock.after(p.step.dt), stretch)
			p.dt = p.step.dt / 2
			continue
		}
		verdict := p.judgeStep()
		if _, point := p.point(p.clock.after(0)); verdict == unfit && refits < maxRefits && !point {
			p.refit(stretch)
			refits++
			continue
		}
		if next < p.step.dt || next > p.dt { // a step cut short by a stop says little about the next
			p.dt = next
		}
		p.review(p.dt)
		return verdict, nil
	}
	return good, nil
}

// accurateStep shortens the step until its error is allowed, and proposes the length of the next.
func (p *pass) accurateStep(ctx context.Context, stop float64) (next float64, err error) {
	const (
		overhead                 = 30           // of an attempt, in nodes
		safety, slowest, fastest = 0.85, 0.1, 5 // the usual margin, and the limits of a change
		failureTiming            = 1e-6         // of the whole run
	)
	for {
		dt := p.nextLength(stop)
		if err := p.mayGoOn(ctx, dt); err != nil {
			return 0, err
		}
		p.work += float64(len(p.x) + overhead)
		if p.outputs == len(p.checkpoints) {
			p.step.unseen = stop - p.clock.t - dt
		}
		excess := p.attempt(dt)
		failing := excess <= 1 && p.survival*p.escaped() > 2*mostLost && !p.leaks(0) && !p.leaks(1)
		if failing && dt > failureTiming*p.clock.horizon {
			excess = math.Inf(1) // shorter steps find the time of the failure
		}
		next = dt * min(fastest, max(slowest, safety/math.Sqrt(math.Sqrt(excess))))
		if excess <= 1 {
			return next, nil
		}
		p.dt = next
	}
}

// mayGoOn returns the reason not to try a step of length dt, if there is one.
func (p *pass) mayGoOn(ctx context.Context, dt float64) error {
	const stalled = 1e-290
	_, point := singleNode(p.mass)
	switch {
	case point && (dt < stalled || p.racing(dt)):
		return &sde.Error{Time: p.clock.t, Cause: ErrEscaped}
	case dt < stalled || p.work > p.allowance:
		return &sde.Error{Time: p.clock.t, Cause: ErrBudget}
	}
	return ctx.Err()
}

// nextLength divides the way to the stop into equal steps.
func (p *pass) nextLength(stop float64) float64 {
	left := stop - p.clock.t
	longest := min(p.dt, p.clock.horizon*math.Sqrt(p.fineness)/leastSteps)
	return min(left/math.Ceil(left/longest*(1-1e-9)), left)
}

// followWalls lays a new mesh if a wall has jumped, and ends the run if the walls are about to meet.
func (p *pass) followWalls() error {
	const (
		slack  = 0.01 // of a cell
		moment = 1e-9 // of the whole run
	)
	t := p.clock.after(0)
	soon := p.walls(min(p.clock.after(moment*p.clock.horizon), p.checkpoints[len(p.checkpoints)-1]))
	if math.IsNaN(soon[0] + soon[1]) {
		return &sde.Error{Time: p.clock.t, Cause: errBound}
	}
	if soon[0] >= soon[1] && p.closed(soon) {
		return nil
	}
	shifts := p.wallShifts(t)
	if math.Abs(shifts[0]) > slack*cellWidth(p.x, 0) || math.Abs(shifts[1]) > slack*cellWidth(p.x, len(p.x)-1) {
		p.now.evalNodes(p.eq, t, p.x, p.ends)
		p.measure(p.x, p.mass, &p.now)
		p.remesh(t, unstretched)
	}
	return nil
}

// leaks reports whether the step lost mass through an end that can move out.
func (p *pass) leaks(side int) bool {
	return (p.ends[side] == open || p.ends[side] == natural) && p.step.leak[side] > mostLeaked
}

// widen stretches the margin of each end that leaks, and reports whether there was one.
func (p *pass) widen(stretch *[2]float64) bool {
	for side, factor := range stretch {
		if p.leaks(side) {
			stretch[side] = min(2*factor*factor, farthest)
		}
	}
	return p.leaks(0) || p.leaks(1)
}

// judgeStep measures the law after the step, and says how well the mesh suits it.
func (p *pass) judgeStep() fit {
	s := &p.step
	s.known = append(s.known[:0], s.mass...)
	for _, i := range s.chain.invalid {
		s.known[i] = 0
	}
	if survivors, _ := p.split(s.known); survivors*p.survival < extinct {
		return good
	}
	separate(s.x)
	if i, single := singleNode(s.known); single && s.g[i] == 0 {
		return stale // a point gets new nodes around it after every step
	}
	p.measure(s.x, s.known, &s.coefficients)
	return p.judge(s.x, s.known)
}

// refit lays a mesh that suits the law both before and after the step.
func (p *pass) refit(stretch [2]float64) {
	after := p.spacer
	after.want = slices.Clone(after.want)
	p.measure(p.x, p.mass, &p.now)
	for i, want := range after.want {
		want *= cellWidth(p.x, i) / cellWidth(p.step.x, i)
		p.spacer.want[i] = max(min(p.spacer.want[i], want), resolution(p.x[i]))
	}
	p.spacer.first, p.spacer.last = min(p.spacer.first, after.first), max(p.spacer.last, after.last)
	p.remesh(p.clock.after(0), stretch)
}
