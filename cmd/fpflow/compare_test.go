package main

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestCompareFailsOnlyForLostAccuracy(t *testing.T) {
	f := newFolder(t)
	const run = "run figA2 --scale quick --reps 4 --set length_scale=1 --set inducing=25 "
	f.exits(0, run+"--out old --set lambda=0.001")
	f.exits(0, run+"--out worse --set lambda=300")
	f.exits(0, run+"--out other --set lambda=0.001 --seed 2")

	stdout, stderr := f.exits(1, "compare old worse")
	require.Contains(t, stdout, "λ: 0.001 → 300")
	require.Contains(t, stderr, "accuracy was lost in figA2")
	stdout, _ = f.exits(0, "compare worse old")
	require.Contains(t, stdout, "better")
	stdout, _ = f.exits(0, "compare old other")
	require.Contains(t, stdout, "seed: 1 → 2")
	f.exits(0, "regress --out old")
	f.exits(0, "run fig4 --scale quick --reps 1 --set particles=20 inducing=5 shown_particles=20 paths=20 end=0.02 times=1 --out small")
	stdout, _ = f.exits(2, "regress --out small")
	require.Contains(t, stdout, "none of the jobs")

	stdout, stderr = f.exits(2, "compare old other fig4")
	require.Contains(t, stdout, "fig4: it is in neither folder")
	require.Contains(t, stderr, "nothing could be compared")
	f.exits(2, "compare old absent")
	f.exits(2, "compare old other fig33")
	f.exits(2, "regress --out absent")
	f.write("other/results/figA2/run.json", "{")
	f.exits(2, "compare old other")
}
