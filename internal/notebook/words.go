package notebook

import (
	"fmt"
	"net/url"
	"strings"

	"fpflow/internal/claim"
)

// count writes "1 claim" or "2 claims".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// comma is what stands before item i of a list of n in a sentence.
func comma(i, n int) string {
	switch i {
	case 0:
		return ""
	case n - 1:
		return " and "
	}
	return ", "
}

func verdictWords(v claim.Verdict) string {
	if v == claim.Partly {
		return "partly reproduced"
	}
	return strings.ReplaceAll(string(v), "-", " ")
}

// verdictMark tells verdicts apart without their colours.
func verdictMark(v claim.Verdict) string {
	return map[claim.Verdict]string{claim.Reproduced: "✓", claim.Partly: "~", claim.NotReproduced: "×", claim.Inconclusive: "?"}[v]
}

func causeWords(c claim.Cause) string {
	return map[claim.Cause]string{
		claim.Contradicted: "Contradicted at the paper’s own settings",
		claim.OpenSetting:  "This rests on a setting that the paper leaves open",
	}[c]
}

func kindWords(k claim.Kind) string {
	return map[claim.Kind]string{
		claim.Paper:   "a claim of the paper",
		claim.Erratum: "a slip in the paper’s text, which is not in the tally",
		claim.Ours:    "a check of our own, which is not in the tally",
	}[k]
}

// outcomes counts a claim's cells, such as "3 of 5 cases hold, 1 fails, 1 is undecided".
func outcomes(cells []claim.Cell) string {
	holds, total := claim.Count(cells, claim.Holds), len(claim.Counted(cells))
	agree := func(n int, one, many string) string {
		if n == 1 {
			return one
		}
		return many
	}
	words := fmt.Sprintf("%d of %s %s", holds, count(total, "case"), agree(holds, "holds", "hold"))
	if n := claim.Count(cells, claim.Fails); n > 0 {
		words += fmt.Sprintf(", %d %s", n, agree(n, "fails", "fail"))
	}
	if n := claim.Count(cells, claim.Undecided); n > 0 {
		words += fmt.Sprintf(", %d %s undecided", n, agree(n, "is", "are"))
	}
	return words
}

// standing says where a cell's interval lies, for a run whose cells get no outcome.
func standing(c claim.Cell) string {
	switch {
	case !defined(c.Value):
		return "undefined"
	case c.Lo < c.Low && c.High < c.Hi:
		return "within the bound"
	case c.High <= c.Lo || c.Hi <= c.Low:
		return "beyond the bound"
	}
	return "across the bound"
}

// place spells out a list such as "App. G, 11". One that is in words already stays as it is.
func place(sections string) string {
	if strings.Contains(sections, "Section") || strings.Contains(sections, "Figure") {
		return sections
	}
	parts := strings.Split(sections, ", ")
	for i, part := range parts {
		if part != "" && '0' <= part[0] && part[0] <= '9' {
			parts[i] = "Section " + part
		}
	}
	return strings.Join(parts, ", ")
}

// escape makes text mean itself within a line of Markdown.
var escape = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "|", `\|`, "$", `\$`, "#", `\#`, "~", `\~`,
	"<", "&lt;", ">", "&gt;", "&", "&amp;", "\n", " ", "\r", " ",
).Replace

// link makes a file's path fit to be a link's destination.
func link(path string) string {
	parts := strings.Split(path, "/")
	for i, part := range parts {
		parts[i] = strings.ReplaceAll(url.QueryEscape(part), "+", "%20")
	}
	return strings.Join(parts, "/")
}

// code makes a Markdown code span of any text.
func code(text string) string {
	text = strings.Join(strings.Fields(text), " ")
	if !strings.Contains(text, "`") {
		return "`" + text + "`"
	}
	return fence(text) + " " + text + " " + fence(text)
}

// fence is a run of backticks that the text cannot close.
func fence(text string) string {
	fence := "```"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	return fence
}
