// Package experiments lists the paper's experiments. Each section is a subpackage with its own Run.
package experiments

import (
	"slices"

	"fpflow/experiments/bistable"
	"fpflow/experiments/cost"
	"fpflow/experiments/entropy"
	"fpflow/experiments/estimators"
	"fpflow/experiments/expectations"
	"fpflow/experiments/highdim"
	"fpflow/experiments/hyperparams"
	"fpflow/experiments/lab"
	"fpflow/experiments/langevin"
	"fpflow/experiments/lorenz"
	"fpflow/experiments/multiplicative"
	"fpflow/experiments/ou2d"
	"fpflow/experiments/particlecount"
	"fpflow/experiments/svgd"
)

// All is the whole catalogue: the paper's figures in order, and then its theory.
var All = slices.Concat[lab.Catalogue](
	ou2d.Targets,
	bistable.Targets,
	multiplicative.Targets,
	highdim.Targets,
	langevin.Targets,
	lorenz.Targets,
	hyperparams.Targets,
	particlecount.Targets,
	entropy.Targets,
	estimators.Targets,
	expectations.Targets,
	svgd.Targets,
	cost.Targets,
)
