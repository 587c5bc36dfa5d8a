package auto

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/internal/diff"
	"fpflow/core/sde"
)

// diffusion is D = GGᵀ at every particle.
type diffusion struct {
	noise sde.Noise
	rows  [][]entry    // the entries of each row of D that are not always zero
	mean  sde.Ensemble // D averaged over the particles
}

// entry is one element of a row of D.
type entry struct {
	column int
	pairs  [][2]int  // the terms of G whose products add up to it
	values []float64 // at every particle; nil if its whole row is constant
}

func newDiffusion(noise sde.Noise, dim, n int) *diffusion {
	d := &diffusion{noise: noise, rows: make([][]entry, dim), mean: sde.NewEnsemble(dim, dim)}
	varies := make([]bool, dim)
	for i, a := range noise {
		for j, b := range noise {
			if a.Source != b.Source {
				continue
			}
			at := slices.IndexFunc(d.rows[a.Row], func(e entry) bool { return e.column == b.Row })
			if at < 0 {
				at, d.rows[a.Row] = len(d.rows[a.Row]), append(d.rows[a.Row], entry{column: b.Row})
			}
			d.rows[a.Row][at].pairs = append(d.rows[a.Row][at].pairs, [2]int{i, j})
			d.mean[a.Row][b.Row] += a.Value * b.Value
			varies[a.Row] = varies[a.Row] || a.Func != nil || b.Func != nil
		}
	}
	for k, row := range d.rows {
		for i := range row {
			if varies[k] {
				row[i].values = make([]float64, n)
			}
		}
	}
	return d
}

// varies reports whether row k depends on time or state.
func (d *diffusion) varies(k int) bool { return len(d.rows[k]) > 0 && d.rows[k][0].values != nil }

// diagonal returns Dₖₖ at every particle, for a row that varies.
func (d *diffusion) diagonal(k int) []float64 {
	return d.rows[k][slices.IndexFunc(d.rows[k], func(e entry) bool { return e.column == k })].values
}

// evaluate fills in the block x of particles, which begins at index first.
// The scratch has a row for each term of the noise.
func (d *diffusion) evaluate(t float64, x sde.Ensemble, first int, scratch [][]float64) {
	if d.noise.Constant() {
		return
	}
	for i, term := range d.noise {
		scratch[i] = diff.Resize(scratch[i], x.Len())
		term.Eval(scratch[i], t, x)
	}
	for k, row := range d.rows {
		if !d.varies(k) {
			continue
		}
		for _, e := range row {
			values := e.values[first:][:x.Len()]
			clear(values)
			for _, pair := range e.pairs {
				addProducts(values, scratch[pair[0]], scratch[pair[1]])
			}
		}
	}
}

// average updates the mean, and reports whether it is finite.
func (d *diffusion) average() bool {
	for k, row := range d.rows {
		for _, e := range row {
			if e.values != nil {
				d.mean[k][e.column] = floats.Sum(e.values) / float64(len(e.values))
			}
		}
		if !(d.mean[k][k] <= math.MaxFloat64) {
			return false
		}
	}
	return true
}

// apply sets dst = Dv at particle i.
func (d *diffusion) apply(dst, v []float64, i int) {
	for k, row := range d.rows {
		dst[k] = 0
		for _, e := range row {
			value := d.mean[k][e.column]
			if e.values != nil {
				value = e.values[i]
			}
			dst[k] += value * v[e.column]
		}
	}
}

// addProducts adds aᵢbᵢ to each dstᵢ.
func addProducts(dst, a, b []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] += a[i] * b[i]
	}
}
