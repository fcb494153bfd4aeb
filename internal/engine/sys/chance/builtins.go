package chance

// What the built-ins do with their arguments. One that is not named here may do anything, which is always safe.

import (
	"bytes"
	"slices"
	"strings"

	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/sys/maths"
	"molinete/internal/isa"
)

func words(list string) []string { return strings.Fields(list) }

var (
	sources = words("rand random lrand48 mrand48 drand48 nrand48 erand48 rand_r __random_r __time __clock __gettimeofday __clock_gettime")
	// Their numbers, and what their pointers point to, decide only a delay or a sequence.
	indifferent = words("sleep usleep srand srandom srand48 __srandom_r show")
	// They act on their arguments, but not on the program's own data behind them.
	shallow = words(`free __object_size nanosleep clock_nanosleep fflush munmap shmdt __assert_fail possible
		__once_begin __once_end`)
	shallowFamilies = words("pthread_mutex_ pthread_cond_ pthread_spin_ pthread_rwlock_ pthread_barrier_ sem_")
	allocators      = words("malloc sem_open")
	toOutput        = words("printf vprintf puts putchar")
	toStream        = words("fprintf vfprintf fputs fputc putc")
	// They write through their first argument what they make of the rest.
	converters = words("__break_time mktime strftime")
)

func (a *analysis) builtin(fn *isa.Func, pc int, args []labels) labels {
	in := &fn.Code[pc]
	name, all := a.program.Externals[in.Imm], union(args)
	args = append(args, make([]labels, 4)...)
	switch {
	case slices.Contains(sources, name):
		a.decide(all)
		return a.result(fn, pc)
	case slices.Contains(indifferent, name):
	case maths.Library[name] != nil:
		return all.within(a.results)
	case a.onlyShown(name):
		return a.shown(name, args)
	case slices.Contains(converters, name):
		value := all.with(a.contents(all)).within(a.results)
		a.store(args[0], value)
		return value
	case slices.Contains(allocators, name):
		a.decide(all.with(a.contents(all)))
		return a.object(in)
	case slices.Contains(shallow, name) || slices.ContainsFunc(shallowFamilies, func(f string) bool { return strings.HasPrefix(name, f) }):
		a.decide(all)
	default:
		return a.other(name, fn, pc, args)
	}
	return nil
}

// onlyShown reports whether a built-in prints where the program cannot read it back.
func (a *analysis) onlyShown(name string) bool {
	readsBack := a.traits&abi.ReadsFiles != 0 && a.traits&abi.Opens != 0
	return slices.Contains(toOutput, name) && a.traits&abi.Redirects == 0 || slices.Contains(toStream, name) && !readsBack
}

// shown gives the result of a print, which is a length. Only a pointer among its arguments could make it fault.
func (a *analysis) shown(name string, args []labels) labels {
	for _, arg := range args {
		if !a.results.covers(arg) && name != "putchar" {
			a.decide(a.indexes(arg))
		}
	}
	all := union(args)
	return all.with(a.contents(all)).within(a.results)
}

// indexes is the results among a value that may be a pointer. A number loaded from an object that also holds
// pointers looks the same, and is then taken to matter.
func (a *analysis) indexes(value labels) labels {
	for label := range value.all() {
		if label != outside && !a.results.has(label) {
			return value
		}
	}
	return nil
}

// fill follows the bytes that a read stores as a random value, in a program that names the random device.
func (a *analysis) fill(fn *isa.Func, pc int, buffer, args labels) labels {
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

func (a *analysis) other(name string, fn *isa.Func, pc int, args []labels) labels {
	switch in := &fn.Code[pc]; name {
	case "pthread_create":
		a.decide(args[0].with(args[1]).with(a.contents(args[1])))
		a.add(&a.spawned, args[3])
		a.add(&a.joined, a.callThrough(args[2], args[3:4]))
	case "pthread_exit":
		a.add(&a.joined, args[0])
	case "pthread_join", "pthread_tryjoin_np", "pthread_timedjoin_np":
		a.decide(args[0].with(args[2]))
		a.store(args[1], a.joined)
	case "read":
		return a.fill(fn, pc, args[1], union(args))
	case "fread":
		return a.fill(fn, pc, args[0], union(args))
	case "__relocate": // The new block holds what the old one did, so one label serves for both.
		a.decide(union(args))
		return args[0]
	case "__set_alarm":
		a.expose(union(args))
		return a.result(fn, pc)
	case "shmat":
		a.decide(union(args))
		return a.object(&a.segments)
	case "mmap":
		if a.decide(union(args)); a.traits&abi.Opens == 0 {
			return a.object(in)
		}
		return only(outside)
	default:
		a.expose(union(args))
		return only(outside)
	}
	return nil
}
