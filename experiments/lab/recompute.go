package lab

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"fpflow/internal/results"
	"fpflow/internal/table"
	"fpflow/internal/textfile"
	"fpflow/internal/version"
)

// Tolerances on a deviation. docs/verify.md has the measurements behind them.
const (
	deviationFloor   = 1e-3 // under which numbers are compared absolutely
	sameTolerance    = 1e-6 // on the kind of processor that made the data
	defaultTolerance = 1e-3 // on another
)

// recompute runs a sample of the folder's jobs again, past the cache, and compares their rows.
func (c *Check) recompute(ctx context.Context, o Options, t *Target, folder *results.Folder, stored results.Checksums, budget float64) error {
	sameRounding := folder.RoundsLike(version.Of())
	manifest := filepath.Join(folder.Dir, results.ManifestFile)
	p, err := replan(t, folder.Manifest)
	if err != nil {
		return textfile.Errorf(manifest, 0, 0, "this program cannot repeat the run: %v", err)
	}
	sameJob := func(t task, job results.JobRows) bool { return t.name == job.Name }
	if !p.matches(folder.Manifest) || !slices.EqualFunc(p.tasks, stored.Jobs, sameJob) {
		return textfile.Errorf(manifest, 0, 0, "the settings differ from this program's; run %s again", t.Name)
	}
	sample := p.sample(rand.New(rand.NewPCG(o.Seed, 0)), budget)
	c.Recomputed, c.Jobs = len(sample), len(p.tasks)
	tasks, order := make([]task, len(sample)), make([]int, len(sample))
	for i, job := range sample {
		tasks[i], order[i] = p.tasks[job], i
		tasks[i].timed = false // its times are not compared
	}
	var lock sync.Mutex
	return execute(ctx, o, tasks, order, func(i int, output results.Output) error {
		lock.Lock()
		defer lock.Unlock()
		return table.Guard(folder.Dir, func() {
			for _, fresh := range output.Tables {
				if !folder.Has(fresh.Path) && folder.CodeVersion != p.build.CodeVersion {
					continue // the table is newer than the folder
				}
				first, tolerance := 0, sameTolerance
				for _, job := range stored.Jobs[:sample[i]] {
					first += job.Rows[fresh.Path]
				}
				if !sameRounding {
					tolerance = cmp.Or(t.Tolerance[fresh.Path], defaultTolerance)
				}
				if err := c.compare(folder.Table(fresh.Path), first, stored.Jobs[sample[i]].Rows[fresh.Path], fresh, tolerance); err != nil {
					c.Faults = append(c.Faults, err)
				}
			}
		})
	})
}

// sample picks a random job of each kind, and then others while their costs fit in budget.
// With no budget it picks among the cheapest of each kind.
func (p *Plan) sample(rng *rand.Rand, budget float64) (picked []int) {
	seen, order := map[string]bool{}, rng.Perm(len(p.tasks))
	if budget == 0 {
		longestFirst(p.tasks, order)
		slices.Reverse(order)
	}
	var others []int
	for _, i := range order {
		if kind, _, _ := strings.Cut(p.tasks[i].name, " "); seen[kind] {
			others = append(others, i)
		} else {
			seen[kind], picked, budget = true, append(picked, i), budget-p.tasks[i].cost
		}
	}
	for _, i := range others {
		if budget -= p.tasks[i].cost; budget < 0 {
			break
		}
		picked = append(picked, i)
	}
	return picked
}

// compare checks fresh against count stored rows from index first, and returns the first fault.
func (c *Check) compare(stored *table.Table, first, count int, fresh *table.Table, tolerance float64) (fault error) {
	if count != len(fresh.Rows) || !slices.Equal(stored.Columns, fresh.Columns) {
		return textfile.Errorf(stored.Path, first+2, 0, "%d rows are stored from here, and recomputing gives %d, with the columns %v", count, len(fresh.Rows), fresh.Columns)
	}
	for i, row := range fresh.Rows {
		for j, cell := range row {
			if fresh.Columns[j] == "seconds" {
				continue
			}
			old, deviation := stored.Rows[first+i][j], math.Inf(1)
			want, wasNumber := table.Number(old)
			if got, isNumber := table.Number(cell); wasNumber && isNumber {
				deviation = math.Abs(got-want) / (math.Abs(want) + deviationFloor)
				c.Numbers++
			} else if cell == old {
				continue
			}
			if c.Tolerance == 0 || deviation/tolerance > c.Deviation/c.Tolerance {
				c.Deviation, c.Tolerance = deviation, tolerance
			}
			if line := first + i + 2; deviation > tolerance && fault == nil {
				fault = textfile.Errorf(stored.Path, line, 0, "row %d stores %s = %s, and recomputing gives %s", line, fresh.Columns[j], old, cell)
			}
		}
	}
	return fault
}
