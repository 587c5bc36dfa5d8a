package main

import (
	"cmp"
	"context"
	"fmt"
	"go/token"
	"log"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"
)

// quickTest is the most processor time that a test may take under -quick.
const quickTest = 200 * time.Millisecond

// A test is one Test or Example function, with what it does on the unchanged code.
type test struct {
	pkg     *pkg
	name    string
	cost    time.Duration
	reached map[string][]block // by import path and file name
}

func (t *test) flag() string { return "-test.run=^" + t.name + "$" }

// A block is a stretch of statements that run together.
type block struct{ from, to token.Position }

func (b block) overlaps(other block) bool {
	before := func(p, q token.Position) bool { return cmp.Or(p.Line-q.Line, p.Column-q.Column) < 0 }
	return before(b.from, other.to) && before(other.from, b.to)
}

// baseline runs each test alone on the unchanged code, and returns them with the cheapest first.
func baseline(ctx context.Context, o options, scratch string) ([]*test, error) {
	b, err := newBuild(scratch, nil, "-cover", "-coverpkg", strings.Join(strings.Fields(o.packages), ","))
	if err != nil {
		return nil, err
	}
	tests, err := listTests(ctx, b, o)
	if err != nil {
		return nil, err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(o.jobs)
	for i, t := range tests {
		group.Go(func() error { return t.measure(ctx, b, filepath.Join(b.dir, fmt.Sprint(i, ".cover")), o.quick) })
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	tests = slices.DeleteFunc(tests, func(t *test) bool { return t.reached == nil })
	slices.SortStableFunc(tests, func(a, b *test) int { return cmp.Compare(a.cost, b.cost) })
	var total time.Duration
	for _, t := range tests {
		total += t.cost
	}
	log.Printf("%d tests pass on the unchanged code, in %.1f s of processor time.", len(tests), total.Seconds())
	return tests, nil
}

func listTests(ctx context.Context, b *build, o options) (tests []*test, err error) {
	packages, err := list(ctx, strings.Fields(o.tests)...)
	if err != nil {
		return nil, err
	}
	for _, p := range packages {
		if len(p.TestGoFiles)+len(p.XTestGoFiles) == 0 {
			continue
		}
		listed, err := b.run(ctx, p, 0, wallLimit, "-test.list="+cmp.Or(o.run, "."))
		if err != nil {
			return nil, err
		}
		if listed.fate != survived {
			return nil, fmt.Errorf("cannot list the tests of %s:\n%s", p.ImportPath, listed.output)
		}
		for name := range strings.Lines(string(listed.output)) {
			if strings.HasPrefix(name, "Test") || strings.HasPrefix(name, "Example") || strings.HasPrefix(name, "Fuzz") {
				tests = append(tests, &test{pkg: p, name: strings.TrimSpace(name)})
			}
		}
	}
	return tests, nil
}

// measure sets the test's cost and the blocks that it reaches, unless it is too slow for -quick.
func (t *test) measure(ctx context.Context, b *build, profile string, quick bool) error {
	limit := wallLimit
	if quick {
		limit = quickTest
	}
	o, err := b.run(ctx, t.pkg, 0, limit, t.flag(), "-test.coverprofile="+profile)
	if err != nil {
		return err
	}
	if quick && o.fate != failed && o.cost > quickTest {
		return nil
	}
	if o.fate != survived {
		return fmt.Errorf("%s of %s fails on the unchanged code:\n%s", t.name, t.pkg.ImportPath, o.output)
	}
	text, err := os.ReadFile(profile)
	t.cost, t.reached = o.cost, reachedBlocks(string(text))
	return err
}

// reachedBlocks reads a coverage profile, whose lines are FILE:LINE.COLUMN,LINE.COLUMN STATEMENTS COUNT.
func reachedBlocks(profile string) map[string][]block {
	reached := map[string][]block{}
	for line := range strings.Lines(profile) {
		name, numbers, _ := strings.Cut(line, ":")
		var b block
		var statements, count int
		_, err := fmt.Sscanf(numbers, "%d.%d,%d.%d %d %d", &b.from.Line, &b.from.Column, &b.to.Line, &b.to.Column, &statements, &count)
		if err == nil && count > 0 {
			reached[name] = append(reached[name], b)
		}
	}
	return reached
}

// reaches reports whether the test may run the mutant's code. Outside a function, as for
// a constant, that is any test which is in the mutant's package or runs some of it.
func (t *test) reaches(m *mutant) bool {
	home := m.file.pkg.ImportPath
	if !m.inBody() {
		for name := range t.reached {
			if path.Dir(name) == home {
				return true
			}
		}
		return t.pkg.ImportPath == home
	}
	return slices.ContainsFunc(t.reached[home+"/"+filepath.Base(m.file.path)], m.scope().overlaps)
}
