package langevin

import (
	"math"

	"fpflow/core/exact"
	"fpflow/core/metric"
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/internal/systems"
	"fpflow/experiments/lab"
)

// oscillator is a system with its potential, and the law that it tends to.
type oscillator struct {
	study.System
	potential func(float64) float64
	law       exact.MaxwellBoltzmann
}

func newOscillator(system study.System, potential func(float64) float64) oscillator {
	// The law's table reaches to where the density has fallen by e⁻¹².
	friction, sigma, wall := system.Langevin.Friction, system.Langevin.Sigma, study.Wall
	for potential(wall) < 12*sigma*sigma/(2*friction) {
		wall *= 1.5
	}
	return oscillator{system, potential, exact.NewMaxwellBoltzmann(potential, friction, sigma, -wall, wall, study.Cells)}
}

// figure holds what the runs of both figures need.
type figure struct {
	oscillator
	plane   study.Plane
	m, reps int
}

const binCount = 48 // along each side of a picture of the joint law

// newFigure adds the analytic law, and takes the bins for the position.
func newFigure(p *lab.Plan, o oscillator, positions study.Bins) figure {
	p.Require(o.End >= 1, "end is %g; it must be at least 1, since the energy's change is measured over the last time unit", o.End)
	velocities := study.Around(0, math.Sqrt(o.law.Velocity.Moment(2)), binCount)
	f := figure{
		oscillator: o,
		plane:      study.Plane{Name: "xv", A: 0, B: 1, X: positions, Y: velocities},
		m:          lab.Param(p, keys.Inducing, lab.Paper, "inducing points M", 300, 60),
		reps:       p.Reps(lab.Ours, 5, 2),
	}
	p.Add("analytic", 0.01, func(job *lab.Job) error {
		f.plane.AddLaw(job, o.End, func(x, v float64) float64 { return o.law.Position.At(x) * o.law.Velocity.At(v) })
		job.Table("limit", "v2").Add(o.law.Velocity.Moment(2))
		return nil
	})
	return f
}

// probes measures every repetition for the claims, and the first for the figure too.
func (f figure) probes(r study.Run) []study.Probe {
	probes := append([]study.Probe{r.Roughness()}, f.atRest(r, "checks")...)
	if r.Rep == 1 {
		probes = append(probes, r.Cumulants(), r.Joint(f.End, f.plane), f.tracks(r), f.energies(r))
	}
	return probes
}

func (o oscillator) atRest(r study.Run, table string) []study.Probe {
	return []study.Probe{o.equilibrium(r, table), o.conservation(r, table)}
}

func runHarmonic(p *lab.Plan, o oscillator) {
	f := newFigure(p, o, study.Around(0, math.Sqrt(o.law.Position.Moment(2)), binCount))
	n := lab.Param(p, keys.Particles, lab.Ours, "particles N", 8000, 1000)
	f.Compare("run", []int{n}, []int{f.m}, f.reps, f.probes)
}

func runDoubleWell(p *lab.Plan, o oscillator) {
	reach := max(1.8, o.law.Position.Quantile(0.999)) // both wells, and more if the noise is strong
	f := newFigure(p, o, study.Bins{Lo: -reach, Hi: reach, Count: binCount})
	n := lab.Param(p, keys.Particles, lab.Paper, "particles N", 8000, 1000)
	paths := lab.Param(p, keys.Paths, lab.Paper, "paths N∞", 20000, 10000)
	early := f.SetSnapshot("transient snapshot", 0.6)
	p.Require(early < f.End, "the snapshot of the transient must come before the end, T = %g", f.End)
	later := lab.Param(p, keys.Between("control_end", 1, keys.End.Max), lab.Scripts, "control: longer horizon T", 1.5*f.End)
	later = f.Until(later).End

	// againstMany compares a run with S∞ at the snapshot.
	many := f.Snapshots(paths, early)
	againstMany := func(r study.Run, compare func(x, truth sde.Ensemble)) study.Probe {
		return study.Probe{Times: []float64{early}, Observe: func(_ int, x sde.Ensemble) error {
			truth, err := many(r.Job)
			if err == nil {
				compare(x, truth[0])
			}
			return err
		}}
	}

	f.Add("figure", study.Many(paths), func(r study.Run) []study.Probe {
		return []study.Probe{r.Joint(early, f.plane), r.Joint(f.End, f.plane)}
	})
	f.Compare("run", []int{n}, []int{f.m}, f.reps, func(r study.Run) []study.Probe {
		probes := append(f.probes(r), againstMany(r, func(x, truth sde.Ensemble) {
			for k, variable := range f.Variables {
				r.Record("checks", "w1_"+variable, metric.W1(x[k], truth[k]))
			}
		}))
		if r.Rep == 1 {
			probes = append(probes, r.Joint(early, f.plane))
		}
		// A control on a value that the paper leaves open: the same run goes on to a later end.
		longer := r
		longer.End = later
		return append(probes, f.atRest(longer, "horizon_long")...)
	})

	// The joint law in the transient. These runs stop there, so they are cheap and can be many.
	directions := lab.Param(p, keys.Directions, lab.Ours, "directions of the sliced W1", 100, 20)
	earlyReps := min(8*f.reps, lab.Param(p, keys.Reps("transient_reps"), lab.Ours, "repetitions of the transient, at most", 40, 3))
	f.Compare("transient", []int{n}, []int{f.m}, earlyReps, func(r study.Run) []study.Probe {
		return []study.Probe{againstMany(r, func(x, truth sde.Ensemble) {
			r.Record("transient", "sliced_w1", metric.SlicedW1(x, truth, directions, p.Stream("directions")))
		})}
	})
	f.withStrongNoise(p, n)
}

// withStrongNoise is another control on what the paper leaves open: it makes the two wells less distinct.
func (f figure) withStrongNoise(p *lab.Plan, n int) {
	system, langevin := f.System, *f.Langevin
	langevin.Sigma = lab.Param(p, keys.As("control_strong_sigma", systems.LangevinSigma), lab.Ours, "control: strong noise σ", 2.0)
	system.Langevin, system.Equation = &langevin, langevin.Equation(1)
	hot := newOscillator(system, f.potential)
	reps := min(f.reps, lab.Param(p, keys.Reps("control_reps"), lab.Ours, "control: repetitions with that noise, at most", 3, 2))
	hot.Compare("noise_strong", []int{n}, []int{f.m}, reps, func(r study.Run) []study.Probe { return hot.atRest(r, "noise_strong") })
}
