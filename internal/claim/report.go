package claim

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Kind says whose statement a claim is.
type Kind string

// Only the paper's own claims are in the tally.
const (
	Paper   Kind = "paper"
	Erratum Kind = "erratum" // a slip in the paper's text
	Ours    Kind = "ours"    // a check that the paper never claimed
)

// Cause says what a verdict against a claim rests on.
type Cause string

// Only a control can show that a claim is contradicted.
const (
	Contradicted Cause = "contradicted" // it fails at the paper's own settings
	OpenSetting  Cause = "open-setting" // it fails at values that we had to choose
)

// Report is a judged claim, as claims.json stores it.
type Report struct {
	ID      string   `json:"id"`
	Kind    Kind     `json:"kind"`
	Section string   `json:"section"`
	Where   string   `json:"where"` // the section and paragraph, or the panel
	Claim   string   `json:"claim"`
	Rule    string   `json:"rule"`
	Targets []string `json:"targets"`
	Verdict Verdict  `json:"verdict"`
	Cause   Cause    `json:"cause,omitempty"` // only with a verdict against the claim
	Cells   []Cell   `json:"cells"`
}

// Weakest returns the counted cell that is least favourable to the claim, if there is any.
func (r Report) Weakest() *Cell {
	if len(Counted(r.Cells)) == 0 {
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

// OfKind returns the reports of one kind.
func OfKind(reports []Report, kind Kind) []Report {
	return slices.DeleteFunc(slices.Clone(reports), func(r Report) bool { return r.Kind != kind })
}

// Tally counts the verdicts on the paper's own claims in words, such as "3 reproduced, 1 partly".
func Tally(reports []Report) string {
	reports = OfKind(reports, Paper)
	var parts []string
	for _, verdict := range Verdicts {
		if n := len(slices.DeleteFunc(slices.Clone(reports), func(r Report) bool { return r.Verdict != verdict })); n > 0 {
			parts = append(parts, fmt.Sprint(n, " ", verdict))
		}
	}
	return strings.Join(parts, ", ")
}
