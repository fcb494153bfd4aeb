package locks

import (
	"maps"
	"slices"
	"strings"

	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

// needsOf lists the shared-memory instructions and the services that lock and unlock reach, besides loads and stores.
func needsOf(program *isa.Program) []string {
	var roots []int
	for index, fn := range program.Funcs {
		if fn.Name == "lock" || fn.Name == "unlock" {
			roots = append(roots, index)
		}
	}
	needs := map[string]bool{}
	for index := range analysis.Reachable(roots, func(index int) []int { return analysis.Callees(ownCode(program.Funcs[index])) }) {
		fn := program.Funcs[index]
		if fn.Library {
			needs[fn.Name] = true
		}
		for pc := range ownCode(fn) {
			needs[needOf(program, fn, pc)] = true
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

// ownCode leaves out the insides of the library.
func ownCode(fn *isa.Func) []isa.Instr {
	if fn.Library {
		return nil
	}
	return fn.Code
}

func needOf(program *isa.Program, fn *isa.Func, pc int) string {
	switch in := &fn.Code[pc]; {
	case in.Op == isa.Update && isa.UpdateKind(in.Imm) == isa.UpdateSwap && analysis.ConstantAt(fn, pc, in.B).Value == 1:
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
