package analysis_test

import (
	"slices"
	"testing"

	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
	"molinete/internal/lang/c"
)

func TestOnlyRegistersThatCanMatterAreLive(t *testing.T) {
	const counter, one, address, flag, printed = 0, 1, 2, 3, 4
	callee := &isa.Func{Params: 1, Regs: 1, Code: []isa.Instr{{Op: isa.Sys, Dst: isa.NoReg, Args: []isa.Reg{0}, Inert: 1}, {Op: isa.Return, A: isa.NoReg}}}
	spin := &isa.Func{Regs: 5, Code: []isa.Instr{
		{Op: isa.Add, Dst: counter, A: counter, B: one},
		{Op: isa.Call, Dst: isa.NoReg, Imm: 1, Args: []isa.Reg{printed}},
		{Op: isa.Load, Dst: flag, A: address},
		{Op: isa.JumpIfNot, A: flag, Imm: 0},
		{Op: isa.Return, A: isa.NoReg},
	}}
	program := &isa.Program{Funcs: []*isa.Func{spin, callee}}
	if analysis.Prepare(program); !slices.Equal(spin.Live(0), []isa.Reg{address}) || !spin.ResultMatters(2) || spin.ResultMatters(0) {
		t.Errorf("live at the head of the loop: %v", spin.Live(0))
	}
	callee.Code[0].Inert, spin.Code[4].A = 0, counter
	if analysis.Prepare(program); !slices.Equal(spin.Live(0), []isa.Reg{counter, one, address, printed}) {
		t.Errorf("live once the values are used: %v", spin.Live(0))
	}
}

func TestAVariableEscapesOnlyWhenItsAddressIsPassedOn(t *testing.T) {
	const source = `int indexed[2], passed, stored, chosen, other, initial, late, *to = &initial;
void use(int *p) { *p = 1; }
int main(int argc, char **argv) {
	indexed[argc ? 1 : 0] = 1;
	use(&passed);
	to = &stored;
	*(argc ? &chosen : &other) = 1;
	int *p = &late;
	if (argc) indexed[0] = 2;
	use(p);
}`
	p, diagnostics := c.Compile([]isa.File{{Name: "main.c", Text: source}}, c.Options{})
	if p == nil {
		t.Fatal(diagnostics)
	}
	e, written := analysis.FindEscapes(p), map[analysis.Object]bool{}
	for _, object := range e.Writes {
		written[object] = true
	}
	for i, g := range p.Globals {
		object := analysis.GlobalOf(p, isa.GlobalPointer(i))
		switch g.Name {
		case "indexed", "to":
			if e.Escaped[object] || !written[object] {
				t.Errorf("%s: escaped %v, written %v", g.Name, e.Escaped[object], written[object])
			}
		case "chosen", "other":
			if !e.Escaped[object] && !written[object] {
				t.Errorf("the store to %s is unaccounted for", g.Name)
			}
		case "passed", "stored", "initial", "late":
			if !e.Escaped[object] {
				t.Errorf("%s does not escape", g.Name)
			}
		}
	}
}
