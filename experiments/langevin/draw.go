package langevin

import (
	"fmt"

	"fpflow/experiments/internal/panels"
	"fpflow/experiments/internal/rules"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
	"fpflow/internal/chart"
	"fpflow/internal/table"
)

func drawHarmonic(data lab.Data) *chart.Figure {
	f := &chart.Figure{Title: "Figure 6. Langevin dynamics in a quadratic potential"}
	end := data.Table("joint").Levels("t")[0]
	panels.Cumulants(f, data, "a")
	f.Row(145,
		panels.Joint("b", data, end, "xv", study.Deterministic, study.Analytic), panels.Joint("", data, end, "xv", study.Stochastic, study.Analytic),
		trail("c", data, study.Deterministic), trail("d", data, study.Stochastic))
	f.Row(145, energies("e", data), residuals("f", data), kinetic("g", data))
	return f
}

func drawDoubleWell(data lab.Data) *chart.Figure {
	f := &chart.Figure{Title: "Figure 7. Langevin dynamics in a double well"}
	times := data.Table("joint").Levels("t")
	joints := func(letter string, t float64, outlined ...string) (row []*chart.Panel) {
		for _, method := range []string{study.Deterministic, study.Reference, study.Stochastic} {
			row, letter = append(row, panels.Joint(letter, data, t, "xv", method, outlined...)), ""
		}
		return row
	}
	f.Row(165, joints("a", times[0])...)
	f.Row(165, joints("b", times[1], study.Analytic)...)
	panels.Cumulants(f, data, "c")
	f.Row(130, trail("d", data, study.Deterministic), trail("e", data, study.Stochastic), energies("f", data))
	f.Row(130, energyQuantiles("g", data), residuals("h", data), kinetic("i", data))
	return f
}

var pictures = map[string]func(lab.Data) *chart.Figure{
	"energy": func(data lab.Data) *chart.Figure {
		p := chart.New("", "particles whose energy strays, in the double well", "the run, and its controls", "share of all particles")
		p.Y.FromZero()
		ticks := append([]string{"as drawn"}, rules.Ticks(rules.Present(data, controls))...)
		return panels.Picture(panels.Cells(p, ticks, exceptions(data, "energy_stray_share", "")))
	},
}

func trail(letter string, data lab.Data, method string) *chart.Panel {
	p := chart.New(letter, fmt.Sprintf("%s: a path, darker later", panels.Short[method]), "x", "v")
	track := data.Table("tracks").Where("method", method, "particle", 1)
	p.Trail(panels.Style[method], track.Floats("x"), track.Floats("v"))
	return p
}

func eachParticle(p *chart.Panel, rows *table.Table, column string) *chart.Panel {
	particles := rows.Levels("particle")
	for i, particle := range particles {
		own := rows.Where("particle", particle)
		p.Line(chart.Deterministic.Shade(i, len(particles), ""), own.Floats("t"), own.Floats(column))
	}
	return p
}

func energies(letter string, data lab.Data) *chart.Panel {
	return eachParticle(chart.New(letter, "energy of five particles", "time t", "E"), data.Table("tracks").Where("method", study.Deterministic), "energy")
}

func residuals(letter string, data lab.Data) *chart.Panel {
	return eachParticle(chart.New(letter, "friction plus score, five particles", "time t", "γv + ½σ^{2} ∂_{v} ln p"), data.Table("residuals"), "residual")
}

func energyQuantiles(letter string, data lab.Data) *chart.Panel {
	p := chart.New(letter, "energy: quartiles, 5 and 95%", "time t", "E")
	for _, quantile := range []string{"q05", "q25", "q50", "q75", "q95"} {
		panels.Lines(p, data.Table("energies"), quantile)
	}
	d := data.Table("energies").Where("method", study.Deterministic)
	p.Band(chart.Deterministic, d.Floats("t"), d.Floats("q05"), d.Floats("q95"))
	p.Band(chart.Deterministic, d.Floats("t"), d.Floats("q25"), d.Floats("q75"))
	return p
}

func kinetic(letter string, data lab.Data) *chart.Panel {
	p, limit := chart.New(letter, "⟨v^{2}⟩ above, kinetic energy below", "time t", "⟨v^{2}⟩,  ½⟨v^{2}⟩"), data.Table("limit").Mean("v2")
	p.Level(chart.Guide.Named("σ^{2}/2γ"), limit)
	p.Level(chart.Analytic.Named("σ^{2}/4γ"), limit/2)
	return panels.Lines(panels.Lines(p, data.Table("energies"), "v2"), data.Table("energies"), "kinetic")
}
