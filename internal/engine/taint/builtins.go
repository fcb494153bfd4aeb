package taint

// What the built-ins do with their arguments. Each says so in its Flow.

import (
	"bytes"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/isa"
)

// mostArgs is the number of arguments that a flow may look at, though the call has fewer.
const mostArgs = 4

func (a *solver) builtin(at site, args []tags) tags {
	builtin, all := a.machine.BuiltinAt(at.instr()), union(args)
	args = append(args, make([]tags, mostArgs)...)
	if builtin.Traits&(isa.StartsThread|isa.ExitsThread|isa.Joins) != 0 {
		a.threads(at, builtin, args)
		return nil
	}
	switch flow := a.flowOf(builtin); flow {
	case engine.FlowRandom, engine.FlowClock, engine.FlowPreciseClock:
		a.decide(all)
		return a.draw(at, flow, args[0])
	case engine.FlowSeeds:
		a.noteAt(at).seed = all
		if len(at.instr().Args) > 1 { // the first is a generator's state
			a.store(at, args[0], seedShape, a.taintOf(all))
		}
	case engine.FlowIgnores:
	case engine.FlowArithmetic:
		return a.taintOf(all)
	case engine.FlowPrints, engine.FlowPrintsToStream:
		return a.printed(at, builtin, args, 0)
	case engine.FlowFormats, engine.FlowFormatsUpTo:
		return a.formatted(at, builtin, args)
	case engine.FlowConverts:
		return a.converted(at, args)
	case engine.FlowAllocates, engine.FlowMaps:
		a.decide(all.with(a.contents(all, farthest)))
		return a.pointTo(a.objectFor(at), region{})
	case engine.FlowShallow:
		a.decide(all)
		a.noteLimit(at, builtin, all)
	case engine.FlowRelocates: // The new block holds what the old one did, so one object serves for both.
		a.decide(all)
		return args[0]
	case engine.FlowAttaches:
		a.decide(all)
		return a.pointTo(a.objectFor("segments"), region{})
	case engine.FlowAlarm:
		a.expose(all)
		return a.source(at, unsteerable).set
	case engine.FlowAny:
		a.expose(all)
		return a.outside
	default:
		return a.transfer(at, flow, args)
	}
	return nil
}

// flowOf is a built-in's flow in this program, which may be able to read back what it prints or maps.
func (a *solver) flowOf(builtin *engine.Builtin) engine.Flow {
	needs := a.machine.Needs()
	reopens := needs&abi.ReadsFiles != 0 && a.program.Has(isa.Redirects) && !a.coarse
	switch flow := builtin.Flow; {
	case a.program.Printing && (flow == engine.FlowPrints || flow == engine.FlowPrintsToStream || flow == engine.FlowWrites),
		flow == engine.FlowPrints && (needs&abi.Redirects != 0 || reopens),
		flow == engine.FlowPrintsToStream && needs&abi.ReadsFiles != 0 && needs&abi.Opens != 0,
		flow == engine.FlowMaps && needs&abi.Opens != 0:
		return engine.FlowAny
	case a.coarse:
		return flowInFormat1(flow)
	default:
		return flow
	}
}

// seedShape covers the state of any generator that the program keeps.
var seedShape = shape{size: 4}

// draw also follows what a generator leaves in the program's own seed, which a search does not advance.
func (a *solver) draw(at site, flow engine.Flow, state tags) tags {
	switch {
	case flow == engine.FlowClock:
		return a.source(at, coarseTime).set
	case flow == engine.FlowPreciseClock:
		return a.source(at, preciseTime).set
	case len(at.instr().Args) > 0 && !a.coarse:
		a.noteAt(at).seed = a.contents(state, seedShape.size)
		a.store(at, state, seedShape, a.source(at, generatorState).set)
	}
	return a.source(at, drawn).set
}

// noteLimit finds the nanoseconds of a struct timespec. Invalid ones fail the call, which only its result shows.
func (a *solver) noteLimit(at site, builtin *engine.Builtin, args tags) {
	const nanoseconds, size = 8, 8
	if builtin.Abandon != nil && at.context.fn.ResultMatters(at.pc) && !a.coarse {
		a.add(&a.inLimit, a.taintOf(a.contents(a.moved(at, args, region{offset: nanoseconds}), size)))
	}
}

// converted is for the calendar. strftime makes a text of at most a given size, and the others a struct tm.
func (a *solver) converted(at site, args []tags) tags {
	const dateSize = 36
	all, made := union(args), shape{size: dateSize}
	if in := at.instr(); len(in.Args) == mostArgs && !a.coarse {
		a.decide(all)
		made = shape{bytesFrom(a.sizeAt(at, in.Args[1])), 1, true}
	}
	value := a.taintOf(all.with(a.contents(all, dateSize)))
	a.store(at, args[0], made, value)
	return value
}

// threads follows a value into a new thread, and out of one to any that joins.
func (a *solver) threads(at site, builtin *engine.Builtin, args []tags) {
	const attributesSize = 56
	switch {
	case builtin.Traits&isa.StartsThread != 0:
		a.decide(args[0].with(args[1]).with(a.contents(args[1], attributesSize)))
		a.add(&a.spawned, args[3])
		a.add(&a.joined, a.callThrough(args[2], args[3:4], a.root))
	case builtin.Traits&isa.ExitsThread != 0:
		a.add(&a.joined, args[0])
	default:
		a.decide(args[0].with(args[2]))
		a.noteLimit(at, builtin, args[2])
		a.noteAt(at).target = 1
		a.store(at, args[1], shape{size: isa.PointerSize}, a.joined)
	}
}

// channel stands for all pipes and files. If every read and write has one size, each record keeps its fields apart.
type channel struct {
	pointer     tags
	readsDevice bool // the program names the random device
}

func (a *solver) openChannel() {
	sizes, opaque := map[int64]bool{}, false
	for _, fn := range a.program.Funcs {
		for pc := range fn.Code {
			switch in, builtin := &fn.Code[pc], a.machine.BuiltinAt(&fn.Code[pc]); {
			case builtin == nil:
			case (builtin.Flow == engine.FlowReads || builtin.Flow == engine.FlowWrites) && len(in.Args) > 2:
				sizes[a.sizeAt(site{&context{fn: fn}, pc}, in.Args[2])] = true
			case builtin.Needs&abi.ReadsFiles != 0: // such as scanf and lseek, which are not followed
				opaque = true
			}
		}
	}
	const atomicWrite = 4096
	a.channel.pointer = a.pointTo(a.objectFor("channel"), anywhere)
	for size := range sizes {
		if len(sizes) == 1 && size <= atomicWrite {
			a.channel.pointer = a.pointTo(a.objectFor("channel"), region{})
		}
	}
	if opaque {
		a.expose(a.channel.pointer)
	}
	a.channel.readsDevice = slices.ContainsFunc(a.program.Globals, func(g isa.Global) bool {
		return bytes.HasPrefix(g.Init, []byte("/dev/urandom")) || bytes.HasPrefix(g.Init, []byte("/dev/random"))
	})
}

// transfer follows data through a pipe, a file or a queue of messages. The buffer is the second argument and its size
// the third, but for fread.
func (a *solver) transfer(at site, flow engine.Flow, args []tags) tags {
	const typeSize = 8
	buffer, size := 1, int64(farthest)
	if in := at.instr(); flow == engine.FlowReadsItems {
		buffer = 0
	} else if len(in.Args) > 2 {
		size = a.sizeAt(at, in.Args[2])
	}
	data, through := args[buffer], a.pointTo(a.objectFor("messages"), region{})
	switch flow {
	case engine.FlowReads, engine.FlowReadsItems, engine.FlowWrites:
		through = a.channel.pointer
	case engine.FlowSendsTyped:
		a.decide(a.contents(data, typeSize))
		fallthrough
	case engine.FlowReceivesTyped:
		size += typeSize
	default:
	}
	if a.coarse && !a.channel.readsDevice {
		a.expose(data)
	}
	a.expose(union(args[:buffer]).with(union(args[buffer+1:])))
	if flow == engine.FlowWrites || flow == engine.FlowSends || flow == engine.FlowSendsTyped {
		a.copyCells(site{at.context, -1}, through, data, size) // no store of the program's
		return nil
	}
	foreign := a.outside
	if a.channel.readsDevice && (flow == engine.FlowReads || flow == engine.FlowReadsItems) {
		foreign = foreign.with(a.source(at, unsteerable).set)
	}
	a.noteAt(at).target = buffer
	a.store(at, data, shape{size: size}, foreign)
	a.copyCells(at, data, through, size)
	return nil
}
