package solve_test

import (
	"context"
	"fmt"
	"log"

	"fpflow/core/sde"
	"fpflow/core/solve"
)

// Evidence drifts towards the right answer, at +1, and a decision falls at either bound.
// The chance of the right one tends to 1/(1 + e⁻²) = 0.881.
func ExampleSolve() {
	decision := solve.Problem{
		Equation: sde.Equation{
			Drift: func(dst sde.Ensemble, _ float64, _ sde.Ensemble) {
				for i := range dst[0] {
					dst[0][i] = 1
				}
			},
			Noise:  sde.Additive(1),
			Domain: sde.Domain{sde.Between(sde.Absorbing, -1, 1)},
		},
		Start: sde.Isotropic(0, 0),
		Times: sde.Times(8, 0.5),
	}
	s, err := solve.Solve(context.Background(), decision, solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	early, last := s.Frames[1], s.Rows[len(s.Rows)-1]
	fmt.Printf("the %s answered, and its check %s\n", s.By, s.Check.Outcome)
	fmt.Printf("t = %g: survival %.2f, median %.1f\n", early.Time, early.Survival, early.Marginals[0].Quantile(0.5))
	fmt.Printf("t = %g: right %.3f\n", last.Time, last.Exits[0][1])
	// Output:
	// the grid answered, and its check agrees
	// t = 0.5: survival 0.59, median 0.2
	// t = 8: right 0.881
}
