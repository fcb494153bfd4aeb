package check

// A program with no data race behaves on every model as it does on sc, so one check answers for all four.
//
// Take a shortest run on a weaker model in which a thread uses a location that another has a buffered store to, or
// for which it holds a stale value. Until then every load gave the latest store, so the same steps are a run on sc.
// The storing thread has made no full fence since its store, and the other has dropped no stale values since that
// store reached memory. So, while threads can only affect each other through memory and through calls that fence, the
// store and what follows it in its thread can be put off on sc until the other thread is about to make its access:
// that is a race, unless both accesses are atomic. But a seq_cst store is never buffered, and a seq_cst load never
// stale. So with no race on sc, there is no such run, and the models differ only in drains, which nothing observes:
// an exit empties every buffer before its outcome is read.
//
// The argument fails for weaker atomics and load_linked, for a scheduler or masked interrupts that forbid putting a
// thread off, and for calls through which threads can order themselves without a fence, such as reading the input.
// Nor does it cover a rule that looks before the end: that sees memory, and so does observe drains.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/hw"
	"molinete/internal/isa"
)

func holdsOnAnyModel(start *engine.Machine, report *Report) bool {
	config, races := start.Config(), report.Results[RaceFree]
	return config.Model == hw.SC && config.Sched == engine.SchedAny &&
		report.Complete && races != nil && races.Verdict == Holds &&
		!slices.ContainsFunc(report.Program.Rules, func(r isa.Rule) bool { return r.Form != isa.AtEnd }) &&
		!slices.ContainsFunc(report.Program.Externals, talksWithoutFence) &&
		!slices.ContainsFunc(report.Program.Funcs, hasWeakAtomic)
}

func talksWithoutFence(name string) bool {
	builtin := sys.Library[name]
	return builtin == nil || !builtin.Fence && builtin.Traits&isa.Unordered == 0
}

func hasWeakAtomic(f *isa.Func) bool {
	return slices.ContainsFunc(f.Code, func(in isa.Instr) bool {
		return in.Op >= isa.Load && in.Op <= isa.CompareSwap && in.Order != isa.Plain && in.Order != isa.SeqCst
	})
}
