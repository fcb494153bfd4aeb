package property

// The rules that take more than one state to violate. Those that one state can are in package rules of the engine.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/rules"
	"molinete/internal/isa"
)

// OfRule is the liveness property of a program's rule. That of "whoever enters" is about one thread. That of "leads
// to" only says which loops are fair: whether F is awaited all through one depends on the way there, as [Awaits] says.
func OfRule(p *isa.Program, index, thread int) Liveness {
	return Liveness{Entry: true, Thread: thread, rule: &p.Rules[index], index: index}
}

// Awaits reports whether a run awaits the F of a "leads to" in a state, given whether it did in the one before.
func Awaits(before, e, f bool) bool { return (before || e) && !f }

// Wait is a thread's wait in the Q of "P overtakes Q at most K times", once it has begun.
type Wait struct {
	Passages int
	later    string // a bit for each thread that has entered P since the wait began, and has not left
}

// After gives the wait of a thread after some action, and reports whether it goes on.
func (w Wait) After(rule *isa.Rule, waiter int, a *Action) (next Wait, goesOn bool) {
	entered, left := a.Crossed()
	if a.Thread == waiter && left>>rule.Q&1 != 0 {
		return Wait{}, false
	}
	if (entered|left)>>rule.P&1 == 0 {
		return w, true
	}
	at, bit := a.Thread/8, byte(1)<<(a.Thread%8)
	later := append([]byte(w.later), make([]byte, max(0, at+1-len(w.later)))...)
	if left>>rule.P&1 != 0 && later[at]&bit != 0 {
		w.Passages++
	}
	if later[at] &^= bit; entered>>rule.P&1 != 0 {
		later[at] |= bit
	}
	for len(later) > 0 && later[len(later)-1] == 0 {
		later = later[:len(later)-1]
	}
	w.later = string(later)
	return w, true
}

// MaySpin reports whether a thread's own move, made where it stood so, can be part of a turn of a spin loop. A turn
// ends when such moves have brought the thread back to an equal state. A store that is buffered counts as a change.
func MaySpin(before *Standing, productive bool) bool {
	return !productive && before.Role != engine.RoleStore
}

// Overtaking follows one run for a rule "P overtakes Q at most K times".
type Overtaking struct {
	Rule *isa.Rule
	// Overtaken is a thread that has been passed too often, once Apply has said that there is one.
	Overtaken int

	waits map[int]Wait
	spins map[int][]string // by thread: its states in Q since it last did more than spin
}

// Apply makes a move, and reports whether the run now violates the rule.
func (o *Overtaking) Apply(m *engine.Machine, move engine.Move) (violated bool) {
	if o.waits == nil {
		o.waits, o.spins = map[int]Wait{}, map[int][]string{}
	}
	before, own, action := StandingOf(m, move.Thread), string(m.AppendState(nil, move.Thread)), Action{Thread: move.Thread}
	result := action.Take(m, move, (*engine.Machine).Apply)
	if _, left := action.Crossed(); action.Runs && (before.Places&^left)>>o.Rule.Q&1 != 0 && MaySpin(&before, result.Effects&engine.Productive != 0) {
		o.spins[move.Thread] = append(o.spins[move.Thread], own)
	} else if action.Runs {
		delete(o.spins, move.Thread)
	}
	for id := 0; m.Ending() == nil && id < m.Threads(); id++ {
		wait, waiting := o.waits[id]
		if waiting {
			wait, waiting = wait.After(o.Rule, id, &action)
		}
		turned := id == move.Thread && action.Runs && slices.Contains(o.spins[id], string(m.AppendState(nil, id)))
		if delete(o.waits, id); rules.StandingOf(m, id).Places>>o.Rule.Q&1 != 0 && (waiting || turned || rules.IsBlocked(m.Status(id))) {
			o.waits[id] = wait
			delete(o.spins, id)
		}
		if o.waits[id].Passages > o.Rule.Most {
			o.Overtaken, violated = id, true
		}
	}
	return violated
}
