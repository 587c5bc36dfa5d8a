// Command armbench estimates how much faster the NEON kernels' inner loops are than those of
// the compiled plain Go. It runs neither: llvm-mca counts their cycles on models of ARM cores.
// `make bench-arm64` runs it from the project's root, and docs/arm64.md explains the method.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/tw"
)

const simd = "fpflow/core/internal/simd"

// site names a loop: the innermost one of a function that has a certain instruction.
// That instruction occurs once for each unit of work, so counting it gives the work of one round.
type site struct{ function, instruction string }

var comparisons = []struct {
	work        string
	plain, neon site
}{
	{"Gaussians: one coordinate", site{"gaussians", "fmadd"}, site{"gaussiansNEON.abi0", "fmla"}},
	{"Gaussians: one exponential", site{"expHalf", "fcmp"}, site{"gaussiansNEON.abi0", "fmin"}},
	{"Gram update: one term", site{"addDots", "fmadd"}, site{"gram4NEON.abi0", "fmla"}},
	{"product, 1 row: one term", site{"AddScaled", "fmadd"}, site{"combine1NEON.abi0", "fmla"}},
	{"product, 4 rows: one term", site{"AddScaled", "fmadd"}, site{"combine4NEON.abi0", "fmla"}},
	{"AddScaled: one value", site{"AddScaled", "fmadd"}, site{"axpyNEON.abi0", "fmla"}},
	{"Affine: one value", site{"Affine", "fmul"}, site{"affineNEON.abi0", "fmul"}},
	{"Multiply: one value", site{"Multiply", "fmul"}, site{"multiplyNEON.abi0", "fmul"}},
	{"Minimum: one value", site{"Minimum", "fmin"}, site{"minimumNEON.abi0", "fmin"}},
	{"Summarise: one value", site{"Summarise", "fmadd"}, site{"summaryNEON.abi0", "fmla"}},
}

var (
	cores = flag.String("cores", "neoverse-n2,neoverse-v2,neoverse-v3", "the models to use, as llvm-mca names them")
	show  = flag.Bool("show", false, "print the loops too")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(strings.Split(*cores, ",")); err != nil {
		log.Fatal("armbench: ", err)
	}
}

func run(cores []string) error {
	tools, err := findLLVM()
	if err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "armbench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder) //nolint:errcheck // a leftover temporary folder does no harm
	binary := filepath.Join(folder, "simd.test")
	if err := compile(binary); err != nil {
		return err
	}

	table := tablewriter.NewTable(os.Stdout, tablewriter.WithHeaderAutoFormat(tw.Off))
	table.Header(append([]string{"work"}, cores...))
	for _, c := range comparisons {
		plain, err := estimate(tools, binary, c.plain, cores)
		if err != nil {
			return err
		}
		neon, err := estimate(tools, binary, c.neon, cores)
		if err != nil {
			return err
		}
		row := []string{c.work}
		for i := range cores {
			row = append(row, fmt.Sprintf("%.2f / %.2f = %.1f", plain[i], neon[i], plain[i]/neon[i]))
		}
		if err := table.Append(row); err != nil {
			return err
		}
	}
	fmt.Printf("Estimates by %s, not measurements.\nCycles in plain Go / cycles with NEON = times faster.\n", tools.version)
	return table.Render()
}

// estimate returns the cycles that one unit of work takes on each core.
func estimate(tools llvm, binary string, s site, cores []string) (perUnit []float64, err error) {
	listing, err := tools.disassemble(binary, simd+"."+s.function)
	if err != nil {
		return nil, err
	}
	body := innermostLoop(parse(listing), s.instruction)
	if body == nil {
		return nil, fmt.Errorf("%s has no loop with the instruction %s", s.function, s.instruction)
	}
	units := body.values(s.instruction)
	if *show {
		fmt.Printf("%s, %d a round:\n%s\n", s.function, units, body)
	}
	for _, core := range cores {
		cycles, err := tools.cycles(body, core)
		if err != nil {
			return nil, err
		}
		perUnit = append(perUnit, cycles/float64(units))
	}
	return perUnit, nil
}
