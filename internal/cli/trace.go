package cli

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"molinete/internal/check/explain"
	"molinete/internal/check/trace"
	"molinete/internal/diagnose/finding"
	"molinete/internal/engine"
)

func width(text string) int { return utf8.RuneCountInString(text) }

// clip shortens a text, and keeps the program's own words from sending control codes to the terminal.
func clip(text string, most int) string {
	runes := []rune(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text))
	if len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return string(runes)
}

// printTrace prints one column for each thread. Only one has text on any row, so with many threads the columns can
// be narrow and overlap. Key steps have a star and their note.
func (c *console) printTrace(run *trace.Trace, steps []explain.Step, loopFrom int, keys []finding.KeyStep) {
	var threads []int
	texts, widest := make([]string, len(steps)), map[int]int{}
	for i, step := range steps {
		id := step.Move.Thread
		texts[i] = clip(fmt.Sprintf("%d: %s", step.Pos.Line, c.lang.Text(step.Text)), pageWidth)
		threads, widest[id] = append(threads, id), max(widest[id], width(texts[i]), width(engine.ThreadName(id)))
	}
	threads = slices.Compact(slices.Sorted(slices.Values(threads)))
	starts, header := map[int]int{}, ""
	for _, id := range threads {
		starts[id] = width(header)
		header += fmt.Sprintf("%-*s", min(widest[id]+2, max(pageWidth/len(threads), 5)), engine.ThreadName(id))
	}
	fmt.Fprintf(c.stdout, "%7s%s\n", "", strings.TrimRight(header, " "))
	for i, step := range steps {
		if run.Loops && i == loopFrom {
			fmt.Fprintf(c.stdout, "%7s── %s ──\n", "", c.lang.T("cli.loop-starts"))
		}
		mark, text := " ", texts[i]
		if key := slices.IndexFunc(keys, func(k finding.KeyStep) bool { return k.Step == i }); key >= 0 {
			mark, text = "*", c.paint(bold, clip(fmt.Sprintf("%d: %s", step.Pos.Line, c.stepText(step.Text, keys[key].Note)), 2*pageWidth))
		}
		fmt.Fprintf(c.stdout, "%5d%s %*s%s\n", i+1, mark, starts[step.Move.Thread], "", text)
	}
	if run.Loops && len(run.Loop) == 0 {
		fmt.Fprintf(c.stdout, "%7s── %s ──\n", "", c.lang.T("cli.loop-stays"))
	}
}
