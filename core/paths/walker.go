package paths

import (
	"fpflow/core/internal/simd"
	"fpflow/core/internal/wiener"
	"fpflow/core/sde"
)

// batch is up to blockSize paths at one time. One that has been absorbed stays where it last was.
type batch struct {
	x     sde.Ensemble
	fates []fate
}

func newBatch(x sde.Ensemble) batch { return batch{x, make([]fate, x.Len())} }

func (b *batch) resize(n int) {
	resize(b.x, n)
	b.fates = b.fates[:n]
}

// resize changes the number of points in e, within its capacity.
func resize(e sde.Ensemble, n int) {
	for k := range e {
		e[k] = e[k][:n]
	}
}

// trouble is why a path's step cannot be trusted. The worse, the larger.
type trouble uint8

const (
	none       trouble = iota
	steep              // the kick changes the drift by as much as it moves the path
	noiseJumps         // within the step's reach
	unstable           // the stages of the drift disagree
	overflows          // or is not a number
)

// mostHalvings is how often a step is halved for each trouble. No step resolves a pole or a jump, so
// halving there only divides the error, by 8. A path that overflows at 2⁻³⁰ of a step has truly blown up.
var mostHalvings = [...]int{none: 0, steep: 6, noiseJumps: 6, unstable: 30, overflows: 30}

// A walker gives up when the halvings of one step of a batch add up to this many steps of a path.
// A run is more patient than a pilot, which can still shorten every step.
const (
	pilotPatience = 256 * blockSize
	runPatience   = 64 * pilotPatience
)

// leniency scales the limits beyond which a step is halved. The coarse paths of a pilot are
// lenient, or they would halve their way to the steps of the fine ones, and agree with them.
type leniency float64

const strict, lenient leniency = 1, 2

// walker takes steps. It holds one goroutine's scratch memory.
type walker struct {
	*system
	random   *wiener.Stream // of the block in hand
	walls    walls
	patience int

	xi, end, point, free sde.Ensemble
	slopes               [4]sde.Ensemble
	probes               probes
	troubles             []trouble
	steepest             []float64  // by coordinate: see flagSteep
	halvings             []*halving // by depth

	leniency leniency
	tally    tally // of the last step
}

// tally counts what a step took, in steps of one path.
type tally struct {
	extra      int // for halvings
	unstable   int // those of them for a drift that was unstable or overflowed
	draws      int // special variates, near an edge or a wall
	unresolved int // those left with a jump of the noise within reach
}

// callOverhead is the fixed work of a step of a batch, in steps of one path.
const callOverhead = 64

func newWalker(sys *system, patience int) *walker {
	scratch := func() sde.Ensemble { return sde.NewEnsemble(sys.dim, blockSize) }
	return &walker{
		system: sys, walls: newWalls(sys), patience: patience,
		xi: sde.NewEnsemble(len(sys.columns), blockSize), end: scratch(), point: scratch(), free: scratch(),
		slopes: [4]sde.Ensemble{scratch(), scratch(), scratch(), scratch()},
		probes: newProbes(sys), troubles: make([]trouble, blockSize), steepest: make([]float64, sys.dim),
	}
}

// draw fills dst with a standard normal variate for each source and each of n paths.
func (w *walker) draw(dst sde.Ensemble, n int) {
	resize(dst, n)
	for _, column := range dst {
		w.random.Fill(column)
	}
}

// step advances b over s, in which the Wiener processes move by √h·xi.
func (w *walker) step(b batch, xi sde.Ensemble, s span, l leniency) error {
	w.leniency, w.tally = l, tally{}
	return w.stepAtDepth(b, xi, s, 0)
}

// stepAtDepth tries the step for all paths, and takes it again in two halves for those in trouble.
func (w *walker) stepAtDepth(b batch, xi sde.Ensemble, s span, depth int) error {
	w.prepare(b.x.Len(), s)
	if w.euler {
		w.eulerMaruyama(b.x, xi, s)
	} else {
		w.rungeKutta(b.x, xi, s, depth)
	}
	again, err := w.setAside(b, xi, s, depth)
	if err != nil {
		return err
	}
	w.walls.apply(w, b, s)
	b.x.CopyFrom(w.end)
	if again == nil {
		return nil
	}
	// Copying the paths out and back costs about as much as each of the two halves.
	if w.tally.extra += 3*len(again.index) + 2*callOverhead; w.tally.extra > w.patience {
		return &sde.Error{Time: s.start, Cause: ErrStiff}
	}
	first, second := s.halves()
	if err := w.stepAtDepth(again.batch, again.first, first, depth+1); err != nil {
		return err
	}
	if err := w.stepAtDepth(again.batch, again.second, second, depth+1); err != nil {
		return err
	}
	again.putBack(b)
	return nil
}

func (w *walker) prepare(n int, s span) {
	for _, e := range [...]sde.Ensemble{w.end, w.point, w.free, w.slopes[0], w.slopes[1], w.slopes[2], w.slopes[3]} {
		resize(e, n)
	}
	w.troubles = w.troubles[:0]
	w.walls.prepare(w.system, n, s)
}

// flag notes that path i is in trouble. Most steps have none, and leave w.troubles empty.
func (w *walker) flag(i int, t trouble) {
	if len(w.troubles) == 0 {
		w.troubles = w.troubles[:w.end.Len()]
		clear(w.troubles)
	}
	w.troubles[i] = max(w.troubles[i], t)
}

// sum sets dst = x + alpha·y.
func sum(dst, x []float64, alpha float64, y []float64) {
	copy(dst, x)
	simd.AddScaled(dst, alpha, y)
}
