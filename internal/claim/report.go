package claim

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Report is a judged claim, as claims.json stores it.
type Report struct {
	ID      string   `json:"id"`
	Section string   `json:"section"`
	Claim   string   `json:"claim"`
	Rule    string   `json:"rule"`
	Targets []string `json:"targets"`
	Verdict Verdict  `json:"verdict"`
	Cells   []Cell   `json:"cells"`
}

// Weakest returns the counted cell that is least favourable to the claim, if there is any.
func (r Report) Weakest() *Cell {
	if len(r.Cells) == 0 {
		return nil
	}
	rank := map[Outcome]int{Holds: 0, Undecided: 1, Fails: 2}
	weakest := slices.MaxFunc(Counted(r.Cells), func(a, b Cell) int {
		if a.Outcome != b.Outcome {
			return rank[a.Outcome] - rank[b.Outcome]
		}
		return cmp.Compare(a.excess, b.excess)
	})
	return &weakest
}

// Holding says how many of the counted cells hold, such as "3/4".
func (r Report) Holding() string {
	return fmt.Sprintf("%d/%d", Count(r.Cells, Holds), len(Counted(r.Cells)))
}

// Tally counts the verdicts in words, such as "3 reproduced, 1 partly".
func Tally(reports []Report) string {
	var parts []string
	for _, verdict := range Verdicts {
		if n := len(slices.DeleteFunc(slices.Clone(reports), func(r Report) bool { return r.Verdict != verdict })); n > 0 {
			parts = append(parts, fmt.Sprint(n, " ", verdict))
		}
	}
	return strings.Join(parts, ", ")
}
