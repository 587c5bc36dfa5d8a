package cost

import (
	"fmt"
	"sync/atomic"

	"fpflow/core/montecarlo"
	"fpflow/experiments/cost/internal/measure"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// truth is a problem's law at each output time, with the rulers against which entrants are held.
type truth struct {
	frames   []measure.Frame
	sketches []measure.Sketch
}

// score returns a solver's gap from the truth, averaged over the output times.
func (t truth) score(job *lab.Job, solve solver) (measure.Gap, error) {
	sketches, err := t.sketch(job, solve)
	if err != nil {
		return measure.Gap{}, err
	}
	return t.gap(sketches, t.sketches), nil
}

func (t truth) sketch(job *lab.Job, solve solver) (sketches []measure.Sketch, err error) {
	err = solve(job, func(law measure.Law) { sketches = append(sketches, t.frames[len(sketches)].Sketch(law)) })
	return sketches, err
}

func (t truth) gap(got, want []measure.Sketch) (mean measure.Gap) {
	for i, frame := range t.frames {
		mean = mean.Plus(1.0/outputs, frame.Gap(got[i], want[i]))
	}
	return mean
}

// reference is how a problem's truth is found, once for all jobs, and how its own error is known.
type reference struct {
	source, check string // in words
	cost          float64
	truth         func(*lab.Job) (truth, error)
	doubt         func(*lab.Job, truth) (measure.Gap, error)
}

func (p problem) addCheckOfTruth(plan *lab.Plan) {
	r := p.reference
	plan.Add("truth "+p.Name, r.cost, func(job *lab.Job) error {
		truth, err := r.truth(job)
		if err != nil {
			return err
		}
		doubt, err := r.doubt(job, truth)
		job.Table("truth", "system", "variables", "source", "check", "error", "shape").Add(p.Name, p.dim(), r.source, r.check, doubt.Error, doubt.Shape)
		return err
	})
}

// believe takes what a solver shows for the truth.
func (p problem) believe(solve solver) func(*lab.Job) (truth, error) {
	return study.Shared(func(job *lab.Job) (t truth, err error) {
		err = solve(job, func(law measure.Law) {
			frame := measure.NewFrame(law, p.dim())
			t.frames, t.sketches = append(t.frames, frame), append(t.sketches, frame.Sketch(law))
		})
		return t, err
	})
}

func (p problem) byClosedForm() reference {
	return reference{
		source: "the closed form", check: "none is needed",
		truth: p.believe(func(_ *lab.Job, show func(measure.Law)) error {
			for _, t := range p.times()[1:] {
				show(measure.Normal(p.Linear.At(t)))
			}
			return nil
		}),
		doubt: func(*lab.Job, truth) (measure.Gap, error) { return measure.Gap{}, nil },
	}
}

// A grid is checked by one with fewer points in a wider box. The gap between the two is mostly
// the coarser one's error, and so overstates that of the truth. It would also show a box that is too small.
const widerBox = 1.1

func (p problem) byGrid(source string, cost float64, fine, coarse solver) reference {
	return reference{
		source: source, check: "a coarser grid in a wider box", cost: cost,
		truth: p.believe(fine),
		doubt: func(job *lab.Job, t truth) (measure.Gap, error) { return t.score(job, coarse) },
	}
}

func (p problem) byFiniteVolumes(cells int) reference {
	source := fmt.Sprintf("%d finite volumes", cells)
	return p.byGrid(source, volumesCost(cells), p.finiteVolumes(cells, 1), p.finiteVolumes(cells/2, widerBox))
}

const truthOrder = 12 // of the differences

func (p problem) byDifferences(side int) reference {
	fine, coarse := p.differences(truthOrder, side, 1), p.differences(truthOrder, side*7/8, widerBox)
	source := fmt.Sprintf("differences of order %d on %d² points", truthOrder, side)
	return p.byGrid(source, differencesCost(fine), p.onMesh(fine), p.onMesh(coarse))
}

func (p problem) byOneWell(side int) reference {
	fine, coarse := p.differences(truthOrder, side, 1), p.differences(truthOrder, side*7/8, widerBox)
	source := fmt.Sprintf("one well, by differences of order %d on %d points", truthOrder, side)
	return p.byGrid(source, 0.2, p.throughMirror(fine), p.throughMirror(coarse))
}

// byPaths pools an even number of runs of second-order Monte Carlo. Its noise is half the gap between the two halves
// of the runs. Its bias is the gap to a run with steps so many times as long, over that number squared less 1.
func (p problem) byPaths(plan *lab.Plan, paths, steps int) reference {
	const runs, pilotPaths = 32, 1 << 12
	fewSteps := steps / 8
	longer := float64(steps) / float64(fewSteps)
	paths = paths / (2 * runs) * 2 // in each run, and in pairs
	run := func(label any, n int, step float64) solver {
		return func(job *lab.Job, show func(measure.Law)) error {
			rng := plan.Stream("truth", p.Name, label)
			x := withReflections(p.Start.Sample(n/2, rng), p.Start.Mean)
			return p.moving(montecarlo.Weak2{Step: step, Seed: rng.Uint64(), Antithetic: true}, x)(job, show)
		}
	}
	pilot := p.believe(run("pilot", pilotPaths, p.step(steps))) // it only lays the rulers
	parts := together(runs, func(job *lab.Job, i int) ([]measure.Sketch, error) {
		t, err := pilot(job)
		if err != nil {
			return nil, err
		}
		return t.sketch(job, run(i, paths, p.step(steps)))
	})
	return reference{
		source: fmt.Sprintf("%d paths of weak order 2, step %.3g", runs*paths, p.step(steps)),
		check:  "its two halves, and a longer step",
		cost:   p.pathsCost(runs*paths, steps),
		truth: func(job *lab.Job) (truth, error) {
			all, err := parts(job)
			if err != nil {
				return truth{}, err
			}
			t, err := pilot(job)
			return truth{t.frames, t.pool(all)}, err
		},
		doubt: func(job *lab.Job, t truth) (measure.Gap, error) {
			all, err := parts(job)
			if err != nil {
				return measure.Gap{}, err
			}
			halves := t.gap(t.pool(all[:runs/2]), t.pool(all[runs/2:]))
			coarse, err := t.score(job, run("coarse", paths, p.step(fewSteps)))
			return measure.Gap{}.Plus(0.5, halves).Plus(1/(longer*longer-1), coarse), err
		},
	}
}

// pool joins runs, each of which has a sketch for every output time.
func (t truth) pool(runs [][]measure.Sketch) (pooled []measure.Sketch) {
	for i, frame := range t.frames {
		var parts []measure.Sketch
		for _, run := range runs {
			parts = append(parts, run[i])
		}
		pooled = append(pooled, frame.Pool(parts))
	}
	return pooled
}

// together is study.Shared for a value in parts. The jobs that need it share the work, rather than wait for one of them.
func together[T any](count int, compute func(job *lab.Job, i int) (T, error)) func(*lab.Job) ([]T, error) {
	var taken atomic.Int64
	parts := make([]func(*lab.Job) (T, error), count)
	for i := range parts {
		parts[i] = study.Shared(func(job *lab.Job) (T, error) { return compute(job, i) })
	}
	return func(job *lab.Job) (values []T, err error) {
		for i := taken.Add(1) - 1; i < int64(count); i = taken.Add(1) - 1 {
			if _, err := parts[i](job); err != nil {
				return nil, err
			}
		}
		values = make([]T, count)
		for i := 0; i < count && err == nil; i++ {
			values[i], err = parts[i](job)
		}
		return values, err
	}
}
