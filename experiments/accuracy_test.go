package experiments_test

import (
	"regexp"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fpflow/experiments"
	"fpflow/experiments/lab"
	"fpflow/internal/accuracy"
	"fpflow/internal/results"
)

func TestEveryTargetDeclaresErrorsAndJobsThatItHas(t *testing.T) {
	comparisons, err := experiments.All.Compare(lab.Options{}, "..", "..")
	require.NoError(t, err)
	require.Len(t, comparisons, len(experiments.All))
	for i, target := range experiments.All {
		assert.Equal(t, accuracy.Same, comparisons[i].Outcome(), target.Name)
		if target.Accuracy.Omitted != "" {
			continue
		}
		folder, err := results.Open(results.Dir("..", target.Name))
		require.NoError(t, err)
		stored, err := folder.Check()
		require.NoError(t, err)
		wanted := regexp.MustCompile(target.Accuracy.Regress)
		assert.NotEmpty(t, target.Accuracy.Regress, target.Name)
		assert.True(t, slices.ContainsFunc(stored.Jobs, func(job results.JobRows) bool { return wanted.MatchString(job.Name) }), target.Name)
	}
}
