package grid

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
)

const (
	// The error allowed in one step of the coarsest pass, and the least number of its steps.
	stepTolerance = 8e-5
	leastSteps    = 64
	// A survival below this counts as none.
	extinct = 1e-12
	// The run fails once this much probability has gone where the equation is not finite.
	mostLost = 1e-4
	// A step that leaks more than this through an open end is repeated on a wider mesh.
	mostLeaked = 1e-12
)

var unstretched = [2]float64{1, 1}

// pass is one solution from the first time to the last, at one fineness.
type pass struct {
	problem
	bounds    sde.Range
	fineness  float64 // the size of the cells, relative to the coarsest pass
	tolerance float64 // the error allowed in a step
	depth     float64 // tails are followed no further than to this probability

	clock    clock
	dt       float64   // the next step to try
	x, mass  []float64 // the nodes, and the survivors' law on them
	ends     [2]end
	survival float64
	exit     [2]float64
	lost     float64

	now    coefficients // at the nodes, before the step
	motion motion
	choice choice
	step   step
	spacer spacer

	work, allowance  float64
	steps, mostNodes int
}

func newPass(p problem, level int, allowance float64) *pass {
	fineness := math.Ldexp(1, -level)
	from, to := p.checkpoints[0], p.checkpoints[len(p.checkpoints)-1]
	return &pass{
		problem: p, bounds: p.eq.Domain.Range(0), allowance: allowance, survival: 1,
		fineness:  fineness,
		tolerance: stepTolerance * fineness * fineness,
		depth:     math.Pow(1e-12, float64(level+2)),
		clock:     clock{t: from, horizon: to - from, breaks: p.eq.Breaks},
		dt:        to - from,
	}
}

// run emits the state at each of the times. Its steps depend on the checkpoints alone.
func (p *pass) run(ctx context.Context, times []float64, emit func(snapshot) error) error {
	if err := emit(p.begin()); err != nil {
		return err
	}
	times = times[1:]
	for _, checkpoint := range p.checkpoints[1:] {
		for p.clock.t < checkpoint && p.survival > 0 {
			stop := p.clock.nextStop(checkpoint)
			verdict, err := p.findStep(ctx, stop)
			if err != nil {
				return err
			}
			if p.survival == 0 {
				break
			}
			from := p.clock.t
			p.clock.advance(p.step.dt, stop)
			lost := p.survival * p.escaped()
			if p.lost+lost > mostLost {
				return &sde.Error{Time: from + (p.clock.t-from)*(mostLost-p.lost)/lost, Cause: ErrEscaped}
			}
			p.lost += lost
			for ; len(times) > 0 && times[0] <= p.clock.t; times = times[1:] {
				if err := emit(p.within(times[0], (times[0]-from)/(p.clock.t-from))); err != nil {
					return err
				}
			}
			p.commit(verdict)
		}
	}
	for _, t := range times {
		if err := emit(p.nothingLeft(t)); err != nil {
			return err
		}
	}
	return nil
}

// findStep makes attempts, on a better mesh or with a shorter step, until one is accurate.
// It returns how well the mesh suits the result, which it leaves in p.step.
func (p *pass) findStep(ctx context.Context, stop float64) (fit, error) {
	const (
		maxRefits = 100 // enough to home in on an atom; after that the check must judge
		overhead  = 30  // of an attempt, in nodes
	)
	stretch, refits := unstretched, 0
	p.followWalls()
	if i, ok := p.point(p.clock.after(0)); ok && p.survival > 0 {
		p.seed(p.clock.after(0), p.x[i], unstretched) // its noise may have been switched on
	}
	for changed := true; p.survival > 0; {
		if err := ctx.Err(); err != nil {
			return unfit, err
		}
		if p.work > p.allowance {
			return unfit, &sde.Error{Time: p.clock.t, Cause: ErrBudget}
		}
		dt := p.nextLength(stop)
		if dt < 1e-290 || p.racing(dt) {
			return unfit, &sde.Error{Time: p.clock.t, Cause: ErrEscaped}
		}
		if changed {
			p.prepare()
			if !p.choice.made {
				p.chooseStyle(dt)
			}
			p.motion = p.motionIn(p.choice.style)
		}
		p.work += float64(len(p.x) + overhead)
		excess := p.attempt(dt)
		proposal := dt * min(5, max(0.1, 0.85/math.Sqrt(math.Sqrt(excess))))
		if excess > 1 {
			p.dt, changed = proposal, false
			continue
		}

		changed = true
		if p.widen(&stretch) {
			p.measure(p.x, p.mass, &p.now)
			p.remesh(p.clock.after(dt), stretch)
			p.dt = dt / 2
			continue
		}
		verdict := p.judgeStep()
		if _, point := p.point(p.clock.after(0)); verdict == unfit && refits < maxRefits && !point {
			p.refit(stretch)
			refits++
			continue
		}
		if proposal < dt || proposal > p.dt { // a step cut short by a stop says little about the next
			p.dt = proposal
		}
		p.review(p.dt)
		return verdict, nil
	}
	return good, nil
}

// nextLength divides the way to the stop into equal steps.
func (p *pass) nextLength(stop float64) float64 {
	left := stop - p.clock.t
	longest := min(p.dt, p.clock.horizon*math.Sqrt(p.fineness)/leastSteps)
	return min(left/math.Ceil(left/longest*(1-1e-9)), left)
}

// followWalls lays a new mesh if a wall has jumped.
func (p *pass) followWalls() {
	const (
		slack  = 0.01 // of a cell
		moment = 1e-9 // of the whole run
	)
	t := p.clock.after(0)
	if lower, upper := p.bounds.At(p.clock.after(moment * p.clock.horizon)); lower >= upper {
		p.closed([2]float64{lower, upper})
		return
	}
	shifts := p.wallShifts(t)
	if math.Abs(shifts[0]) > slack*cellWidth(p.x, 0) || math.Abs(shifts[1]) > slack*cellWidth(p.x, len(p.x)-1) {
		p.now.evalNodes(p.eq, t, p.x, p.ends)
		p.measure(p.x, p.mass, &p.now)
		p.remesh(t, unstretched)
	}
}

// widen reports whether the step leaked through an end that can move out, and stretches its margin.
func (p *pass) widen(stretch *[2]float64) bool {
	leaked := false
	for side, kind := range p.ends {
		if (kind == open || kind == natural) && p.step.leak[side] > mostLeaked {
			stretch[side] = min(2*stretch[side]*stretch[side], farthest)
			leaked = true
		}
	}
	return leaked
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

// escaped returns the share of the survivors that the step took to where the equation is not finite.
func (p *pass) escaped() float64 {
	s := &p.step
	share := max(0, s.leak[0]) + max(0, s.leak[1])
	for _, i := range s.chain.invalid {
		share += max(0, s.mass[i])
	}
	if s.x[quantileIndex(s.mass, 0.5)] > farthest || s.x[quantileIndex(s.mass, 0.5)] < -farthest {
		return 1
	}
	return share
}

// commit makes the result of the step the present law.
func (p *pass) commit(verdict fit) {
	s := &p.step
	copy(p.x, s.x)
	copy(p.mass, s.mass)
	for _, i := range s.chain.invalid {
		p.mass[i] = 0
	}
	p.steps++
	p.settle()
	if p.survival == 0 {
		return
	}
	if turns := p.bounds.Wrap(p.x[len(p.x)/2]) - p.x[len(p.x)/2]; turns != 0 {
		floats.AddConst(turns, p.x)
		separate(p.x)
	}
	p.choice.made = false
	if verdict != good {
		if p.clock.t < p.clock.latest { // a new mesh leaves ripples, which a stiff equation shows as unrest
			p.prepare()
			p.chooseStyle(s.dt)
		}
		p.remesh(p.clock.after(0), unstretched)
	}
}

// absorbs reports whether node i lies on an absorbing wall.
func (p *pass) absorbs(i int) bool {
	return i == 0 && p.ends[0] == absorbing || i == len(p.x)-1 && p.ends[1] == absorbing
}

// split turns mass into the survivors' law, and returns their share and those of the two exits.
// It drops negative masses, which no step of high order can rule out.
func (p *pass) split(mass []float64) (survivors float64, exits [2]float64) {
	for side, node := range [2]int{0, len(mass) - 1} {
		if p.ends[side] == absorbing {
			exits[side], mass[node] = max(0, mass[node]), 0
		}
	}
	survivors = max(0, floats.Sum(mass))
	for i, m := range mass {
		if m < 1e-250 { // also spares the processor its slow subnormal numbers
			mass[i] = 0
		}
	}
	if sum := floats.Sum(mass); sum > 0 {
		for i := range mass {
			mass[i] /= sum
		}
	}
	total := max(survivors+exits[0]+exits[1], 1e-300)
	return survivors / total, [2]float64{exits[0] / total, exits[1] / total}
}

// settle books what lies on absorbing walls as gone.
func (p *pass) settle() {
	survivors, exits := p.split(p.mass)
	p.exit[0] += p.survival * exits[0]
	p.exit[1] += p.survival * exits[1]
	if p.survival *= survivors; p.survival < extinct {
		p.survival = 0
	}
	p.mostNodes = max(p.mostNodes, len(p.x))
}

// racing reports whether a point moves away from 0 so fast that the time can no longer tell.
func (p *pass) racing(dt float64) bool {
	if dt > hair(p.clock.t) {
		return false
	}
	i, single := singleNode(p.mass)
	if !single {
		return false
	}
	f, _ := coefficientsAt(p.eq, p.clock.after(0), p.x[i])
	further, _ := coefficientsAt(p.eq, p.clock.after(0), 2*p.x[i])
	return f/p.x[i]*1000*hair(p.clock.t) > 1 && further/f > 2
}
