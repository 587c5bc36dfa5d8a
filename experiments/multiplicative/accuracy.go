package multiplicative

import (
	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
)

// The distances to S∞ are left out: they change with S∞'s own error, and these do not.
var accuracy = lab.Accuracy{
	Errors: []lab.Measure{
		rules.Error("W1 to the exact law", "sweep", "w1_exact_avg"),
		rules.Error("error of the 1% quantile", "sweep", "q01_exact_error_avg"),
		rules.Error("error of the 99% quantile", "sweep", "q99_exact_error_avg"),
	},
	Regress: `^sweep/.* n=(500|1000) m=(0|50) rep=[1-4]$`,
}
