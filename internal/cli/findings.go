package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rogpeppe/go-internal/diff"

	"molinete/internal/check"
	"molinete/internal/diagnose"
	"molinete/internal/diagnose/fences"
	"molinete/internal/diagnose/finding"
	"molinete/internal/diagnose/shrink"
	"molinete/internal/diagnose/warn"
	"molinete/internal/i18n"
	"molinete/internal/isa"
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

// printFindings prints all that is known before any fix has been sought.
func (c *console) printFindings(f findings, source program.Spec, wholeTraces bool) {
	files := f.filesAsWritten(source)
	for i, found := range f.diagnosis.Findings {
		c.printFinding(found, f.numberOf(i), files, wholeTraces)
	}
}

// printRevised prints the findings again if seeking their fixes has changed them, since the fixes go by their numbers.
func (c *console) printRevised(printed []finding.Finding, f findings, source program.Spec, wholeTraces bool) {
	same := func(a, b finding.Finding) bool {
		return a.Kind == b.Kind && a.Severity == b.Severity && (len(a.Places) == 0 || len(b.Places) > 0 && a.Places[0].Pos == b.Places[0].Pos)
	}
	if !slices.EqualFunc(printed, f.diagnosis.Findings, same) {
		fmt.Fprintf(c.stdout, "── %s ──\n\n", c.paint(bold, c.lang.T("report.revised")))
		c.printFindings(f, source, wholeTraces)
	}
}

// filesAsWritten has the user's own texts, even if the program that was checked has been shrunk.
func (f findings) filesAsWritten(source program.Spec) []isa.File {
	files, written := slices.Clone(f.report.Program.Files), source.Clean().Files
	for i := range files {
		files[i].Text = cmp.Or(textOf(written, files[i].Name), files[i].Text)
	}
	return files
}

// numberOf tells a finding from the others, if there are any.
func (f findings) numberOf(i int) string {
	if len(f.diagnosis.Findings) == 1 {
		return ""
	}
	return " " + strconv.Itoa(i+1)
}

// printRest follows the findings.
func (c *console) printRest(f findings, source program.Spec, wholeTraces bool) {
	c.printFixes(f, source)
	c.printUnreached(f, source)
	c.printVerdicts(f.report, source.Machine.WithDefaults(), f.notes())
	c.printRules(f.report)
	c.printViolations(f.report, f.diagnosis.Findings, wholeTraces)
	c.printOutcomes(f.report)
	c.printPossible(f.report)
	c.printOutputs(f.report.Outputs)
	c.printPrints(f.report.Prints)
	c.printFences(f, source)
	c.printSummary(f, source, wholeTraces)
}

func (c *console) printFixes(f findings, source program.Spec) {
	files := source.Clean().Files
	for i, found := range f.diagnosis.Findings {
		if found.Fix == nil {
			continue
		}
		label := c.lang.T("report.fix") + f.numberOf(i) + ":"
		fmt.Fprintln(c.stdout, c.paint(green, label), strings.Join(c.wrap(c.lang.Text(found.Fix.Summary), width(label)+1), "\n"+strings.Repeat(" ", width(label)+1)))
		for _, file := range found.Fix.Edits {
			if len(files) > 1 {
				fmt.Fprintf(c.stdout, "%*s%s %s\n", gutter-1, "", c.paint(blue, "-->"), clip(file.File, 2*pageWidth))
			}
			c.printFix(textOf(files, file.File), file.Edits)
		}
		c.paragraph("  ", c.lang.T("report.fix-proved"))
		c.blankLine()
	}
}

// printUnreached leaves out what is routine, such as the handling of a call that cannot fail here.
func (c *console) printUnreached(f findings, source program.Spec) {
	const mostShown = 5
	if len(f.diagnosis.Unreached) == 0 {
		return
	}
	stretches := slices.DeleteFunc(warn.Unreached(f.report), func(s warn.Stretch) bool { return s.Routine })
	if len(stretches) == 0 {
		return
	}
	fmt.Fprintln(c.stdout, c.paint(bold, c.lang.T("report.unreached", "count", len(stretches))))
	files := f.filesAsWritten(source)
	for i, s := range stretches[:min(len(stretches), mostShown)] {
		if i == 0 || stretches[i-1].File != s.File {
			fmt.Fprintf(c.stdout, "%*s%s %s:%d\n", gutter-1, "", c.paint(blue, "-->"), clip(files[s.File].Name, 2*pageWidth), s.Line)
		}
		c.printLine(files[s.File].Text, s.Line)
	}
	if more := len(stretches) - mostShown; more > 0 {
		c.paragraph("  ", c.lang.T("cli.more-outcomes", "count", more))
	}
	c.blankLine()
}

func (c *console) printFences(f findings, source program.Spec) {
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

// printFix shows the lines that some edits change, as a diff does, each change with one line around it.
func (c *console) printFix(text string, edits []diag.Edit) {
	const header = 3
	edited := (&diag.Fix{Edits: edits}).Apply(text)
	rows := strings.Split(string(diff.Diff("a", []byte(text+"\n"), "b", []byte(edited+"\n"))), "\n")
	rows = rows[min(header, len(rows)):]
	changes := func(i int) bool {
		return i >= 0 && i < len(rows) && strings.IndexAny(rows[i], "+-") == 0 && strings.TrimSpace(rows[i][1:]) != ""
	}
	number := 0
	for i, row := range rows {
		switch {
		case strings.HasPrefix(row, "@@ -"):
			first, _, _ := strings.Cut(row[len("@@ -"):], ",")
			number, _ = strconv.Atoi(first)
		case strings.HasPrefix(row, "+"):
			if changes(i) {
				fmt.Fprintln(c.stdout, strings.Repeat(" ", gutter), c.paint(green, "+ "+clip(expandTabs(row[1:]), longestLine)))
			}
		case row != "":
			line := clip(expandTabs(row[1:]), longestLine)
			if label := c.paint(blue, fmt.Sprintf("%*d", gutter, number)); changes(i) {
				fmt.Fprintln(c.stdout, label, c.paint(red, "- "+line))
			} else if row[0] == ' ' && (changes(i-1) || changes(i+1)) {
				fmt.Fprintln(c.stdout, label, "| "+line)
			}
			number++
		}
	}
}
