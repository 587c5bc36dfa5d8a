// Command mutate measures how well the tests notice faults. It plants small faults, called
// mutants, one at a time, and counts those that make a test fail. It never changes the source.
// `make mutate` runs it from the project's root, and docs/testing.md gives the method.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strings"
	"syscall"
)

// population is the library with the check of solve, the claims, and the systems.
const population = "./core/... ./internal/claim ./experiments/internal/rules ./experiments/internal/systems"

type options struct {
	seed            uint64
	count, jobs     int
	packages, tests string
	files, run      string
	quick           bool
}

func main() {
	var o options
	flag.Uint64Var(&o.seed, "seed", 1, "the seed of the sample")
	flag.IntVar(&o.count, "count", 250, "how many mutants to draw; 0 takes all")
	flag.IntVar(&o.jobs, "jobs", 2, "how many tests to run at once")
	flag.StringVar(&o.packages, "packages", population, "the packages to mutate")
	flag.StringVar(&o.tests, "tests", "", "the packages whose tests run (default: those of -packages)")
	flag.StringVar(&o.files, "files", "", "mutate only where FILE:LINE matches this regular expression")
	flag.StringVar(&o.run, "run", "", "use only the tests whose names match this regular expression")
	flag.BoolVar(&o.quick, "quick", false, "for writing tests: skip slow tests, and mutants that need their own build")
	flag.Parse()
	log.SetFlags(0)
	if flag.NArg() > 0 || o.count < 0 || o.jobs < 1 {
		log.Fatal("mutate takes flags only, with -count 0 or more and -jobs 1 or more; see -help")
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	mutants, err := run(ctx, o)
	if err != nil {
		log.Fatal("mutate: ", err)
	}
	if !report(os.Stdout, mutants) {
		os.Exit(1)
	}
}

// run draws the sample, and returns it with the fate of each mutant.
func run(ctx context.Context, o options) ([]*mutant, error) {
	where, err := regexp.Compile(o.files)
	if err != nil {
		return nil, fmt.Errorf("-files: %w", err)
	}
	if o.tests == "" {
		o.tests = o.packages
	}
	code, err := load(ctx, strings.Fields(o.packages))
	if err != nil {
		return nil, err
	}
	all := slices.DeleteFunc(code.mutants(), func(m *mutant) bool {
		return !where.MatchString(m.place()) || o.quick && !m.switchable()
	})
	drawn := draw(all, o.count, o.seed)
	code.markInvalid(drawn)
	valid := slices.DeleteFunc(slices.Clone(drawn), func(m *mutant) bool { return m.fate == invalid })
	if len(valid) == 0 {
		return nil, errors.New("there is no mutant that compiles; check -packages and -files")
	}
	log.Printf("Seed %d draws %d of %d mutants, and %d of them compile.", o.seed, len(drawn), len(all), len(valid))

	scratch, err := os.MkdirTemp("", "mutate")
	if err != nil {
		return nil, err
	}
	defer discard(scratch)
	tests, err := baseline(ctx, o, scratch)
	if err != nil {
		return nil, err
	}
	return drawn, tryAll(ctx, valid, tests, o.jobs, scratch)
}

// draw returns a uniform sample without replacement, in the order of the source.
func draw(all []*mutant, count int, seed uint64) []*mutant {
	if count == 0 || count >= len(all) {
		return all
	}
	chosen := rand.New(rand.NewPCG(seed, 0)).Perm(len(all))[:count]
	slices.Sort(chosen)
	sample := make([]*mutant, count)
	for i, k := range chosen {
		sample[i] = all[k]
	}
	return sample
}
