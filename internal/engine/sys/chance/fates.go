package chance

import "molinete/internal/isa"

// A value that decides nothing is still chosen if it may end up in an outcome and has few enough values: up to
// these for a number, and for an array, which may hold every combination of them.
const (
	fewForNumber = 16
	fewForArray  = 3
)

func (a *analysis) conclude() *flows {
	result := &flows{fates: map[*isa.Instr]fate{}, arbitrary: make([]bool, len(a.program.Globals))}
	if a.work >= mostWork {
		for _, fn := range a.program.Funcs {
			for pc := range fn.Code {
				result.fates[&fn.Code[pc]] = decides
			}
		}
		return result
	}
	for label, from := range a.origins {
		f := a.fateOf(label, from)
		result.fates[&from.fn.Code[from.pc]] = f
		for i := range result.arbitrary {
			result.arbitrary[i] = result.arbitrary[i] || f&decides == 0 && a.holds[1+i].has(label)
		}
	}
	return result
}

func (a *analysis) fateOf(label int, from origin) (f fate) {
	if a.returned.has(label) {
		f |= returned
	}
	if a.stored.has(label) {
		f |= inMemory
	}
	few := 0
	for i, g := range a.program.Globals {
		if !a.holds[1+i].has(label) {
			continue
		}
		f |= inGlobal
		if limit := fewFor(&g); limit > 0 && (few == 0 || limit < few) {
			few = limit
		}
	}
	if k := constantModulus(from.fn, from.pc); a.deciding.has(label) || k > 0 && k <= few && !a.program.Frozen {
		f |= decides
	}
	return f
}

// fewFor is 0 for a global that is no part of an outcome.
func fewFor(g *isa.Global) int {
	t, few := g.Type, fewForNumber
	for t.Kind == isa.KindArray {
		t, few = t.Elem, fewForArray
	}
	if g.Hidden || g.Scoped || t.Kind != isa.KindNumber || t.Scalar.IsFloat() {
		return 0
	}
	return few
}
