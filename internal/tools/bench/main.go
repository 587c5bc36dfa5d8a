// Command bench prints the Go benchmarks beside their Python baselines, each on one core.
// `make bench` runs it from the project's root. With the arguments `kernels DIR` or `fig3 DIR`
// it times this code beside the release in DIR instead; see ../autobench/run.sh.
package main

import (
	"cmp"
	"fmt"
	"log"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/tw"

	"fpflow/core"
)

func main() {
	log.SetFlags(0)
	switch arguments := os.Args[1:]; {
	case len(arguments) == 0:
		besidePython()
	case len(arguments) == 2 && arguments[0] == "kernels":
		besideRelease(arguments[1], kernelRounds, func(root string) []measurement { return goTimes(root, "300ms") })
	case len(arguments) == 2 && arguments[0] == "fig3":
		besideRelease(arguments[1], fig3Rounds, fig3Times)
	default:
		log.Fatal("usage: bench [kernels|fig3 RELEASE_DIR]")
	}
}

func besidePython() {
	ours, theirs := goTimes(".", "1s"), pythonTimes()
	table := tablewriter.NewTable(os.Stdout, tablewriter.WithHeaderAutoFormat(tw.Off))
	table.Header("work", "fpflow ("+core.CPUPath()+")", "NumPy, POT", "times faster")
	for _, row := range ours {
		cells := []string{row.title, fmt.Sprintf("%.3g %s", row.time, row.unit), "", ""}
		if baseline, known := theirs[row.key]; known {
			cells[2], cells[3] = fmt.Sprintf("%.4g %s", baseline, row.unit), fmt.Sprintf("%.1f", baseline/row.time)
		}
		check(table.Append(cells))
	}
	check(table.Render())
}

func check(err error) {
	if err != nil {
		log.Fatal("bench: ", err)
	}
}

type measurement struct {
	key, title, unit string
	time             float64
}

func output(command *exec.Cmd) string {
	command.Stderr = os.Stderr
	text, err := command.Output()
	if err != nil {
		log.Fatalf("bench: %v: %v\n%s", command.Args, err, text)
	}
	return string(text)
}

func number(text string) float64 {
	value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	check(err)
	return value
}

// goTimes runs each benchmark of the project at root for about so long.
func goTimes(root, duration string) (rows []measurement) {
	text := output(exec.Command("go", "test", "-C", root, "-run", "^$", "-bench", "^Benchmark(Sparse|EulerMaruyama|Transport)$",
		"-benchtime", duration, "-cpu", "1", "-p", "1", "./core/score", "./core/montecarlo", "./core/metric"))
	for line := range strings.Lines(text) {
		fields := strings.Fields(line)
		name, size, _ := strings.Cut(strings.TrimSpace(strings.Split(line, "\t")[0]), "/")
		switch name {
		case "BenchmarkSparse":
			rows = append(rows, measurement{size, "score, N, M, dimensions = " + strings.ReplaceAll(size, ",", ", "), "ms", number(fields[2]) / 1e6})
		case "BenchmarkEulerMaruyama":
			rows = append(rows, measurement{"montecarlo", "Euler–Maruyama, per path and step", "ns", number(fields[4])})
		case "BenchmarkTransport":
			size = cmp.Or(size, "2") // the release has only that one, without a name
			rows = append(rows, measurement{"transport," + size, "exact W1, 2000 against 2500 in " + size + "-D", "ms", number(fields[2]) / 1e6})
		}
	}
	return rows
}

// pythonTimes runs the first interpreter that has NumPy and SciPy, with OpenBLAS at its best.
func pythonTimes() map[string]float64 {
	interpreters := []string{os.Getenv("PYTHON"), "python3", "/usr/bin/python3"}
	found := slices.IndexFunc(interpreters, func(python string) bool { return exec.Command(python, "-c", "import numpy, scipy").Run() == nil })
	if found < 0 {
		log.Print("no Python with NumPy and SciPy was found, so there are no baselines; PYTHON names one")
		return nil
	}
	environment := slices.DeleteFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, "OPENBLAS_") })
	environment = append(environment, "OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1")
	if kind := map[string]string{"avx512": "SkylakeX", "avx2": "Haswell"}[core.CPUPath()]; kind != "" {
		environment = append(environment, "OPENBLAS_CORETYPE="+kind)
	}
	times := map[string]float64{}
	for _, arguments := range [][]string{{"testdata/reference.py", "bench"}, {"testdata/baselines.py"}} {
		command := exec.Command(interpreters[found], arguments...)
		command.Env = environment
		for line := range strings.Lines(strings.TrimPrefix(output(command), "n,m,d,ms\n")) {
			comma := strings.LastIndex(line, ",")
			times[line[:comma]] = number(line[comma+1:])
		}
	}
	return times
}
