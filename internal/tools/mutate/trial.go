package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

// slowdown is how many times its usual processor time a test may take, before it has run away.
const slowdown = 10

func (t *test) limit() time.Duration { return slowdown * t.cost }

// trials holds what the trials of all mutants share.
type trials struct {
	tests   []*test
	scratch string
	woven   *build
	sound   sync.Map // the tests that are known to pass in the woven build
}

// tryAll sets the fate of each mutant.
func tryAll(ctx context.Context, mutants []*mutant, tests []*test, jobs int, scratch string) error {
	together := slices.DeleteFunc(slices.Clone(mutants), func(m *mutant) bool { return !m.switchable() })
	woven, err := newBuild(scratch, weave(together))
	if err != nil {
		return err
	}
	all := &trials{tests: tests, scratch: scratch, woven: woven}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	var done atomic.Int64
	for _, m := range mutants {
		group.Go(func() error {
			if err := all.try(ctx, m); err != nil {
				return fmt.Errorf("%s, %s: %w", m.place(), m.what, err)
			}
			if n := int(done.Add(1)); n%max(len(mutants)/5, 50) == 0 {
				log.Printf("Tried %d of %d.", n, len(mutants))
			}
			return nil
		})
	}
	return group.Wait()
}

// try runs the tests that reach a mutant, until one fails.
func (all *trials) try(ctx context.Context, m *mutant) (err error) {
	b := all.woven
	if !m.switchable() {
		if b, err = newBuild(all.scratch, m.alone()); err != nil {
			return err
		}
		defer discard(b.dir)
	}
	m.fate = unreached
	for _, t := range all.testsFor(m) {
		o, err := b.run(ctx, t.pkg, m.number, t.limit(), t.flag())
		if errors.Is(err, errBuild) && b != all.woven && ctx.Err() == nil {
			m.fate = invalid // it has changed a type or a constant on which other code depends
			return nil
		}
		if err != nil {
			return err
		}
		m.fate = o.fate
		if m.fate != survived {
			return all.confirm(ctx, t)
		}
	}
	return nil
}

// testsFor returns the tests that reach a mutant, those of its own package first.
func (all *trials) testsFor(m *mutant) []*test {
	var own, others []*test
	for _, t := range all.tests {
		switch {
		case !t.reaches(m):
		case t.pkg.ImportPath == m.file.pkg.ImportPath:
			own = append(own, t)
		default:
			others = append(others, t)
		}
	}
	return append(own, others...)
}

// confirm makes sure that a failure was the mutant's doing: with no mutant on, the test must pass.
func (all *trials) confirm(ctx context.Context, t *test) error {
	if _, known := all.sound.LoadOrStore(t, true); known {
		return nil
	}
	o, err := all.woven.run(ctx, t.pkg, 0, t.limit(), t.flag())
	if err == nil && o.fate != survived {
		return fmt.Errorf("%s fails even with no mutant switched on:\n%s", t.name, o.output)
	}
	return err
}
