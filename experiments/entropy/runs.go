package entropy

import (
	"cmp"
	"fmt"

	"fpflow/core/flow"
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// follow adds, for each equation, its closed forms and the particles' runs at two sizes.
func follow(p *lab.Plan, common study.System, equations []linear) {
	n := lab.Param(p, keys.Particles, lab.Ours, "particles N", 4000, 2000)
	m := lab.Param(p, keys.Inducing, lab.Paper, "inducing points M", 100, 50)
	few := lab.Param(p, keys.As("few_particles", keys.Particles), lab.Ours, "particles to show convergence, N/16", max(n/16, int(keys.Particles.Min)))
	ends := lab.Param(p, keys.Tuple(keys.End), lab.Ours, "horizons T", []float64{1, 2, 4})
	reps := p.Reps(lab.Ours, 20, 2)

	for i, s := range equations {
		system := common.WithProcess(s.process).Until(ends[i])
		system.Name = s.name
		times := system.Every(system.End / 200)
		p.Add(fmt.Sprint("analytic ", s.name), 0.01, func(job *lab.Job) error {
			for _, t := range times {
				e, relative, err := s.closedForm(t)
				if err != nil {
					return err
				}
				s.write(job, "entropy", study.Trial{Method: study.Analytic}, t, e, relative)
			}
			return nil
		})
		for rep := 1; rep <= reps; rep++ {
			system.Add("run", study.Trial{Method: study.Deterministic, N: n, M: m, Rep: rep}, s.probes("entropy", times))
			system.Add("fewer", study.Trial{Method: study.Deterministic, N: few, M: m, Rep: rep}, s.probes("fewer", times))
		}
	}
}

// probes measures a run at each time. It integrates KL's decay by the trapezoidal rule, from the known KL at the start.
func (s linear) probes(table string, times []float64) func(study.Run) []study.Probe {
	return func(r study.Run) []study.Probe {
		estimator := r.Estimator("entropy")
		_, relative, errAtStart := s.closedForm(0)
		lastDecay := 0.0
		return []study.Probe{{Times: times, Observe: func(i int, x sde.Ensemble) error {
			e, decay, err := s.measure(estimator, times[i], x)
			if i > 0 {
				relative += (times[i] - times[i-1]) * (decay + lastDecay) / 2
			}
			lastDecay = decay
			s.write(r.Job, table, r.Trial, times[i], e, relative)
			return cmp.Or(errAtStart, err)
		}}}
	}
}

func (s linear) write(job *lab.Job, table string, trial study.Trial, t float64, e flow.Entropy, relative float64) {
	job.Table(table, "system", "method", "rep", "t", "rate", "production", "flux", "relative").
		Add(s.name, trial.Method, trial.Rep, t, e.Rate(), e.Production, e.Flux, relative)
}
