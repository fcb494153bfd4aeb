package warn

import (
	"cmp"
	"slices"

	"molinete/internal/check"
	"molinete/internal/engine"
	"molinete/internal/engine/taint"
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
	"molinete/internal/lang/c/outline"
)

// Stretch is some lines that no run executes.
type Stretch struct {
	isa.Pos // of the first
	// Routine is set where that is no news: the handling of a failed call, what follows an endless loop, and functions
	// that nothing names.
	Routine bool
}

// Unreached lists the stretches that no run executes, in the order of the source. The search must be complete. A line
// counts as executed if any of it is, so an assert that never fails is not listed.
func Unreached(report *check.Report) []Stretch {
	p := report.Program
	stretches := uncalled(p)
	for index, fn := range p.Funcs {
		if !fn.Library {
			stretches = append(stretches, stretchesOf(report, index)...)
		}
	}
	slices.SortFunc(stretches, func(a, b Stretch) int { return cmp.Or(a.File-b.File, a.Line-b.Line) })
	return slices.CompactFunc(stretches, func(a, b Stretch) bool { return sameLine(a.Pos, b.Pos) })
}

// executed marks the instructions of a function that some run comes to. Coverage has those that follow a jump, a call
// or a request; the others follow in a straight line.
func executed(report *check.Report, function int) []bool {
	fn := report.Program.Funcs[function]
	reached := slices.Clone(report.Coverage.Entered[function])
	guessed := 0 // Up to here the code is governed by a branch on a random or clock value, of which a search takes only one way.
	for pc := range len(fn.Code) - 1 {
		in := &fn.Code[pc]
		if in.Jumps() && (pc < guessed || reached[pc]) {
			guessed = max(guessed, taint.Unfollowed(report.Start, in))
		}
		if pc < guessed || reached[pc] && (in.Op < isa.Jump || in.Op > isa.Return) {
			reached[pc+1] = true
		}
	}
	return reached
}

// line is what the statements that begin on one line have in common.
type line struct {
	pos     isa.Pos
	reached bool
	first   int // instruction
}

func linesOf(p *isa.Program, fn *isa.Func, reached []bool) (lines []line) {
	first, ran := map[int]int{}, []int{} // ran has the offsets of the statements that run
	for pc, info := range slices.Backward(fn.Info) {
		if info.Statement >= 0 {
			if first[info.Statement] = pc; reached[pc] {
				ran = append(ran, p.Statements[info.Statement].Start)
			}
		}
	}
	slices.Sort(ran)
	for number, pc := range first {
		s := p.Statements[number]
		inside, _ := slices.BinarySearch(ran, s.Start) // A loop may have no code that runs but its body.
		lines = append(lines, line{s.Pos, inside < len(ran) && ran[inside] < max(s.End, s.Start+1), pc})
	}
	slices.SortFunc(lines, func(a, b line) int { return cmp.Or(a.pos.File-b.pos.File, a.pos.Line-b.pos.Line, a.first-b.first) })
	merged := lines[:0]
	for _, l := range lines {
		if last := len(merged) - 1; last >= 0 && sameLine(merged[last].pos, l.pos) {
			merged[last].reached = merged[last].reached || l.reached
		} else {
			merged = append(merged, l)
		}
	}
	return merged
}

func stretchesOf(report *check.Report, function int) (stretches []Stretch) {
	fn := report.Program.Funcs[function]
	reached := executed(report, function)
	lines := linesOf(report.Program, fn, reached)
	for i, l := range lines {
		if !l.reached && (i == 0 || lines[i-1].reached) && !sharesLine(report, function, l.pos) {
			stretches = append(stretches, Stretch{l.pos, isRoutine(report, fn, l.first, reached)})
		}
	}
	return stretches
}

// sharesLine reports whether a line also holds code of another function, which does run.
func sharesLine(report *check.Report, function int, pos isa.Pos) bool {
	for index, fn := range report.Program.Funcs {
		if index != function && !fn.Library && report.Coverage.Entered[index][0] && fn.Pos.File == pos.File && (fn.Pos.Line == pos.Line || fn.EndLine == pos.Line) {
			return true
		}
	}
	return false
}

// isRoutine reports whether the code from an instruction on cannot be come to at all, or gives up without using a lock.
func isRoutine(report *check.Report, fn *isa.Func, from int, reached []bool) bool {
	successors := func(pc int) []int { return analysis.Successors(fn, pc) }
	if !slices.Contains(slices.Collect(analysis.Reachable([]int{0}, successors)), from) {
		return true
	}
	for pc := from; reached[0] && !reached[pc]; pc++ {
		in := &fn.Code[pc]
		switch builtin := report.Start.BuiltinAt(in); {
		case in.Op == isa.Return, builtin != nil && builtin.Exits&(engine.EndsProcess|engine.EndsThread) != 0:
			return true
		case in.Jumps(), usesLock(builtin):
			return false
		}
	}
	return false
}

// uncalled finds the first statement of each function that nothing names, and which was therefore not compiled.
func uncalled(p *isa.Program) (stretches []Stretch) {
	o := outline.Read(p.Files)
	for _, s := range o.Top {
		if s.Kind != outline.Function || len(s.Body) == 0 || len(s.Body[0].Body) == 0 {
			continue
		}
		file, from, to := o.Tokens[s.First].File, o.Line(s.First), o.Line(s.End-1)
		overlaps := func(fn *isa.Func) bool {
			return !fn.Library && fn.Pos.File == file && fn.Pos.Line <= to && fn.EndLine >= from
		}
		if !slices.ContainsFunc(p.Funcs, overlaps) {
			stretches = append(stretches, Stretch{isa.Pos{File: file, Line: o.Line(s.Body[0].Body[0].First)}, true})
		}
	}
	return stretches
}
