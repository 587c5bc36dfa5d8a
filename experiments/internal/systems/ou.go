package systems

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"fpflow/core/exact"
	"fpflow/core/sde"
	"fpflow/experiments/internal/keys"
	"fpflow/experiments/internal/study"
	"fpflow/experiments/lab"
)

// Coupled is the Ornstein–Uhlenbeck process dX = AX dt + σ dW in any dimension, where A has
// −4 on its diagonal and the coupling off it. Every coordinate starts alike.
type Coupled struct{ Coupling, Sigma, StartMean, StartStd float64 }

const pull = 4.0 // the −4

// The processes of the paper's sweeps.
var (
	figure2 = Coupled{Coupling: 1, Sigma: 1, StartMean: 0.5, StartStd: 0.25}
	figure5 = Coupled{Coupling: 0.5, Sigma: 1, StartMean: 0.5, StartStd: 0.25}
)

var coupling = keys.Real("coupling")

// Process returns the process in so many dimensions.
func (c Coupled) Process(dim int) exact.OU {
	a := mat.NewDense(dim, dim, slices.Repeat([]float64{c.Coupling}, dim*dim))
	for k := range dim {
		a.Set(k, k, -pull)
	}
	return exact.OU{
		A:     a,
		G:     mat.NewDiagDense(dim, slices.Repeat([]float64{c.Sigma}, dim)),
		Start: sde.Isotropic(c.StartStd, slices.Repeat([]float64{c.StartMean}, dim)...),
	}
}

// Rate is that at which the mean decays.
func (c Coupled) Rate(dim int) float64 { return pull - c.Coupling*float64(dim-1) }

// RequireStable refuses a process that has no stationary law. A's eigenvalues are −Rate and −4 − coupling.
func (c Coupled) RequireStable(p *lab.Plan, dim int) {
	p.Require(c.Rate(dim) > 0 && pull+c.Coupling > 0,
		"with coupling = %g the process in %d dimensions has no stationary law; the coupling must be above %g and under %.3g",
		c.Coupling, dim, -pull, pull/float64(dim-1))
}

// OU is the system of Figure 2, in two dimensions.
func OU(p *lab.Plan) study.System {
	std := lab.Param(p, keys.StartStd, lab.Scripts, "start std", figure2.StartStd)
	return ou(p, std, lab.Param(p, keys.Step, lab.Paper, "step dt", 0.001, 0.004))
}

// NarrowOU is the system of Figure 1, whose caption gives a narrower start.
func NarrowOU(p *lab.Plan) study.System {
	std := lab.Param(p, keys.StartStd, lab.Paper, "start std", 0.05)
	return ou(p, std, lab.Param(p, keys.Step, lab.Paper, "step dt", 0.001))
}

func ou(p *lab.Plan, std, step float64) study.System {
	c := Coupled{
		Coupling:  lab.Detail(p, coupling, lab.Paper, "drift matrix off the diagonal", figure2.Coupling),
		Sigma:     lab.Param(p, keys.Sigma, lab.Scripts, "noise σ", figure2.Sigma),
		StartMean: lab.Detail(p, keys.StartMean, lab.Paper, "start mean of each coordinate", figure2.StartMean),
		StartStd:  std,
	}
	c.RequireStable(p, 2)
	lab.Set(p, lab.Paper, "drift matrix", fmt.Sprintf("[[−4, %g], [%[1]g, −4]]", c.Coupling))
	lab.Set(p, lab.Paper, "start mean", fmt.Sprintf("(%g, %[1]g)", c.StartMean))
	system := study.System{Name: "ou2d", Variables: []string{"x", "y"}, End: lab.Param(p, keys.End, lab.Paper, "horizon T", 3.0), Step: step}
	return complete(p, system.WithProcess(c.Process(2)))
}

// HighDim is the process of Figure 5, which runs it in several dimensions.
func HighDim(p *lab.Plan) Coupled {
	c := highDim(p, lab.Param(p, keys.Sigma, lab.Paper, "noise σ", figure5.Sigma))
	lab.Set(p, lab.Paper, "drift matrix", fmt.Sprintf("−4 on the diagonal, %g off it", c.Coupling))
	lab.Set(p, lab.Scripts, "start mean", fmt.Sprintf("%g in each coordinate", c.StartMean))
	return c
}

// HighDimInThePlane is the system of Figure A3.
func HighDimInThePlane(p *lab.Plan) study.System {
	lab.Set(p, lab.Scripts, "system", "that of Figure 5 in two dimensions")
	c := highDim(p, lab.Detail(p, keys.Sigma, lab.Paper, "noise σ", figure5.Sigma))
	c.RequireStable(p, 2)
	return complete(p, study.System{
		Name:      "particlecount",
		Variables: []string{"x", "y"},
		End:       lab.Param(p, keys.End, lab.Scripts, "horizon T", 3.1),
		Step:      lab.Param(p, keys.Step, lab.Paper, "step dt", 0.001, 0.004),
	}.WithProcess(c.Process(2)))
}

func highDim(p *lab.Plan, sigma float64) Coupled {
	p.DependsOn(code)
	return Coupled{
		Coupling:  lab.Detail(p, coupling, lab.Paper, "drift matrix off the diagonal", figure5.Coupling),
		Sigma:     sigma,
		StartMean: lab.Detail(p, keys.StartMean, lab.Scripts, "start mean of each coordinate", figure5.StartMean),
		StartStd:  lab.Param(p, keys.StartStd, lab.Scripts, "start std", figure5.StartStd),
	}
}
