package front

import (
	"strings"
	"testing"

	"molinete/internal/isa"
	"molinete/internal/lang"
)

func TestOnlyTheSameSmallProgramIsShared(t *testing.T) {
	const source = "#define N 1\nint x = N;\nint main(void) { return x; }\n"
	compile := func(name, text string, options lang.Options) *isa.Program {
		t.Helper()
		program, diagnostics := CompileShared([]isa.File{{Name: name, Text: text}}, options)
		if program == nil {
			t.Fatal(diagnostics)
		}
		return program
	}
	first := compile("a.c", source, lang.Options{})
	if compile("a.c", source, lang.Options{}) != first {
		t.Error("the same source was compiled again")
	}
	for what, other := range map[string]*isa.Program{
		"name":      compile("b.c", source, lang.Options{}),
		"text":      compile("a.c", source+"\n", lang.Options{}),
		"define":    compile("a.c", source, lang.Options{Defines: map[string]string{"N": "2"}}),
		"optimiser": compile("a.c", source, lang.Options{Optimise: true}),
	} {
		if other == first {
			t.Errorf("another %s gave the same program", what)
		}
	}
	large := source + strings.Repeat(" ", recentBytes)
	if once := compile("a.c", large, lang.Options{}); compile("a.c", large, lang.Options{}) == once {
		t.Error("a large program was kept")
	}
}
