package source

// Forms that gcc takes and the parser does not, put in words that the parser knows.

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"molinete/internal/isa"
)

// plainAttribute matches the [[attributes]] that only guide warnings.
var plainAttribute = sync.OnceValue(func() *regexp.Regexp {
	const one = `\s*(gnu::)?(fallthrough|maybe_unused|unused|nodiscard|deprecated|noreturn)\s*(\("[^"\n]*"\)\s*)?`
	return regexp.MustCompile(`^\[\[` + one + `(,` + one + `)*\]\]`)
})

func (c *copier) dropAttribute(bracket Token) {
	if rest := c.file.Text[bracket.Start:]; strings.HasPrefix(rest, "[[") {
		if text := plainAttribute().FindString(rest); text != "" {
			c.replace(Token{Mark, text, bracket.Start}, " ")
		}
	}
}

// streams are variables in glibc, which a program may declare again, and macros here.
var streams = []string{"stdin", "stdout", "stderr"}

var lengthQualifiers = strings.Fields("static const volatile restrict __restrict __restrict__")

// plainLength drops from a parameter such as int [static 2] or int [*] what only promises something of its length.
func (c *copier) plainLength(bracket Token) {
	var star Token
	for token := range tokensFrom(c.file.Text, bracket.End(), false, false) {
		switch {
		case token.Start < c.copied:
			return
		case star.Text != "":
			if token.Text == "]" {
				c.replace(star, "1")
			}
			return
		case token.Text == "*":
			star = token
		case slices.Contains(lengthQualifiers, token.Text):
			c.replace(token, " ")
		default:
			return
		}
	}
}

// optionalComma turns __VA_OPT__(,) __VA_ARGS__, at the start of some of a macro's parts, into gcc's older form.
func (c *copier) optionalComma(parts []Token) {
	if len(parts) > 4 && parts[2].Text == "," && parts[3].Text == ")" && parts[4].Text == "__VA_ARGS__" {
		c.replace(c.through(parts[0], parts[3]), ", ##")
	}
}

// restParameter gives the name in a definition such as log(format, rest...), or no token.
func restParameter(define []Token) Token {
	end := slices.IndexFunc(define, func(t Token) bool { return t.Text == ")" })
	if !takesArguments(define) || end < 7 || define[end-1].Text != "." || define[end-4].Kind != Word {
		return Token{}
	}
	return define[end-4]
}

// hasInclude answers each __has_include of a condition.
func (c *copier) hasInclude(parts []Token) {
	for i, part := range parts {
		if part.Text != "__has_include" || part.Start < c.copied || i+2 >= len(parts) || parts[i+1].Text != "(" {
			continue
		}
		end := slices.IndexFunc(parts[i:], func(t Token) bool { return t.Text == ")" })
		if end < 3 {
			return
		}
		quoted := c.through(parts[i+2], parts[i+end-1]).Text
		found := c.find(strings.Trim(quoted, `"<>`), quoted[0] == '"') != nil
		c.replace(c.through(part, parts[i+end]), strconv.FormatUint(isa.Truth(found), 10))
	}
}

func (c *copier) through(first, last Token) Token {
	return Token{Mark, c.file.Text[first.Start:last.End()], first.Start}
}
