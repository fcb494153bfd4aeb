package cli

import (
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"time"

	"golang.org/x/term"

	"molinete/internal/check"
	"molinete/internal/check/trace"
	"molinete/internal/diagnose/finding"
	"molinete/internal/engine"
	"molinete/internal/i18n"
)

const pageWidth = 100

var verdictMarks = map[check.Verdict]string{check.Holds: "✓", check.Violated: "✗", check.Unknown: "?", check.NotApplicable: "–"}

var verdictStyles = map[check.Verdict]style{check.Holds: green, check.Violated: red, check.Unknown: yellow, check.NotApplicable: faint}

// printVerdicts says how much was checked, and then gives the properties by their verdicts.
func (c *console) printVerdicts(r *check.Report, config engine.Config, notes [][]i18n.Message) {
	id, reason := "cli.checked-all", ""
	if !r.Complete {
		id, reason = "cli.checked-some", c.lang.Text(r.Reason)
	}
	if r.Shortfall == check.NothingRan {
		id = "cli.checked-none"
	}
	c.paragraph("", c.lang.T(id, "model", config.Model, "states", r.States, "time", roundTime(r.Elapsed), "reason", reason))
	for _, note := range notes {
		c.paragraph("", c.lang.Sentences(note))
	}
	verdicts := slices.DeleteFunc([]check.Verdict{check.Violated, check.Unknown, check.Holds, check.NotApplicable}, func(v check.Verdict) bool { return !r.Has(v) })
	widest := 0
	for _, verdict := range verdicts {
		widest = max(widest, width(c.lang.Text(verdict.Title())))
	}
	for _, verdict := range verdicts {
		c.printVerdict(r, verdict, widest)
	}
}

func (c *console) printVerdict(r *check.Report, verdict check.Verdict, widest int) {
	margin := 2 + widest
	line, used := fmt.Sprintf("  %-*s", widest, c.lang.Text(verdict.Title())), margin
	for _, p := range r.Asked {
		if r.Results[p].Verdict != verdict || p == check.Rules && len(r.Rules) == 0 && len(r.Asked) > 1 {
			continue
		}
		item := string(p)
		if title := c.lang.Text(p.Title()); verdict != check.NotApplicable && !strings.EqualFold(title, item) {
			item += " (" + title + ")"
		}
		if used > margin && used+4+width(item) >= c.width() {
			fmt.Fprintln(c.stdout, line)
			line, used = strings.Repeat(" ", margin), margin
		}
		line, used = line+"  "+c.paint(verdictStyles[verdict], verdictMarks[verdict])+" "+item, used+4+width(item)
	}
	if used > margin {
		fmt.Fprintln(c.stdout, line)
	}
}

func roundTime(d time.Duration) string {
	if d < 10*time.Millisecond {
		return d.Round(100 * time.Microsecond).String()
	}
	return d.Round(time.Millisecond).String()
}

// printViolations explains each violated property that no finding accounts for, or with whole traces, each one.
func (c *console) printViolations(r *check.Report, found []finding.Finding, wholeTraces bool) {
	var shown []*trace.Trace
	for _, f := range found {
		shown = append(shown, f.Trace)
	}
	for _, p := range r.Asked {
		result := r.Results[p]
		explained := slices.ContainsFunc(found, func(f finding.Finding) bool { return slices.Contains(f.Properties, p) })
		if result.Verdict != check.Violated || explained && !wholeTraces {
			continue
		}
		c.printViolation(p, result)
		switch {
		case !wholeTraces || result.Trace == nil:
		case slices.ContainsFunc(shown, func(t *trace.Trace) bool { return t != nil && sameRun(t, result.Trace) }):
			c.paragraph("  ", c.lang.T("report.same-trace"))
		default:
			c.blankLine()
			c.printTrace(result.Trace, result.Steps, result.LoopFrom, nil)
			shown = append(shown, result.Trace)
		}
	}
}

func sameRun(a, b *trace.Trace) bool {
	return slices.Equal(a.Stem, b.Stem) && slices.Equal(a.Loop, b.Loop)
}

func (c *console) printViolation(p check.Property, result *check.Result) {
	fmt.Fprintf(c.stdout, "\n%s %s\n", c.paint(red, verdictMarks[check.Violated]), c.lang.Text(p.Title()))
	c.paragraph("  ", c.lang.Sentences(result.Summary))
	for _, condition := range result.Coffman {
		c.paragraph("    ", c.lang.Text(condition.Name)+": "+c.lang.Text(condition.How))
	}
	for _, note := range result.Notes {
		c.paragraph("  ", c.lang.Text(note))
	}
}

// width is that of a terminal, up to what is easy to read.
func (c *console) width() int {
	const narrowest = 40
	if file, ok := c.stdout.(*os.File); ok {
		if columns, _, err := term.GetSize(int(file.Fd())); err == nil && columns > 0 {
			return min(max(columns, narrowest), pageWidth)
		}
	}
	return pageWidth
}

// wrap breaks a text into lines that fit after a margin. There is always at least one.
func (c *console) wrap(text string, margin int) []string {
	lines, room := []string{""}, c.width()-margin
	for word := range strings.FieldsSeq(clip(text, math.MaxInt)) {
		switch last := &lines[len(lines)-1]; {
		case *last == "":
			*last = word
		case width(*last)+1+width(word) < room:
			*last += " " + word
		default:
			lines = append(lines, word)
		}
	}
	return lines
}

func (c *console) paragraph(indent, text string) {
	for _, line := range c.wrap(text, len(indent)) {
		if line != "" {
			fmt.Fprintln(c.stdout, indent+line)
		}
	}
}

func (c *console) blankLine() { fmt.Fprintln(c.stdout) }

func (c *console) printOutcomes(r *check.Report) {
	const mostListed, mostInOneLine, longestValue = 8, 200, 60
	var rows [][]string // the values of each outcome
	var names []string
	for i, outcome := range r.Outcomes[:min(len(r.Outcomes), mostInOneLine)] {
		var row []string
		for name, value := range outcome.Values.Values(r.Program) {
			if row = append(row, clip(string(value.Append(nil, ' ', 2*longestValue)), longestValue)); i == 0 {
				names = append(names, name)
			}
		}
		rows = append(rows, row)
	}
	if len(names) == 0 {
		return
	}
	id := "cli.outcomes"
	if !r.Complete {
		id = "cli.outcomes-so-far"
	}
	fmt.Fprintf(c.stdout, "\n%s\n", c.lang.T(id, "count", len(r.Outcomes)))
	if len(r.Arbitrary) > 0 {
		c.paragraph("  ", c.lang.T("sys.arbitrary", "names", strings.Join(r.Arbitrary, ", ")))
	}
	if len(names) == 1 {
		c.paragraph("  ", names[0]+" = "+strings.Join(slices.Concat(rows...), ", "))
	} else {
		rows = rows[:min(len(rows), mostListed)]
		for _, row := range rows {
			for i := range row {
				row[i] = names[i] + "=" + row[i]
			}
			c.paragraph("  ", strings.Join(row, "; "))
		}
	}
	if more := len(r.Outcomes) - len(rows); more > 0 {
		c.paragraph("  ", c.lang.T("cli.more-outcomes", "count", more))
	}
}

func (c *console) printPossible(r *check.Report) {
	for i, label := range slices.Sorted(maps.Keys(r.Possible)) {
		if i == 0 {
			fmt.Fprintln(c.stdout)
		}
		id := "cli.not-seen"
		if r.Possible[label] {
			id = "cli.possible"
		} else if r.Complete {
			id = "cli.impossible"
		}
		c.paragraph("", c.lang.T(id, "label", clip(label, pageWidth)))
	}
}
