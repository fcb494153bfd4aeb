// Package syntax preprocesses and parses a unit with modernc.org/cc, and says in a beginner's words what is wrong
// when that fails.
package syntax

import (
	"cmp"
	"embed"
	"errors"
	"strconv"
	"strings"
	"sync"

	"modernc.org/cc/v4"

	"molinete/internal/lang/c/source"
	"molinete/internal/lang/diag"
)

var abi = sync.OnceValue(func() *cc.ABI {
	abi, _ := cc.NewABI("linux", "amd64")
	return abi
})

// Parse gives a nil tree exactly when the last diagnostic is an error. To explain one it asks for declared, which
// maps the library's names to their headers. It calls yield now and then.
func Parse(unit *source.Unit, declared func() map[string]string, yield func()) (*cc.AST, []diag.Diagnostic) {
	if problem := checkExpansion(unit); problem != nil {
		return nil, []diag.Diagnostic{*problem}
	}
	var notes []diag.Diagnostic
	config := configFor(unit)
	config.PragmaHandler = func(tokens []cc.Token) error {
		yield()
		if i, is := numbered(tokens, source.NotePragma, len(unit.Notes)); is {
			notes = append(notes, unit.Notes[i])
		} else if i, is := numbered(tokens, source.PackPragma, len(unit.Packings)); is {
			unit.Packings[i].Applies = true
		}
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
	if ast, err = cc.Parse(config, append(sourcesOf(unit, cmp.Or(unit.Pruned, unit.Text)), backstop)); err != nil {
		return nil, err
	}
	last := &ast.TranslationUnit
	for (*last).TranslationUnit != nil {
		last = &(*last).TranslationUnit
	}
	*last = nil
	return ast, nil
}

// numbered reads a pragma that is a name and then a number below count.
func numbered(pragma []cc.Token, name string, count int) (i int, is bool) {
	var text strings.Builder
	for _, token := range pragma {
		text.Write(token.Src())
	}
	number, named := strings.CutPrefix(strings.TrimSpace(text.String()), name)
	i, err := strconv.Atoi(strings.TrimSpace(number))
	return i, named && err == nil && i >= 0 && i < count
}
