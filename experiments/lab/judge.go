package lab

import (
	"cmp"
	"slices"

	"fpflow/internal/claim"
	"fpflow/internal/results"
	"fpflow/internal/table"
)

// judge computes every claim's cells and verdict.
func (s *shelf) judge() (reports []claim.Report) {
	for _, t := range s.catalogue {
		cells := map[string][]claim.Cell{}
		s.query(t, func(folder *results.Folder) {
			for _, c := range t.Claims {
				cells[c.ID] = c.measure(folder)
			}
		})
		for _, c := range t.Claims {
			i := slices.IndexFunc(reports, func(r claim.Report) bool { return r.ID == c.ID })
			if i < 0 {
				i, reports = len(reports), append(reports, c.report())
			}
			s.addShare(&reports[i], t, cells[c.ID])
		}
	}
	for i := range reports {
		r := &reports[i]
		if r.Verdict == "" {
			r.Verdict = claim.Judge(r.Cells)
		}
		if !r.Verdict.Against() {
			r.Cause = ""
		}
	}
	return reports
}

// measure returns the claim's cells. A what-if has none where it leaves out what the claim is about, such as some N.
func (c Claim) measure(folder *results.Folder) (cells []claim.Cell) {
	if len(folder.Set) == 0 {
		return c.Cells(folder)
	}
	_ = table.Guard(folder.Dir, func() { cells = c.Cells(folder) })
	return cells
}

// report returns the claim with no cells and no verdict yet.
func (c Claim) report() claim.Report {
	return claim.Report{
		ID: c.ID, Kind: cmp.Or(c.Kind, claim.Paper), Section: c.Section, Where: cmp.Or(c.Where, c.Section),
		Claim: c.Statement, Rule: c.Rule, Cause: cmp.Or(c.Cause, claim.OpenSetting), Cells: []claim.Cell{},
	}
}

// addShare adds one target's cells to a report. Data that is missing, or not at the paper's scale, settles the verdict.
func (s *shelf) addShare(r *claim.Report, t *Target, cells []claim.Cell) {
	r.Targets = append(r.Targets, t.Name)
	folder := s.folders[t]
	if folder == nil {
		r.Verdict = claim.NotRun
		return
	}
	if folder.Scale != string(PaperScale) {
		r.Verdict = cmp.Or(r.Verdict, claim.Inconclusive)
	}
	for _, cell := range cells {
		cell.Target = t.Name
		if folder.Scale != string(PaperScale) {
			cell.Outcome = claim.Undecided
		}
		r.Cells = append(r.Cells, cell)
	}
}
