package syntax

import (
	"regexp"
	"slices"
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/lang/c/library"
	"molinete/internal/lang/c/source"
	"molinete/internal/lang/diag"
)

// RootCause replaces an error by something larger that explains it: another language, the typography of a word
// processor, or a program that is about sockets or something else that is left out.
func RootCause(unit *source.Unit, problem *diag.Diagnostic) *diag.Diagnostic {
	for _, file := range unit.UserFiles {
		w := read(file)
		for _, find := range []func() *diag.Diagnostic{w.otherLanguage, w.typography, w.socket} {
			if cause := find(); cause != nil {
				return cause
			}
		}
		if cause := w.leftOutType(problem); cause != nil {
			return cause
		}
	}
	return problem
}

// signs are runs of tokens that C does not have. NAME stands for any name.
var signs = []struct{ message, tokens string }{
	{"c.is-java", "import java"}, {"c.is-java", "public class"}, {"c.is-java", "public static"},
	{"c.is-java", "System . out"}, {"c.is-java", "extends Thread"}, {"c.is-java", "implements Runnable"},
	{"c.is-java", "synchronized void"}, {"c.is-java", "package NAME ;"}, {"c.is-java", "new Thread"},
	{"c.is-cpp", "using namespace"}, {"c.is-cpp", "std : :"}, {"c.is-cpp", "cout < <"}, {"c.is-cpp", "cin > >"},
	{"c.is-cpp", "class NAME {"}, {"c.is-cpp", "template < typename"}, {"c.is-cpp", "= new NAME"}, {"c.is-cpp", "= new int"},
	{"c.is-python", "import threading"}, {"c.is-python", "from NAME import"}, {"c.is-python", "def NAME ("},
}

func (w *written) otherLanguage() *diag.Diagnostic {
	for _, sign := range signs {
		pattern := strings.Fields(sign.tokens)
		for i := range w.tokens {
			if w.matches(i, pattern) {
				text := w.file.Text[w.token(i).Start:w.token(i+len(pattern)-1).End()]
				return w.error(i, i18n.M(sign.message, "sign", strings.Join(strings.Fields(text), " ")))
			}
		}
	}
	return nil
}

func (w *written) matches(at int, pattern []string) bool {
	for i, want := range pattern {
		if w.text(at+i) != want && (want != "NAME" || !w.isName(at+i)) {
			return false
		}
	}
	return true
}

// plainForms maps the characters that word processors and PDFs substitute to the ones that were typed.
var plainForms = map[rune]string{
	'“': `"`, '”': `"`, '„': `"`, '″': `"`, '«': `"`, '»': `"`, '‘': "'", '’': "'", '′': "'", '´': "'",
	'–': "-", '—': "--", '−': "-", '‐': "-", '‑': "-", '…': "...", '∗': "*", '×': "*", '≤': "<=", '≥': ">=", '≠': "!=",
	'→': "->", '；': ";", '\u037E': ";",
}

// typography offers one fix for all such characters outside strings and comments.
func (w *written) typography() *diag.Diagnostic {
	tokens := slices.Clone(w.tokens)
	for _, directive := range w.directives {
		if name := directiveName(directive); name == "include" || name == "define" {
			tokens = append(tokens, directive.Parts()...)
		}
	}
	slices.SortFunc(tokens, func(a, b source.Token) int { return a.Start - b.Start })
	var problem *diag.Diagnostic
	for _, token := range tokens {
		if token.Kind != source.Mark && (token.Kind != source.Unclosed || token.Text[0] == '/') {
			continue
		}
		for i, r := range token.Text {
			plain, typographic := plainForms[r]
			if !typographic {
				continue
			}
			if problem == nil {
				problem = w.file.Error(token.Start+i, typographyMessage(string(r), plain))
				problem.Fix = &diag.Fix{Label: i18n.M("c.mend-typography")}
			}
			problem.Fix.Edits = append(problem.Fix.Edits, w.file.Edit(token.Start+i, string(r), plain))
		}
	}
	return problem
}

func typographyMessage(character, plain string) i18n.Message {
	switch plain {
	case `"`, "'":
		return i18n.M("c.curly-quote", "character", character, "plain", plain)
	case "-", "--":
		return i18n.M("c.dash", "character", character, "plain", plain)
	default:
		return i18n.M("c.typographic", "character", character, "plain", plain)
	}
}

// socket refuses a network program at its socket call, and not at the first of its types that is unknown.
func (w *written) socket() *diag.Diagnostic {
	for i := range w.tokens {
		if w.is(i, "socket") && w.is(i+1, "(") && (strings.HasPrefix(w.text(i+2), "AF_") || strings.HasPrefix(w.text(i+2), "PF_")) {
			refusal, _ := library.Refusal("socket")
			return w.error(i, refusal)
		}
	}
	return nil
}

// leftOutType refuses by name a type that the library lacks, if the problem is a declaration that is the first to
// use it. A name of the program's own, such as a macro DIR, is let be.
func (w *written) leftOutType(problem *diag.Diagnostic) *diag.Diagnostic {
	seen := map[string]bool{}
	for i := range w.tokens {
		name := w.text(i)
		if seen[name] {
			continue
		}
		seen[name] = true
		if refusal, refused := library.Refusal(name); refused && (w.isName(i+1) || w.is(i+1, "*") || declaresList(name)) {
			if cause := w.error(i, refusal); cause.File == problem.File && cause.Line == problem.Line {
				if regexp.MustCompile(`#\s*define\s+` + regexp.QuoteMeta(name) + `\b`).MatchString(w.file.Text) {
					return nil
				}
				return cause
			}
		}
	}
	return nil
}

// declaresList is true of the macros of <sys/queue.h> that stand for a type.
func declaresList(name string) bool {
	return strings.HasSuffix(name, "_ENTRY") || strings.HasSuffix(name, "_HEAD")
}
