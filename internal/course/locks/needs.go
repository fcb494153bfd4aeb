package locks

import (
	"maps"
	"slices"
	"strings"

	"molinete/internal/isa"
)

// needsOf lists the shared-memory instructions and the services that lock and unlock reach, besides loads and stores.
func needsOf(program *isa.Program) []string {
	needs, seen := map[string]bool{}, map[*isa.Func]bool{}
	var visit func(*isa.Func)
	visit = func(fn *isa.Func) {
		if seen[fn] {
			return
		}
		if seen[fn] = true; fn.Library {
			needs[fn.Name] = true
			return
		}
		for pc := range fn.Code {
			if in := &fn.Code[pc]; in.Op == isa.Call {
				visit(program.Funcs[in.Imm])
			} else {
				needs[needOf(program, in, fn.Code[:pc])] = true
			}
		}
	}
	for _, fn := range program.Funcs {
		if fn.Name == "lock" || fn.Name == "unlock" {
			visit(fn)
		}
	}
	maps.DeleteFunc(needs, func(name string, _ bool) bool {
		return name == "" || name == "thread_id" || strings.HasPrefix(name, "__")
	})
	return append([]string{}, slices.Sorted(maps.Keys(needs))...)
}

var updateNames = map[isa.UpdateKind]string{
	isa.UpdateSwap: "exchange", isa.UpdateAdd: "fetch_and_add", isa.UpdateSub: "fetch_and_add", isa.UpdateAnd: "fetch_and_and",
	isa.UpdateOr: "fetch_and_or", isa.UpdateXor: "fetch_and_xor", isa.UpdateNand: "fetch_and_nand",
}

func needOf(program *isa.Program, in *isa.Instr, before []isa.Instr) string {
	switch {
	case in.Op == isa.Update && isa.UpdateKind(in.Imm) == isa.UpdateSwap && isOne(in.B, before):
		return "test_and_set"
	case in.Op == isa.Sys:
		return program.Externals[in.Imm]
	case in.Op == isa.Update:
		return updateNames[isa.UpdateKind(in.Imm)]
	case in.Op == isa.CompareSwap:
		return "compare_and_swap"
	case in.Op == isa.Fence:
		return "mfence"
	case in.Op == isa.Load && in.Order.Acquires():
		return "atomic_load"
	case in.Op == isa.Store && in.Order.Releases():
		return "atomic_store"
	default:
		return ""
	}
}

// isOne reports whether some code, since its last jump, leaves the constant 1 in a register.
func isOne(register isa.Reg, code []isa.Instr) bool {
	for pc := len(code) - 1; pc >= 0 && !code[pc].Jumps(); pc-- {
		if in := &code[pc]; in.Writes() && in.Dst == register {
			return in.Op == isa.Const && in.Imm == 1
		}
	}
	return false
}
