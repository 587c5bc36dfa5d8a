package paths

import (
	"cmp"

	"fpflow/core/sde"
)

// system is an equation, and what the walkers know about it. They only read it.
type system struct {
	sde.Equation
	dim     int
	columns []sde.Noise // the terms of each source
	noisy   []bool      // by coordinate
	euler   bool        // whether to take plain Euler–Maruyama steps
	edges   []edge
	extents []extent // by coordinate; nil until a pilot has run
}

// extent is the range that a coordinate covers during the run.
type extent struct{ centre, width float64 }

func newSystem(eq sde.Equation, dim int) system {
	s := system{Equation: eq, dim: dim, noisy: make([]bool, dim), columns: make([]sde.Noise, eq.Noise.Sources())}
	for _, term := range eq.Noise {
		s.columns[term.Source] = append(s.columns[term.Source], term)
		s.noisy[term.Row] = true
	}
	return s
}

// The work of the parts of one step of one path. BenchmarkRun compares their sum with the time.
const (
	entryWork      = 1.0 // an entry of f or G whose cost was not given
	coordinateWork = 2.0 // combining the stages
	sourceWork     = 1.5 // a normal variate
	varyingWork    = 2.5 // combining the probes of a term that varies
	boundaryWork   = 6.0 // keeping the stages of a coordinate inside its edges or walls
	drawWork       = 20  // a special variate, for a path near an edge or a wall
)

// stepWork returns the work of one step of one path, far from edges and walls.
func (s Solver) stepWork(sys *system) float64 {
	varying := 0.0
	for _, term := range sys.Noise {
		if term.Func != nil {
			varying++
		}
	}
	drift, noise := cmp.Or(s.DriftCost, entryWork*float64(sys.dim)), cmp.Or(s.NoiseCost, entryWork*varying)
	work := sourceWork * float64(len(sys.columns))
	for _, r := range sys.Domain {
		if r.Lower.Kind != sde.Free || r.Upper.Kind != sde.Free {
			work += boundaryWork
		}
	}
	if sys.euler {
		return work + drift + noise
	}
	return work + 4*drift + 3*noise + coordinateWork*float64(sys.dim) + varyingWork*varying + boundaryWork*float64(len(sys.edges))
}
