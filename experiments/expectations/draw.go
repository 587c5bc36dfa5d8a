package expectations

import (
	"strings"

	"fpflow/experiments/lab"
	"fpflow/internal/chart"
)

func draw(data lab.Data) *chart.Figure {
	var panels []*chart.Panel
	for i, family := range data.Table("remainders").Labels("family") {
		p := chart.New(string(rune('a'+i)), family, "degree", "|Δ| / ⟨½|h″|⟩").LogY()
		if family != "polynomial" {
			p.LogX().X.Label = "regularisation λ"
		}
		rows := data.Table("remainders").Where("family", family)
		for j, h := range rows.Labels("h") {
			label := "h = " + h
			if base, power, ok := strings.Cut(label, "^"); ok {
				label = base + "^{" + power + "}"
			}
			c := rows.Where("h", h).Curve("parameter", "remainder")
			p.Spread(chart.Series(j, label), c.X, c.Mean, c.Std)
		}
		panels = append(panels, p)
	}
	f := &chart.Figure{Title: "The remainder Δ of Section 6"}
	f.Row(200, panels...)
	return f
}
