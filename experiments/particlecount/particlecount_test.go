package particlecount_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/experiments/internal/labtest"
	"fpflow/experiments/particlecount"
)

func TestAgainstTheSamplingLaw(t *testing.T) {
	table := labtest.Quick(t, particlecount.Targets)
	// A Gaussian fit of 5 parameters to N independent paths has a mean KL of 5/2N.
	ladder := table("figA3", "ladder").Where("method", "stochastic", "n", 512)
	require.InEpsilon(t, 2.5/512, ladder.Mean("kl"), 0.3)
	labtest.OnlyD(t, 150, table("figA3", "least"), "threshold", 5e-4)
}
