package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/tw"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"fpflow/experiments/lab"
)

// printTable prints rows under the first, and wraps cells to stay within lineWidth.
// Limits, if given, has the greatest width of some columns.
func printTable(w io.Writer, rows [][]string, limits map[int]int, options ...tablewriter.Option) error {
	table := tablewriter.NewTable(w,
		tablewriter.WithHeaderAutoFormat(tw.Off), tablewriter.WithHeaderAlignment(tw.AlignLeft),
		tablewriter.WithEastAsian(tw.Off), tablewriter.WithRowAutoWrap(tw.WrapNone))
	table.Options(options...)
	rows = wrapCells(rows, columnWidths(rows, limits))
	table.Header(rows[0])
	if err := table.Bulk(rows[1:]); err != nil {
		return err
	}
	return table.Render()
}

func warner(command *cobra.Command) func(error) {
	return func(err error) { command.PrintErrln("warning:", err) }
}

// about writes a duration as people say it.
func about(d time.Duration) string {
	switch {
	case d < 10*time.Second:
		return fmt.Sprintf("%.2g s", max(0.1, d.Round(100*time.Millisecond).Seconds()))
	case d < 100*time.Second:
		return fmt.Sprintf("%.0f s", d.Seconds())
	case d < 100*time.Minute:
		return fmt.Sprintf("%.0f min", d.Minutes())
	case d < 48*time.Hour:
		return fmt.Sprintf("%.2g h", d.Hours())
	}
	return fmt.Sprintf("%.0f days", d.Hours()/24)
}

// progressBar redraws one line on a terminal. Elsewhere it prints a plain line now and then.
type progressBar struct {
	command  *cobra.Command
	terminal bool
	unit     string
	status   func(lab.Progress) string // if set, replaces a count such as "3/40 jobs"
	target   string
	shown    time.Time
}

func newProgressBar(command *cobra.Command) *progressBar {
	file, isFile := command.ErrOrStderr().(*os.File)
	return &progressBar{command: command, unit: "jobs", terminal: isFile && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"}
}

// update draws the bar, unless it was drawn a moment ago.
func (b *progressBar) update(p lab.Progress) {
	pause := 5 * time.Second
	if b.terminal {
		pause = 100 * time.Millisecond
	}
	if p.Target == b.target && time.Since(b.shown) < pause {
		return
	}
	b.target, b.shown = p.Target, time.Now()
	b.draw(p)
}

func (b *progressBar) draw(p lab.Progress) {
	if b.terminal {
		b.command.PrintErr("\r\x1b[K", b.line(p, b.columns()))
	} else {
		b.command.PrintErrf("%s: %s\n", p.Target, b.describe(p))
	}
}

// columns asks the terminal each time, since its window may be resized.
func (b *progressBar) columns() int {
	const usual = 80
	if file, isFile := b.command.ErrOrStderr().(*os.File); isFile {
		if columns, _, err := term.GetSize(int(file.Fd())); err == nil && columns > 0 {
			return min(columns, lineWidth)
		}
	}
	return usual
}

// describe says how much is done, and how long is left.
func (b *progressBar) describe(p lab.Progress) string {
	done := fmt.Sprintf("%d/%d %s", p.Done, p.Total, b.unit)
	if b.status != nil {
		done = b.status(p)
	}
	return strings.Trim(done+", "+timeLeft(p), ", ")
}

func timeLeft(p lab.Progress) string {
	switch {
	case p.Fraction >= 1:
		return "finishing"
	case p.Fraction > 0:
		const longest = 1 << 62 // nanoseconds, about 146 years; a Duration would overflow at twice that
		left := min(float64(p.Elapsed)*(1-p.Fraction)/p.Fraction, longest)
		return fmt.Sprintf("about %s left", about(time.Duration(left)))
	}
	return ""
}

// percent stops at 99, because the bar is on the screen only while there is work left.
func percent(p lab.Progress) int {
	if p.Fraction > 0 {
		return int(min(100*p.Fraction, 99))
	}
	return 0
}

// line returns the fullest form of the bar that fits. A line that reached the last column would
// wrap, and could not be redrawn in place.
func (b *progressBar) line(p lab.Progress, columns int) string {
	const longBar, shortBar = 24, 10
	bar := func(length int) string {
		filled := length * percent(p) / 100
		return strings.Repeat("█", filled) + strings.Repeat("░", length-filled)
	}
	share, status := fmt.Sprintf("%2d%% ", percent(p)), b.describe(p)
	for _, parts := range [][]string{
		{p.Target, bar(longBar), share, status},
		{p.Target, bar(shortBar), share, status},
		{p.Target, share, timeLeft(p)},
		{p.Target, share},
		{share},
	} {
		if line := strings.TrimSpace(strings.Join(parts, " ")); width(line) < columns {
			return line
		}
	}
	return ""
}

// clear makes way for other output.
func (b *progressBar) clear() {
	if b.terminal {
		b.command.PrintErr("\r\x1b[K")
	}
}

// say prints to standard output, where cobra's own Printf would take standard error.
func say(command *cobra.Command, format string, args ...any) error {
	_, err := fmt.Fprintf(command.OutOrStdout(), format, args...)
	return err
}
