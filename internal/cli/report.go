package cli

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"time"

	"molinete/internal/check"
	"molinete/internal/engine"
	"molinete/internal/i18n"
)

const pageWidth = 100

var verdictMarks = map[check.Verdict]string{check.Holds: "✓", check.Violated: "✗", check.Unknown: "?", check.NotApplicable: "–"}

// printReport prints the verdicts, then each violation with its trace, then the outcomes.
func (c *console) printReport(r *check.Report, config engine.Config, notes [][]i18n.Message) {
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
	fmt.Fprintln(c.stdout)
	for _, p := range r.Asked {
		verdict := r.Results[p].Verdict
		if p == check.Rules && len(r.Rules) == 0 && len(r.Asked) > 1 {
			continue
		}
		fmt.Fprintf(c.stdout, "  %s %-16s %-18s %s\n", verdictMarks[verdict], p, c.lang.Text(p.Title()), c.lang.Text(verdict.Title()))
	}
	for i, p := range r.Asked {
		if r.Results[p].Verdict == check.Violated {
			c.printViolation(r, p, r.Asked[:i])
		}
	}
	c.printOutcomes(r)
	c.printPossible(r)
}

func roundTime(d time.Duration) string {
	if d < 10*time.Millisecond {
		return d.Round(100 * time.Microsecond).String()
	}
	return d.Round(time.Millisecond).String()
}

func (c *console) printViolation(r *check.Report, p check.Property, earlier []check.Property) {
	result := r.Results[p]
	fmt.Fprintf(c.stdout, "\n✗ %s\n", c.lang.Text(p.Title()))
	c.paragraph("  ", c.lang.Sentences(result.Summary))
	for _, condition := range result.Coffman {
		c.paragraph("    ", c.lang.Text(condition.Name)+": "+c.lang.Text(condition.How))
	}
	for _, note := range result.Notes {
		c.paragraph("  ", c.lang.Text(note))
	}
	if result.Trace == nil {
		return
	}
	same := slices.IndexFunc(earlier, func(other check.Property) bool {
		t := r.Results[other].Trace
		return t != nil && reflect.DeepEqual(t.Stem, result.Trace.Stem) && slices.Equal(t.Loop, result.Trace.Loop)
	})
	if same >= 0 {
		c.paragraph("  ", c.lang.T("cli.same-trace", "property", earlier[same].Title()))
		return
	}
	fmt.Fprintln(c.stdout)
	c.printTrace(result)
}

func (c *console) paragraph(indent, text string) {
	line := indent
	for word := range strings.FieldsSeq(text) {
		if line != indent && width(line)+width(word) >= pageWidth {
			fmt.Fprintln(c.stdout, strings.TrimRight(line, " "))
			line = indent
		}
		line += word + " "
	}
	fmt.Fprintln(c.stdout, strings.TrimRight(line, " "))
}

func (c *console) printOutcomes(r *check.Report) {
	const mostListed, mostInOneLine, longestValue = 20, 200, 60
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
