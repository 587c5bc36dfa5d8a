// Command fpflow reproduces Maoutsa, Reich and Opper (2020), and solves your own equations by their method.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"fpflow/experiments/lab"
	"fpflow/internal/results"
	"fpflow/internal/textfile"
	"fpflow/internal/version"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	os.Exit(execute(ctx, newRoot()))
}

func newRoot() *cobra.Command {
	build := version.Of()
	root := &cobra.Command{
		Use:   "fpflow",
		Short: "Fokker–Planck equations by deterministic particles, after Maoutsa, Reich and Opper (2020)",
		Example: `  fpflow run fig3
  fpflow claims
  fpflow example kramers > kramers.toml && fpflow solve kramers.toml --out kramers`,
		Version:       fmt.Sprintf("%s (%s, %s, %s kernels)", version.Release, build.GoVersion, build.Platform, build.CPUPath),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.CompletionOptions.HiddenDefaultCmd = true
	cobra.EnableCommandSorting = false
	root.AddCommand(listCommand(), runCommand(), drawCommand(), claimsCommand(), reportCommand(), verifyCommand(), compareCommand(), regressCommand(), solveCommand(), exampleCommand(), scoreCommand(), distanceCommand())
	return root
}

// execute returns the exit code: 2 for bad input or usage, and 1 for any other failure.
func execute(ctx context.Context, root *cobra.Command) int {
	parsed := false
	root.PersistentPreRun = func(*cobra.Command, []string) { parsed = true }
	command, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case !parsed:
		root.PrintErrf("fpflow: %v\nSee `%s --help`.\n", err, command.CommandPath())
		return 2
	case errors.Is(err, context.Canceled):
		root.PrintErrln("fpflow: interrupted")
		return 1
	}
	root.PrintErrln("fpflow:", err)
	if is[lab.UsageError](err) || is[*textfile.Error](err) || is[*results.FormatError](err) {
		return 2
	}
	return 1
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

func usage(format string, args ...any) error { return lab.UsageError(fmt.Sprintf(format, args...)) }
