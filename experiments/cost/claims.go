package cost

import (
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
)

var claims = []lab.Claim{{
	ID: "complexity", Section: "App. G", Where: "Appendix G, paragraph 1",
	Statement: "The time of one sparse score estimate grows no faster than N·M², for N particles and M inducing points (here in two dimensions)",
	Rule:      "the fitted exponents of its time, without our low-rank reduction, are at most 1 in N and 2 in M, to within 10%",
	Cells:     complexity,
}, {
	ID: "race-truth", Kind: claim.Ours, Section: "App. G", Where: "Section 11 speaks of cost; the paper runs no race",
	Statement: "On each system of the race, the truth is far more accurate than the most accurate entrant, in shape and in error",
	Rule:      "the truth's own estimated error is under a fifth of that entrant's",
	Cells:     truthIsFarBetter,
}}

func complexity(data lab.Data) []claim.Cell {
	const slack = 1.1
	exponent := func(path, varied string) claim.Estimate {
		rows := data.Table("scaling").Where("path", path, "varied", varied)
		var times [][]float64
		for _, level := range rows.Levels(varied) {
			times = append(times, rows.Where(varied, level).ByRep("seconds"))
		}
		return claim.Paired(claim.Exponent(rows.Levels(varied)), times...)
	}
	return append([]claim.Cell{
		exponent("dense", "n").Below(slack, "exponent of the time in N"),
		exponent("dense", "m").Below(2*slack, "exponent of the time in M"),
	}, claim.Asides(
		exponent("low-rank", "n").Below(slack, "exponent in N, with our low-rank reduction"),
		exponent("low-rank", "m").Below(2*slack, "exponent in M, with our low-rank reduction"),
	)...)
}

func truthIsFarBetter(data lab.Data) (cells []claim.Cell) {
	if !hasShape(data) {
		return nil
	}
	for _, measure := range []string{byShape, byError} {
		for _, h := range heats(data, measure) {
			doubt := data.Table("truth").Where("system", h.system).Mean(measure)
			cells = append(cells, claim.Exact(doubt/h.best().reported).Below(0.2, "%s: the truth's %s over the best entrant's", h.system, measure))
		}
	}
	return cells
}
