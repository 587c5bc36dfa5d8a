package bistable

import (
	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
)

// The distances to S∞ are left out: they change with S∞'s own error, and these do not.
var accuracy = lab.Accuracy{
	Errors: []lab.Measure{
		rules.Error("W1 to the exact law, over time", "sweep", "w1_exact_avg"),
		rules.Error("W1 to the exact law, at the end", "sweep", "w1_exact_final"),
	},
	Regress: `^sweep/.* n=(500|1000) m=(0|50) rep=[1-4]$`,
}
