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

// printTable prints rows under the first. Widths gives the columns that wrap.
func printTable(w io.Writer, rows [][]string, widths map[int]int, options ...tablewriter.Option) error {
	table := tablewriter.NewTable(w,
		tablewriter.WithHeaderAutoFormat(tw.Off), tablewriter.WithHeaderAlignment(tw.AlignLeft),
		tablewriter.WithEastAsian(tw.Off), tablewriter.WithRowAutoWrap(tw.WrapNormal))
	table.Options(options...)
	table.Configure(func(c *tablewriter.Config) { c.Row.ColMaxWidths.PerColumn = widths })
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
	}
	return fmt.Sprintf("%.0f min", d.Minutes())
}

// progressBar redraws one line on a terminal. Elsewhere it prints a plain line now and then.
type progressBar struct {
	command  *cobra.Command
	terminal bool
	unit     string
	target   string
	shown    time.Time
}

func newProgressBar(command *cobra.Command) *progressBar {
	file, isFile := command.ErrOrStderr().(*os.File)
	return &progressBar{command: command, unit: "jobs", terminal: isFile && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"}
}

func (b *progressBar) update(p lab.Progress) {
	const width = 24
	pause := 5 * time.Second
	if b.terminal {
		pause = 100 * time.Millisecond
	}
	if p.Target == b.target && time.Since(b.shown) < pause {
		return
	}
	b.target, b.shown = p.Target, time.Now()
	status := fmt.Sprintf("%d/%d %s", p.Done, p.Total, b.unit)
	if p.Fraction > 0 {
		status += fmt.Sprintf(", about %s left", about(time.Duration(float64(p.Elapsed)*(1-p.Fraction)/p.Fraction)))
	}
	if !b.terminal {
		b.command.PrintErrf("%s: %s\n", p.Target, status)
		return
	}
	filled := int(width * p.Fraction)
	b.command.PrintErrf("\r\x1b[K%s %s%s %3.0f%%  %s", p.Target, strings.Repeat("█", filled), strings.Repeat("░", width-filled), 100*p.Fraction, status)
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
