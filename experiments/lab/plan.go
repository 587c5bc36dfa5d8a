package lab

import (
	"context"
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"math/rand/v2"

	"fpflow/internal/results"
	"fpflow/internal/table"
	"fpflow/internal/version"
)

// Plan collects a target's settings and jobs. Making it computes nothing.
type Plan struct {
	target   *Target
	scale    Scale
	seed     uint64
	reps     int
	changes  changes           // what the user asks for
	set      []string          // those that apply, as KEY=VALUE
	offered  []Setting         // what the user could change
	settings []results.Setting // what run.json records
	code     []fs.FS
	tasks    []task
	build    version.Build
}

//go:embed plan.go
var seedingCode embed.FS

func newPlan(t *Target, scale Scale, seed uint64, reps int, changed changes) (p *Plan, err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case UsageError: // from Require
			err = UsageError(t.Name + ": " + string(cause))
		default:
			panic(cause)
		}
	}()
	p = &Plan{target: t, scale: scale, seed: seed, reps: reps, changes: changed, code: []fs.FS{seedingCode, t.Files}}
	t.Plan(p)
	p.build = version.Of(p.code...)
	return p, nil
}

// DependsOn names more source whose change invalidates the cache.
func (p *Plan) DependsOn(code fs.FS) { p.code = append(p.code, code) }

// Stream returns the random stream that belongs to the run's seed and these labels.
func (p *Plan) Stream(labels ...any) *rand.Rand {
	return rand.New(rand.NewChaCha8(sha256.Sum256(fmt.Appendln(nil, p.seed, labels))))
}

// task is a job that has yet to run.
type task struct {
	plan  *Plan
	name  string
	cost  float64
	timed bool
	run   func(*Job) error
}

// Add adds a job: the unit that is cached, sharded and verified. The first word of its
// name is its kind, and its cost is a rough guess at its seconds on one core.
func (p *Plan) Add(name string, cost float64, run func(*Job) error) {
	p.tasks = append(p.tasks, task{plan: p, name: name, cost: cost, run: run})
}

// AddTimed adds a job that measures time, and so runs with no other beside it.
// Its times go in a column named "seconds", which Verify does not compare.
func (p *Plan) AddTimed(name string, cost float64, run func(*Job) error) {
	p.Add(name, cost, run)
	p.tasks[len(p.tasks)-1].timed = true
}

// key covers all that decides a job's rows. A repetition does not depend on how many there are.
func (t task) key() string {
	digest := sha256.New()
	_, _ = fmt.Fprintln(digest, results.Format, t.plan.build, t.plan.target.Name, t.plan.seed, t.name)
	for _, setting := range t.plan.settings {
		if setting.Name != repsSetting {
			_, _ = fmt.Fprintln(digest, setting.Name, setting.Value)
		}
	}
	return fmt.Sprintf("%x", digest.Sum(nil))
}

// Job is a running job. It is also the context that stops it.
type Job struct {
	context.Context
	// Workers is the number of goroutines that the job may use.
	Workers int

	tables []*table.Table
}

// Table returns the job's share of name.csv.
func (j *Job) Table(name string, columns ...string) *table.Table {
	for _, t := range j.tables {
		if t.Path == name {
			return t
		}
	}
	j.tables = append(j.tables, table.New(name, columns...))
	return j.tables[len(j.tables)-1]
}
