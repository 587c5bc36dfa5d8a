package score

import (
	"math"
	"math/rand/v2"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"fpflow/core/internal/diff"
	"fpflow/core/internal/rbf"
	"fpflow/core/sde"
)

const (
	folds         = 5
	tuningSamples = 20000 // at most
)

// Tuning sets up a Sparse estimator for one sample. What is nil here is chosen from the data:
// the inducing points are some of the samples, and l and λ have the least cross-validated cost.
// If all three are nil, the estimator also gets the score of the sample's Gaussian fit as its
// reference, which takes care of correlation and of the tails.
type Tuning struct {
	Inducing    Placement
	LengthScale LengthScale
	Lambdas     []float64 // the candidates

	// Workers is the number of candidates that are tried at once. It never changes the choice.
	Workers int
	// Progress, if set, is told the fraction of the candidates that have been tried, one call at a time.
	Progress func(fraction float64)
}

// Choose returns the estimator, not yet fitted. The same x gives the same choice.
func (t Tuning) Choose(x sde.Ensemble) (*Sparse, error) {
	var frame rbf.Frame
	if err := frame.Fit(x, nil); err != nil {
		return nil, err
	}
	var reference Reference
	if t.Inducing == nil && t.LengthScale == nil && t.Lambdas == nil {
		var err error
		if reference, err = gaussianScore(x, &frame); err != nil {
			return nil, err
		}
	}
	x = shuffled(x, tuningSamples)
	if t.Inducing == nil {
		t.Inducing = Given(x.Slice(0, min(x.Len(), 100*min(x.Dim(), 3))))
	}
	if t.Lambdas == nil {
		t.Lambdas = []float64{1000, 100, 10, 1, 0.1, 0.01, PaperLambda}
	}
	scales := []LengthScale{t.LengthScale}
	if t.LengthScale == nil {
		scales = nil
		for _, share := range []float64{2, 1, 0.7, 0.5, 0.35, 0.25, 0.18, 0.12, 0.06} { // of 2·std
			scales = append(scales, floats.ScaleTo(make([]float64, x.Dim()), share, frame.Scale))
		}
	}
	var candidates []*Sparse
	for _, scale := range scales {
		for _, lambda := range t.Lambdas {
			candidates = append(candidates, &Sparse{Inducing: t.Inducing, LengthScale: scale, Lambda: lambda, Reference: reference})
		}
	}
	if len(candidates) == 1 || x.Len() < 2*folds {
		return candidates[0], nil
	}
	return best(t.try(candidates, x, frame.Scale))
}

// trial is a candidate with its held-out cost at each sample, or the reason why it cannot be fitted.
type trial struct {
	candidate *Sparse
	costs     []float64
	err       error
}

// try cross-validates a copy of each candidate.
func (t Tuning) try(candidates []*Sparse, x sde.Ensemble, units []float64) []trial {
	trials := make([]trial, len(candidates))
	var mutex sync.Mutex
	var next atomic.Int64
	done := 0
	work := func() {
		for i := int(next.Add(1)) - 1; i < len(candidates); i = int(next.Add(1)) - 1 {
			c := candidates[i]
			costs, err := heldOutCosts(&Sparse{Inducing: c.Inducing, LengthScale: c.LengthScale, Lambda: c.Lambda, Reference: c.Reference}, x, units)
			trials[i] = trial{c, costs, err}
			mutex.Lock()
			done++
			if t.Progress != nil {
				t.Progress(float64(done) / float64(len(candidates)))
			}
			mutex.Unlock()
		}
	}
	var others sync.WaitGroup
	for range min(t.Workers, len(candidates)) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
	return trials
}

// best takes the trials from smooth to rough. A later one must beat the best so far
// by a standard error, since the cost of a rough fit is very noisy.
func best(trials []trial) (chosen *Sparse, err error) {
	var leading []float64
	for _, next := range trials {
		c, costs := next.candidate, next.costs
		if next.err != nil {
			err = next.err
			continue
		}
		if chosen != nil {
			gain, spread := stat.MeanStdDev(floats.SubTo(make([]float64, len(costs)), leading, costs), nil)
			if !(gain > spread/math.Sqrt(float64(len(costs)))) {
				continue
			}
		}
		chosen, leading = c, costs
	}
	if chosen == nil {
		return nil, err
	}
	return chosen, nil
}

// heldOutCosts returns Σα unitsα²(sα² + 2∂αsα) at each sample, from a fit to the other folds.
func heldOutCosts(e Estimator, x sde.Ensemble, units []float64) ([]float64, error) {
	costs := make([]float64, x.Len())
	var stencil diff.Stencil
	for fold := range folds {
		lo, hi := fold*x.Len()/folds, (fold+1)*x.Len()/folds
		held, rest := x.Slice(lo, hi), make(sde.Ensemble, x.Dim())
		for k := range x {
			rest[k] = append(x[k][:lo:lo], x[k][hi:]...)
		}
		if err := e.Fit(rest.Clone(), rest); err != nil {
			return nil, err
		}
		up, down := held.Clone(), held.Clone()
		for k, unit := range units {
			stencil.Move(held, k)
			e.At(up, stencil.Up)
			e.At(down, stencil.Down)
			for i, weight := range stencil.Weight {
				s := (up[k][i] + down[k][i]) / 2
				costs[lo+i] += unit * unit * (s*s + 2*(up[k][i]-down[k][i])*weight)
			}
		}
	}
	return costs, nil
}

// shuffled returns at most n of the samples, in an order that has nothing to do with the file's.
func shuffled(x sde.Ensemble, n int) sde.Ensemble {
	order := rand.New(rand.NewPCG(1, 1)).Perm(x.Len())
	picked := sde.NewEnsemble(x.Dim(), min(n, x.Len()))
	for k, column := range picked {
		for i := range column {
			column[i] = x[k][order[i]]
		}
	}
	return picked
}

// gaussianScore returns x ↦ −C⁻¹(x − m). It inverts C in the frame's units, so that those of x do not matter.
func gaussianScore(x sde.Ensemble, frame *rbf.Frame) (Reference, error) {
	cov := mat.NewSymDense(x.Dim(), nil)
	for k := range x {
		for j := range k + 1 {
			cov.SetSym(k, j, stat.Covariance(x[k], x[j], nil)/(frame.Scale[k]*frame.Scale[j]))
		}
	}
	var factor mat.Cholesky
	var precision mat.SymDense
	if !factor.Factorize(cov) || factor.InverseTo(&precision) != nil {
		return nil, sde.ErrCollapsed
	}
	return func(dst, x sde.Ensemble) {
		for k := range dst {
			clear(dst[k])
			for j, column := range x {
				weight := precision.At(k, j) / (frame.Scale[k] * frame.Scale[j])
				for i, value := range column {
					dst[k][i] -= weight * (value - frame.Centre[j])
				}
			}
		}
	}, nil
}
