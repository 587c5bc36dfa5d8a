package memory

import (
	"math"
	"runtime/debug"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestALimitAdmitsUpToItself(t *testing.T) {
	l := limit{512e6, "ulimit leaves"}
	require.NoError(t, l.admit(512e6))
	require.Error(t, l.admit(512e6+1))
	require.EqualError(t, l.admit(20.5e9), "needs about 20.5 GB of memory, but ulimit leaves 512 MB")
}

func TestReserveKnowsTheMachineAndBelievesTheUser(t *testing.T) {
	const petabyte = 1e15
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(math.MaxInt64))
	t.Setenv("GOMEMLIMIT", "")
	require.NoError(t, Reserve(1e6))
	require.Less(t, float64(debug.SetMemoryLimit(-1)), tightest().bytes)
	require.ErrorContains(t, Reserve(petabyte), "needs about")

	t.Setenv("GOMEMLIMIT", "2000TiB")
	debug.SetMemoryLimit(2000 << 40) // as the runtime would have at its start
	require.NoError(t, Reserve(petabyte))
}
