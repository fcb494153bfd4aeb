package cli

import (
	"fmt"
	"slices"
	"strings"

	"molinete/internal/check"
	"molinete/internal/diagnose"
	"molinete/internal/diagnose/fences"
	"molinete/internal/diagnose/shrink"
	"molinete/internal/i18n"
	"molinete/internal/lang/diag"
	"molinete/internal/program"
)

type findingsDocument struct {
	diagnose.Report
	Blame  *shrink.CulpritsDocument `json:"blame,omitempty"`
	Shrink *shrink.Document         `json:"shrink,omitempty"`
	Fences *fences.Document         `json:"fences,omitempty"`
}

func (f findings) in(language i18n.Lang) findingsDocument {
	d := findingsDocument{Report: diagnose.Report{Document: f.report.In(language), Listing: f.diagnosis.In(language)}}
	if f.culprits != nil && len(f.culprits.Summary) > 0 {
		d.Blame = f.culprits.In(language)
	}
	if f.shrunk != nil {
		d.Shrink = f.shrunk.In(language)
	}
	if f.fences != nil {
		d.Fences = f.fences.In(language)
	}
	return d
}

// notes are the paragraphs that qualify the verdicts.
func (f findings) notes() [][]i18n.Message {
	switch {
	case f.report.Shortfall == check.NothingRan:
		return [][]i18n.Message{{i18n.M("cli.how-to-supply")}}
	case f.shrunk != nil && f.shrunk.Found:
		return [][]i18n.Message{f.shrunk.Summary}
	case f.shrunk != nil:
		return [][]i18n.Message{slices.Concat(f.culprits.Summary, f.shrunk.Summary)}
	case f.culprits == nil || len(f.culprits.Summary) == 0:
		return nil
	case len(f.culprits.Sizes) > 0:
		return [][]i18n.Message{f.culprits.Summary, {i18n.M("cli.try-shrink")}}
	default:
		return [][]i18n.Message{f.culprits.Summary}
	}
}

func (c *console) printFindings(f findings, source program.Spec) {
	c.printReport(f.report, source.Machine.WithDefaults(), f.notes())
	if f.fences == nil {
		return
	}
	fmt.Fprintf(c.stdout, "\n%s\n", c.lang.T("cli.fences"))
	c.paragraph("  ", c.lang.Sentences(f.fences.Summary))
	if f.shrunk != nil && f.shrunk.Found {
		source = f.shrunk.Source
	}
	for _, file := range source.Clean().Files {
		if fix := f.fences.Fixes[file.Name]; fix != nil {
			fmt.Fprintf(c.stdout, "\n  %s\n", file.Name)
			c.printFix(file.Text, fix.Edits)
		}
	}
}

// printFix shows each line that is edited, as a diff does.
func (c *console) printFix(text string, edits []diag.Edit) {
	lines := strings.Split(text, "\n")
	row := func(number any, mark, line string) {
		fmt.Fprintf(c.stdout, "  %5v %s %s\n", number, mark, clip(strings.ReplaceAll(line, "\t", "    "), 2*pageWidth))
	}
	for len(edits) > 0 {
		number, one := edits[0].Line, diag.Fix{}
		for ; len(edits) > 0 && edits[0].Line == number; edits = edits[1:] {
			edit := edits[0]
			edit.Line = 1
			one.Edits = append(one.Edits, edit)
		}
		before := lines[number-1]
		after, mark := strings.Split(one.Apply(before), "\n"), "-"
		if after[0] == before {
			after, mark = after[1:], " "
		}
		row(number, mark, before)
		for _, line := range after {
			row("", "+", line)
		}
	}
}
