package metric

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// arc leads from a source to a sink, both numbered as nodes of a basis.
type arc struct {
	source, sink int32
	cost         int64
}

// none is the parent of a root.
const none = -1

// basis is a feasible plan whose arcs form a spanning tree: a vertex of the
// transport polytope. Its nodes are the sources, then the sinks.
type basis struct {
	sources int32
	parent  []int32
	flow    []int64 // on the arc to the parent
	size    []int32 // of the subtree

	// The nodes form a ring in depth-first order, so the subtree of v runs from v to last[v].
	next, previous, last []int32

	// Along every arc of the tree the potential rises by the arc's cost.
	potential []int64

	stem []int32 // scratch for pivot
}

// newBasis builds the tree of a plan between x and y.
func newBasis(x, y cloud, plan []shipment) *basis {
	n := x.len() + y.len()
	b := &basis{
		sources: int32(x.len()),
		parent:  make([]int32, n), flow: make([]int64, n), size: make([]int32, n),
		next: make([]int32, n), previous: make([]int32, n), last: make([]int32, n),
		potential: make([]int64, n),
	}
	// XOR-ing each node's shipments together leaves a leaf with the index of its only one.
	degree, incident := make([]int, n), make([]int, n)
	for k, s := range plan {
		for _, v := range [2]int32{s.from, b.sources + s.to} {
			degree[v]++
			incident[v] ^= k
		}
	}
	for v := range int32(n) {
		b.parent[v], b.size[v], b.next[v], b.previous[v], b.last[v] = none, 1, v, v, v
	}
	root := int32(n - 1)
	for v := range root {
		for leaf := v; leaf != root && degree[leaf] == 1; leaf = b.parent[leaf] {
			s := plan[incident[leaf]]
			parent := s.from + b.sources + s.to - leaf
			b.attach(leaf, parent)
			b.flow[leaf] = s.amount
			b.size[parent] += b.size[leaf]
			degree[leaf]--
			degree[parent]--
			incident[parent] ^= incident[leaf]
		}
	}
	for v := b.next[root]; v != root; v = b.next[v] {
		s := plan[incident[v]]
		rise := cost(x.points[s.from], y.points[s.to])
		if v < b.sources {
			rise = -rise
		}
		b.potential[v] = b.potential[b.parent[v]] + rise
	}
	return b
}

// plan lists what the tree's arcs carry.
func (b *basis) plan() []shipment {
	plan := make([]shipment, len(b.parent)-1)
	for v := range plan {
		ends := [2]int32{int32(v), b.parent[v]}
		plan[v] = shipment{min(ends[0], ends[1]), max(ends[0], ends[1]) - b.sources, b.flow[v]}
	}
	return plan
}

// costOf returns the cost of moving the real masses x onto y along the tree, whose nodes lie at points.
// Each arc carries whatever the subtree below it has too much or too little of.
func (b *basis) costOf(points [][]float64, x, y []float64) float64 {
	surplus := slices.Concat(x, y)
	floats.Scale(-1, surplus[len(x):])
	root := int32(len(surplus) - 1)
	var sum float64
	for v := b.previous[root]; v != root; v = b.previous[v] { // children before their parents
		sum += math.Abs(surplus[v]) * distance(points[v], points[b.parent[v]])
		surplus[b.parent[v]] += surplus[v]
	}
	return sum
}

// reducedCost is the change in total cost for each unit sent round the cycle that a closes.
func (b *basis) reducedCost(a arc) int64 {
	return a.cost + b.potential[a.source] - b.potential[a.sink]
}

// pivot sends flow round the cycle that entering closes until an arc runs dry, and swaps the two.
func (b *basis) pivot(entering arc) {
	apex, leaving, onSourceSide := b.bottleneck(entering)
	amount, moved := b.flow[leaving], b.size[leaving]
	inner, outer, shift := entering.sink, entering.source, b.reducedCost(entering)
	push := amount
	if onSourceSide {
		inner, outer, shift, push = outer, inner, -shift, -amount
	}

	b.stem = b.stem[:0]
	for v := inner; v != leaving; v = b.parent[v] {
		b.stem = append(b.stem, v)
	}
	b.climb(inner, leaving, push, 0)
	b.climb(b.parent[leaving], apex, push, -moved)
	b.climb(outer, apex, -push, moved)

	// The subtree below the leaving arc is turned over, one arc at a time, until inner is its root.
	b.detach(leaving)
	top := leaving
	for k := len(b.stem) - 1; k >= 0; k-- {
		v := b.stem[k]
		b.detach(v)
		b.attach(top, v)
		b.flow[top], b.size[top] = b.flow[v], moved-b.size[v]
		top = v
	}
	b.flow[inner], b.size[inner] = amount, moved

	// Only differences of potential matter, so the smaller part takes the shift.
	if rest := int32(len(b.parent)) - moved; rest < moved {
		b.raise(outer, rest, -shift)
	} else {
		b.raise(inner, moved, shift)
	}
	b.attach(inner, outer)
}

// bottleneck finds the top of the cycle that a closes, and the node below the arc that runs dry first.
func (b *basis) bottleneck(a arc) (apex, leaving int32, onSourceSide bool) {
	parent, size, flow := b.parent, b.size, b.flow
	least := int64(math.MaxInt64)
	u, v := a.source, a.sink
	for u != v {
		if size[u] < size[v] {
			if flow[u] < least && u < b.sources {
				least, leaving, onSourceSide = flow[u], u, true
			}
			u = parent[u]
		} else {
			if flow[v] < least && v >= b.sources {
				least, leaving, onSourceSide = flow[v], v, false
			}
			v = parent[v]
		}
	}
	return u, leaving, onSourceSide
}

// climb sends push up the tree from v to its ancestor end, and grows the subtrees on the way.
func (b *basis) climb(v, end int32, push int64, growth int32) {
	parent, size, flow := b.parent, b.size, b.flow
	if v >= b.sources {
		push = -push
	}
	for ; v != end; v = parent[v] {
		flow[v] += push
		size[v] += growth
		push = -push // sources and sinks alternate
	}
}

// raise adds shift to the potentials of the ring of count nodes through v.
// It walks both ways at once, because each step waits for memory.
func (b *basis) raise(v, count int32, shift int64) {
	next, previous, potential := b.next, b.previous, b.potential
	back := previous[v]
	for range count / 2 {
		potential[v] += shift
		potential[back] += shift
		v, back = next[v], previous[back]
	}
	if count%2 == 1 {
		potential[v] += shift
	}
}

// detach makes the subtree of v a tree of its own.
func (b *basis) detach(v int32) {
	before, end := b.previous[v], b.last[v]
	b.link(before, b.next[end])
	b.link(end, v)
	b.replaceLast(b.parent[v], end, before)
	b.parent[v] = none
}

// attach makes the root v the first child of parent.
func (b *basis) attach(v, parent int32) {
	b.link(b.last[v], b.next[parent])
	b.link(parent, v)
	b.replaceLast(parent, parent, b.last[v])
	b.parent[v] = parent
}

func (b *basis) link(u, v int32) { b.next[u], b.previous[v] = v, u }

// replaceLast corrects the subtrees, from v upwards, that ended at old.
func (b *basis) replaceLast(v, old, last int32) {
	for ; v != none && b.last[v] == old; v = b.parent[v] {
		b.last[v] = last
	}
}
