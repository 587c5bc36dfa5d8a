package highdim

import (
	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
)

var accuracy = lab.Accuracy{
	Errors:  []lab.Measure{divergence()},
	Regress: `^sweep/\w+ dim=5 n=500 m=\d+ rep=1$`,
}

// divergence covers the errors of both the mean and the covariance.
func divergence() lab.Measure {
	kl := rules.Error("KL", "sweep", "kl_avg")
	kl.Each = append(kl.Each, "dim")
	return kl
}
