// run.sh puts this file into the release's package cost, whose problems and judges it uses.
package cost

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"sync"
	"syscall"
	"testing"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/tw"
	"gonum.org/v1/gonum/stat"

	"fpflow/core/auto"
	"fpflow/core/sde"
	"fpflow/experiments/lab"
	today "fpflow/today/core/auto"
	todaySDE "fpflow/today/core/sde"
)

const seeds = 12 // in one dimension the start has no seed, and one run does

var job = &lab.Job{Context: context.Background(), Workers: 1}

// side solves a problem with its default number of particles, from its own start.
type side func(p problem, seed uint64, observe sde.Observer) error

func released(p problem, seed uint64, observe sde.Observer) error {
	x := auto.Start(p.Start, auto.Particles(len(p.Variables)), seed)
	return auto.Solver{}.Integrate(job, p.Equation, x, p.times(), observe)
}

func current(p problem, seed uint64, observe sde.Observer) error {
	eq := todaySDE.Equation{Drift: func(dst todaySDE.Ensemble, t float64, x todaySDE.Ensemble) {
		p.Equation.Drift(sde.Ensemble(dst), t, sde.Ensemble(x))
	}}
	for _, term := range p.Equation.Noise {
		same := todaySDE.Term{Row: term.Row, Source: term.Source, Value: term.Value}
		if term.Func != nil {
			same.Func = func(dst []float64, t float64, x todaySDE.Ensemble) { term.Func(dst, t, sde.Ensemble(x)) }
		}
		eq.Noise = append(eq.Noise, same)
	}
	x := today.Start(todaySDE.Gaussian(p.Start), today.Particles(len(p.Variables)), seed)
	return today.Solver{}.Integrate(job, eq, x, p.times(), func(t float64, x todaySDE.Ensemble) error { return observe(t, sde.Ensemble(x)) })
}

// tally is what one side did on one problem, seed by seed.
type tally struct{ seconds, errors []float64 }

// add makes one run. The time spent in judging it is not counted.
func (t *tally) add(solve side, p problem, seed uint64) {
	output, mean, began := 0, 0.0, processorTime()
	check(solve(p, seed, func(time float64, x sde.Ensemble) error {
		if time == 0 {
			return nil
		}
		paused := processorTime()
		distance, err := p.judge(job, output, x)
		output, mean = output+1, mean+distance/outputs
		began += processorTime() - paused
		return err
	}))
	t.seconds, t.errors = append(t.seconds, processorTime()-began), append(t.errors, mean)
}

// error is the mean, with its standard error.
func (t *tally) error() string {
	mean, std := stat.MeanStdDev(t.errors, nil)
	if len(t.errors) == 1 {
		return fmt.Sprintf("%.2e", mean)
	}
	return fmt.Sprintf("%.2e ± %.0f%%", mean, 100*std/mean/math.Sqrt(float64(len(t.errors))))
}

func TestMain(*testing.M) {
	all := problems(new(lab.Plan))
	var references sync.WaitGroup
	for _, p := range all {
		references.Go(func() {
			_, err := p.judge(job, 0, auto.Start(p.Start, 16, 0))
			check(err)
		})
	}
	references.Wait()

	table := tablewriter.NewTable(os.Stdout, tablewriter.WithHeaderAutoFormat(tw.Off))
	table.Header("system", "release: error", "today: error", "release: s", "today: s", "times faster")
	for _, p := range all {
		var before, now tally
		for seed := uint64(1); seed == 1 || seed <= seeds && len(p.Variables) > 1; seed++ {
			before.add(released, p, seed)
			now.add(current, p, seed)
		}
		old, ours := stat.Mean(before.seconds, nil), stat.Mean(now.seconds, nil)
		check(table.Append(p.Name, before.error(), now.error(), fmt.Sprintf("%.3f", old), fmt.Sprintf("%.3f", ours), fmt.Sprintf("%.2f", old/ours)))
	}
	check(table.Render())
	fmt.Printf("Processor time with one worker. Means over %d seeds, with the standard error of the error.\n", seeds)
}

func processorTime() float64 {
	var usage syscall.Rusage
	check(syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
}

func check(err error) {
	if err != nil {
		log.Fatal("bench-auto: ", err)
	}
}
