package engine

// The births and ends of threads and processes.

import (
	"slices"

	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// FirstReusedID is the lowest thread number that is given out again once its thread has been joined. That lets a
// program create threads for ever, while those small enough to watch keep one letter for each.
const FirstReusedID = 64

// JoinState is what others may learn of a thread. It is apart from the thread, so that a joiner depends on no more.
type JoinState struct {
	Ended, Detached, Joined bool
	Value                   uint64
}

func joinKey(id int) Key { return Key{Name: "join", A: uint64(id)} }

// JoinState says whether a thread has ended, and with what.
func (m *Machine) JoinState(id int) JoinState {
	words := m.Record(joinKey(id))
	if words == nil {
		return JoinState{}
	}
	return JoinState{Ended: words[0] != 0, Detached: words[1] != 0, Joined: words[2] != 0, Value: words[3]}
}

// SetJoinState is for the built-ins that join and detach.
func (m *Machine) SetJoinState(id int, f JoinState) {
	var words []uint64
	if f != (JoinState{}) {
		words = []uint64{isa.Truth(f.Ended), isa.Truth(f.Detached), isa.Truth(f.Joined), f.Value}
	}
	m.SetRecord(joinKey(id), words)
}

// newThread gives nil when there are too many.
func (m *Machine) newThread(space int) *Thread {
	id := m.Threads()
	for old := FirstReusedID; old < id && !m.keepsIDs; old++ {
		if m.lens == nil && m.threads[old].life != Finished { // quicker than its state, but a search would depend on more
			continue
		}
		if state := m.JoinState(old); state.Ended && (state.Joined || state.Detached) && m.places(old) == nil {
			id = old
		}
	}
	if id >= MaxThreads {
		return nil
	}
	m.touch(Part{Kind: PartThreadCount}, writing)
	m.count = max(m.count, id+1)
	return m.renewThread(id, space)
}

func (m *Machine) renewThread(id, space int) *Thread {
	m.growThreads(id)
	t := m.Thread(id)
	*t = Thread{id: id, life: Alive, space: space, arena: isa.ArenaThreads + id, buffer: t.buffer}
	t.core, t.stackTop = -1, stackBase-uint64(id)*stackSpan
	if m.config.Cores == 0 {
		t.core = id
	}
	m.SetJoinState(id, JoinState{})
	return t
}

func (m *Machine) growThreads(id int) {
	for len(m.threads) <= id {
		m.threads = append(m.threads, &Thread{id: len(m.threads)})
	}
}

func (m *Machine) start(t *Thread, entry int, grain Grain, args ...uint64) {
	for i, g := range m.program.ThreadLocals {
		p := m.allocate(t, g.Type.Size, hw.Origin{Storage: hw.ThreadLocal, Index: int32(i)})
		copy(t.objects[p.Index()].Data, g.Init)
		t.statics = append(t.statics, p)
	}
	t.entry = entry
	copy(m.push(t, entry)[:m.program.Funcs[entry].Params], args)
	m.launch(t, grain)
}

func (m *Machine) launch(t *Thread, grain Grain) {
	if m.seating && m.config.Sched != SchedRoundRobin && m.hasFreeSeat() {
		m.seat(t)
	}
	m.proceed(t, Move{Grain: grain}, false)
	m.waits.outdate(t.id)
}

func (c *Call) newThread(space int) *Thread {
	child := c.Machine.newThread(space)
	if child == nil {
		c.Limit(i18n.M("engine.too-many-threads", "most", MaxThreads))
		return nil
	}
	child.Priority = c.Thread.Priority
	c.Note(Changed)
	c.Emit(Event{Kind: EventSpawn, Other: child.id})
	return child
}

// Spawn starts a thread in the function that entry points to, and gives its number. It calls named with that
// number before the thread runs, so that the caller can publish it.
func (c *Call) Spawn(entry isa.Pointer, named func(id int), args ...uint64) int {
	m, parent := c.Machine, c.Thread
	index, ok := m.program.FuncAt(entry)
	if !ok {
		c.Fault(i18n.M("engine.not-a-function"))
		return NoThread
	}
	for _, arg := range args {
		m.escape(parent, arg)
	}
	child := c.newThread(parent.space)
	if child == nil {
		return NoThread
	}
	named(child.id)
	m.start(child, index, c.Move.Grain, args...)
	return child.id
}

// Fork copies the calling thread and its address space into a new process, where the call returns 0.
// It gives the number of the new thread, which is also that of its process.
func (c *Call) Fork() int {
	m, parent := c.Machine, c.Thread
	child := c.newThread(parent.space)
	if child == nil {
		return NoThread
	}
	id, core, buffer := child.id, child.core, child.buffer
	parent.cloneInto(child)
	child.id, child.space, child.core, child.buffer = id, id, core, buffer
	child.seated, child.used, child.Masked, child.Trying, child.Inside, child.Held = false, 0, false, false, nil, nil
	child.Guards = nil
	for _, lock := range parent.Held {
		if lock.Pointer.Arena() != isa.ArenaSystem {
			child.Held = append(child.Held, hw.At(id, lock.Pointer, int(lock.Size)))
			m.Took(hw.At(id, lock.Pointer, 0), id)
		}
	}
	m.allocated += child.Size()
	m.copySpace(parent.space, id)
	m.inheritPlaces(id, parent.id)
	if m.allocated > m.setup.Memory {
		c.Limit(m.outOfMemory())
	}
	child.answer(0)
	m.launch(child, c.Move.Grain)
	return id
}

// Size is the bytes of the thread's registers and private objects.
func (t *Thread) Size() int {
	size := 8 * len(t.regs)
	for _, block := range t.objects {
		if block != nil && !block.Dead {
			size += len(block.Data) + objectCost
		}
	}
	return size
}

func (m *Machine) copySpace(from, to int) {
	for number := range isa.ArenaThreads + m.Threads() {
		if number == isa.ArenaSystem {
			continue
		}
		for i, block := range *m.arena(from, number) {
			if block == nil {
				continue
			}
			p, copied := isa.MakePointer(number, i), *block
			copied.Data = slices.Clone(m.sharedBytes(hw.At(from, p, len(block.Data)), reading))
			m.arena(to, number).Set(i, &copied)
			m.touchBlock(hw.At(to, p, 0), &copied, creating)
			m.allocated += len(copied.Data)
		}
	}
}

// finish ends a thread. Its variables die, and the last thread to end takes the program with it.
func (m *Machine) finish(t *Thread, value uint64) {
	m.emit(t, Event{Kind: EventFinish})
	m.escape(t, value)
	deaths := m.killLocals(t, m.endingWith(t))
	for _, p := range t.statics {
		deaths |= m.kill(t, p)
	}
	state := m.JoinState(t.id)
	state.Ended, state.Value = true, value
	m.SetJoinState(t.id, state)
	m.bury(t)
	m.collect(t, deaths&sharedDeath)
	t.credit = [2]int{}
	m.result.Effects |= Changed
	m.endIfNobodyLives(t)
}

// endingWith lists the variables that die with a thread. Linux never frees the first thread's stack, so those of
// main that other threads can see outlast a pthread_exit.
func (m *Machine) endingWith(t *Thread) []frameObject {
	const framesToMain = 2
	if len(t.frames) < framesToMain || t.frames[0].index != m.program.Entry {
		return t.locals
	}
	lasting := len(t.locals)
	if len(t.frames) > framesToMain {
		lasting = t.frames[framesToMain].locals
	}
	private := slices.DeleteFunc(slices.Clone(t.locals[:lasting]), func(o frameObject) bool { return !t.owns(o.pointer) })
	return append(private, t.locals[lasting:]...)
}

// bury clears a thread, so that all that have ended are equal.
func (m *Machine) bury(t *Thread) {
	for _, section := range t.Inside {
		m.LeaveSection(t, section.ID)
	}
	m.leavePlaces(t.id)
	if m.usesLinks {
		m.unlink(t, hw.Addr{})
	}
	if m.config.Model != hw.SC {
		buffer := m.StoreBuffer(t.id)
		buffer.Entries = buffer.Entries[:0]
	}
	m.allocated -= t.Size()
	*t = Thread{id: t.id, life: Finished, space: t.space, arena: t.arena, buffer: t.buffer, display: t.display}
	m.waits.outdate(t.id)
	m.retire(t)
}

var exitStatusKey = Key{Name: "exit status"}

func (m *Machine) endIfNobodyLives(last *Thread) {
	for id := range m.Threads() {
		if !m.JoinState(id).Ended {
			return
		}
	}
	m.ending = &Ending{Kind: Exited, Thread: last.id}
	if status := m.Record(exitStatusKey); status != nil {
		m.ending.Status = int(status[0])
	}
}

// EndThread ends the calling thread, as its last return would.
func (c *Call) EndThread(value uint64) {
	m := c.Machine
	if m.finish(c.Thread, value); m.afterThread != nil {
		m.afterThread(c)
	}
}

// flush drains the buffers of a process that is ending, since the end of each of its threads is a full fence.
func (m *Machine) flush(process int) {
	for id := 0; m.config.Model != hw.SC && id < m.Threads(); id++ {
		for buffer := m.StoreBuffer(id); len(buffer.Entries) > 0 && m.Thread(id).space == process; {
			m.drain(id, 0)
			m.result.Effects |= Flushed
		}
	}
}

// EndProcess ends all the threads of a process. The program ends with its last process, and has the first one's
// status.
func (c *Call) EndProcess(process, status int) {
	m := c.Machine
	m.flush(process)
	c.Emit(Event{Kind: EventExit, Other: process, Value: Number(status)})
	c.Note(Changed)
	if process == 0 {
		m.SetRecord(exitStatusKey, []uint64{uint64(status)})
	}
	if m.lens != nil && !m.keepsIDs { // the only process: a search need not depend on the threads that go with it
		m.ending = &Ending{Kind: Exited, Thread: c.Thread.id, Status: status}
		return
	}
	for id := range m.Threads() {
		if t := m.Thread(id); t.space == process && t.life != Finished {
			m.SetJoinState(id, JoinState{Ended: true})
			m.bury(t)
		}
	}
	m.endIfNobodyLives(c.Thread)
}
