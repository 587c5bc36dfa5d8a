package paths

import (
	"context"
	"math"
	"slices"

	"fpflow/core/internal/simd"
	"fpflow/core/internal/stepper"
	"fpflow/core/internal/wiener"
	"fpflow/core/sde"
)

const (
	pairBlock = 256 // paths of a pilot that share a random stream
	witnesses = 256 // paths on which the edges are tested at each comparison
)

// pilot is the outcome of following the same Brownian paths at a step and at its half.
type pilot struct {
	gap      gap
	paths    int
	work     float64 // that it took
	stepWork float64 // of one fine step of a path, given the halvings and the paths absorbed
	jumps    bool    // whether paths met a jump of the noise
	extents  []extent
	refuted  []edge
}

// pair is a block of a pilot.
type pair struct {
	coarse, fine  batch
	first, second sde.Ensemble // the noise of the two fine steps
	random        wiener.Stream

	taken      int // steps of one path, in all
	needed     int // those that a run of the fine paths would take
	draws      int // special variates in the fine steps
	unresolved int
	allowance  int // of steps for an unstable drift: if they are many, every step is too long
}

// runPilot advances the points x by the coarse steps and by their halves, and compares the two laws.
// After a numerical failure it still returns what it has learnt.
func (s Solver) runPilot(ctx context.Context, sys *system, x sde.Ensemble, coarse schedule, seed uint64) (result pilot, err error) {
	laws := [2]batch{newBatch(x.Clone()), newBatch(x)}
	pairs := make([]pair, (x.Len()+pairBlock-1)/pairBlock)
	for i := range pairs {
		from, to := i*pairBlock, min((i+1)*pairBlock, x.Len())
		part := func(b batch) batch { return batch{b.x.Slice(from, to), b.fates[from:to]} }
		pairs[i] = pair{
			coarse: part(laws[0]), fine: part(laws[1]), random: wiener.NewStream(seed, i), allowance: int(coarse.steps()) * (to - from),
			first: sde.NewEnsemble(len(sys.columns), to-from), second: sde.NewEnsemble(len(sys.columns), to-from),
		}
	}
	crew, c := newCrew(sys, s.Workers, len(pairs), pilotPatience), s.newComparison(sys, x)
	odometer := s.newOdometer(coarse.steps(), len(pairs))
	for _, part := range coarse {
		v := part.interval(part.start, part.end)
		if err = crew.each(func(w *walker, i int) error { return pairs[i].advance(ctx, w, v, odometer) }); err != nil {
			break
		}
		if part.look == noLook {
			continue
		}
		c.compare(part.end, part.look, laws)
		if some := laws[1].survivors(witnesses); some.Len() > 0 {
			for _, e := range sys.edges {
				if !sys.holds(e, part.end, some) {
					result.refuted = append(result.refuted, e)
				}
			}
		}
		if len(result.refuted) > 0 {
			break
		}
	}
	result.gap, result.extents, result.paths = c.gap, c.extents(), x.Len()
	for _, p := range pairs {
		result.work += float64(p.taken)*s.stepWork(sys) + 1.5*drawWork*float64(p.draws)
		result.stepWork += (float64(p.needed)*s.stepWork(sys) + drawWork*float64(p.draws)) / (2 * coarse.steps() * float64(x.Len()))
		result.jumps = result.jumps || p.unresolved > 0
	}
	return result, err
}

// survivors returns a copy of the paths that are alive, up to a number.
func (b batch) survivors(most int) sde.Ensemble {
	var index []int
	for i, f := range b.fates {
		if f == alive && len(index) < most {
			index = append(index, i)
		}
	}
	x := sde.NewEnsemble(b.x.Dim(), len(index))
	gather(x, b.x, index)
	return x
}

func (p *pair) advance(ctx context.Context, w *walker, v stepper.Interval, o *odometer) error {
	w.random = &p.random
	n := p.fine.x.Len()
	for i := range o.steps(v.Steps) {
		if !slices.Contains(p.fine.fates, alive) && !slices.Contains(p.coarse.fates, alive) {
			break
		}
		if i%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		w.draw(p.first, n)
		w.draw(p.second, n)
		resize(w.xi, n)
		for j, xi := range w.xi {
			sum(xi, p.first[j], 1, p.second[j])
			simd.Affine(xi, xi, 0, 1/math.Sqrt2)
		}
		whole := span{v.Time(i), v.Step}
		first, second := whole.halves()
		if err := p.fineStep(w, p.first, first); err != nil {
			return err
		}
		if err := p.fineStep(w, p.second, second); err != nil {
			return err
		}
		err := w.step(p.coarse, w.xi, whole, lenient)
		p.taken += n + w.tally.extra
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *pair) fineStep(w *walker, xi sde.Ensemble, s span) error {
	err := w.step(p.fine, xi, s, strict)
	n := len(p.fine.fates)
	p.taken += n + w.tally.extra
	p.needed += n + w.tally.extra
	p.draws += w.tally.draws
	p.unresolved += w.tally.unresolved
	if p.allowance -= w.tally.unstable; p.allowance < 0 && err == nil {
		return &sde.Error{Time: s.start, Cause: ErrStiff}
	}
	if w.walls.absorbs {
		for _, f := range p.fine.fates {
			if f != alive {
				p.needed--
			}
		}
	}
	return err
}
