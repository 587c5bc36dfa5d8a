// Package montecarlo integrates independent sample paths of an SDE: the paper's baseline.
// Its schemes take the step that they are given, in all of space. Package paths chooses
// its own steps, and handles boundaries and breaks.
package montecarlo

import (
	"context"

	"fpflow/core/internal/parallel"
	"fpflow/core/internal/stepper"
	"fpflow/core/internal/wiener"
	"fpflow/core/sde"
)

const (
	blockSize  = 512 // paths that share a random stream, and stay in the processor's cache
	checkEvery = 16  // steps between looks at the state and the context
)

// Options is what every scheme takes.
type Options struct {
	// Step is the longest step. Each output interval is cut into equal steps.
	Step float64
	Seed uint64
	// Antithetic drives paths 2i and 2i+1 with opposite noise.
	Antithetic bool
	// Workers is the number of goroutines. It never changes the result.
	Workers int
}

// block is a fixed share of the paths, with its own noise.
type block struct {
	x          sde.Ensemble
	random     wiener.Stream
	antithetic bool
	failure    error
	failedAt   int // the step
}

// noise overwrites dst with a standard normal variate for each path.
func (b *block) noise(dst []float64) {
	if !b.antithetic {
		b.random.Fill(dst)
		return
	}
	b.random.Fill(dst[:(len(dst)+1)/2])
	if last := len(dst) - 1; last%2 == 0 {
		dst[last] = dst[last/2]
	}
	for i := len(dst)/2 - 1; i >= 0; i-- {
		dst[2*i], dst[2*i+1] = dst[i], -dst[i]
	}
}

// scheme returns one step of length h, with scratch memory for a block of n paths.
type scheme func(n int) step

type step func(b *block, t, h float64)

// run takes each block through a whole output interval at a time.
func (o Options) run(ctx context.Context, method scheme, x sde.Ensemble, times []float64, observe sde.Observer) error {
	blocks := make([]block, (x.Len()+blockSize-1)/blockSize)
	for i := range blocks {
		paths := x.Slice(i*blockSize, min((i+1)*blockSize, x.Len()))
		blocks[i] = block{x: paths, random: wiener.NewStream(o.Seed, i), antithetic: o.Antithetic}
	}
	steps, lastStep := make([]step, min(max(1, o.Workers), len(blocks))), method(blocks[len(blocks)-1].x.Len())
	for worker := range steps {
		steps[worker] = method(blockSize)
	}
	var interval stepper.Interval
	task := func(worker, i int) {
		if i == len(blocks)-1 {
			blocks[i].advance(ctx, lastStep, interval)
		} else {
			blocks[i].advance(ctx, steps[worker], interval)
		}
	}
	var team parallel.Team
	return stepper.March(ctx, x, times, o.Step, observe, func(v stepper.Interval) error {
		interval = v
		team.Run(len(steps), len(blocks), task)
		return earliestFailure(blocks)
	})
}

func (b *block) advance(ctx context.Context, take step, v stepper.Interval) {
	for i := 0; i < v.Steps && b.failure == nil; i++ {
		if i%checkEvery == checkEvery-1 {
			b.failure, b.failedAt = stepper.Sound(ctx, v.Time(i), b.x), i
		}
		take(b, v.Time(i), v.Step)
	}
}

func earliestFailure(blocks []block) error {
	first := &blocks[0]
	for i := range blocks {
		if b := &blocks[i]; b.failure != nil && (first.failure == nil || b.failedAt < first.failedAt) {
			first = b
		}
	}
	return first.failure
}

// drawNoise fills xi, and the amplitudes that vary.
func (b *block) drawNoise(xi, amplitudes sde.Ensemble, noise sde.Noise, t float64) {
	for _, column := range xi {
		b.noise(column)
	}
	wiener.Amplitudes(amplitudes, noise, t, b.x)
}

// refuseBoundaries returns an error if eq has any. Package paths handles them.
func refuseBoundaries(scheme string, eq sde.Equation) error {
	return eq.Domain.Refuse("montecarlo."+scheme, "paths.Solver", sde.Reflecting, sde.Periodic, sde.Absorbing)
}
