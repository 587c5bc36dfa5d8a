package langevin

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/experiments/internal/study"
)

// residual returns each particle's γV + (σ²/2) ∂ᵥln p, which vanishes in equilibrium.
func (o oscillator) residual(estimator score.Estimator, x sde.Ensemble) ([]float64, error) {
	estimate := x.Clone()
	err := estimator.Fit(estimate, x)
	floats.Scale(o.Langevin.Sigma*o.Langevin.Sigma/2, estimate[1])
	floats.AddScaled(estimate[1], o.Langevin.Friction, x[1])
	return estimate[1], err
}

// equilibrium records how near the run ends to the Maxwell–Boltzmann law: moments over
// their limits, the change in energy over the last time unit, and the residual.
func (o oscillator) equilibrium(r study.Run, table string) study.Probe {
	var before []float64
	return study.Probe{Times: []float64{r.End - 1, r.End}, Observe: func(i int, x sde.Ensemble) error {
		if i == 0 {
			before = o.energy(x)
			return nil
		}
		measureMoments(x, o.law, func(metric string, value float64) { r.Record(table, metric, value) })
		changes := o.energy(x)
		for i := range changes {
			changes[i] = math.Abs(changes[i] - before[i])
		}
		slices.Sort(changes)
		r.Record(table, "energy_change", stat.Quantile(0.5, stat.Empirical, changes, nil)/o.law.Velocity.Moment(2))
		if r.Method != study.Deterministic {
			return nil
		}
		residual, err := o.residual(r.Estimator("check"), x)
		r.Record(table, "residual", floats.Norm(residual, 2)/(o.Langevin.Friction*floats.Norm(x[1], 2)))
		recordEach(r, table, "residual", residual, o.Langevin.Friction*math.Sqrt(o.law.Velocity.Moment(2)))
		return err
	}}
}

// conservation records how far each particle's energy strays in the last quarter of the run, against σ²/2γ.
func (o oscillator) conservation(r study.Run, table string) study.Probe {
	times := slices.DeleteFunc(r.SeriesTimes(), func(t float64) bool { return t < 0.75*r.End-r.Step/2 })
	var first []float64
	strays := make([]float64, r.N)
	return study.Probe{Times: times, Observe: func(i int, x sde.Ensemble) error {
		energy := o.energy(x)
		if i == 0 {
			first = energy
		}
		for k := range strays {
			strays[k] = max(strays[k], math.Abs(energy[k]-first[k]))
		}
		if i == len(times)-1 {
			recordEach(r, table, "energy_stray", strays, o.law.Velocity.Moment(2))
		}
		return nil
	}}
}

// recordEach describes the particles' |values| relative to a scale: the size that 95% of them
// stay under as NAME_q95, and the share of them above a tenth as NAME_share.
func recordEach(r study.Run, table, name string, values []float64, scale float64) {
	sizes := make([]float64, len(values))
	for i, value := range values {
		sizes[i] = math.Abs(value) / scale
	}
	slices.Sort(sizes)
	r.Record(table, name+"_q95", stat.Quantile(0.95, stat.Empirical, sizes, nil))
	r.Record(table, name+"_share", 1-stat.CDF(0.1, stat.Empirical, sizes, nil))
}

// tracks follows five particles.
func (o oscillator) tracks(r study.Run) study.Probe {
	times := r.SeriesTimes()
	var estimator score.Estimator
	if r.Method == study.Deterministic {
		estimator = r.Estimator("tracks")
	}
	return study.Probe{Times: times, Observe: func(i int, x sde.Ensemble) error {
		for particle, energy := range o.energy(x.Slice(0, 5)) {
			r.Table("tracks", "method", "particle", "t", "x", "v", "energy").Add(r.Method, particle+1, times[i], x[0][particle], x[1][particle], energy)
		}
		if estimator == nil {
			return nil
		}
		residuals, err := o.residual(estimator, x)
		for particle, residual := range residuals[:5] {
			r.Table("residuals", "particle", "t", "residual").Add(particle+1, times[i], residual)
		}
		return err
	}}
}

// energies records ⟨V²⟩ and quantiles of the particles' energies.
func (o oscillator) energies(r study.Run) study.Probe {
	times := r.SeriesTimes()
	return study.Probe{Times: times, Observe: func(i int, x sde.Ensemble) error {
		energy, v2 := slices.Sorted(slices.Values(o.energy(x))), stat.MomentAbout(2, x[1], 0, nil)
		row := []any{r.Method, times[i], v2, v2 / 2}
		for _, p := range []float64{0.05, 0.25, 0.5, 0.75, 0.95} {
			row = append(row, stat.Quantile(p, stat.Empirical, energy, nil))
		}
		r.Table("energies", "method", "t", "v2", "kinetic", "q05", "q25", "q50", "q75", "q95").Add(row...)
		return nil
	}}
}
