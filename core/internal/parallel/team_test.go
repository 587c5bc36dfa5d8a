package parallel

import (
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestWorkersDoEachTaskOnce(t *testing.T) {
	var team Team
	for _, workers := range []int{-1, 0, 1, 2, 5} {
		for _, count := range []int{0, 1, 3, 100} {
			visits, doneBy := make([]int, count), make([]int, count)
			team.Run(workers, count, func(worker, index int) {
				visits[index]++
				doneBy[index] = worker
			})
			require.Equal(t, slices.Repeat([]int{1}, count), visits)
			for _, worker := range doneBy {
				require.Less(t, worker, max(1, min(workers, count)))
			}
		}
	}
}

// Each task waits for the others, so all workers must be at work at once.
func TestWorkersRunTogetherUnderNumbersOfTheirOwn(t *testing.T) {
	var team Team
	for range 2 {
		var arrived sync.WaitGroup
		arrived.Add(3)
		numbers := make([]int, 3)
		team.Run(3, 3, func(worker, index int) {
			arrived.Done()
			arrived.Wait()
			numbers[index] = worker
		})
		require.ElementsMatch(t, []int{0, 1, 2}, numbers)
	}
}
