package lab

import (
	"cmp"
	"fmt"
	"runtime"
	"time"
)

// Scale is the size at which experiments run.
type Scale string

// At QuickScale everything is drawn in seconds, and no claim gets a verdict.
const (
	PaperScale Scale = "paper"
	QuickScale Scale = "quick"

	reducedScale Scale = "reduced" // the paper's, with fewer repetitions
	customScale  Scale = "custom"  // the paper's, with settings that the user changed
)

const maxReps = 10000

// Options says how to run. The zero value is the paper's scale, into the current folder, on all cores.
type Options struct {
	Out   string
	Cache string // the default is .fpflow/cache under Out
	Scale Scale
	Seed  uint64 // the committed results have 1
	Reps  int    // repetitions, in place of each target's own
	Jobs  int    // workers; they never change the data
	// Shard, if set, computes only its share into the cache, and writes no results.
	Shard Shard
	// Force replaces results that would be kept: paper-scale ones by smaller or changed ones, ones of more
	// repetitions, or unreadable ones. It also replaces files that fpflow is not known to have written.
	Force bool
	// DryRun only checks the request, and counts the jobs that are not in the cache as Computed.
	DryRun bool

	// Set changes settings, each as KEY=VALUE with commas in a list. An item may hold several, with spaces
	// between. Catalogue.Settings gives the keys. Such a run earns no verdict on the paper.
	Set []string

	// These are called from one goroutine at a time, and may be nil.
	Progress func(Progress)
	Finished func(Result)
	Warn     func(error)
}

// Shard is share Index of Count, counting from 1.
type Shard struct{ Index, Count int }

// Progress is the state of one target's jobs.
type Progress struct {
	Target      string
	Done, Total int     // jobs
	Fraction    float64 // of the work that was not in the cache
	Elapsed     time.Duration
}

// Result describes a finished target.
type Result struct {
	Target           string
	Scale            string
	Computed, Cached int // jobs
	Elapsed          time.Duration
	// Summary is a table with its header first, and Files lists what was written. A shard has neither.
	Summary [][]string
	Files   []string
}

// complete checks the options and fills in their defaults.
func (o Options) complete() (Options, error) {
	o.Out, o.Scale, o.Jobs = cmp.Or(o.Out, "."), cmp.Or(o.Scale, PaperScale), cmp.Or(o.Jobs, runtime.GOMAXPROCS(0))
	if o.Progress == nil {
		o.Progress = func(Progress) {}
	}
	if o.Finished == nil {
		o.Finished = func(Result) {}
	}
	if o.Warn == nil {
		o.Warn = func(error) {}
	}
	switch s := o.Shard; {
	case o.Scale != PaperScale && o.Scale != QuickScale:
		return o, UsageError(fmt.Sprintf("the scale is %q; it must be paper or quick", o.Scale))
	case o.Reps < 0 || o.Reps > maxReps:
		return o, UsageError(fmt.Sprintf("%d repetitions; there must be 1 to %d", o.Reps, maxReps))
	case o.Jobs < 0:
		return o, UsageError(fmt.Sprintf("%d jobs; there must be at least 1", o.Jobs))
	case s != Shard{} && (s.Index < 1 || s.Index > s.Count):
		return o, UsageError(fmt.Sprintf("shard %d/%d; shards count from 1 to their number", s.Index, s.Count))
	}
	return o, nil
}
