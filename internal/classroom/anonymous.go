package classroom

// Taking a student's name out of a program, for the projector.

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"molinete/internal/classroom/plain"
	"molinete/internal/lang/c"
	"molinete/internal/session/saved"
)

var (
	commentOrQuoted = regexp.MustCompile(`//.*|/\*(?s:.*?)\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'`)
	word            = regexp.MustCompile(`[\pL\pM]+`)
	// wordInString also takes letters that are written as escapes. Its other branches step over the n of \n and the d of %d.
	wordInString = regexp.MustCompile(`(?:[\pL\pM]|\\u[[:xdigit:]]{4}|\\x[89a-fA-F][[:xdigit:]]|\\[23][0-7]{2})+|\\.|%[-+#\d.]*[hlz]*[a-zA-Z%]`)
	// Unicode does not take these letters apart into a base and a mark.
	strokedLetters = strings.NewReplacer("ø", "o", "ł", "l", "đ", "d", "ı", "i", "ß", "ss", "æ", "ae", "œ", "oe")
	particles      = strings.Fields("de da do di du el la le al of")
)

// Anonymous takes a student's name, however its accents are spelled, out of a document's comments, strings, file names
// and input. What the program can read keeps its length in bytes, so that the run replays the same.
func Anonymous(doc saved.Document, name string) saved.Document {
	parts := nameParts(word.FindAllString(foldLetters(name), -1))
	if len(doc.Files) == 0 && doc.Name != doc.Scenario+".c" {
		doc.Name = ""
	}
	doc.Name, doc.Source, doc.Input = parts.maskText(doc.Name), parts.hideInSource(doc.Source), parts.maskText(doc.Input)
	doc.Files, doc.Args, doc.Defines = slices.Clone(doc.Files), slices.Clone(doc.Args), maps.Clone(doc.Defines)
	for i, file := range doc.Files {
		doc.Files[i].Name, doc.Files[i].Text = parts.maskText(file.Name), parts.hideInSource(file.Text)
	}
	for i, arg := range doc.Args {
		doc.Args[i] = parts.maskText(arg)
	}
	for macro, value := range doc.Defines {
		doc.Defines[macro] = parts.hideInSource(value)
	}
	return doc
}

func foldLetters(text string) string { return strokedLetters.Replace(plain.Fold(text)) }

// nameParts are the words of a name, folded.
type nameParts []string

// find gives the index of the part that a word is, or -1. A word may also run parts together, or begin with an initial,
// as in "AnaRuiz" and "aruiz". A short part such as "Li" counts only where it is spelled as a name.
func (parts nameParts) find(w string) int {
	folded := foldLetters(w)
	first, _ := utf8.DecodeRuneInString(w)
	if len(folded) < 2 || len(folded) == 2 && (slices.Contains(particles, folded) || len(w) == 2 && !unicode.IsUpper(first)) {
		return -1
	}
	return slices.IndexFunc(parts, func(part string) bool {
		before, after, found := strings.Cut(folded, part)
		initial := len(part) > 3 && len(before) == 1 && slices.ContainsFunc(parts, func(other string) bool { return other != part && other[0] == before[0] })
		return found && (before == "" || initial) && parts.spell(after)
	})
}

// spell reports whether a text is nothing but parts, run together.
func (parts nameParts) spell(text string) bool {
	for text != "" {
		longest := ""
		for _, part := range parts {
			if len(part) > len(longest) && strings.HasPrefix(text, part) {
				longest = part
			}
		}
		if longest == "" {
			return false
		}
		text = text[len(longest):]
	}
	return true
}

// mask gives a word as it was written, unless its value is in the name. Each part has its own letter, so that two
// strings or files that differed still do.
func (parts nameParts) mask(written, value string) string {
	const letters = "xyzwvq"
	at := parts.find(c.Decode([]byte(value)))
	if at < 0 {
		return written
	}
	return strings.Repeat(string(letters[at%len(letters)]), len(value))
}

func (parts nameParts) maskText(text string) string {
	return word.ReplaceAllStringFunc(text, func(w string) string { return parts.mask(w, w) })
}

func (parts nameParts) hideInSource(source string) string {
	inComment := func(w string) string {
		if parts.find(w) >= 0 {
			return "…"
		}
		return w
	}
	inString := func(w string) string {
		value, _ := strconv.Unquote(`"` + w + `"`) // What is no word may not unquote, and is no name either.
		return parts.mask(w, value)
	}
	return commentOrQuoted.ReplaceAllStringFunc(source, func(token string) string {
		if token[0] == '/' {
			return word.ReplaceAllStringFunc(token, inComment)
		}
		return wordInString.ReplaceAllStringFunc(token, inString)
	})
}
