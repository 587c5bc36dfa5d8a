package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/tw"
)

// How often each side runs, unless ROUNDS says otherwise.
const (
	kernelRounds = 5
	fig3Rounds   = 3
)

// besideRelease measures the release and this code in turns, so that a change in the machine's
// load meets both. It prints each median, with the range of the rounds.
func besideRelease(release string, rounds int, measure func(root string) []measurement) {
	if text := os.Getenv("ROUNDS"); text != "" {
		var err error
		if rounds, err = strconv.Atoi(text); err != nil || rounds < 1 {
			log.Fatalf("bench: ROUNDS must be a positive whole number, not %q", text)
		}
	}
	var rows []measurement
	before, now := map[string][]float64{}, map[string][]float64{}
	for round := range rounds {
		fmt.Fprintf(os.Stderr, "round %d of %d\n", round+1, rounds)
		for _, row := range measure(release) {
			before[row.key] = append(before[row.key], row.time)
		}
		rows = measure(".")
		for _, row := range rows {
			now[row.key] = append(now[row.key], row.time)
		}
	}
	table := tablewriter.NewTable(os.Stdout, tablewriter.WithHeaderAutoFormat(tw.Off))
	table.Header("work", "release", "today", "faster")
	for _, row := range rows {
		cells := []string{row.title + " (" + row.unit + ")", "", spread(now[row.key]), ""}
		if times, known := before[row.key]; known {
			cells[1], cells[3] = spread(times), fmt.Sprintf("%.2f×", median(times)/median(now[row.key]))
		}
		check(table.Append(cells))
	}
	check(table.Render())
}

func median(times []float64) float64 {
	sorted := slices.Sorted(slices.Values(times))
	return (sorted[(len(times)-1)/2] + sorted[len(times)/2]) / 2
}

func spread(times []float64) string {
	return fmt.Sprintf("%.3g\n%.3g to %.3g", median(times), slices.Min(times), slices.Max(times))
}

// fig3Times builds the project at root, and times the command that `make fig3` runs, with no cache.
func fig3Times(root string) []measurement {
	scratch, err := os.MkdirTemp("", "bench")
	check(err)
	defer func() { check(os.RemoveAll(scratch)) }()
	program := filepath.Join(scratch, "fpflow")
	output(exec.Command("go", "build", "-C", root, "-o", program, "./cmd/fpflow"))

	command := exec.Command(program, "run", "fig3", "--out", filepath.Join(scratch, "out"))
	if reps := os.Getenv("REPS"); reps != "" {
		command.Args = append(command.Args, "--reps", reps)
	}
	start := time.Now()
	output(command)
	wall, state := time.Since(start), command.ProcessState
	return []measurement{
		{"wall", "fig3, on the clock", "s", wall.Seconds()},
		{"processor", "fig3, processor time", "s", (state.UserTime() + state.SystemTime()).Seconds()},
	}
}
