package paths

import (
	"context"

	"fpflow/core/internal/stepper"
	"fpflow/core/internal/wiener"
	"fpflow/core/sde"
)

const (
	blockSize  = 512 // paths that share a random stream, and stay in the processor's cache
	checkEvery = 16  // steps between looks at the state and the context
)

// Euler returns the plan of Euler–Maruyama steps no longer than step, in dim coordinates. The
// step is not tested. Without boundaries and breaks its paths are those of montecarlo.EulerMaruyama.
func (s Solver) Euler(eq sde.Equation, dim int, step float64, times []float64) Plan {
	stepper.Check(eq.Noise, sde.NewEnsemble(dim, 1), times)
	if !(step > 0) {
		panic("paths: the step must be positive")
	}
	sys := newSystem(eq, dim)
	sys.euler = true
	start, end := times[0], times[len(times)-1]
	plan := s.newPlan(sys, times, cut(start, append(between(eq.Breaks, start, end), end), step), s.stepWork(&sys))
	plan.Where = "the step was given, and has not been tested"
	return plan
}

func (s Solver) newPlan(sys system, times []float64, steps schedule, stepWork float64) Plan {
	p := Plan{solver: s, system: sys, times: times, schedule: steps}
	for v := range steps.intervals(times) {
		p.Step = max(p.Step, v.Step)
		p.Steps += v.Steps
	}
	p.Work = float64(p.Steps) * stepWork
	return p
}

// Run takes x as the paths at the first time, which must lie inside the boundaries, and uses it
// as its own memory. It calls observe, which may be nil, at each of the times, the first included.
// A numerical failure is an *sde.Error; an error from ctx or from observe is returned as it is.
func (p Plan) Run(ctx context.Context, x sde.Ensemble, observe func(State) error) error {
	stepper.Check(p.system.Noise, x, p.times)
	if x.Dim() != p.system.dim {
		panic("paths: the points and the plan differ in dimension")
	}
	blocks := make([]block, (x.Len()+blockSize-1)/blockSize)
	for i := range blocks {
		points := x.Slice(i*blockSize, min((i+1)*blockSize, x.Len()))
		blocks[i] = block{batch: newBatch(points), random: wiener.NewStream(p.solver.Seed, i), exits: make([][2]int, x.Dim())}
	}
	state := State{X: x, Paths: x.Len(), Exits: make([][2]int, x.Dim())}
	absorbs := p.system.Domain.Has(sde.Absorbing)
	if absorbs {
		state.X = x.Clone()
	}
	report := func(t float64) error {
		state.Time = t
		if absorbs {
			state.collect(blocks)
		}
		if err := stepper.Sound(ctx, t, state.X); err != nil || observe == nil {
			return err
		}
		return observe(state)
	}
	if err := report(p.times[0]); err != nil {
		return err
	}
	crew := newCrew(&p.system, p.solver.Workers, len(blocks), runPatience)
	odometer := p.solver.newOdometer(float64(p.Steps), len(blocks))
	for v, output := range p.schedule.intervals(p.times) {
		err := crew.each(func(w *walker, i int) error { return blocks[i].advance(ctx, w, v, odometer) })
		if err == nil && output > 0 {
			err = report(p.times[output])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// collect gathers the survivors and the exits of all blocks.
func (s *State) collect(blocks []block) {
	resize(s.X, 0)
	clear(s.Exits)
	for i := range blocks {
		for k, column := range blocks[i].x {
			s.X[k] = append(s.X[k], column...)
			s.Exits[k][lower] += blocks[i].exits[k][lower]
			s.Exits[k][upper] += blocks[i].exits[k][upper]
		}
	}
}

// block is a fixed share of the paths, with its own noise.
type block struct {
	batch
	random wiener.Stream
	exits  [][2]int
}

func (b *block) advance(ctx context.Context, w *walker, v stepper.Interval, o *odometer) error {
	w.random = &b.random
	for i := range o.steps(v.Steps) {
		if b.x.Len() == 0 {
			break
		}
		if i%checkEvery == checkEvery-1 {
			if err := stepper.Sound(ctx, v.Time(i), b.x); err != nil {
				return err
			}
		}
		w.draw(w.xi, b.x.Len())
		if err := w.step(b.batch, w.xi, span{v.Time(i), v.Step}, strict); err != nil {
			return err
		}
		if w.walls.absorbs {
			b.dropAbsorbed()
		}
	}
	return nil
}

func (b *block) dropAbsorbed() {
	n := len(b.fates)
	for i := n - 1; i >= 0; i-- {
		if b.fates[i] == alive {
			continue
		}
		k, side := b.fates[i].exit()
		b.exits[k][side]++
		n--
		b.fates[i] = alive
		for _, column := range b.x {
			column[i] = column[n]
		}
	}
	b.resize(n)
}
