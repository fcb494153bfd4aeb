package syntax

import (
	"slices"
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/lang/c/source"
	"molinete/internal/lang/diag"
)

// written is a file as the user wrote it, less what #if 0 hides. Its methods take any index, in range or not.
type written struct {
	file       *source.File
	tokens     []source.Token
	directives []source.Token
}

func read(file *source.File) written {
	w := written{file: file}
	hidden := 0 // how many conditionals deep inside an #if 0
	for token := range source.Tokens(file.Text) {
		if token.Kind != source.Directive {
			if hidden == 0 {
				w.tokens = append(w.tokens, token)
			}
			continue
		}
		w.directives = append(w.directives, token)
		switch parts, name := token.Parts(), directiveName(token); {
		case strings.HasPrefix(name, "if") && (hidden > 0 || len(parts) == 2 && parts[1].Text == "0"):
			hidden++
		case name == "endif" && hidden > 0, strings.HasPrefix(name, "el") && hidden == 1:
			hidden--
		}
	}
	return w
}

func directiveName(directive source.Token) string {
	if parts := directive.Parts(); len(parts) > 0 {
		return parts[0].Text
	}
	return ""
}

func (w *written) token(i int) source.Token {
	switch {
	case i < 0:
		return source.Token{}
	case i >= len(w.tokens):
		return source.Token{Start: len(w.file.Text)}
	default:
		return w.tokens[i]
	}
}

func (w *written) text(i int) string { return w.token(i).Text }

func (w *written) is(i int, texts ...string) bool { return slices.Contains(texts, w.text(i)) }

// shown is a token's text, cut to fit in a message.
func (w *written) shown(i int) string {
	const most = 40
	if text := []rune(w.text(i)); len(text) > most {
		return string(text[:most]) + "…"
	}
	return w.text(i)
}

func (w *written) line(i int) int {
	line, _ := w.file.Place(w.token(i).Start)
	return line
}

func (w *written) indent(i int) int {
	line := w.file.Text[strings.LastIndexByte(w.file.Text[:w.token(i).Start], '\n')+1:]
	blank := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
	return len(blank) + 3*strings.Count(blank, "\t")
}

func (w *written) error(i int, message i18n.Message) *diag.Diagnostic {
	return w.file.Error(w.token(i).Start, message)
}

func (w *written) after(i int, message i18n.Message) *diag.Diagnostic {
	return w.file.Error(w.token(i).End(), message)
}

// missing reports a mark that belongs just after a token.
func (w *written) missing(i int, mark string) *diag.Diagnostic {
	problem := w.after(i, i18n.M("c.missing", "token", mark))
	problem.Fix = diag.Insert(w.file.Edit(w.token(i).End(), "", mark))
	return problem
}

// openAt lists the brackets that are open just before a token, outermost first.
func (w *written) openAt(end int) (open []int) {
	for i := range min(end, len(w.tokens)) {
		if w.is(i, "(", "[", "{") {
			open = append(open, i)
		} else if w.is(i, ")", "]", "}") && len(open) > 0 {
			open = open[:len(open)-1]
		}
	}
	return open
}

// surplus is how many more of an opener there are than of its closer, in the whole file.
func (w *written) surplus(opener string) (count int) {
	for _, token := range w.tokens {
		switch token.Text {
		case opener:
			count++
		case closers[opener]:
			count--
		}
	}
	return count
}

var closers = map[string]string{"(": ")", "[": "]", "{": "}"}

var (
	typeWords = []string{
		"void", "char", "short", "int", "long", "float", "double", "signed", "unsigned", "struct", "union", "enum",
	}
	qualifierWords = []string{"const", "volatile", "static", "extern", "typedef", "inline", "register"}
	statementWords = []string{
		"if", "else", "while", "for", "do", "switch", "case", "default", "break", "continue", "return", "goto",
	}
	keywords = slices.Concat(typeWords, qualifierWords, statementWords, []string{"sizeof", "asm", "_Atomic", "_Bool"})
)

func (w *written) isName(i int) bool { return w.token(i).Kind == source.Word && !w.is(i, keywords...) }

func (w *written) isOperand(i int) bool {
	kind := w.token(i).Kind
	return w.isName(i) || kind == source.Number || kind == source.Quoted
}
