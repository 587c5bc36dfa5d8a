package main

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestReport(t *testing.T) {
	f := newFolder(t)
	f.exits(0, "run figA2 --scale quick --out small")
	f.exits(2, "report --out small")
	f.exits(2, "report figA2 --out small")
	printed, _ := f.exits(0, "report report.html --out small")
	require.Equal(t, "wrote report.html\n", printed)
	require.FileExists(t, filepath.Join(f.dir, "report.html"))
}
