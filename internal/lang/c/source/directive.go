package source

import (
	"iter"
	"slices"
	"strconv"
	"strings"
)

// Constant is a #define whose value is one integer.
type Constant struct {
	Name, Value string
	Line        int
}

// Constants lists a text's integer #defines in order. Of two with one name it gives the first.
func Constants(text string) []Constant {
	var constants []Constant
	file, seen := NewFile("", text), map[string]bool{}
	for token := range Tokens(text) {
		if token.Kind != Directive {
			continue
		}
		parts := token.Parts()
		name, defines := definedName(parts)
		if !defines || seen[name] || takesArguments(parts) {
			continue
		}
		if value, isInteger := integerOf(parts[2:]); isInteger {
			line, _ := file.Place(token.Start)
			constants, seen[name] = append(constants, Constant{name, value, line}), true
		}
	}
	return constants
}

func definedName(parts []Token) (name string, defines bool) {
	if len(parts) < 2 || parts[0].Text != "define" || parts[1].Kind != Word {
		return "", false
	}
	return parts[1].Text, true
}

func takesArguments(define []Token) bool {
	return len(define) > 2 && define[2].Text == "(" && define[2].Start == define[1].End()
}

// integerOf gives the decimal value of a body such as 10, (-1), 0x10 or 1000000L.
func integerOf(body []Token) (value string, isInteger bool) {
	for len(body) > 2 && body[0].Text == "(" && body[len(body)-1].Text == ")" {
		body = body[1 : len(body)-1]
	}
	sign := ""
	if len(body) == 2 && body[0].Text == "-" {
		sign, body = "-", body[1:]
	}
	if len(body) != 1 || strings.Contains(body[0].Text, "_") {
		return "", false
	}
	number, err := strconv.ParseInt(sign+strings.TrimRight(body[0].Text, "uUlL"), 0, 64)
	return strconv.FormatInt(number, 10), err == nil
}

// Includes lists the names that a text includes in quotes, each once.
func Includes(text string) []string {
	var names []string
	for name, local := range AllIncludes(text) {
		if local && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// AllIncludes gives the name in each #include, and whether it is in quotes.
func AllIncludes(text string) iter.Seq2[string, bool] {
	return func(yield func(string, bool) bool) {
		for token := range Tokens(text) {
			if token.Kind != Directive {
				continue
			}
			if name, local := includedName(token, token.Parts()); name != "" && !yield(name, local) {
				return
			}
		}
	}
}

// includedName is empty unless the directive is a well-formed #include.
func includedName(directive Token, parts []Token) (name string, local bool) {
	if len(parts) < 2 || parts[0].Text != "include" {
		return "", false
	}
	rest := directive.Text[parts[1].Start-directive.Start:]
	closer, known := map[byte]string{'"': `"`, '<': ">"}[rest[0]]
	name, _, closed := strings.Cut(rest[1:], closer)
	if name = strings.TrimSpace(name); !known || !closed || name == "" {
		return "", false
	}
	return name, rest[0] == '"'
}

// IsDefinition reports whether a name and a value make one harmless #define line.
func IsDefinition(name, value string) bool {
	const maxLength = 1024
	if name == "" || len(name)+len(value) > maxLength || strings.ContainsAny(value, "\r\n") || strings.HasSuffix(value, `\`) {
		return false
	}
	for token := range Tokens(value) {
		if token.Kind == Unclosed {
			return false
		}
	}
	kind, size := classify(name)
	return kind == Word && size == len(name)
}
