package cli

// One finding, as a compiler would show it: its title, the lines that it names with their notes, and the steps that matter.

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"molinete/internal/diagnose/finding"
	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// style is the parameters of an ANSI escape.
type style string

const (
	bold   style = "1"
	faint  style = "2"
	red    style = "1;31"
	green  style = "1;32"
	yellow style = "1;33"
	blue   style = "1;34"
	cyan   style = "1;36"
)

var severityStyles = map[finding.Severity]style{finding.Error: red, finding.Warning: yellow, finding.Note: cyan}

// paint colours a text for a terminal, unless the user has set NO_COLOR.
func (c *console) paint(s style, text string) string {
	if !isTerminal(c.stdout) || os.Getenv("NO_COLOR") != "" || os.Getenv("TERM") == "dumb" {
		return text
	}
	return "\x1b[" + string(s) + "m" + text + "\x1b[0m"
}

const (
	gutter      = 5 // the width of the column of line numbers
	longestLine = 2 * pageWidth
)

func (c *console) printFinding(f finding.Finding, label string, files []isa.File, wholeTrace bool) {
	label = c.lang.T("report."+string(f.Severity)) + label + ":"
	for i, line := range c.wrap(c.lang.Text(f.Title), width(label)+1) {
		if i > 0 {
			label = strings.Repeat(" ", width(label))
		}
		fmt.Fprintln(c.stdout, c.paint(severityStyles[f.Severity], label), c.paint(bold, line))
	}
	c.printPlaces(f.Places, files, severityStyles[f.Severity])
	detail := slices.Clone(f.Detail)
	if f.Frequency != "" && f.Severity != finding.Note {
		detail = append(detail, i18n.M("report."+string(f.Frequency)))
	}
	c.paragraph("  ", c.lang.Sentences(detail))
	switch {
	case f.Trace != nil && wholeTrace:
		fmt.Fprintln(c.stdout)
		c.printTrace(f.Trace, f.Steps, f.LoopFrom, f.Story)
	case f.Severity != finding.Note:
		c.printStory(f, files)
	}
	fmt.Fprintln(c.stdout)
}

// printPlaces shows each line once, with all its notes. The first is the one to change.
func (c *console) printPlaces(places []finding.Place, files []isa.File, first style) {
	for i, place := range places {
		onLine := func(p finding.Place) bool { return p.Pos.File == place.Pos.File && p.Pos.Line == place.Pos.Line }
		if slices.IndexFunc(places, onLine) < i || place.Pos.Line == 0 {
			continue
		}
		file := files[place.Pos.File]
		if i == 0 || places[i-1].Pos.File != place.Pos.File {
			fmt.Fprintf(c.stdout, "%*s%s %s:%d\n", gutter-1, "", c.paint(blue, "-->"), clip(file.Name, 2*pageWidth), place.Pos.Line)
		}
		line := c.printLine(file.Text, place.Pos.Line)
		for j, p := range places {
			if mark, colour := "-", blue; onLine(p) {
				if j == 0 {
					mark, colour = "^", first
				}
				c.printNote(line, p, mark, colour)
			}
		}
	}
}

// printLine prints a line of the source with its number, and gives it as it was written.
func (c *console) printLine(text string, number int) string {
	line := ""
	if lines := strings.SplitN(text, "\n", number+1); number <= len(lines) {
		line = lines[number-1]
	}
	fmt.Fprintln(c.stdout, c.paint(blue, fmt.Sprintf("%*d |", gutter, number)), clip(strings.TrimRight(expandTabs(line), " "), longestLine))
	return line
}

// statementAt finds, in a line as it is printed, the statement around a column of the line as it is written. It gives
// the characters before it, and its length.
func statementAt(written string, column int) (indent, length int) {
	runes := []rune(written)
	at := min(max(column-1, 0), len(runes))
	before, after := expandTabs(string(runes[:at])), expandTabs(string(runes[at:]))
	start := strings.LastIndexAny(before, ";{}") + 1
	code := strings.TrimLeft(before[start:]+after, " ")
	indent = width(before+after) - width(code)
	code, _, _ = strings.Cut(code, " //")
	if end := strings.Index(code, "; "); end >= 0 && !strings.HasPrefix(code, "for") {
		code = code[:end+1]
	}
	return indent, width(strings.TrimRight(code, " {"))
}

func expandTabs(text string) string { return strings.ReplaceAll(text, "\t", "    ") }

// printNote underlines a statement, as far as leaves room for the note. One far to the right has its note below.
func (c *console) printNote(line string, place finding.Place, mark string, colour style) {
	const shortest, leastRoom = 3, 30
	row := func(indent int, text string) {
		fmt.Fprintf(c.stdout, "%s %*s%s\n", c.paint(blue, fmt.Sprintf("%*s |", gutter, "")), indent, "", c.paint(colour, strings.TrimRight(text, " ")))
	}
	note, columns := c.lang.Text(place.Note), c.width()-gutter-3
	indent, length := statementAt(line, place.Pos.Column)
	indent = min(indent, longestLine)
	marks := strings.Repeat(mark, max(min(length, columns-indent-width(note)-2), min(length, shortest), 1))
	if columns-indent-len(marks) < min(width(note)+2, leastRoom) {
		row(indent, marks)
		indent, marks = max(columns-width(note)-3, 0), ""
	}
	for _, words := range c.wrap(note, gutter+4+indent+len(marks)) {
		row(indent, marks+" "+words)
		marks = strings.Repeat(" ", len(marks))
	}
}

func (c *console) printStory(f finding.Finding, files []isa.File) {
	if len(f.Story) == 0 {
		return
	}
	fmt.Fprintf(c.stdout, "\n  %s\n", c.paint(bold, c.lang.T("report.story", "count", len(f.Steps))))
	var leads []string
	widest := 0
	for _, key := range f.Story {
		step := f.Steps[key.Step]
		where := c.lang.T("report.line", "line", strconv.Itoa(step.Pos.Line))
		if len(f.Places) > 0 && step.Pos.File != f.Places[0].Pos.File {
			where = clip(files[step.Pos.File].Name, pageWidth/4) + ":" + strconv.Itoa(step.Pos.Line)
		}
		leads = append(leads, fmt.Sprintf("%5d  %-4s  %s", key.Step+1, engine.ThreadName(step.Move.Thread), where))
		widest = max(widest, width(leads[len(leads)-1]))
	}
	looping := false
	for i, key := range f.Story {
		if !looping && f.Trace != nil && f.Trace.Loops && key.Step >= f.LoopFrom {
			looping = true
			fmt.Fprintf(c.stdout, "%7s── %s ──\n", "", c.lang.T("cli.loop-starts"))
		}
		for _, line := range c.wrap(c.stepText(f.Steps[key.Step].Text, key.Note), widest+2) {
			fmt.Fprintf(c.stdout, "%s  %s\n", c.paint(faint, leads[i]+strings.Repeat(" ", widest-width(leads[i]))), line)
			leads[i] = ""
		}
	}
}

func (c *console) stepText(step, note i18n.Message) string {
	if note.ID == "" {
		return c.lang.Text(step)
	}
	return c.lang.Text(step) + " — " + c.lang.Text(note)
}
