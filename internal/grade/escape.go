package grade

// A region inside a function must be left by its end. Otherwise a thread that loses a race could return, or skip the
// rest of its loop, and so never be seen to break anything. To find the ends among the instructions, the program is
// compiled once more with a compiler barrier on each line that marks a region.

import (
	"slices"
	"strings"

	"molinete/internal/isa"
)

const probe = `__asm__ volatile("" ::: "memory");`

// escapes gives, for each region, the line of a jump out of it, or 0.
func (h *harness) escapes(l layout) ([]int, error) {
	regions, lines := l.regions(), strings.Split(l.text(), "\n")
	found := make([]int, len(regions))
	if !slices.ContainsFunc(h.settings, setting.mustFallThrough) {
		return found, nil
	}
	for i, r := range regions {
		switch s := h.settings[i]; {
		case !s.mustFallThrough():
		case s.loneBody:
			lines[r.Begin-1], lines[r.End-1] = "{"+probe, probe+"}"
		default:
			lines[r.Begin-1], lines[r.End-1] = probe, probe
		}
	}
	doc := h.Program
	doc.Source, doc.Optimise = strings.Join(lines, "\n"), false
	program, err := h.compile(doc)
	if err != nil {
		return nil, err
	}
	for _, fn := range program.Funcs {
		for pc := range fn.Code {
			if i := slices.IndexFunc(regions, func(r Region) bool { return isProbe(fn, pc, r.Begin) }); i >= 0 {
				found[i] = escapeFrom(fn, pc, regions[i])
			}
		}
	}
	return found, nil
}

func (s setting) mustFallThrough() bool { return s.inFunction && !s.endsBody }

func isProbe(fn *isa.Func, pc, line int) bool {
	return !fn.Library && fn.Code[pc].Op == isa.Barrier && fn.Info[pc].Pos.File == 0 && fn.Info[pc].Pos.Line == line
}

// escapeFrom relies on a region's instructions lying between its two probes.
func escapeFrom(fn *isa.Func, begin int, r Region) (line int) {
	end := begin
	for end < len(fn.Code) && !isProbe(fn, end, r.End) {
		end++
	}
	for pc := begin; pc < end; pc++ {
		if in := &fn.Code[pc]; in.Op == isa.Return || in.Jumps() && (int(in.Imm) <= begin || int(in.Imm) > end) {
			return min(max(fn.Info[pc].Pos.Line, r.Begin), r.End)
		}
	}
	return 0
}
