package langevin

import (
	"gonum.org/v1/gonum/mat"

	"fpflow/core/exact"
	"fpflow/core/metric"
	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// oscillator is a particle with friction and noise in a potential.
type oscillator struct {
	study.System
	potential func(float64) float64
	law       exact.MaxwellBoltzmann
	plane     study.Plane
	m, reps   int
}

// picture is the origin of values that differ from the authors' script, which has T = 15, mean (−0.2, −0.3) and std 0.05.
const picture lab.Origin = "read off the authors' figure"

// origins are those of the settings that the paper omits. The authors' script and figure are for the harmonic potential only.
type origins struct{ coefficients, startAndEnd lab.Origin }

func setUp(p *lab.Plan, name string, potential func(float64) float64, force sde.Field, reach float64, from origins) oscillator {
	langevin := &sde.Langevin{Force: force, Friction: lab.Set(p, from.coefficients, "friction γ", 1.0), Sigma: lab.Set(p, from.coefficients, "noise σ", 1.0)}
	o := oscillator{
		System: study.New(p, study.System{
			Name: name, Variables: []string{"x", "v"}, Langevin: langevin,
			Start: sde.Isotropic(lab.Set(p, from.startAndEnd, "start std, about 0", 0.35), 0, 0),
			End:   lab.Set(p, from.startAndEnd, "horizon T", 10.0), Step: lab.Set(p, lab.Paper, "step dt", 0.002, 0.01),
		}),
		potential: potential,
		law:       exact.NewMaxwellBoltzmann(potential, langevin.Friction, langevin.Sigma, -study.Wall, study.Wall, study.Cells),
		plane:     study.Plane{Name: "xv", A: 0, B: 1, X: study.Bins{Lo: -reach, Hi: reach, Count: 48}, Y: study.Bins{Lo: -2.7, Hi: 2.7, Count: 48}},
		m:         lab.Set(p, lab.Paper, "inducing points M", 300, 60),
		reps:      p.Reps(lab.Ours, 5, 2),
	}
	p.Add("analytic", 0.01, func(job *lab.Job) error {
		o.plane.AddLaw(job, o.End, func(x, v float64) float64 { return o.law.Position.At(x) * o.law.Velocity.At(v) })
		job.Table("limit", "v2").Add(o.law.Velocity.Moment(2))
		return nil
	})
	return o
}

// probes measures every repetition for the claims, and the first for the figure too.
func (o oscillator) probes(r study.Run) []study.Probe {
	probes := []study.Probe{r.Roughness(), o.equilibrium(r, "checks"), o.conservation(r, "checks")}
	if r.Rep == 1 {
		probes = append(probes, r.Cumulants(), r.Joint(o.End, o.plane), o.tracks(r), o.energies(r))
	}
	return probes
}

// Figure 6: U = 2x².
func planHarmonic(p *lab.Plan) {
	lab.Set(p, lab.Paper, "potential U", "2x²")
	o := setUp(p, "harmonic", func(x float64) float64 { return 2 * x * x }, sde.Linear(mat.NewDense(1, 1, []float64{-4})), 1.4, origins{lab.Scripts, picture})
	o.Compare("run", []int{lab.Set(p, lab.Ours, "particles N", 8000, 1000)}, []int{o.m}, o.reps, o.probes)
}

// Figure 7: U = x⁴ − 2x², where S∞ stands in for the transient law.
func planDoubleWell(p *lab.Plan) {
	lab.Set(p, lab.Paper, "potential U", "x⁴ − 2x²")
	o := setUp(p, "double-well", study.DoubleWell, study.DoubleWellForce, 1.8, origins{lab.Ours, lab.Ours})
	n := lab.Set(p, lab.Paper, "particles N", 8000, 1000)
	paths := lab.Set(p, lab.Paper, "paths N∞", 20000, 10000)
	early := lab.Set(p, lab.Paper, "transient snapshot", 0.6)
	later := lab.Set(p, lab.Scripts, "control: longer horizon T", 15.0)
	many := o.Snapshots(paths, early)

	o.Add("figure", study.Many(paths), func(r study.Run) []study.Probe {
		return []study.Probe{r.Joint(early, o.plane), r.Joint(o.End, o.plane)}
	})
	o.Compare("run", []int{n}, []int{o.m}, o.reps, func(r study.Run) []study.Probe {
		probes := append(o.probes(r), study.Probe{Times: []float64{early}, Observe: func(_ int, x sde.Ensemble) error {
			truth, err := many(r.Job)
			for k := 0; err == nil && k < x.Dim(); k++ {
				r.Record("checks", "w1_"+o.Variables[k], metric.W1(x[k], truth[0][k]))
			}
			return err
		}})
		if r.Rep == 1 {
			probes = append(probes, r.Joint(early, o.plane))
		}
		// A control on a value that the paper leaves open: the same run goes on to a later end.
		longer := r
		longer.End = later
		probes = append(probes, o.equilibrium(longer, "horizon_long"), o.conservation(longer, "horizon_long"))
		return probes
	})

	// The joint law in the transient. These runs stop there, so they are cheap and can be many.
	directions := lab.Set(p, lab.Ours, "directions of the sliced W1", 100, 20)
	earlyReps := min(8*o.reps, lab.Set(p, lab.Ours, "repetitions of the transient, at most", 40, 3))
	o.Compare("transient", []int{n}, []int{o.m}, earlyReps, func(r study.Run) []study.Probe {
		return []study.Probe{{Times: []float64{early}, Observe: func(_ int, x sde.Ensemble) error {
			truth, err := many(r.Job)
			if err != nil {
				return err
			}
			r.Record("transient", "sliced_w1", metric.SlicedW1(x, truth[0], directions, p.Stream("directions")))
			return nil
		}}}
	})

	// Another such control: stronger noise, which makes the two wells less distinct.
	hot, langevin := o, *o.Langevin
	langevin.Sigma = lab.Set(p, lab.Ours, "control: strong noise σ", 2.0)
	hot.Langevin = &langevin
	hot.law = exact.NewMaxwellBoltzmann(o.potential, langevin.Friction, langevin.Sigma, -study.Wall, study.Wall, study.Cells)
	hotReps := min(o.reps, lab.Set(p, lab.Ours, "control: repetitions with that noise, at most", 3, 2))
	hot.Compare("noise_strong", []int{n}, []int{o.m}, hotReps, func(r study.Run) []study.Probe {
		return []study.Probe{hot.equilibrium(r, "noise_strong"), hot.conservation(r, "noise_strong")}
	})
}
