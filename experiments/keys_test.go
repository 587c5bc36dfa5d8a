package experiments_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
	"fpflow/experiments"
	"fpflow/experiments/lab"
	"fpflow/internal/results"
	"fpflow/internal/table"
)

var everyKey = flag.Bool("every-key", false, "run each target again for each of its keys, which takes minutes")

// numbers reads a value as a list of numbers. Words give none.
func numbers(value string) (list []float64) {
	for item := range strings.SplitSeq(value, ",") {
		x, isNumber := table.Number(strings.TrimSpace(item))
		if !isNumber {
			return nil
		}
		list = append(list, x)
	}
	return list
}

func pair(key lab.Key, list ...float64) string {
	items := make([]string, len(list))
	for i, x := range list {
		items[i] = table.Format(x)
	}
	return key.Name + "=" + strings.Join(items, ",")
}

func TestKeysTakeTheirOwnValues(t *testing.T) {
	for _, target := range experiments.All {
		settings, err := experiments.All.Settings(lab.Options{}, target.Name)
		require.NoError(t, err)
		var own []string
		for _, s := range settings {
			require.Regexp(t, `^[a-z][a-z0-9_]*$`, s.Key.Name)
			if numbers(s.Value) != nil {
				own = append(own, s.Key.Name+"="+s.Value)
			}
		}
		_, err = experiments.All.Settings(lab.Options{Set: own}, target.Name)
		require.NoError(t, err, "a key is used twice, or its value is out of its range")
	}
}

// bench runs one target again and again at quick scale, on one cache.
type bench struct {
	target  *lab.Target
	options lab.Options
}

func (b bench) run(t *testing.T, change string) (folder *results.Folder, result lab.Result, err error) {
	o := b.options
	o.Set, o.Finished = []string{change}, func(r lab.Result) { result = r }
	if err := experiments.All.Run(t.Context(), o, b.target.Name); err != nil {
		return nil, result, err
	}
	folder, err = results.Open(results.Dir(o.Out, b.target.Name))
	return folder, result, err
}

// nudge returns a nearby value that the target accepts.
func (b bench) nudge(t *testing.T, s lab.Setting) string {
	old := numbers(s.Value)
	if old == nil {
		return pair(s.Key, 0.7)
	}
	if strings.HasPrefix(s.Key.Name, "most_") { // an upper limit, which must be low enough to be reached
		return pair(s.Key, s.Key.Min)
	}
	for _, move := range []func(float64) float64{
		func(x float64) float64 { return 0.6 * x },
		func(x float64) float64 { return math.Floor(0.6 * x) },
		func(x float64) float64 { return x + 0.25 },
		func(x float64) float64 { return x + 1 },
	} {
		moved := make([]float64, len(old))
		for i, x := range old {
			moved[i] = move(x)
		}
		o := b.options
		o.Set = []string{pair(s.Key, moved...)}
		if _, err := experiments.All.Settings(o, b.target.Name); err == nil && !slices.Equal(moved, old) {
			return o.Set[0]
		}
	}
	t.Fatalf("no value near %s is accepted", s.Value)
	return ""
}

// computed returns a folder's tables without their measured times, which differ from run to run.
func computed(folder *results.Folder) string {
	var text strings.Builder
	for _, name := range folder.Tables {
		rows := folder.Table(strings.TrimSuffix(name, ".csv"))
		for _, row := range rows.Rows {
			for i, cell := range row {
				if rows.Columns[i] != "seconds" {
					fmt.Fprint(&text, cell, " ")
				}
			}
		}
	}
	return text.String()
}

func forEveryKey(t *testing.T, test func(t *testing.T, b bench, plain *results.Folder, s lab.Setting)) {
	if !*everyKey {
		t.Skip("slow; `make test-keys` runs it")
	}
	for _, target := range experiments.All {
		t.Run(target.Name, func(t *testing.T) {
			// Force lets one repetition replace the two that an earlier key asked for.
			b := bench{target, lab.Options{Out: t.TempDir(), Scale: lab.QuickScale, Seed: 1, Reps: 1, Force: true}}
			plain, _, err := b.run(t, "")
			require.NoError(t, err)
			for _, s := range plain.Settings {
				require.True(t, s.Key != "" || numbers(s.Value) == nil, "%q is a number, and has no key", s.Name)
			}
			settings, err := experiments.All.Settings(b.options, target.Name)
			require.NoError(t, err)
			for _, s := range settings {
				t.Run(s.Key.Name, func(t *testing.T) { test(t, b, plain, s) })
			}
		})
	}
}

// Two keys change nothing but how long is spent on measuring times. For each, leastSpent
// gives the seconds that a run must take for each unit of it.
var leastSpent = map[string]func(*results.Folder) float64{
	"patience": func(f *results.Folder) float64 { return float64(len(f.Table("timing").Rows)) },
	"rounds":   func(f *results.Folder) float64 { return floats.Sum(f.Table("scaling").Floats("seconds")) },
}

// requireTimeSpent sets such a key so that it alone must take twice as long as the whole plain run.
func (b bench) requireTimeSpent(t *testing.T, plain *results.Folder, key lab.Key) {
	perUnit := leastSpent[key.Name]
	value := 2 * plain.ComputeSeconds / perUnit(plain)
	if key.Name == "rounds" {
		value = math.Ceil(value)
	}
	folder, result, err := b.run(t, pair(key, value))
	require.NoError(t, err)
	require.Zero(t, result.Cached)
	require.Greater(t, folder.ComputeSeconds, value*perUnit(folder))
}

func TestEveryKeyChangesTheData(t *testing.T) {
	forEveryKey(t, func(t *testing.T, b bench, plain *results.Folder, s lab.Setting) {
		if leastSpent[s.Key.Name] != nil {
			b.requireTimeSpent(t, plain, s.Key)
			return
		}
		if strings.HasSuffix(s.Key.Name, "_reps") { // an upper limit, which one repetition never reaches
			var err error
			b.options.Reps = 2
			plain, _, err = b.run(t, "")
			require.NoError(t, err)
		}
		change := b.nudge(t, s)
		folder, result, err := b.run(t, change)
		require.NoError(t, err, change)
		if s.Key.Name != "reps" { // a repetition does not depend on how many there are
			require.Zero(t, result.Cached, change)
		}
		require.True(t, computed(plain) != computed(folder), "%s changes no number", change)
	})
}

// A short list and the least count are where a figure or a claim may miss what it expects.
// Such a run must work, be refused at once, or end in a numerical failure that names its cause.
func TestEveryKeyWorksAtItsLeast(t *testing.T) {
	forEveryKey(t, func(t *testing.T, b bench, _ *results.Folder, s lab.Setting) {
		var changes []string
		if old := numbers(s.Value); len(old) > 1 {
			changes = append(changes, pair(s.Key, old[0]))
		}
		if s.Key.Min >= 1 && !strings.HasSuffix(s.Key.Name, "reps") {
			changes = append(changes, pair(s.Key, s.Key.Min))
		}
		for _, change := range changes {
			folder, _, err := b.run(t, change)
			_, refused := errors.AsType[lab.UsageError](err)
			_, numerical := errors.AsType[*sde.Error](err)
			if refused || numerical || strings.Contains(fmt.Sprint(err), "KL stays above") {
				t.Log(change, err)
				continue
			}
			require.NoError(t, err, change)
			require.NoError(t, b.target.Draw(folder).Check(), change)
			checksums, err := folder.Check()
			require.NoError(t, err)
			jobs := map[string]bool{}
			for _, job := range checksums.Jobs {
				require.False(t, jobs[job.Name], "%s gives the job %q twice", change, job.Name)
				jobs[job.Name] = true
			}
		}
	})
}
