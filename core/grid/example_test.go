package grid_test

import (
	"context"
	"fmt"

	"fpflow/core/grid"
	"fpflow/core/sde"
)

// Evidence drifts between two thresholds. The upper one wins with probability 1/(1 + e⁻²) = 0.881.
func ExampleSolver() {
	eq := sde.Equation{
		Drift: func(dst sde.Ensemble, _ float64, _ sde.Ensemble) {
			for i := range dst[0] {
				dst[0][i] = 1
			}
		},
		Noise:  sde.Additive(1),
		Domain: sde.Domain{sde.Between(sde.Absorbing, -1, 1)},
	}
	report, err := grid.Solver{}.Solve(context.Background(), eq, sde.Isotropic(0, 0), []float64{0, 0.5, 10}, func(s grid.State) error {
		fmt.Printf("t = %g: undecided %.3f, upper %.3f\n", s.Time, s.Survival, s.ExitUpper)
		return nil
	})
	fmt.Println(report.Settled, err)
	// Output:
	// t = 0: undecided 1.000, upper 0.000
	// t = 0.5: undecided 0.586, upper 0.365
	// t = 10: undecided 0.000, upper 0.881
	// true <nil>
}
