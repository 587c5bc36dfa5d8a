package grid

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"fpflow/core/sde"
)

// observeOn observes a function of the flat law from 1 to 11, and counts its calls and its points.
func observeOn(f func(x float64) float64) (o observed, calls, points int) {
	p := passOn(diffusion, unevenNodes, nil, open, open)
	p.outputs = 2e5 // so each cell is one piece
	p.observables = []sde.Scalar{func(dst []float64, t float64, x sde.Ensemble) {
		calls, points = calls+1, max(points, x.Len())
		of(f).scalar()(dst, t, x)
	}}
	return p.describe(3, unevenNodes, massOf(unevenNodes, flat)).observed[0], calls, points
}

func meanOf(f func(x float64) float64) float64 {
	o, _, _ := observeOn(f)
	return o.mean
}

func TestMeansOfObservables(t *testing.T) {
	assertNear(t, (11*11*11-1)/30.0, meanOf(func(x float64) float64 { return x * x }))
	for _, threshold := range []float64{1.1, 5.3, 10.9} {
		assert.InDelta(t, (threshold-1)/10, meanOf(func(x float64) float64 { return indicator(x < threshold) }), 1e-6)
	}
	o, _, _ := observeOn(func(x float64) float64 { return x - 3 })
	assertClose(t, []float64{3, 3.4}, o.mean, o.meanAbs)
	holdsAbove(t, 1, func(size float64) bool {
		o, _, _ := observeOn(func(x float64) float64 { return -size * indicator(x < 3) })
		return !o.bounded
	})

	// A straight observable needs no halving, even where the density is tilted: here 2u on one cell.
	p := passOn(diffusion, unevenNodes, nil, open, open)
	p.outputs = 2e5
	tilted := p.observe(line(1, 0).scalar(), 3, []float64{4}, cells{[]float64{3, 6}, []float64{0.5}}, []shape{{0, 2}})
	assert.InDelta(t, 5, tilted.mean, 2e-6)
}

func TestPiecesAreHalvedWithinLimits(t *testing.T) {
	// The bend of εx² over a cell of width 2 is 2ε, and its mass is 0.2. The size of the observable is 3.
	turnsAt(t, 1e-7*3/0.4, func(epsilon float64) bool {
		_, calls, _ := observeOn(func(x float64) float64 { return -3 + epsilon*(x-6)*(x-6)/(1-4e-6) - epsilon*8.085/(1-4e-6) })
		return calls > 1
	})
	_, calls, _ := observeOn(func(x float64) float64 { return indicator(x > 10.9) })
	assert.Equal(t, 1+20, calls)
	_, _, points := observeOn(func(x float64) float64 { return math.Sin(1e9 * x) })
	assert.Equal(t, 3<<14, points)
}

func TestAMeanIgnoresATraceOfUndefinedValues(t *testing.T) {
	mean := func(undefined float64) float64 {
		p := passOn(diffusion, unevenNodes, nil, open, open)
		p.outputs = 2e5
		p.observables = []sde.Scalar{of(func(x float64) float64 { return 3 + 0*math.Sqrt(x-3) }).scalar()}
		return p.describe(3, unevenNodes, []float64{undefined / 2, undefined / 2, 1 - undefined, 0, 0, 0, 0}).Means[0]
	}
	assertNear(t, 3, mean(9e-7))
	holdsAbove(t, 1e-6, func(undefined float64) bool { return math.IsNaN(mean(undefined)) })
}

func TestFirstPiecesShareABudget(t *testing.T) {
	p := emptyPass(diffusion)
	for outputs, want := range map[int]int{2: 2000, 100: 2000, 1000: 200} {
		p.outputs = outputs
		assert.Len(t, p.firstPieces(cells{mass: []float64{0.9999}}), want)
	}
	p.outputs = 1000
	assert.Equal(t, []piece{{0, 0, 0.5}, {0, 0.5, 1}, {2, 0, 1}}, p.firstPieces(cells{mass: []float64{0.006, 0, 1e-9}}))
}

func TestAnUnresolvedCellIsSampledAtItsNode(t *testing.T) {
	x := evenly(4, 0, 3e-120)
	p := passOn(diffusion, x, nil, open, open)
	for i, want := range []float64{0.125, 1, 2, 2.625} { // but not at an end
		assertNear(t, want*1e-120, p.samplePoint(x, cells{edges: edgesAround(x)}, i, 0.25))
	}
}
