package lab

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"

	"fpflow/internal/results"
)

// Regress is Compare with the results under o.Out as the old side, and this program as the new.
// It computes the jobs that each target's Accuracy names, on the stored seed and past the cache. It writes nothing.
func (c Catalogue) Regress(ctx context.Context, o Options, names ...string) ([]Comparison, error) {
	o, chosen, release, err := c.stored(ctx, o, names)
	if err != nil {
		return nil, err
	}
	defer release()
	stored, plans := make([]*results.Folder, len(chosen)), make([]*Plan, len(chosen))
	var tasks []task
	for i, t := range chosen {
		if stored[i], err = t.openToCompare(o, o.Out); err != nil {
			return nil, err
		}
		if plans[i], err = replan(t, stored[i].Manifest); err != nil {
			return nil, err
		}
		plans[i].keepRegressTasks()
		tasks = append(tasks, plans[i].tasks...)
	}
	release() // the stored results are in memory
	attempts, err := computeTogether(ctx, o, tasks)
	if err != nil {
		return nil, err
	}
	comparisons := make([]Comparison, len(chosen))
	for i, p := range plans {
		comparisons[i] = p.against(stored[i], attempts[:len(p.tasks)])
		attempts = attempts[len(p.tasks):]
	}
	judgeChanges(comparisons)
	return comparisons, nil
}

func (p *Plan) keepRegressTasks() {
	all, wanted := p.tasks, regexp.MustCompile(p.target.Accuracy.Regress)
	p.tasks = nil
	for _, t := range all {
		if p.target.Accuracy.Regress != "" && wanted.MatchString(t.name) {
			t.timed = false // its times are not compared
			p.tasks = append(p.tasks, t)
		}
	}
}

// attempt is a job's output, or why it has none.
type attempt struct {
	output  results.Output
	failure error
}

// computeTogether runs the tasks of several targets in one pool, so that no worker waits between targets.
// One that fails does not stop the others.
func computeTogether(ctx context.Context, o Options, tasks []task) ([]attempt, error) {
	report := o.Progress
	o.Progress = func(state Progress) {
		state.Target = "regress"
		report(state)
	}
	attempts, guarded, pending := make([]attempt, len(tasks)), slices.Clone(tasks), make([]int, len(tasks))
	for i, t := range tasks {
		pending[i] = i
		guarded[i].run = func(job *Job) error {
			attempts[i].output, attempts[i].failure = t.compute(job, job.Workers)
			return nil
		}
	}
	return attempts, execute(ctx, o, guarded, pending, func(int, results.Output) error { return nil })
}

// against lines up the outputs of the plan's tasks with a stored folder.
func (p *Plan) against(stored *results.Folder, attempts []attempt) Comparison {
	t := p.target
	var outputs []results.Output
	for _, a := range attempts {
		if a.failure != nil {
			return Comparison{Target: t.Name, Failure: a.failure}
		}
		outputs = append(outputs, a.output)
	}
	if len(outputs) == 0 {
		reason := cmp.Or(t.Accuracy.Omitted, fmt.Sprintf("at the %s scale it has none of the jobs that are chosen for this test", stored.Scale))
		return Comparison{Target: t.Name, Skipped: []string{reason}}
	}
	manifest := results.Manifest{Target: t.Name, Scale: string(p.scale), Seed: p.seed, Settings: p.settings, Build: p.build}
	fresh, _ := results.Assemble("this program's "+t.Name, manifest, outputs)
	return t.match(stored, fresh, true)
}
