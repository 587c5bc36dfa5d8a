// Command fpflow reproduces Maoutsa, Reich and Opper (2020), and solves your own equations by their method.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"fpflow/experiments/lab"
	"fpflow/internal/results"
	"fpflow/internal/textfile"
	"fpflow/internal/version"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once

	// A reader that leaves, as head does, must not end the work. The write fails instead; see output.
	signal.Ignore(syscall.SIGPIPE)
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
	fitHelp(root)
	for _, command := range root.Commands() {
		command.Flags().VisitAll(readAsDecimal)
	}
	return root
}

// readAsDecimal makes a whole-number flag read 08 and 010, as `seq -w` writes them, as eight and ten.
// The flag package would take them for octal. Prefixes such as 0x keep their meaning.
func readAsDecimal(flag *pflag.Flag) {
	if wholeNumberType.MatchString(flag.Value.Type()) {
		flag.Value = decimal{flag.Value}
	}
}

var (
	wholeNumberType = regexp.MustCompile(`^u?int\d*$`)
	leadingZeros    = regexp.MustCompile(`^([-+]?)0+(\d)`)
)

type decimal struct{ pflag.Value }

func (d decimal) Set(text string) error {
	if d.Value.Set(leadingZeros.ReplaceAllString(text, "$1$2")) == nil {
		return nil
	}
	if strings.HasPrefix(d.Type(), "uint") {
		return usage("it must be a whole number from 0, of up to 19 digits")
	}
	return usage("it must be a whole number")
}

// output is standard output. It keeps the first failed write for execute to report, and drops
// what follows. So the work is finished all the same, and no library can hide the failure.
type output struct {
	to  io.Writer
	err error
}

func (o *output) Write(text []byte) (int, error) {
	if o.err == nil {
		_, o.err = o.to.Write(text)
	}
	return len(text), nil
}

// failure is nil if the reader merely had enough and closed the pipe.
func (o *output) failure() error {
	if o.err == nil || errors.Is(o.err, syscall.EPIPE) {
		return nil
	}
	return fmt.Errorf("the output is incomplete: %w", o.err)
}

// execute returns the exit code: 2 for bad input or usage, and 1 for any other failure.
func execute(ctx context.Context, root *cobra.Command) int {
	parsed := false
	root.PersistentPreRun = func(*cobra.Command, []string) { parsed = true }
	stdout := &output{to: root.OutOrStdout()}
	root.SetOut(stdout)
	command, err := root.ExecuteContextC(ctx)
	if failure := stdout.failure(); failure != nil {
		root.PrintErrln("fpflow:", errors.Join(failure, err))
		return 1
	}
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
