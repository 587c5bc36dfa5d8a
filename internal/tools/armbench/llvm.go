package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
)

const (
	oldestLLVM = 22 // the one that the table in docs/arm64.md is from
	newestLLVM = 40 // where the search for one starts
)

// llvm is an installation of LLVM. Debian ends the tools' names with the version, as in llvm-mca-22.
type llvm struct{ suffix, version string }

func findLLVM() (llvm, error) {
	var suffixes []string
	for version := newestLLVM; version >= oldestLLVM; version-- {
		suffixes = append(suffixes, fmt.Sprint("-", version))
	}
	for _, suffix := range append(suffixes, "") {
		if about, err := output(exec.Command("llvm-mca"+suffix, "--version")); err == nil {
			return llvm{suffix, regexp.MustCompile(`LLVM version \S+`).FindString(about)}, nil
		}
	}
	return llvm{}, errors.New("llvm-mca is not on the PATH; on Debian, `apt-get install llvm-22` has it")
}

// compile builds the tests of package simd for arm64. They hold both forms of every kernel.
func compile(binary string) error {
	command := exec.Command("go", "test", "-c", "-tags=", "-o", binary, simd)
	command.Env = append(os.Environ(), "GOOS=linux", "GOARCH=arm64", "CGO_ENABLED=0")
	_, err := output(command)
	return err
}

func (l llvm) disassemble(binary, symbol string) (string, error) {
	return output(exec.Command("llvm-objdump"+l.suffix, "--no-show-raw-insn", "--disassemble-symbols="+symbol, binary))
}

// cycles estimates one round of a long loop.
func (l llvm) cycles(body code, core string) (float64, error) {
	const rounds = 1000 // enough to hide the filling of the pipeline
	command := exec.Command("llvm-mca"+l.suffix, "-mtriple=aarch64", "-mcpu="+core, fmt.Sprint("-iterations=", rounds), "-json")
	command.Stdin = strings.NewReader(body.String())
	text, err := output(command)
	if err != nil {
		return 0, fmt.Errorf("%w\nAn LLVM older than %d may not know this core", err, oldestLLVM)
	}
	var report struct {
		CodeRegions [1]struct{ SummaryView struct{ TotalCycles float64 } }
	}
	if err := json.Unmarshal([]byte(text), &report); err != nil {
		return 0, fmt.Errorf("reading the report of llvm-mca: %w", err)
	}
	return report.CodeRegions[0].SummaryView.TotalCycles / rounds, nil
}

func output(command *exec.Cmd) (string, error) {
	var complaints strings.Builder
	command.Stderr = &complaints
	text, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", command.Args[0], err, strings.TrimSpace(complaints.String()))
	}
	return string(text), nil
}
