package sys

// Monitors. Under Mesa's rule a signalled thread competes for the monitor again. Under Hoare's it is handed the
// monitor, and the signaller waits in an urgent queue, which is served before any newcomer.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// The waits and events of monitors. Each has the monitor or the condition as its Place.
const (
	OnMonitor          engine.WaitKind = "monitor"
	OnMonitorCondition engine.WaitKind = "monitor-condition"
	OnUrgent           engine.WaitKind = "urgent" // it has lent the monitor to the thread that it signalled

	EventMonitorEnter engine.EventKind = "monitor-enter"
	EventMonitorLeave engine.EventKind = "monitor-leave"
)

const (
	monitorTaken field = 0
	monitorRule  field = 4
)

// The rules, as molinete.h numbers them.
const (
	ruleMesa = iota + 1
	ruleHoare
)

// lending is the phase of a signaller in the urgent queue.
const lending = asleep + 1

var monitors = engine.Library{
	"mol_monitor_init": {Fence: true, Do: monitorInit},
	"mol_enter":        {Fence: true, Do: func(c *engine.Call) { monitor{c, c.Pointer(0)}.enter() }, Waits: enterWaits},
	"mol_leave":        {Fence: true, Do: monitorLeave},
	"mol_wait":         {Fence: true, Do: monitorWait, Waits: monitorWaitWaits},
	"mol_signal":       {Fence: true, Do: monitorSignal, Waits: signalWaits, Choices: signalChoices},
	"mol_broadcast":    {Fence: true, Do: monitorBroadcast},
}

type monitor struct {
	c *engine.Call
	p isa.Pointer
}

func monitorInit(c *engine.Call) {
	p, rule := c.Pointer(0), c.Int(1)
	if rule != ruleMesa && rule != ruleHoare {
		c.Fault(i18n.M("sys.monitor-rule"))
	} else if monitorTaken.get(c, p) != 0 {
		c.Fault(i18n.M("sys.init-locked", "name", nameOf(c, p)))
	}
	monitorRule.set(c, p, rule)
	c.EmitAt(p, engine.Event{Kind: engine.EventCall})
}

// initialised faults unless a field that the object's init function sets is set.
func initialised(c *engine.Call, object isa.Pointer, f field, function string) bool {
	if f.get(c, object) == 0 {
		c.Fault(i18n.M("sys.no-init", "name", nameOf(c, object), "call", function))
	}
	return !c.Failed()
}

func (m monitor) hoare() bool { return monitorRule.get(m.c, m.p) == ruleHoare }

func (m monitor) urgentKey() engine.Key { return engine.KeyAt("urgent", m.c.Addr(m.p)) }

// inside faults unless the caller is in the monitor.
func (m monitor) inside() bool {
	if !holds(m.c, m.p) {
		m.c.Fault(i18n.M("sys.outside-monitor", "call", m.c.Name(), "name", nameOf(m.c, m.p)))
	}
	return !m.c.Failed()
}

func enterWaits(c *engine.Call) (engine.Wait, bool) { return monitor{c, c.Pointer(0)}.entryWait() }

func (m monitor) entryWait() (engine.Wait, bool) {
	wait := engine.Wait{Kind: OnMonitor, Addr: m.c.Addr(m.p)}
	if fifo(m.c) {
		return wait, m.c.Phase() == queued && queue{m.c, m.p}.hasCaller()
	}
	return wait, monitorTaken.get(m.c, m.p) != 0
}

func (m monitor) enter() {
	switch c := m.c; {
	case !initialised(c, m.p, monitorRule, "mol_monitor_init"):
	case c.Phase() == queued:
		m.goIn()
	case monitorTaken.get(c, m.p) == 0:
		monitorTaken.set(c, m.p, 1)
		c.Took(m.p)
		m.goIn()
	default:
		queue{c, m.p}.addCaller()
		c.Stay(queued, 0)
	}
}

// goIn puts the caller in a monitor that it has taken or been handed.
func (m monitor) goIn() {
	own(m.c, m.p)
	m.c.EmitAt(m.p, engine.Event{Kind: EventMonitorEnter})
}

func (m monitor) stepOut() {
	c := m.c
	c.Thread.Held = slices.DeleteFunc(c.Thread.Held, func(a hw.Addr) bool { return a == c.Addr(m.p) })
	c.Gave(m.p)
	c.Note(engine.Changed)
}

// leave passes the monitor to the first urgent thread, or else frees it as a mutex is freed.
func (m monitor) leave() {
	c, entry := m.c, queue{m.c, m.p}
	m.stepOut()
	c.EmitAt(m.p, engine.Event{Kind: EventMonitorLeave})
	if urgent := c.Machine.Record(m.urgentKey()); len(urgent) > 0 {
		c.Machine.SetRecord(m.urgentKey(), urgent[1:])
		c.Machine.Took(c.Addr(m.p), int(urgent[0]))
		c.EmitAt(m.p, engine.Event{Kind: engine.EventWake, Other: int(urgent[0])})
	} else if heir, handed := entry.next(); handed {
		c.Machine.Took(c.Addr(m.p), heir)
		entry.wake(heir)
	} else {
		monitorTaken.set(c, m.p, 0)
	}
}

func monitorLeave(c *engine.Call) {
	if m := (monitor{c, c.Pointer(0)}); m.inside() {
		m.leave()
	}
}

// monitorOf gives the monitor of a call on a condition. It faults unless the caller is inside, and the condition
// has been used with no other.
func monitorOf(c *engine.Call) (monitor, bool) {
	condition, m := c.Pointer(0), monitor{c, c.Pointer(1)}
	if !m.inside() {
		return m, false
	}
	if home := isa.Pointer(c.Read(condition, isa.U64)); home != 0 && home != m.p {
		c.Fault(i18n.M("sys.two-monitors", "name", nameOf(c, condition)))
	}
	return m, !c.Failed()
}

func monitorWaitWaits(c *engine.Call) (engine.Wait, bool) {
	switch condition, m := c.Pointer(0), (monitor{c, c.Pointer(1)}); {
	case c.Phase() == arriving:
		return engine.Wait{}, false
	case c.Phase() == asleep && queue{c, condition}.hasCaller():
		return engine.Wait{Kind: OnMonitorCondition, Addr: c.Addr(condition)}, true
	case m.hoare():
		return engine.Wait{}, false
	default:
		return m.entryWait()
	}
}

func monitorWait(c *engine.Call) {
	if m := (monitor{c, c.Pointer(1)}); c.Phase() != arriving && m.hoare() {
		m.goIn()
	} else if c.Phase() != arriving {
		m.enter()
	} else if _, ok := monitorOf(c); ok {
		c.Write(c.Pointer(0), isa.U64, uint64(m.p))
		m.leave()
		queue{c, c.Pointer(0)}.addCaller()
		c.Stay(asleep, 0)
	}
}

func signalChoices(c *engine.Call) []int {
	if c.Phase() == lending {
		return nil
	}
	return waiterChoices(c)
}

func signalWaits(c *engine.Call) (engine.Wait, bool) {
	m := monitor{c, c.Pointer(1)}
	return engine.Wait{Kind: OnUrgent, Addr: c.Addr(m.p)},
		c.Phase() == lending && slices.Contains(c.Machine.Record(m.urgentKey()), uint64(c.Thread.ID()))
}

func monitorSignal(c *engine.Call) {
	if c.Phase() == lending {
		monitor{c, c.Pointer(1)}.goIn()
		return
	}
	m, ok := monitorOf(c)
	if !ok {
		return
	}
	lends := m.hoare() && len(waiterChoices(c)) > 0
	if wakeChosen(c); lends {
		m.stepOut()
		c.Machine.Took(c.Addr(m.p), c.Move.Choice)
		abi.Store(c, m.urgentKey(), append(slices.Clip(c.Machine.Record(m.urgentKey())), uint64(c.Thread.ID())))
		c.Stay(lending, 0)
	}
}

func monitorBroadcast(c *engine.Call) {
	if m, ok := monitorOf(c); ok && m.hoare() {
		c.Fault(i18n.M("sys.hoare-broadcast", "name", nameOf(c, m.p)))
	} else if ok {
		wakeAll(c)
	}
}
