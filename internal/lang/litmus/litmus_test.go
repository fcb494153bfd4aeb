package litmus_test

import (
	"slices"
	"strings"
	"testing"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/litmus"
)

const storeBuffering = `X86 SB
"Each thread stores, then loads"
{ }
 P0          | P1          ;
 MOV [x],$1  | MOV [y],$1  ;
 MOV EAX,[y] | MOV EAX,[x] ;
exists (0:EAX=0 /\ 1:EAX=0)
`

func TestCIsNotALitmusTest(t *testing.T) {
	for _, text := range []string{"", "int x;", "// X86 SB\nint main() {}", "#include <stdio.h>", "X86_t x;"} {
		if litmus.Is(text) {
			t.Errorf("%q is taken for a litmus test", text)
		}
	}
}

func TestAccessesPointAtTheirCells(t *testing.T) {
	program, _ := litmus.Compile(isa.File{Text: storeBuffering})
	second := program.Funcs[1]
	load := slices.IndexFunc(second.Code, func(in isa.Instr) bool { return in.Op == isa.Load })
	if info := second.Info[load]; second.Name != "P1" || second.Locals[0].Name != "EAX" || info.Text != "x" || info.Pos != (isa.Pos{Line: 6, Column: 16}) {
		t.Errorf("the load of %s is %+v, with locals %+v", second.Name, info, second.Locals)
	}
}

func TestARegisterThatNothingWritesGetsAWarning(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{"1:EAX=0", "1:EBX=0 /\\ 1:EBX=0", "7:20: warning: The condition tests 1:EBX"},
		{"MOV EAX,[x]", "MOV [x],EAX", "7:20: warning: The condition tests 1:EAX"},
		{"MOV EAX,[x]", "CMP EAX,[x]", "7:20: warning: The condition tests 1:EAX"},
		{"MOV EAX,[x]", "XCHG [x],EAX", ""},
		{"MOV EAX,[x]", "CMPXCHG [x],EBX", ""},
		{"{ }\n P0          | P1          ;\n MOV [x],$1  | MOV [y],$1  ;\n MOV EAX,[y]", "{ 0:EAX=0 }\nP0|P1;\nNOP", ""},
	} {
		program, warnings := litmus.Compile(isa.File{Text: strings.Replace(storeBuffering, c.from, c.to, 1)})
		if program == nil || len(warnings) != min(len(c.want), 1) || c.want != "" && !strings.Contains(warnings[0].Text(i18n.English), c.want) {
			t.Errorf("with %q: %v, want %q", c.to, warnings, c.want)
		}
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{"X86", "AArch64", "1:1: This litmus test is for AArch64"},
		{"X86", "hello", "1:1: A litmus test starts with"},
		{"MOV [y]", "PUSH [y]", "5:16: “PUSH” is not an instruction"},
		{"[y],$1", "[y],[x]", "5:16: The operands of “MOV [y],[x]”"},
		{"MOV [y]", "LOCK MOV [y]", "5:16: LOCK only goes"},
		{"MOV [y],$1", "JMP out", "5:20: P1 has no label “out”"},
		{"| MOV [y],$1", "", "5:2: This row needs exactly 2 cells"},
		{"$1  ;", "$1 | ;", "5:2: This row needs exactly 2 cells"},
		{"$1  ;", "$1", "5:25: This row needs a ;"},
		{"P1", "P2", "4:16: Expected the heading P1"},
		{"1:EAX", "2:EAX", "7:20: This test has no thread P2"},
		{"1:EAX", "1:EZX", "7:22: Expected a register"},
		{"=0)", "=0", "7:26: The test ends where “)”"},
		{"=0)", "=0) x", "7:29: Expected the end"},
		{"(0", strings.Repeat("(", 1000), "nested too deeply"},
	} {
		program, problems := litmus.Compile(isa.File{Text: strings.Replace(storeBuffering, c.from, c.to, 1)})
		if program != nil || !strings.Contains(problems[0].Text(i18n.English), c.want) {
			t.Errorf("with %q for %q: %v, want %s", c.to, c.from, problems, c.want)
		}
	}
}
