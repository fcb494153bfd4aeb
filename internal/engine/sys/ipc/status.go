package ipc

// What IPC_STAT and GETPID tell of an object's history. It is kept only for a program that may ask, since who used an
// object last would multiply the states of the others. Every time is that at which the run started.

import (
	"encoding/binary"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/sys/clock"
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

// The words of an object's history. Each but the mode is a process id, or 0 if nobody has done so yet.
const (
	modeWord = iota
	creatorWord
	userWord     // the last to attach or detach, to operate, or to send
	receiverWord // the last to receive, or to detach
	firstSemaphoreWord
)

const user = 1000 // as __USER in the headers

func asksForHistory(c *engine.Call) bool {
	return !c.Machine.ReplaysFormat1() && c.Machine.Analysis("asks for IPC history", func(p *isa.Program) any {
		return slices.ContainsFunc(p.Funcs, func(f *isa.Func) bool { return !f.Library && mayAsk(p, f) })
	}).(bool)
}

func mayAsk(p *isa.Program, f *isa.Func) bool {
	for pc, in := range f.Code {
		arg := -1
		switch {
		case in.Op == isa.Sys && (p.Externals[in.Imm] == "shmctl" || p.Externals[in.Imm] == "msgctl"):
			arg = 1
		case in.Op == isa.Call && p.Funcs[in.Imm].Name == "semctl":
			arg = 2
		}
		if arg >= 0 && arg < len(in.Args) {
			if command := analysis.ConstantAt(f, pc, in.Args[arg]); !command.Known || command.Value == commandStat || command.Value == getProcess {
				return true
			}
		}
	}
	return false
}

func (o *object) historyKey() engine.Key { return abi.Of(string(o.family)+" history", o.id) }

func (o *object) remember(word, value int) {
	if asksForHistory(o.c) && !o.c.DryRunning() {
		abi.SetWord(o.c, o.historyKey(), word, uint64(value))
	}
}

// usedBy notes a process in some words of the history.
func (o *object) usedBy(process int, words ...int) {
	for _, word := range words {
		o.remember(word, abi.FirstPID+process)
	}
}

func (o *object) recall(word int) int { return int(abi.Word(o.c, o.historyKey(), word)) }

func (o *object) timeOf(word int) int { return min(o.recall(word), 1) * clock.StartSecond }

// pair packs two ints as one long.
func pair(first, second int) int { return first | second<<32 }

// describe fills a struct that starts with an ipc_perm, and goes on with these longs and then those of its history.
func (o *object) describe(to isa.Pointer, longs ...int) {
	permissions := []int{o.key, user, user, user, user, o.recall(modeWord)}
	switch created, used := o.timeOf(creatorWord), o.timeOf(userWord); {
	case o.c.Machine.ReplaysFormat1():
		permissions = []int{o.key, 0, 0, 0, 0, 0o666}
	case o.family == segments:
		longs = append(longs, used, o.timeOf(receiverWord), created, pair(o.recall(creatorWord), o.recall(userWord)))
	case o.family == sets:
		longs = append(longs, used, created)
	default:
		longs = append(longs, used, o.timeOf(receiverWord), created, pair(o.recall(userWord), o.recall(receiverWord)))
	}
	fields := make([]byte, permissionsSize)
	for i, value := range permissions {
		binary.LittleEndian.PutUint32(fields[4*i:], uint32(value))
	}
	for _, value := range longs {
		fields = binary.LittleEndian.AppendUint64(fields, uint64(value))
	}
	o.c.StoreBytes(to, fields)
}
