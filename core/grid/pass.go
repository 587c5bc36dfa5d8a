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
	probed coefficients // between the nodes
	motion motion
	choice choice
	step   step
	spacer spacer

	work, allowance  float64
	steps, mostNodes int
}

func newPass(p problem, level int, allowance float64) *pass {
	p.landmarks = slices.Clone(p.landmarks)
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
