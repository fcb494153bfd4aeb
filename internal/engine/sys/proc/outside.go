package proc

// The signals that a program expects from outside: SIGINT, SIGTERM and SIGUSR1, while it has a handler for one and
// nothing in it sends that one. What the handler itself sends does not count, since it only passes the signal on.

import (
	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

const (
	sigInterrupt = 2
	sigUser      = 10
	sigTerminate = 15
)

// OutsideNames names the signals that can come from outside.
var OutsideNames = map[int]string{sigInterrupt: "SIGINT", sigUser: "SIGUSR1", sigTerminate: "SIGTERM"}

// signalArguments says which argument of each sender is the signal.
var signalArguments = map[string]int{"kill": 1, "killpg": 1, "pthread_kill": 1, "sigqueue": 1, "raise": 0}

func expected(c *engine.Call) (signals []int) {
	process := c.Thread.Process()
	for _, signal := range [...]int{sigInterrupt, sigUser, sigTerminate} {
		handler, handled := c.Machine.Program().FuncAt(isa.Pointer(actionOf(c, process, signal).handler))
		if handled && !sentElsewhere(c.Machine, handler, signal) && load(c, process).stage < zombie {
			signals = append(signals, signal)
		}
	}
	return signals
}

// sentElsewhere reports whether a function other than the handler may send the signal.
func sentElsewhere(m *engine.Machine, handler, signal int) bool {
	for index, sent := range m.Analysis("signals sent", signalsSent).(map[int]uint64) {
		if index != handler && sent&bit(signal) != 0 {
			return true
		}
	}
	return false
}

// signalsSent gives the set of signals that each of the program's own functions may send.
func signalsSent(p *isa.Program) any {
	sent := map[int]uint64{}
	for index, f := range p.Funcs {
		for pc, in := range f.Code {
			arg, sends := signalArguments[libraryCallee(p, &in)]
			if !sends || f.Library || arg >= len(in.Args) {
				continue
			}
			if signal := analysis.ConstantAt(f, pc, in.Args[arg]); !signal.Known {
				sent[index] = ^uint64(0)
			} else if signal.Value >= 1 && signal.Value <= lastSignal {
				sent[index] |= bit(int(signal.Value))
			}
		}
	}
	return sent
}

func libraryCallee(p *isa.Program, in *isa.Instr) string {
	switch {
	case in.Op == isa.Sys:
		return p.Externals[in.Imm]
	case in.Op == isa.Call && p.Funcs[in.Imm].Library:
		return p.Funcs[in.Imm].Name
	default:
		return ""
	}
}

// arrive sends SIGINT to the whole process group, as a terminal does, and another signal to the one process.
func arrive(c *engine.Call, signal int) {
	c.Emit(engine.Event{Kind: engine.EventOutsideSignal, Value: engine.Number(signal), Text: OutsideNames[signal]})
	targets := []int{c.Thread.Process()}
	if signal == sigInterrupt && abi.Has(c, abi.Forks) {
		targets = members(c, 0, load(c, c.Thread.Process()))
	}
	for _, id := range targets {
		send(c, id, engine.NoThread, signal, origin(0, byKernel, 0))
	}
}
