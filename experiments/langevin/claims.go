package langevin

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/experiments/internal/rules"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/table"
)

// claims returns one potential's share of the claims on both.
func claims(potential string) []lab.Claim {
	return []lab.Claim{{
		ID: "langevin-stationary", Section: "10.5", Where: "Section 10.5, paragraph 1; Figures 6b and 7b",
		Statement: "In both Langevin systems, the particles' moments tend to those of the Maxwell–Boltzmann law",
		Rule:      "at the end ⟨X²⟩, ⟨X⁴⟩ and ⟨V⁴⟩ are within 10% of their limits, in each potential; ⟨V²⟩ has a claim of its own",
		Cells: func(data lab.Data) []claim.Cell {
			return slices.Concat(
				tendsTo(measured(data, "x2"), 0.02, potential+", ⟨X²⟩"),
				tendsTo(measured(data, "x4"), 0.05, potential+", ⟨X⁴⟩"),
				tendsTo(measured(data, "v4"), 0.05, potential+", ⟨V⁴⟩"))
		},
	}, {
		ID: "langevin-energy", Section: "9, 10.5", Where: "Section 10.5, paragraph 2; Figures 6e and 7f",
		Statement: "In both Langevin systems, each particle's energy stays constant once the cloud is in equilibrium",
		Rule:      "in the last quarter of the run, under 5% of the particles stray in energy by more than a tenth of σ²/2γ, in each potential",
		Cells: func(data lab.Data) []claim.Cell {
			median := measured(data, "energy_change").Below(0.05, "%s, the median particle's change in the last time unit, by our own bound", potential)
			return nearlyAll(data, "energy_stray_share", potential, median)
		},
	}, {
		ID: "langevin-cancel", Section: "9, 10.5", Where: "Section 10.5, paragraph 3; Figures 6f and 7h",
		Statement: "In both Langevin systems, the friction on each particle and the force of the score come to cancel",
		Rule:      "at the end, their sum exceeds a tenth of the RMS friction for under 5% of the particles, in each potential",
		Cells: func(data lab.Data) []claim.Cell {
			rms := measured(data, "residual").Below(rules.Negligible, "%s, RMS of the sum over that of the friction", potential)
			return nearlyAll(data, "residual_share", potential, rms)
		},
	}, {
		ID: "langevin-kinetic", Section: "App. A.4", Where: "Appendix A.4, the limit of the kinetic energy",
		Kind: claim.Erratum, Cause: claim.Contradicted,
		Statement: "In both Langevin systems, the kinetic energy ½⟨V²⟩ tends to σ²/2γ, as printed",
		Rule:      "at the end their ratio is within 10% of 1, in each potential",
		Cells: func(data lab.Data) []claim.Cell {
			kinetic := rules.D(data.Table("checks"), "metric", "v2")
			floats.Scale(0.5, kinetic)
			return []claim.Cell{claim.Mean(kinetic).Between(1-rules.Negligible, 1+rules.Negligible, "%s", potential)}
		},
	}, {
		ID: "langevin-equipartition", Section: "10.5, App. A.4", Where: "Section 10.5, paragraph 3; Figures 6g and 7i",
		Statement: "In both Langevin systems, the particles' ⟨V²⟩, which the paper plots as the kinetic energy, tends to σ²/2γ",
		Rule:      "at the end their ratio is within 10% of 1, in each potential",
		Cells:     func(data lab.Data) []claim.Cell { return tendsTo(measured(data, "v2"), 0.02, potential) },
	}, rules.Smooth("Langevin, " + potential)}
}

// transientClaims are the double well's alone.
var transientClaims = []lab.Claim{{
	ID: "langevin-transient", Section: "10.5", Where: "Section 10.5, paragraph 1; Figure 7a",
	Statement: "In the Langevin double well, the particles catch the details of the transient joint law, by sliced Wasserstein distance and beside as many Monte Carlo paths",
	Rule:      "at t = 0.6 the particles' distance to a large Monte Carlo run, over Monte Carlo's, is under 1: they miss fewer details than chance does",
	Cells: func(data lab.Data) []claim.Cell {
		marginals := []claim.Cell{
			rules.Ratio(data.Table("checks"), "metric", "w1_x").Below(rules.Better, "position alone"),
			rules.Ratio(data.Table("checks"), "metric", "w1_v").Below(rules.Better, "velocity alone"),
		}
		if !rules.Has(data, "transient") {
			return rules.StandIns(marginals...)
		}
		joint := rules.Ratio(data.Table("transient")).Below(rules.Better, "position and velocity together")
		return append([]claim.Cell{joint}, claim.Asides(marginals...)...)
	},
}, rules.Steady("Langevin, double well", func(data lab.Data) []claim.Cell {
	if !rules.Has(data, "transient") {
		return nil
	}
	return []claim.Cell{rules.Dispersion(data.Table("transient")).Below(rules.Better, "sliced distance in the transient")}
})}

func measured(data lab.Data, metric string) claim.Estimate {
	return claim.Mean(rules.D(data.Table("checks"), "metric", metric))
}

// tendsTo needs a ratio within 10% of 1. Beside it goes a tighter bound of ours.
func tendsTo(ratio claim.Estimate, tighter float64, label string) []claim.Cell {
	ours := ratio.Between(1-tighter, 1+tighter, "%s, by our tighter bound", label)
	return append([]claim.Cell{ratio.Between(1-rules.Negligible, 1+rules.Negligible, "%s", label)}, claim.Asides(ours)...)
}

// controls vary values that the paper leaves open. Only the double well has them.
var controls = []rules.Control{
	{Table: "horizon_long", Tick: "longer horizon", Words: "a longer horizon"},
	{Table: "noise_strong", Tick: "stronger noise", Words: "stronger noise"},
}

// exceptions has the share of the particles that miss a bound: in the run, and then in each control.
func exceptions(data lab.Data, metric, potential string) []claim.Cell {
	cells := []claim.Cell{measured(data, metric).Below(rules.Exceptions, "%s, share of the particles", potential)}
	for _, control := range rules.Present(data, controls) {
		share := claim.Mean(rules.D(data.Table(control.Table), "metric", metric))
		cells = append(cells, claim.Asides(share.Below(rules.Exceptions, "control with %s, share of the particles", control.Words))...)
	}
	return cells
}

// nearlyAll judges a claim on each particle. A measure of the typical one goes beside it.
func nearlyAll(data lab.Data, metric, potential string, typical claim.Cell) []claim.Cell {
	if !data.Table("checks").Has("metric", metric) {
		return rules.StandIns(typical)
	}
	return append(exceptions(data, metric, potential), claim.Asides(typical)...)
}

func summarise(data lab.Data) *table.Table {
	summary := table.New("", "at T", "D", "S")
	for _, row := range [][2]string{
		{"x2", "⟨X²⟩ over its limit"}, {"v2", "⟨V²⟩ over its limit"}, {"x4", "⟨X⁴⟩ over its limit"}, {"v4", "⟨V⁴⟩ over its limit"},
		{"energy_change", "median energy change in a time unit, over σ²/2γ"},
	} {
		mean := func(method string) string {
			return fmt.Sprintf("%.4f", data.Table("checks").Where("metric", row[0], "method", method).Mean("value"))
		}
		summary.Add(row[1], mean(study.Deterministic), mean(study.Stochastic))
	}
	return summary
}
