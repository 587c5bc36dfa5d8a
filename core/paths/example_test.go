package paths_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/paths"
	"fpflow/core/sde"
)

// Evidence drifts upwards from 0 until it meets one of two thresholds.
func ExampleSolver() {
	eq := sde.Equation{
		Drift: func(dst sde.Ensemble, _ float64, _ sde.Ensemble) {
			clear(dst[0])
			floats.AddConst(1, dst[0])
		},
		Noise:  sde.Additive(1),
		Domain: sde.Domain{sde.Between(sde.Absorbing, -1, 1)},
	}
	ctx := context.Background()
	plan, err := paths.Solver{Seed: 1}.Plan(ctx, eq, sde.Isotropic(0, 0), []float64{0, 20})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("settled:", plan.Settled)

	err = plan.Run(ctx, sde.NewEnsemble(1, 100000), func(s paths.State) error {
		fmt.Printf("t = %g: %d undecided, %.2f at the upper threshold\n", s.Time, s.X.Len(), float64(s.Exits[0][1])/float64(s.Paths))
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("exact: %.2f\n", 1/(1+math.Exp(-2)))
	// Output:
	// settled: true
	// t = 0: 100000 undecided, 0.00 at the upper threshold
	// t = 20: 0 undecided, 0.88 at the upper threshold
	// exact: 0.88
}
