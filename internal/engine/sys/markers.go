package sys

import (
	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// MaxChoices is the largest argument of choose.
const MaxChoices = 1 << 16

const marker = isa.NoBarrier | isa.Unordered

var markers = engine.Library{
	"cs_request":  {Do: request, Role: engine.RoleRequest, Traits: marker | isa.Requests},
	"cs_enter":    {Do: enter(engine.EventEnter), Role: engine.RoleEnter, Traits: marker | isa.Excludes},
	"cs_share":    {Do: enter(engine.EventShare), Role: engine.RoleEnter, Traits: marker},
	"cs_leave":    {Do: leave, Role: engine.RoleSection, Traits: marker},
	"cs_limit":    {Do: limit, Role: engine.RoleSection, Traits: marker | isa.Limits},
	"noncritical": {Do: noncritical, Choices: restChoices, Natural: func(*engine.Call) int { return leaves }, Role: engine.RoleRest, Traits: marker | isa.Rests},
	"choose":      {Do: choose, Choices: upToArgument, Role: engine.RoleQuiet, Traits: marker},
	"possible":    {Do: possible, Role: engine.RoleQuiet, Flow: engine.FlowShallow, Traits: marker},
	"show":        {Do: show, Role: engine.RoleCue, Flow: engine.FlowIgnores, Traits: marker | isa.InertSecond},
}

func mark(c *engine.Call, e engine.Event) {
	c.Note(engine.Marked)
	c.Emit(e)
}

func request(c *engine.Call) {
	c.Thread.Trying = true
	mark(c, engine.Event{Kind: engine.EventRequest})
}

func enter(kind engine.EventKind) func(*engine.Call) {
	return func(c *engine.Call) {
		section := c.Int(0)
		c.Machine.EnterSection(c.Thread, engine.Section{ID: section, Shared: kind == engine.EventShare})
		mark(c, engine.Event{Kind: kind, Value: engine.Number(section), Failed: c.Machine.Occupancy(section).Crowded()})
	}
}

func leave(c *engine.Call) {
	c.Machine.LeaveSection(c.Thread, c.Int(0))
	mark(c, engine.Event{Kind: engine.EventLeave, Value: engine.Number(c.Int(0))})
}

func limit(c *engine.Call) {
	c.Machine.LimitSection(c.Int(0), max(c.Int(1), 0))
	mark(c, engine.Event{Kind: engine.EventCall, Value: engine.Number(c.Int(0))})
}

// The choices at noncritical.
const (
	leaves = iota
	keepsResting
)

// restChoices lets a thread rest through its quantum under round robin. Elsewhere it rests by making no move.
func restChoices(c *engine.Call) []int {
	if c.Machine.Config().Rotates() {
		return []int{leaves, keepsResting}
	}
	return nil
}

func noncritical(c *engine.Call) {
	if c.Move.Choice == keepsResting {
		c.Yield()
		c.Note(engine.Rested)
		c.Emit(engine.Event{Kind: engine.EventCall})
		c.Stay(arriving, 0)
		return
	}
	c.Thread.Trying = false
	mark(c, engine.Event{Kind: engine.EventNoncritical})
}

func upTo(n int) []int {
	choices := make([]int, n)
	for i := range choices {
		choices[i] = i
	}
	return choices
}

func upToArgument(c *engine.Call) []int {
	if n := c.Int(0); n > 0 && n <= MaxChoices {
		return upTo(n)
	}
	return nil
}

func choose(c *engine.Call) {
	switch n := c.Int(0); {
	case n < 1:
		c.Fault(i18n.M("sys.choose-none", "n", n))
	case n > MaxChoices:
		c.Limit(i18n.M("sys.choose-too-many", "n", n, "most", MaxChoices))
	}
	c.ReturnInt(c.Move.Choice)
	c.Emit(engine.Event{Kind: engine.EventChoose, Value: engine.Number(c.Move.Choice)})
}

func possible(c *engine.Call) {
	var effects engine.Effects
	if c.Arg(0) != 0 {
		effects = engine.Possible
	}
	c.NoteLabel(effects, c.String(c.Pointer(1)))
	c.Emit(engine.Event{Kind: engine.EventCall, Value: engine.Number(c.Int(0))})
}

// show reads its pose only for a listener, and never faults: a cue must change no verdict.
func show(c *engine.Call) {
	if c.Machine.Listener != nil {
		c.Emit(engine.Event{Kind: engine.EventShow, Text: c.Machine.PeekString(c.Addr(c.Pointer(0))), Value: engine.Number(c.Int(1))})
	}
}
