package auto

import (
	"fpflow/core/internal/gram"
	"fpflow/core/internal/simd"
	"fpflow/core/sde"
)

// field is the particles' velocity f − u/2, where u = ∇·(Dp)/p is fitted to them.
type field struct {
	eq      sde.Equation
	workers int
	chart   *chart
	frame   *frame
	basis   *basis
	fits    []fit

	pipeline gram.Pipeline
	hands    [gram.MostShares]hand
}

// hand is the block that one share of the pipeline is working on, with its scratch memory.
type hand struct {
	gram.Block
	v, x                 sde.Ensemble
	features, amplitudes simd.Matrix // the second has a row for each term of the noise
	design, scratch      simd.Matrix
}

// newField returns the field for particles like x. Call renew and choose before eval.
func newField(eq sde.Equation, x sde.Ensemble, workers int) *field {
	f := &field{eq: eq, workers: workers, chart: newChart(eq.Domain, x.Dim(), x.Len())}
	f.frame = newFrame(f.chart)
	f.basis = &basis{chart: f.chart, frame: f.frame}
	f.fits = newFits(eq.Noise, f.basis, x.Dim(), x.Len())
	f.pipeline.Features = f.features
	for i := range f.hands {
		f.hands[i].v, f.hands[i].x = make(sde.Ensemble, x.Dim()), make(sde.Ensemble, x.Dim())
	}
	return f
}

// renew fits the frame to x, with its rows decided afresh.
func (f *field) renew(x sde.Ensemble) error {
	f.chart.place(x)
	if err := f.frame.measure(f.chart.points); err != nil {
		return err
	}
	f.frame.factorise(true)
	return nil
}

// stale reports whether the cloud last evaluated has outgrown the frame or the basis.
func (f *field) stale() bool { return f.frame.stale() || f.basis.stale() }

// eval sets v to the velocity at x, on the basis last chosen.
func (f *field) eval(v sde.Ensemble, t float64, x sde.Ensemble) error {
	f.chart.place(x)
	if err := f.frame.measure(f.chart.points); err != nil {
		return err
	}
	f.frame.factorise(false)
	f.basis.follow()
	for _, w := range f.chart.walls {
		w.adapt(f.frame.std(w.coordinate)+f.frame.floor(w.coordinate), f.eq.Noise, t, f.sample())
	}
	f.pipeline.Begin(x.Len(), f.basis.size())

	f.pass(v, func(h *hand) { f.accumulate(h, t) })
	for _, fit := range f.fits {
		if err := fit.solve(&f.pipeline); err != nil {
			return err
		}
	}
	f.pass(v, f.push)
	f.chart.unfold(v)
	return nil
}

// drift sets dst to the drift alone, at the state last evaluated.
func (f *field) drift(dst sde.Ensemble, t float64) {
	f.pass(dst, func(h *hand) { f.eq.Drift(h.v, t, h.x) })
	f.chart.unfold(dst)
}

// pass puts each block in a hand, and has it visited.
func (f *field) pass(v sde.Ensemble, visit func(*hand)) {
	f.pipeline.Pass(f.workers, func(b gram.Block, features simd.Matrix) {
		h := &f.hands[b.Share]
		h.Block, h.features = b, features
		for k, column := range f.chart.inside {
			h.v[k], h.x[k] = v[k][b.Lo:b.Hi:b.Hi], column[b.Lo:b.Hi:b.Hi]
		}
		visit(h)
	})
}

func (f *field) features(dst *simd.Matrix, b gram.Block) {
	if len(f.fits) > 0 {
		f.basis.evaluate(dst, b, &f.hands[b.Share].scratch)
	}
}

// accumulate starts a block's velocity as the drift, and adds the block to every fit.
func (f *field) accumulate(h *hand, t float64) {
	f.eq.Drift(h.v, t, h.x)
	for _, w := range f.chart.walls {
		w.measure(h.x[w.coordinate], h.Lo)
	}
	if !f.eq.Noise.Constant() || f.eq.Domain.Bounded() {
		h.amplitudes.Reshape(len(f.eq.Noise), h.x.Len())
		for i, term := range f.eq.Noise {
			term.Eval(h.amplitudes.Row(i), t, h.x)
		}
	}
	for _, fit := range f.fits {
		fit.accumulate(h)
	}
}

func (f *field) push(h *hand) {
	for _, fit := range f.fits {
		fit.push(h)
	}
}

// sample returns copies of a few particles of the state last placed.
func (f *field) sample() sde.Ensemble {
	const count = 64 // enough for an order of magnitude

	x := f.chart.inside
	chosen, sample := scattered(x.Len(), count), sde.NewEnsemble(x.Dim(), count)
	for k := range sample {
		for j := range count {
			sample[k][j] = x[k][chosen[j%len(chosen)]]
		}
	}
	return sample
}
