package metric

import (
	"context"
	"math"

	"fpflow/core/internal/parallel"
)

const (
	runsPerBatch  = 64 // runs of sources searched between two looks at the context
	halfwayRounds = 4  // searches after which a level counts as half done
)

// solver holds what the levels of one transport share: the workers, and the account of progress.
type solver struct {
	workers  int
	team     parallel.Team
	found    [runsPerBatch][]arc
	progress func(fraction float64)
	points   int // sources at the finest level
}

func newSolver(o Options, points int) *solver {
	s := &solver{workers: min(max(o.Workers, 1), runsPerBatch), progress: o.Progress, points: points}
	if s.progress == nil {
		s.progress = func(float64) {}
	}
	return s
}

// appendImproving appends each source's best arcs, in the order of the sources whatever
// the workers. If there is none, the basis is optimal.
func (s *solver) appendImproving(ctx context.Context, arcs []arc, p pricer, sources, round int) ([]arc, error) {
	p.refresh()
	runs := (sources + runLength - 1) / runLength
	for first := 0; first < runs; first += runsPerBatch {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.report(sources, float64(round)+float64(first)/float64(runs))
		batch := s.found[:min(runsPerBatch, runs-first)]
		s.team.Run(s.workers, len(batch), func(worker, k int) {
			batch[k] = p.appendBest(batch[k][:0], first+k, worker)
		})
		for _, found := range batch {
			arcs = append(arcs, found...)
		}
	}
	return arcs, nil
}

// report estimates the fraction done after some rounds at the level with so many sources. The work
// up to a level grows about as the square of its size, and nothing tells how many rounds it needs.
func (s *solver) report(sources int, rounds float64) {
	share := func(n int) float64 { return math.Pow(float64(n)/float64(s.points), 2) }
	start, end := share((sources+1)/2), share(sources)
	s.progress(start + (end-start)*rounds/(rounds+halfwayRounds))
}
