package cli

// The answers to what the user has asked: the rules, and what the program can print.

import (
	"fmt"
	"strconv"

	"molinete/internal/check"
)

func (c *console) printRules(r *check.Report) {
	for i, rule := range r.Rules {
		if i == 0 {
			fmt.Fprintf(c.stdout, "\n%s\n", c.lang.T("report.rules"))
		}
		fmt.Fprintf(c.stdout, "  %s %s  (%s)\n", c.paint(verdictStyles[rule.Verdict], verdictMarks[rule.Verdict]), clip(rule.Text, 2*pageWidth),
			c.lang.Text(rule.Verdict.Title()))
	}
}

func (c *console) printOutputs(outputs *check.Outputs) {
	if outputs == nil {
		return
	}
	id := "report.outputs"
	if !outputs.Complete {
		id = "report.outputs-so-far"
	}
	fmt.Fprintf(c.stdout, "\n%s\n", c.lang.T(id, "count", len(outputs.Texts)))
	for _, text := range outputs.Texts {
		fmt.Fprintln(c.stdout, " ", strconv.QuoteToGraphic(text))
	}
	if !outputs.Complete {
		c.paragraph("  ", c.lang.Text(outputs.Reason))
	}
}

func (c *console) printPrints(prints *check.Prints) {
	if prints == nil {
		return
	}
	c.blankLine()
	c.paragraph("", c.lang.T("report.prints-"+string(prints.Answer), "text", strconv.QuoteToGraphic(prints.Text), "reason", prints.Reason))
	if prints.Trace != nil && len(prints.Steps) > 0 {
		c.printTrace(prints.Trace, prints.Steps, len(prints.Steps), nil)
	}
}
