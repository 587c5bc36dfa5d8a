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
	Phrase    string // continues "With as many particles as Monte Carlo has paths, the method gives …"
	Measure   string // of which each dot is a ratio
	Note      string
	claims    []comparison

	Holding, Failing, Total int
	Least, Most             float64 // of the ratios
	Picture                 *strips
}

var advantages = []advantage{{
	ID: "density", Title: "A truer density", Phrase: "a truer density", Measure: "distance from the true density",
	Note: "This measure sees the density’s whole shape.",
	claims: []comparison{
		{"bistable-w1", "Double well"},
		{"multiplicative-w1", "Double well with state-dependent noise"},
		{"ou-w1", "Linear system in 2-D"},
		{"langevin-transient", "Double well with inertia"},
		{"lorenz-density", "Lorenz63, a chaotic system in 3-D"},
	},
}, {
	ID: "moments", Title: "Better moments", Phrase: "better moments", Measure: "error",
	Note: "Moments say less than the density does. The KL divergence sees only the first two, and goes as the square of their errors.",
	claims: []comparison{
		{"ou-moments", "Linear system in 2-D: mean and covariance"},
		{"highdim-mean-transient", "Linear systems in 2-D to 5-D: the mean"},
		{"highdim-kl", "Linear systems in 2-D to 5-D: KL divergence"},
		{"lorenz-cumulants", "Lorenz63: the first four cumulants"},
	},
}, {
	ID: "smoothness", Title: "Less jitter in time", Phrase: "less jitter in time", Measure: "jitter",
	Note:   "Jitter is how much the mean, standard deviation, skewness or kurtosis departs from a straight line between one step and the next.",
	claims: []comparison{{id: "smooth-cumulants"}},
}, {
	ID: "scatter", Title: "Less scatter between runs", Phrase: "less scatter between runs", Measure: "scatter",
	Note:   "Scatter is the standard deviation of the error over repetitions.",
	claims: []comparison{{id: "ou-spread"}, {id: "smaller-variance"}},
}}

// Undecided counts the cases that neither hold nor fail.
func (a advantage) Undecided() int { return a.Total - a.Holding - a.Failing }

// Advantages lists those that hold in more than half of the cases measured at the paper's scale.
// Each keeps all of its cases, the lost ones too.
func (a *article) Advantages() (found []advantage) {
	for _, advantage := range advantages {
		rows := a.rows(advantage.claims)
		var cells []claim.Cell
		for _, row := range rows {
			cells = append(cells, row.Cells...)
		}
		advantage.Holding, advantage.Failing, advantage.Total = claim.Count(cells, claim.Holds), claim.Count(cells, claim.Fails), len(cells)
		if 2*advantage.Holding <= advantage.Total {
			continue
		}
		byValue := func(a, b claim.Cell) int { return cmp.Compare(a.Value, b.Value) }
		advantage.Least, advantage.Most = slices.MinFunc(cells, byValue).Value, slices.MaxFunc(cells, byValue).Value
		advantage.Picture = newStrips(rows)
		found = append(found, advantage)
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

// Comparisons counts those of all the advantages together.
func (a *article) Comparisons() (all advantage) {
	for _, advantage := range a.Advantages() {
		all.Holding += advantage.Holding
		all.Total += advantage.Total
	}
	return all
}

// Economy is the claim that an accuracy takes fewer particles than paths, if it is reproduced.
func (a *article) Economy() *explained {
	for _, e := range a.entries(func(r claim.Report) bool { return r.ID == "particle-count" && r.Verdict == claim.Reproduced }) {
		if len(e.Pages) > 0 {
			return &explained{entry: e, Picture: newStrips(tellingCells(e))}
		}
	}
	return nil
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
