package grade

// Loops in a student's run. A loop is two points of the run with the same fingerprint. It counts if repeating it for
// ever is fair: each thread moves in it or is at some point owed no move, each store buffered at its start drains in
// it, a stale value is read only where a new one keeps being written, and it has no spurious wake-up.

import (
	"context"
	"slices"

	"molinete/internal/check"
	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/i18n"
)

// The bounds on looking for a loop.
const (
	maxLoopMoves        = 20_000   // the last so many moves of a run are searched
	maxFingerprintBytes = 64 << 20 // of their distinct states
	maxLoopWork         = 2 << 20  // moves looked at, over all the places where a loop might end
)

// point is a state of the run, and the move that left it.
type point struct {
	state    int // equal for equal states; negative if it was not kept
	threads  []standing
	buffered []store
	masked   bool // every core has interrupts off
	over     bool

	move    engine.Move
	result  engine.Result
	drained store
}

// standing is how a thread stands towards fairness.
type standing struct{ alive, able, resting, trying, masked bool }

type store struct {
	thread int
	addr   hw.Addr
}

// past is the later part of a run.
type past struct {
	first  int // the number of moves before its first point
	points []point
	states map[string]int
	bytes  int
}

func newPast(m *engine.Machine, first int) *past {
	p := &past{first: first, states: map[string]int{}}
	p.look(m)
	return p
}

func (p *past) look(m *engine.Machine) {
	at := point{state: p.number(m.Fingerprint()), masked: m.AllCoresMasked(), over: m.Ending() != nil}
	for id := range m.Threads() {
		s := m.Status(id)
		at.threads = append(at.threads, standing{s.Alive, s.Able, s.Resting, s.Trying, m.Thread(id).Masked})
		for _, entry := range m.StoreBuffer(id).Entries {
			at.buffered = append(at.buffered, store{id, entry.Addr})
		}
	}
	p.points = append(p.points, at)
}

func (p *past) number(fingerprint string) int {
	if number, seen := p.states[fingerprint]; seen {
		return number
	}
	if p.bytes += len(fingerprint); p.bytes > maxFingerprintBytes {
		return -len(p.points) - 1
	}
	p.states[fingerprint] = len(p.states)
	return len(p.states) - 1
}

func (p *past) apply(m *engine.Machine, move engine.Move) engine.Effects {
	from := &p.points[len(p.points)-1]
	if move.Kind == engine.Drain {
		from.drained = store{move.Thread, m.StoreBuffer(move.Thread).Entries[move.Choice].Addr}
	}
	result := *m.Apply(move)
	from.move, from.result = move, result
	p.look(m)
	return result.Effects
}

// loop is the moves between two equal states.
type loop struct{ from, to int }

func (l loop) describe() i18n.Message {
	if l.from == l.to {
		return i18n.M("challenge.broke-still")
	}
	return i18n.M("challenge.broke-loop", "count", l.to-l.from)
}

// findLoop seeks a loop that violates the property, from the end of the run backwards. Failing that, it says what
// is wrong with the longest loop that closes at the last step, if there is one.
func (p *past) findLoop(ctx context.Context, property check.Property) (found loop, ok bool, nearest i18n.Message) {
	work := 0
	for to := len(p.points) - 1; to >= 0 && work < maxLoopWork && ctx.Err() == nil; to-- {
		end := &p.points[to]
		turn := newTurn(property, end)
		for from := to; from >= 0 && !end.over; from, work = from-1, work+1 {
			if from < to && !turn.include(&p.points[from]) {
				break
			}
			if p.points[from].state != end.state {
				continue
			}
			flaw := turn.flaw()
			if flaw.ID == "" {
				return loop{p.first + from, p.first + to}, true, flaw
			}
			if to == len(p.points)-1 && turn.moved {
				nearest = flaw
			}
		}
	}
	return loop{}, false, nearest
}

// turn sums up one turn of a loop, as it grows backwards from its end.
type turn struct {
	property                      check.Property
	end                           *point
	ran, excused, trying, entered []bool // by thread
	moved, alwaysMasked           bool
	drained                       map[store]bool
	readStale, overwrote          map[hw.Addr]bool
}

func newTurn(property check.Property, end *point) *turn {
	n := len(end.threads)
	t := &turn{
		property: property, end: end, alwaysMasked: true,
		ran: make([]bool, n), excused: make([]bool, n), trying: make([]bool, n), entered: make([]bool, n),
		drained: map[store]bool{}, readStale: map[hw.Addr]bool{}, overwrote: map[hw.Addr]bool{},
	}
	t.see(end)
	return t
}

func (t *turn) see(at *point) {
	t.alwaysMasked = t.alwaysMasked && at.masked
	for id, s := range at.threads {
		t.excused[id] = t.excused[id] || !s.able || s.resting && t.property != check.Termination
		t.trying[id] = t.trying[id] || s.trying
	}
}

// include adds an earlier move, and reports whether a loop may hold it.
func (t *turn) include(at *point) bool {
	move := at.move
	if move.Kind == engine.Stop || move.Kind == engine.Spurious && t.property != check.WaitFree {
		return false
	}
	t.see(at)
	t.moved = t.moved || move.Kind != engine.Reach
	t.ran[move.Thread] = t.ran[move.Thread] || move.Kind == engine.Step || move.Kind == engine.Compute || move.Kind == engine.Timeout
	t.entered[move.Thread] = t.entered[move.Thread] || at.result.Effects&engine.Entered != 0
	if move.Kind == engine.Drain {
		t.drained[at.drained] = true
	}
	if at.result.ReadStale != (hw.Addr{}) {
		t.readStale[at.result.ReadStale] = true
	}
	t.overwrote[at.result.Overwrote] = true
	return true
}

// flaw says why the loop does not violate the property, or is the zero message.
func (t *turn) flaw() i18n.Message {
	if t.property == check.WaitFree {
		if slices.Contains(t.ran[1:], true) {
			return i18n.Message{}
		}
		return i18n.M("challenge.loop-harmless")
	}
	if unfair := t.unfairness(); unfair.ID != "" || t.violates() {
		return unfair
	}
	return i18n.M("challenge.loop-harmless")
}

func (t *turn) unfairness() i18n.Message {
	for id, s := range t.end.threads {
		if !t.ran[id] && !t.excused[id] && (!t.alwaysMasked || s.masked) {
			return i18n.M("challenge.loop-unfair", "thread", engine.ThreadName(id))
		}
	}
	for _, waiting := range t.end.buffered {
		if !t.drained[waiting] {
			return i18n.M("challenge.loop-buffered", "thread", engine.ThreadName(waiting.thread))
		}
	}
	for addr := range t.readStale {
		if !t.overwrote[addr] {
			return i18n.M("challenge.loop-stale")
		}
	}
	return i18n.Message{}
}

func (t *turn) violates() bool {
	switch t.property {
	case check.Progress:
		return slices.Contains(t.trying, true) && !slices.Contains(t.entered, true)
	case check.StarvationFree:
		for id := range t.trying {
			if t.trying[id] && !t.entered[id] {
				return true
			}
		}
		return false
	default:
		return slices.ContainsFunc(t.end.threads, func(s standing) bool { return s.alive })
	}
}
