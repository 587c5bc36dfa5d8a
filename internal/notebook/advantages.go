package notebook

import (
	"cmp"
	"slices"

	"fpflow/internal/claim"
)

// comparison is a claim whose cells are ratios of the particles' value to Monte Carlo's at equal N.
// One with no label has a row for each of its pages.
type comparison struct{ id, label string }

// advantage is one respect in which the paper says that its method is the better.
type advantage struct {
	ID, Title string
	Phrase    string // continues "With as many particles as Monte Carlo has paths, …"
	Measure   string // of which each dot is a ratio
	claims    []comparison

	Holding, Failing, Total int
	Picture                 *strips
}

var advantages = []advantage{{
	ID: "accuracy", Title: "Nearer the truth", Phrase: "is nearer the truth", Measure: "error",
	claims: []comparison{
		{"bistable-w1", "Double well: the density"},
		{"multiplicative-w1", "Double well with state-dependent noise: the density"},
		{"ou-w1", "Linear system in 2-D: the density"},
		{"ou-moments", "Linear system in 2-D: mean and covariance"},
		{"highdim-kl", "Linear systems in 2-D to 5-D: KL divergence"},
		{"lorenz-density", "Lorenz63: the density"},
		{"lorenz-cumulants", "Lorenz63: the first four cumulants"},
	},
}, {
	ID: "smoothness", Title: "Smoother in time", Phrase: "has smoother statistics", Measure: "jitter of a cumulant from step to step",
	claims: []comparison{{id: "smooth-cumulants"}},
}}

// Advantages lists those that hold in more than half of the cases measured at the paper's scale.
// Each keeps all of its cases, the lost ones too.
func (a *article) Advantages() (found []advantage) {
	for _, advantage := range advantages {
		rows := a.rows(advantage.claims)
		for _, row := range rows {
			advantage.Holding += row.Holding()
			advantage.Failing += claim.Count(row.Cells, claim.Fails)
			advantage.Total += len(row.Cells)
		}
		if 2*advantage.Holding > advantage.Total {
			advantage.Picture = newStrips(rows)
			found = append(found, advantage)
		}
	}
	return found
}

func (a *article) rows(comparisons []comparison) (rows []strip) {
	for _, c := range comparisons {
		for _, p := range keep(a.Pages, (*Page).AtPaperScale) {
			cells := slices.DeleteFunc(claim.Counted(p.cellsOf(c.id)), func(cell claim.Cell) bool { return cell.Hi != 1 })
			if len(cells) > 0 {
				rows = append(rows, strip{Label: cmp.Or(c.label, p.Subject), Link: anchor(p.Target, c.id), Cells: cells})
			}
		}
	}
	return rows
}

// Reproduced lists by topic the paper's claims that are.
func (a *article) Reproduced() []group[entry] {
	return byTopic(a.entries(func(r claim.Report) bool { return r.Kind == claim.Paper && r.Verdict == claim.Reproduced }))
}

// Race is the page that weighs the method against its time, or nil. Its prose has the words:
// "brief" for the first screen, and "finding".
func (a *article) Race() *Page {
	for _, p := range a.Pages {
		if p.Conclusion("finding") != "" {
			return p
		}
	}
	return nil
}
