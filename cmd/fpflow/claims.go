package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/tw"
	"github.com/spf13/cobra"

	"fpflow/experiments"
	"fpflow/experiments/lab"
	"fpflow/internal/claim"
	"fpflow/internal/results"
)

func claimsCommand() *cobra.Command {
	var o lab.Options
	var asJSON bool
	command := &cobra.Command{
		Use: "claims", Short: "Judge the paper's claims from the data files",
		Example: "  fpflow claims\n  fpflow claims --json", Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			if info, err := os.Stat(cmp.Or(o.Out, ".")); err != nil || !info.IsDir() {
				return usage("--out %s: no such folder; name the one that holds results/", o.Out)
			}
			o.Warn = warner(command)
			reports, err := experiments.All.Claims(o)
			if err != nil {
				return err
			}
			if _, err := os.Stat(filepath.Join(o.Out, "results")); err != nil {
				o.Warn(fmt.Errorf("there is no %s, so no claim can be judged; see --out", filepath.Join(o.Out, "results")))
			}
			if asJSON {
				return say(command, "%s", results.JSON(reports))
			}
			return printClaims(command, reports, filepath.Join(o.Out, "results", "index.html"))
		},
	}
	outFlag(command, &o.Out)
	command.Flags().BoolVar(&asJSON, "json", false, "print the list of results/claims.json, with every cell")
	return command
}

// printClaims prints a table for each kind of claim, and then the tally.
func printClaims(command *cobra.Command, reports []claim.Report, notebook string) error {
	ruled := tablewriter.WithRendition(tw.Rendition{Settings: tw.Settings{Separators: tw.Separators{BetweenRows: tw.On}}})
	for _, part := range []struct {
		kind    claim.Kind
		heading string
	}{
		{claim.Paper, "claim of the paper"},
		{claim.Erratum, "slip in the text (not in the tally)"},
		{claim.Ours, "check of our own (not in the tally)"},
	} {
		rows := [][]string{{part.heading, "weakest cell [95% interval]", "verdict"}}
		for _, r := range claim.OfKind(reports, part.kind) {
			rows = append(rows, claimRow(r))
		}
		if err := printTable(command.OutOrStdout(), rows, map[int]int{0: 48, 1: 28}, ruled); err != nil {
			return err
		}
	}
	return say(command, "%d claims of the paper: %s.\nEvery cell, rule and cause is in %s.\n",
		len(claim.OfKind(reports, claim.Paper)), claim.Tally(reports), notebook)
}

func claimRow(r claim.Report) []string {
	var measured []string
	verdict := []string{string(r.Verdict)}
	if cell := r.Weakest(); cell != nil {
		measured = []string{cell.Label, cell.String(), "needs " + cell.Needs}
		verdict = append(verdict, r.Holding()+" hold", string(r.Cause))
	}
	return []string{fmt.Sprintf("%s\n%s.\n(%s)", r.ID, r.Claim, r.Where), strings.Join(measured, "\n"), strings.Join(verdict, "\n")}
}
