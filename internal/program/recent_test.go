package program

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
	"weak"

	"molinete/internal/isa"
)

func TestOnlyTheSameSmallProgramIsShared(t *testing.T) {
	const source = "#define N 1\nint x = N;\nint main(void) { return x; }\n"
	compile := func(name, text string, spec Spec) *isa.Program {
		t.Helper()
		spec.Files = []isa.File{{Name: name, Text: text}}
		program, diagnostics := spec.CompileShared()
		if program == nil {
			t.Fatal(diagnostics)
		}
		return program
	}
	first := compile("a.c", source, Spec{})
	if compile("a.c", source, Spec{}) != first {
		t.Error("the same source was compiled again")
	}
	for what, other := range map[string]*isa.Program{
		"name":      compile("b.c", source, Spec{}),
		"text":      compile("a.c", source+"\n", Spec{}),
		"define":    compile("a.c", source, Spec{Defines: map[string]string{"N": "2"}}),
		"optimiser": compile("a.c", source, Spec{Optimise: true}),
	} {
		if other == first {
			t.Errorf("another %s gave the same program", what)
		}
	}
	large := source + strings.Repeat(" ", recentBytes)
	if once := compile("a.c", large, Spec{}); compile("a.c", large, Spec{}) == once {
		t.Error("a large program was kept")
	}
}

func TestAProgramIsSharedForAsLongAsItIsInUse(t *testing.T) {
	compile := func(number int) *isa.Program {
		program, _ := Spec{Files: []isa.File{{Name: "used.c", Text: fmt.Sprintf("int main(void) { return %d; }", number)}}}.CompileShared()
		return program
	}
	used, dropped := compile(0), weak.Make(compile(1))
	for number := range recentPrograms {
		compile(2 + number)
	}
	if runtime.GC(); compile(0) != used {
		t.Error("a program that is in use was compiled again")
	}
	if dropped.Value() != nil || compile(1) == nil {
		t.Error("an old program was kept, or could not be compiled again")
	}
}
