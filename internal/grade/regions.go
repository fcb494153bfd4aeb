package grade

import (
	"regexp"
	"strings"
)

// The comment lines around an open region. Words of advice may follow either.
const (
	BeginMark = "// EDIT-BEGIN"
	EndMark   = "// EDIT-END"
)

var markLine = regexp.MustCompile(`^\s*//\s*EDIT-(BEGIN|END)\b`)

// Region is an open region, by the numbers of the two lines that mark it.
type Region struct {
	Begin int `json:"begin"`
	End   int `json:"end"`
}

// layout is a source cut into its open regions and the fixed text around them, which holds the marks.
type layout struct {
	fixed []string // one more than open
	open  []string
}

// cut reads a text as the challenge's program is read. Each region is cleaned by itself too, so that the rules see what
// the compiler will, whatever stood before it in the student's copy.
func (c *Challenge) cut(text string) (layout, error) {
	var l layout
	var piece strings.Builder
	number, inside, clean := 0, false, c.Program.Spec().CleanText
	for line := range strings.Lines(clean(text)) {
		number++
		mark := markLine.FindStringSubmatch(line)
		switch {
		case mark == nil:
			piece.WriteString(line)
		case inside == (mark[1] == "BEGIN"):
			return layout{}, refuse(number, "challenge.marks-unpaired")
		case inside:
			l.open, inside = append(l.open, clean(piece.String())), false
			piece.Reset()
			piece.WriteString(line)
		default:
			l.fixed, inside = append(l.fixed, piece.String()+line), true
			piece.Reset()
		}
	}
	if inside {
		return layout{}, refuse(number, "challenge.marks-unpaired")
	}
	l.fixed = append(l.fixed, piece.String())
	return l, nil
}

func (l layout) text() string {
	var text strings.Builder
	for i, fixed := range l.fixed {
		if text.WriteString(fixed); i < len(l.open) {
			text.WriteString(l.open[i])
		}
	}
	return text.String()
}

func (l layout) regions() (regions []Region) {
	lines := 0
	for i, open := range l.open {
		begin := lines + strings.Count(l.fixed[i], "\n")
		lines = begin + strings.Count(open, "\n")
		regions = append(regions, Region{begin, lines + 1})
	}
	return regions
}

// sameFixedText compares all but the open regions, whatever the spacing.
func (l layout) sameFixedText(other layout) bool {
	words := func(l layout) string { return strings.Join(strings.Fields(strings.Join(l.fixed, " ")), " ") }
	return words(l) == words(other)
}

// lineMap tells the open regions' lines from the fixed ones.
type lineMap []Region

// fixedLine numbers a line as if the regions were empty, so that it has one number in every student's source.
func (regions lineMap) fixedLine(line int) (number int, fixed bool) {
	number = line
	for _, r := range regions {
		if line >= r.End {
			number -= r.End - r.Begin - 1
		} else if line > r.Begin {
			return 0, false
		}
	}
	return number, true
}

// line is the inverse of fixedLine.
func (regions lineMap) line(fixed int) int {
	for _, r := range regions {
		if fixed > r.Begin {
			fixed += r.End - r.Begin - 1
		}
	}
	return fixed
}
