package grade

// The rules on the text of an open region. They keep it from changing what the fixed text around it means.

import (
	"regexp"
	"slices"
	"strings"

	"molinete/internal/isa"
	"molinete/internal/lang/c/outline"
	"molinete/internal/lang/c/source"
)

var (
	libraryInclude = regexp.MustCompile(`^#\s*include\s*<(sys/)?\w+\.h>\s*(//.*)?$`)
	// continuation matches in comments and strings too, since lines are joined before either is read.
	continuation = regexp.MustCompile(`(\\|\?\?/)[ \t]*\n`)
	respelling   = regexp.MustCompile(`^(%:|<%|%>|<:|:>|\?\?[=/'()!<>-]|#|\\)`)
	publicName   = regexp.MustCompile(`^__(sync_|atomic_|ATOMIC_|asm|volatile|thread$|func__$|builtin_ia32_(pause|[lms]fence)$)`)
)

// setting is where a region stands in the fixed text.
type setting struct {
	statements bool // it holds whole statements or declarations, and not a part of one
	inFunction bool
	loneBody   bool // it follows an if, an else or a loop that has no braces
	endsBody   bool // only the closing brace of its function follows it
}

func settingsOf(l layout) (settings []setting) {
	o, offset := outline.Read([]isa.File{{Text: l.text()}}), 0
	for i, region := range l.open {
		offset += len(l.fixed[i])
		parent, between := o.Between(0, offset)
		offset += len(region)
		s, next := setting{statements: between && endsStatement(region)}, o.At(0, offset)
		s.inFunction = s.statements && parent != nil
		s.loneBody = s.inFunction && parent.Kind != outline.Block
		s.endsBody = s.inFunction && o.Is(next, "}") && o.Tokens[next].In == parent && parent.Parent.Within(outline.Block) == nil
		settings = append(settings, s)
	}
	return settings
}

func isOneOf(text string, choices ...string) bool { return slices.Contains(choices, text) }

func endsStatement(text string) bool {
	last := ";"
	for token := range source.Tokens(text) {
		if token.Kind != source.Directive {
			last = token.Text
		}
	}
	return last == ";" || last == "}"
}

// screen holds one region to the rules. Its first line follows line begin; judge has the say on each word.
func screen(text string, begin int, s setting, judge func(word string, line int) error) error {
	lineAt := func(offset int) int { return begin + 1 + strings.Count(text[:offset], "\n") }
	if at := continuation.FindStringIndex(text); at != nil {
		return refuse(lineAt(at[0]), "challenge.continuation")
	}
	var open []source.Token
	line, counted := begin+1, 0
	for token := range source.Tokens(text) {
		line, counted = line+strings.Count(text[counted:token.Start], "\n"), token.Start
		switch {
		case token.Kind == source.Unclosed:
			return refuse(line, "challenge.unclosed")
		case token.Kind == source.Directive && !libraryInclude.MatchString(token.Text),
			token.Kind == source.Mark && respelling.MatchString(text[token.Start:min(token.Start+3, len(text))]),
			token.Text == "_Pragma":
			return refuse(line, "challenge.preprocessor")
		case !s.statements && isOneOf(token.Text, "return", "goto", "break", "continue"):
			return refuse(line, "challenge.escapes")
		case token.Kind == source.Word:
			if err := judge(token.Text, line); err != nil {
				return err
			}
		case token.Kind != source.Mark:
		case isOneOf(token.Text, "(", "[", "{"):
			open = append(open, token)
		case isOneOf(token.Text, ")", "]", "}"):
			if len(open) == 0 || !isOneOf(open[len(open)-1].Text+token.Text, "()", "[]", "{}") {
				return refuse(line, "challenge.unbalanced", "bracket", token.Text)
			}
			open = open[:len(open)-1]
		}
	}
	if len(open) > 0 {
		return refuse(lineAt(open[0].Start), "challenge.unbalanced", "bracket", open[0].Text)
	}
	if s.statements && !endsStatement(text) {
		return refuse(line, "challenge.unfinished")
	}
	return nil
}

func isInternal(word string) bool {
	return strings.HasPrefix(word, "__") && !publicName.MatchString(word)
}
