// Package core is the root of the numerical library. The work is in its subpackages:
//
//	sde         equations and ensembles
//	score       estimators of ∇ln p
//	flow        the paper's deterministic integrators, and entropy from the flow
//	auto        a deterministic integrator that needs no tuning
//	montecarlo  stochastic integrators
//	exact       closed forms and a finite-volume solver
//	metric      cumulants and distances
//	solve       the law of any SDE, checked, by whichever of auto, grid and paths gets it right
//	grid        a solver for one variable, on a mesh that follows the law
//	paths       Monte Carlo that finds its own step, with boundaries
//	density     quantiles and densities of points or cells
package core

import (
	"embed"
	"io/fs"

	"fpflow/core/internal/simd"
)

// CPUPath names the kernels chosen for this processor: "avx512", "avx2", "neon" or "go".
// Results differ between paths by rounding. GODEBUG=cpu.avx512f=off or
// GODEBUG=cpu.avx2=off steps down, and the purego build tag leaves the assembly out.
func CPUPath() string { return simd.Path() }

//go:embed */*.go internal/*/*.go internal/simd/*.s
var source embed.FS

// Source returns the library's own code, so that a cache can tell when the numerics change.
func Source() fs.FS { return source }
