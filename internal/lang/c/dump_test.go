package c

import (
	"fmt"
	"strings"

	"molinete/internal/isa"
)

var (
	opNames = strings.Fields(`nop const copy convert add sub mul div rem and or xor shl shr neg not eq ne lt le offset
		jump jumpif jumpifnot call callptr sys return alloca threadlocal load store update compareswap fence barrier count`)
	scalarNames = strings.Fields("i64 u64 i32 u32 i16 u16 i8 u8 f64 f32")
	orderNames  = strings.Fields("plain relaxed acquire release acq_rel seq_cst")
)

// dump lists the program's code, one instruction to a line. A > marks where a line starts.
func dump(p *isa.Program) string {
	var out strings.Builder
	for _, f := range p.Funcs {
		fmt.Fprintf(&out, "%s: %d params, %d registers\n", f.Name, f.Params, f.Regs)
		for pc := range f.Code {
			mark := " "
			if f.Code[pc].Flags&isa.StartsLine != 0 {
				mark = ">"
			}
			fmt.Fprintf(&out, "%4d %s %-44s ; %d %s\n", pc, mark, spellInstr(p, &f.Code[pc]), f.Info[pc].Pos.Line, f.Info[pc].Text)
		}
	}
	return out.String()
}

func spellInstr(p *isa.Program, in *isa.Instr) string {
	var words []string
	if in.Writes() {
		words = append(words, fmt.Sprintf("r%d =", in.Dst))
	}
	words = append(words, opNames[in.Op])
	if in.Op >= isa.Convert && in.Op <= isa.Le || in.Op >= isa.Load && in.Op <= isa.CompareSwap {
		words = append(words, scalarNames[in.Type])
	}
	if in.Order != isa.Plain {
		words = append(words, orderNames[in.Order])
	}
	for _, r := range append(in.Operands(nil), in.Args...) {
		words = append(words, fmt.Sprintf("r%d", r))
	}
	return strings.TrimSpace(strings.Join(append(words, spellImmediate(p, in)), " "))
}

func spellImmediate(p *isa.Program, in *isa.Instr) string {
	switch pointer := isa.Pointer(in.Imm); {
	case in.Op == isa.Call:
		return p.Funcs[in.Imm].Name
	case in.Op == isa.Sys:
		return p.Externals[in.Imm]
	case in.Op == isa.Const && pointer.Valid() && pointer.Arena() == isa.ArenaGlobals && pointer.Index() < len(p.Globals):
		return fmt.Sprintf("&%s%+d", p.Globals[pointer.Index()].Name, pointer.Offset())
	case in.Imm != 0 || in.Op == isa.Const || in.Jumps():
		return fmt.Sprint(in.Imm)
	default:
		return ""
	}
}
