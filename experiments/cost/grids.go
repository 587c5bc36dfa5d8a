package cost

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"fpflow/core/exact"
	"fpflow/core/sde"
	"fpflow/experiments/cost/internal/measure"
	"fpflow/experiments/cost/internal/rival"
	"fpflow/experiments/lab"
)

// grids tries each size in each box, and in two variables each order. Their time steps follow from those.
func (s search) grids(p problem) (all []entrant) {
	add := func(variant string, n int, cost float64, solve solver) {
		all = append(all, entrant{variant: variant, n: n, cost: cost, ready: func(*round) solver { return solve }})
	}
	for _, share := range []float64{0.55, 0.7, 0.85} { // of the truth's box
		switch p.dim() {
		case 1:
			for _, cells := range s.cells {
				add(fmt.Sprintf("finite volumes, box × %g", share), cells, volumesCost(cells), p.finiteVolumes(cells, share))
			}
		case 2:
			for _, order := range []int{4, 8} {
				for _, side := range s.sides {
					grid := p.differences(order, side, share)
					add(fmt.Sprintf("differences of order %d, box × %g", order, share), side*side, differencesCost(grid), p.onMesh(grid))
				}
			}
		}
	}
	return all
}

func volumesCost(cells int) float64 { return 2e-8 * float64(cells*cells) }

func differencesCost(grid rival.Differences) float64 {
	return 1e-7 * float64(grid.Order) * math.Pow(float64(grid.Side), 3)
}

// finiteVolumes solves a problem of one variable, in a multiple of its box.
func (p problem) finiteVolumes(cells int, multiple float64) solver {
	lo, hi := -multiple*p.reach[0], multiple*p.reach[0]
	if p.positive {
		lo = 0
	}
	law := distuv.Normal{Mu: p.Start.Mean[0], Sigma: math.Sqrt(p.Start.Cov.At(0, 0))}
	return func(job *lab.Job, show func(measure.Law)) error {
		densities, err := exact.FiniteVolume(job, p.Equation, exact.Tabulate(lo, hi, cells, law.Prob), p.times())
		if err != nil {
			return err
		}
		for _, density := range densities[1:] {
			show(measure.Cells(density))
		}
		return nil
	}
}

// differences lays a mesh over a multiple of the problem's box.
func (p problem) differences(order, side int, multiple float64) rival.Differences {
	return rival.Differences{Order: order, Side: side, Reach: floats.ScaleTo(make([]float64, len(p.reach)), multiple, p.reach)}
}

func (p problem) onMesh(grid rival.Differences) solver {
	return func(job *lab.Job, show func(measure.Law)) error {
		axes := grid.Axes()
		return grid.Solve(job, p.Equation, p.Start, p.times(), func(mass []float64) { show(measure.Mesh{Axes: axes, Mass: mass}) })
	}
}

// throughMirror solves for one of the problem's wells on a mesh, and shows the law of them all.
func (p problem) throughMirror(grid rival.Differences) solver {
	one := p
	one.Equation, one.Start = oneWell(), sde.Isotropic(wellStartStd, -wellStartMean) // Q1 = −1
	return func(job *lab.Job, show func(measure.Law)) error {
		return one.onMesh(grid)(job, func(law measure.Law) {
			show(measure.Mixed{One: law.(measure.Mesh), Dim: p.dim(), Q: mirror})
		})
	}
}
