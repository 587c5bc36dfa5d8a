package main

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAWhatIfFromTheCommandLine(t *testing.T) {
	f := newFolder(t)
	listed, _ := f.exits(0, "list fig1")
	require.Regexp(t, `lambda +│ 0.001 +│ paper`, listed)

	for args, cause := range map[string]string{
		"run fig1 --set lamda=1":   `did you mean "lambda"?`,
		"run fig1 --set lambda=-1": "-1 is not positive",
		"run fig1 lambda=1":        "put --set before it",
		"run --set dt=1 lambda=1":  "no target is named",
		"list fig9":                `no target "fig9"`,
		"list all":                 "name one",
	} {
		_, message := f.exits(2, args)
		require.Contains(t, message, cause)
	}

	f.exits(0, "run fig1 --set lambda=0.1 end=0.2 --set particles=100")
	require.Contains(t, f.read("results/fig1/run.json"), `"scale": "custom"`)
	require.Contains(t, f.read("results/fig1/README.md"), "lambda=0.1")
	f.exits(0, "verify --all")
}
