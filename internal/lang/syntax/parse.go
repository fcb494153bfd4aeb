// Package syntax preprocesses and parses a unit with modernc.org/cc, and says in a beginner's words what is wrong
// when that fails.
package syntax

import (
	"embed"
	"errors"
	"strconv"
	"strings"
	"sync"

	"modernc.org/cc/v4"

	"molinete/internal/lang/diag"
	"molinete/internal/lang/source"
)

var abi = sync.OnceValue(func() *cc.ABI {
	abi, _ := cc.NewABI("linux", "amd64")
	return abi
})

// Parse gives a nil tree exactly when the last diagnostic is an error. To explain one it asks for declared, which
// maps the library's names to their headers.
func Parse(unit *source.Unit, declared func() map[string]string) (*cc.AST, []diag.Diagnostic) {
	if problem := checkExpansion(unit); problem != nil {
		return nil, []diag.Diagnostic{*problem}
	}
	var notes []diag.Diagnostic
	config := configFor(unit)
	config.PragmaHandler = func(tokens []cc.Token) error {
		notes = append(notes, noteOf(unit, tokens)...)
		return nil
	}
	ast, err := parse(config, unit)
	for i, note := range notes {
		if !note.Warning {
			return nil, append(notes[:i], *RootCause(unit, &note))
		}
	}
	if err != nil {
		return nil, append(notes, *RootCause(unit, explain(unit, err, declared())))
	}
	return ast, notes
}

func configFor(unit *source.Unit) *cc.Config {
	return &cc.Config{ABI: abi(), FS: embed.FS{}, FSOnly: true, ExpansionLimit: len(unit.Text) + source.MaxExpansion}
}

func sourcesOf(unit *source.Unit, text string) []cc.Source {
	return []cc.Source{{Name: parserName(unit), Value: text}}
}

// parserName is what __FILE__ gives, and what the parser's errors start with.
func parserName(unit *source.Unit) string {
	return strings.NewReplacer("\n", "_", `"`, "_", `\`, "/", ":", "_").Replace(unit.Root.Name)
}

var errParserFailed = errors.New("the parser failed")

func parse(config *cc.Config, unit *source.Unit) (ast *cc.AST, err error) {
	defer func() {
		if recover() != nil {
			ast, err = nil, errParserFailed
		}
	}()
	return cc.Parse(config, sourcesOf(unit, unit.Text))
}

func noteOf(unit *source.Unit, pragma []cc.Token) []diag.Diagnostic {
	var text strings.Builder
	for _, token := range pragma {
		text.Write(token.Src())
	}
	number, isNote := strings.CutPrefix(strings.TrimSpace(text.String()), source.NotePragma)
	if i, err := strconv.Atoi(strings.TrimSpace(number)); isNote && err == nil && i >= 0 && i < len(unit.Notes) {
		return unit.Notes[i : i+1]
	}
	return nil
}
