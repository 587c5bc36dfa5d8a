package score_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"fpflow/core/internal/simd"
	"fpflow/core/score"
	"fpflow/core/sde"
	"fpflow/internal/golden"
)

func fit(t testing.TB, e score.Estimator, x sde.Ensemble) sde.Ensemble {
	t.Helper()
	dst := sde.NewEnsemble(x.Dim(), x.Len())
	require.NoError(t, e.Fit(dst, x))
	return dst
}

// gap is the RMS difference, relative to want.
func gap(want, got [][]float64) float64 {
	var difference, size float64
	for k := range want {
		difference, size = math.Hypot(difference, floats.Distance(want[k], got[k], 2)), math.Hypot(size, floats.Norm(want[k], 2))
	}
	return difference / size
}

// reducible hides that points are given, so that the low-rank path takes them.
type reducible struct{ score.Placement }

func TestSparseKnownAnswers(t *testing.T) {
	cases := golden.Cases[struct {
		X, Z, Score golden.Points
		Scale       []float64
		Lambda      float64
	}](t, "sparse")
	simd.EachPath(func(path string) {
		for i, c := range cases {
			for dense, tolerance := range map[bool]float64{true: 1e-6, false: 1e-5} {
				e := &score.Sparse{Inducing: reducible{score.Given(sde.Ensemble(c.Z))}, LengthScale: c.Scale, Lambda: c.Lambda, Dense: dense}
				require.Less(t, gap(c.Score, fit(t, e, sde.Ensemble(c.X))), tolerance, "%s, case %d, dense %t", path, i, dense)
				e.LengthScale = nil // the cases use 2·std
				require.Less(t, gap(c.Score, fit(t, e, sde.Ensemble(c.X))), tolerance)
			}
		}
	})
}

type workload struct{ n, m, dim int }

// workloads and their clouds are those of testdata/reference.py.
var workloads = []workload{{2500, 200, 1}, {1000, 100, 2}, {8000, 300, 2}, {4000, 200, 3}, {6500, 100, 5}}

func (w workload) String() string { return fmt.Sprintf("%d,%d,%d", w.n, w.m, w.dim) }

func (w workload) setUp(seed uint64) (*score.Sparse, sde.Ensemble) {
	rng := rand.New(rand.NewPCG(seed, 1))
	if w.dim > 1 {
		x := sde.Isotropic(0.36, make([]float64, w.dim)...).Sample(w.n, rng)
		return &score.Sparse{Inducing: score.Uniform(w.m, rng), Lambda: score.PaperLambda}, x
	}
	x := sde.Isotropic(0.25, 0).Sample(w.n, rng)
	for i := range x[0] {
		x[0][i] += float64(2*rng.IntN(2) - 1)
	}
	return &score.Sparse{Inducing: score.Grid(w.m), LengthScale: []float64{0.5}, Lambda: score.PaperLambda}, x
}

func TestEveryPathAgreesWithTheDenseFormula(t *testing.T) {
	for _, w := range append([]workload{{100, 200, 1}, {500, 200, 2}, {30000, 60, 1}, {30000, 150, 2}}, workloads...) {
		for seed := range uint64(2) {
			dense, x := w.setUp(seed)
			dense.Dense = true
			want := fit(t, dense, x)
			simd.EachPath(func(path string) {
				e, _ := w.setUp(seed)
				require.Less(t, gap(want, fit(t, e, x)), 1e-5, "%v on %s", w, path)
			})
		}
	}
}

func TestWorkersChangeNoBit(t *testing.T) {
	w := workload{50000, 100, 3} // more than is kept between the passes
	alone, x := w.setUp(1)
	want := fit(t, alone, x)
	for _, workers := range []int{2, 5} {
		team, _ := w.setUp(1)
		team.Workers = workers
		require.Equal(t, want, fit(t, team, x))
	}
	again := x.Clone()
	alone.At(again, x)
	require.Equal(t, want, again)
}

func TestGridIsATensorGrid(t *testing.T) {
	z := score.Grid(7).Points([]float64{0, 10}, []float64{2, 11})
	require.Equal(t, sde.Ensemble{{0, 1, 2, 0, 1, 2}, {10, 10, 10, 11, 11, 11}}, z)
	require.Equal(t, sde.Ensemble{{1}}, score.Grid(1).Points([]float64{0}, []float64{2}))
}

func BenchmarkSparse(b *testing.B) {
	for _, w := range workloads {
		b.Run(w.String(), func(b *testing.B) {
			e, x := w.setUp(1)
			dst := fit(b, e, x)
			for b.Loop() {
				if err := e.Fit(dst, x); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
