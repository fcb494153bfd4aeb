package taint

// What the built-ins do with their arguments. Each says so in its Flow.

import (
	"bytes"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/isa"
)

func (a *solver) builtin(fn *isa.Func, pc int, args []tags) tags {
	in := &fn.Code[pc]
	builtin, all := a.machine.BuiltinAt(in), union(args)
	args = append(args, make([]tags, 4)...)
	if builtin.Traits&(isa.StartsThread|isa.ExitsThread|isa.Joins) != 0 {
		a.threads(builtin.Traits, args)
		return nil
	}
	switch a.flowOf(builtin) {
	case engine.FlowSource, engine.FlowPreciseClock:
		a.decide(all)
		return a.result(fn, pc)
	case engine.FlowIgnores:
		return nil
	case engine.FlowArithmetic:
		return all.within(a.results)
	case engine.FlowPrints, engine.FlowPrintsToStream:
		return a.shown(builtin, args)
	case engine.FlowConverts:
		value := all.with(a.contents(all)).within(a.results)
		a.store(args[0], value)
		return value
	case engine.FlowAllocates, engine.FlowMaps:
		a.decide(all.with(a.contents(all)))
		return a.object(in)
	case engine.FlowShallow:
		a.decide(all)
		return nil
	case engine.FlowReads:
		return a.fill(fn, pc, args[1], all)
	case engine.FlowReadsItems:
		return a.fill(fn, pc, args[0], all)
	case engine.FlowRelocates: // The new block holds what the old one did, so one tag serves for both.
		a.decide(all)
		return args[0]
	case engine.FlowAttaches:
		a.decide(all)
		return a.object(&a.segments)
	case engine.FlowAlarm:
		a.expose(all)
		return a.result(fn, pc)
	default:
		a.expose(all)
		return only(outside)
	}
}

// flowOf is a built-in's flow in this program, which may be able to read back what it prints or maps.
func (a *solver) flowOf(builtin *engine.Builtin) engine.Flow {
	switch needs := a.machine.Needs(); {
	case builtin.Flow == engine.FlowPrints && needs&abi.Redirects != 0,
		builtin.Flow == engine.FlowPrintsToStream && needs&abi.ReadsFiles != 0 && needs&abi.Opens != 0,
		builtin.Flow == engine.FlowMaps && needs&abi.Opens != 0:
		return engine.FlowAny
	default:
		return builtin.Flow
	}
}

// threads follows a value into a new thread, and out of one to any that joins.
func (a *solver) threads(traits isa.Traits, args []tags) {
	switch {
	case traits&isa.StartsThread != 0:
		a.decide(args[0].with(args[1]).with(a.contents(args[1])))
		a.add(&a.spawned, args[3])
		a.add(&a.joined, a.callThrough(args[2], args[3:4]))
	case traits&isa.ExitsThread != 0:
		a.add(&a.joined, args[0])
	default:
		a.decide(args[0].with(args[2]))
		a.store(args[1], a.joined)
	}
}

// shown gives the result of a print, which is a length. Only a pointer among its arguments could make it fault.
func (a *solver) shown(builtin *engine.Builtin, args []tags) tags {
	for _, arg := range args {
		if !a.results.covers(arg) && builtin.Traits&isa.InertFirst == 0 {
			a.decide(a.indexes(arg))
		}
	}
	all := union(args)
	return all.with(a.contents(all)).within(a.results)
}

// indexes is the results among a value that may be a pointer. A number loaded from an object that also holds
// pointers looks the same, and is then taken to matter.
func (a *solver) indexes(value tags) tags {
	for tag := range value.all() {
		if tag != outside && !a.results.has(tag) {
			return value
		}
	}
	return nil
}

// fill follows the bytes that a read stores as a random value, in a program that names the random device.
func (a *solver) fill(fn *isa.Func, pc int, buffer, args tags) tags {
	if a.readsDevice {
		a.decide(args)
		a.store(buffer, a.result(fn, pc).with(only(outside)))
	} else {
		a.expose(args)
	}
	return only(outside)
}

func namesRandomDevice(g isa.Global) bool {
	return bytes.HasPrefix(g.Init, []byte("/dev/urandom")) || bytes.HasPrefix(g.Init, []byte("/dev/random"))
}
