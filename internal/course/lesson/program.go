package lesson

// A part's program is its scenario's, so the two never drift apart.

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"molinete/internal/course"
	"molinete/internal/course/catalog"
	"molinete/internal/grade"
	"molinete/internal/session/saved"
)

func programOf(scenario *catalog.Scenario, flags string) (saved.Document, error) {
	doc := course.Document(scenario)
	doc.Source = strings.TrimPrefix(doc.Source, scenario.OpeningComment()) // it would give a prediction away
	return withFlags(doc, strings.Fields(flags))
}

// withFlags applies command-line flags. A -D goes into the source's own #define, so that the text says what runs.
func withFlags(doc saved.Document, args []string) (saved.Document, error) {
	flags := course.MachineFlags(&doc)
	flags.Func("D", "", func(definition string) error {
		name, value, _ := strings.Cut(definition, "=")
		line := regexp.MustCompile(`(?m)^(#define ` + regexp.QuoteMeta(name) + ` +)\S+`)
		if !line.MatchString(doc.Source) {
			return errors.New("the scenario has no such #define")
		}
		doc.Source = line.ReplaceAllString(doc.Source, "${1}"+value)
		return nil
	})
	err := flags.Parse(args)
	return doc, err
}

// region is some lines that the student may edit: from the first that contains From, to the first from there on that
// contains To. The search starts after the region before it, and at the line that contains After.
type region struct{ After, From, To, Solution string }

// openRegions marks the regions of a source, and gives it as it is and with their solutions.
func openRegions(source string, regions []region) (open, solved string, err error) {
	lines := slices.Collect(strings.Lines(source))
	var opened, fixed strings.Builder
	for _, r := range regions {
		var found [3]int
		at := 0
		for i, text := range []string{r.After, r.From, r.To} {
			ahead := slices.IndexFunc(lines[at:], func(line string) bool { return strings.Contains(line, text) })
			if ahead < 0 {
				return "", "", fmt.Errorf("no line of the scenario has %q where a region needs it", text)
			}
			at += ahead
			found[i] = at
		}
		from, to := found[1], found[2]+1
		indent := lines[from][:len(lines[from])-len(strings.TrimLeft(lines[from], " "))]
		before, after := strings.Join(lines[:from], "")+indent+grade.BeginMark+"\n", indent+grade.EndMark+"\n"
		opened.WriteString(before + strings.Join(lines[from:to], "") + after)
		fixed.WriteString(before)
		for line := range strings.Lines(strings.TrimRight(r.Solution, "\n") + "\n") {
			fixed.WriteString(indent + line)
		}
		fixed.WriteString(after)
		lines = lines[to:]
	}
	rest := strings.Join(lines, "")
	return opened.String() + rest, fixed.String() + rest, nil
}
