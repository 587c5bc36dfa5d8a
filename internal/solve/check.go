package solve

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/montecarlo"
	"fpflow/core/sde"
	"fpflow/internal/model"
)

const (
	checkPaths = 20000
	firstSteps = 400  // over the whole run; each retry takes four times as many
	checkWork  = 3e9  // coordinate-steps that the retries may add up to
	falseAlarm = 1e-3 // the chance that sampling error alone sets off a warning
)

// CheckReport is the outcome of the Monte Carlo check.
type CheckReport struct {
	Outcome string  `json:"outcome"` // "agrees", "disagrees" or "inconclusive"
	Paths   int     `json:"paths"`
	Step    float64 `json:"step"`
	Warning string  `json:"warning,omitempty"`
}

// check compares a solution with independent paths. Their own step must not be taken for
// the solution's error, so on a disagreement it shrinks until the paths agree with themselves.
type check struct {
	Options
	model  *model.Model
	start  func() sde.Ensemble
	rng    *rand.Rand
	noise  float64 // 1/N of a solution that is itself random
	frames []frame // of the last run that finished
}

func newCheck(m *model.Model, s Settings, x sde.Ensemble, o Options) *check {
	c := &check{Options: o, model: m, rng: rand.New(rand.NewPCG(s.Seed, checkStream))}
	c.start = func() sde.Ensemble { return m.Start.Sample(checkPaths, c.rng) }
	if s.Method != model.Auto || m.Samples != nil { // the start is a sample: share it, and test the dynamics alone
		shared := sde.NewEnsemble(x.Dim(), checkPaths)
		if x.Len() < checkPaths {
			shared = sde.NewEnsemble(x.Dim(), checkPaths/x.Len()*x.Len())
		}
		fill(shared, x)
		c.start = shared.Clone
	}
	if s.Method == model.MonteCarlo {
		c.noise = 1 / float64(x.Len())
	}
	return c
}

func (c *check) run(ctx context.Context, solution []frame) (*CheckReport, error) {
	times := make([]float64, len(solution))
	for i, f := range solution {
		times[i] = f.t
	}
	report, trouble := &CheckReport{Outcome: "inconclusive"}, ""
	for steps := float64(firstSteps); ; steps *= 4 {
		x, previous := c.start(), c.frames
		if report.Paths > 0 && steps*float64(x.Len())*c.stepWork() > checkWork {
			report.Warning = fmt.Sprintf("the Monte Carlo check is inconclusive: at its smallest step, %.3g, %s", report.Step, trouble)
			return report, nil
		}
		report.Paths, report.Step = x.Len(), times[len(times)-1]/steps
		var frames []frame
		err := montecarlo.Weak2{Step: report.Step, Seed: c.rng.Uint64(), Workers: c.Jobs}.Integrate(ctx, c.model.Equation, x, times, func(t float64, x sde.Ensemble) error {
			c.Progress("check", len(frames), len(times)-1)
			frames = append(frames, newFrame(t, x))
			return nil
		})
		if failure, diverged := errors.AsType[*sde.Error](err); diverged {
			trouble = fmt.Sprintf("some of its paths are no longer finite by t = %.6g; the equation may be stiff, or blow up", failure.Time)
			continue
		} else if err != nil {
			return nil, err
		}
		c.frames = frames
		own := 1 / float64(report.Paths)
		if trouble = c.disagreement(solution, frames, own+c.noise); trouble == "" {
			report.Outcome = "agrees"
			return report, nil
		}
		if previous != nil && c.disagreement(previous, frames, 2*own) == "" {
			report.Outcome, report.Warning = "disagrees", "the solution disagrees with the Monte Carlo check: "+trouble+"; try more particles, or another method"
			return report, nil
		}
	}
}

// stepWork counts roughly the columns that a step of Weak2 evaluates.
func (c *check) stepWork() float64 {
	noise, work := c.model.Equation.Noise, len(c.model.Variables)
	if !noise.Constant() {
		work += 2 * len(noise) * noise.Sources()
	}
	return float64(work)
}

// disagreement describes the moment that is furthest from that of the paths, if any is
// beyond sampling error. Variance is the sum of 1/N over the random ensembles compared.
func (c *check) disagreement(frames, paths []frame, variance float64) (description string) {
	names, dim := statisticNames(c.model.Variables), len(c.model.Variables)
	limit := distuv.UnitNormal.Quantile(1 - falseAlarm/2/float64(len(frames)*len(names)))
	worst := 1.0
	for s, name := range names {
		// Where there is no noise, the two still differ by the error of their steps.
		slack := 0.01
		if k := s / 4; k < dim && s%4 < 2 {
			slack = 0
			for _, f := range paths {
				slack = max(slack, 1e-4*math.Abs(f.statistics[s].value-paths[0].statistics[s].value), 1e-10*math.Abs(f.statistics[4*k].value))
			}
		}
		for i, f := range frames {
			got, want := f.statistics[s], paths[i].statistics[s]
			standardError := max(want.spread, got.spread) * math.Sqrt(variance)
			if excess := math.Abs(got.value-want.value) / (limit*standardError + slack); excess > worst {
				worst, description = excess, fmt.Sprintf("at t = %.6g, %s is %.5g against %.5g ± %.2g", f.t, name, got.value, want.value, standardError)
			}
		}
	}
	return description
}
