package isa

import (
	"fmt"
	"strings"
)

var (
	opNames = strings.Fields(`nop const copy convert add sub mul div rem and or xor shl shr neg not eq ne lt le offset
		jump jumpif jumpifnot call callptr sys return alloca threadlocal load store update compareswap fence barrier`)
	scalarNames = strings.Fields("i64 u64 i32 u32 i16 u16 i8 u8 f64 f32")
	orderNames  = strings.Fields("plain relaxed acquire release acq_rel seq_cst")
)

// Dump lists the program's code, one instruction to a line, for tests and debugging. A > marks where a line starts.
func (p *Program) Dump() string {
	var out strings.Builder
	for _, f := range p.Funcs {
		fmt.Fprintf(&out, "%s: %d params, %d registers\n", f.Name, f.Params, f.Regs)
		for pc := range f.Code {
			mark := " "
			if f.Code[pc].Flags&StartsLine != 0 {
				mark = ">"
			}
			fmt.Fprintf(&out, "%4d %s %-44s ; %d %s\n", pc, mark, p.spell(&f.Code[pc]), f.Info[pc].Pos.Line, f.Info[pc].Text)
		}
	}
	return out.String()
}

func (p *Program) spell(in *Instr) string {
	var words []string
	if in.Writes() {
		words = append(words, fmt.Sprintf("r%d =", in.Dst))
	}
	words = append(words, opNames[in.Op])
	if in.Op >= Convert && in.Op <= Le || in.Op >= Load && in.Op <= CompareSwap {
		words = append(words, scalarNames[in.Type])
	}
	if in.Order != Plain {
		words = append(words, orderNames[in.Order])
	}
	for _, r := range append(in.Operands(nil), in.Args...) {
		words = append(words, fmt.Sprintf("r%d", r))
	}
	return strings.TrimSpace(strings.Join(append(words, p.spellImmediate(in)), " "))
}

func (p *Program) spellImmediate(in *Instr) string {
	switch pointer := Pointer(in.Imm); {
	case in.Op == Call:
		return p.Funcs[in.Imm].Name
	case in.Op == Sys:
		return p.Externals[in.Imm]
	case in.Op == Const && pointer.Valid() && pointer.Arena() == ArenaGlobals && pointer.Index() < len(p.Globals):
		return fmt.Sprintf("&%s%+d", p.Globals[pointer.Index()].Name, pointer.Offset())
	case in.Imm != 0 || in.Op == Const || in.Jumps():
		return fmt.Sprint(in.Imm)
	default:
		return ""
	}
}
