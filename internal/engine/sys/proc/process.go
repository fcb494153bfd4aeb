// Package proc is processes and what interrupts their threads: fork, wait and exit, signals, and cancellation.
package proc

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/sys/chance"
	"molinete/internal/engine/sys/ipc"
	"molinete/internal/engine/sys/vfs"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// Library is the built-ins of this package.
var Library = abi.Join(processes, waiting, signals, masks, timers, cancellation, naming)

var processes = engine.Library{
	"fork":          {Fence: true, Do: fork, AfterThread: afterThread, Needs: forks, Traits: isa.StartsProcess},
	"exit":          {Fence: true, Do: exit, Exits: engine.EndsProcess},
	"_exit":         {Fence: true, Do: exitAtOnce, Exits: engine.EndsProcess, Needs: abi.ShowsBuffering},
	"_Exit":         {Fence: true, Do: exitAtOnce, Exits: engine.EndsProcess, Needs: abi.ShowsBuffering},
	"atexit":        {Do: atExit},
	"abort":         {Do: func(c *engine.Call) { c.End(engine.AssertFailed, i18n.M("sys.aborted")) }, Role: engine.RoleQuiet},
	"__assert_fail": {Do: assertFail, Role: engine.RoleQuiet, Flow: engine.FlowShallow, Traits: isa.NoBarrier | isa.Unordered},
	"getpid":        {Local: true, Do: func(c *engine.Call) { c.ReturnInt(pid(c.Thread.Process())) }},
	"gettid":        {Local: true, Do: func(c *engine.Call) { c.ReturnInt(pid(c.Thread.ID())) }, Needs: engine.NeedsUniqueIDs},
	"getppid":       {Do: abi.Syscall(func(c *engine.Call) (int, abi.Errno) { return load(c, c.Thread.Process()).parentID(), 0 })},
	"getpgid":       {Do: abi.Syscall(getGroup)},
	"setpgid":       {Do: abi.Syscall(setGroup)},
	"__cores":       {Local: true, Do: func(c *engine.Call) { c.ReturnInt(c.Machine.Config().Cores) }},
}

const forks = engine.NeedsUniqueIDs | abi.Forks | abi.ShowsBuffering

const (
	processRecord  = "process"
	childrenRecord = "children" // those not yet waited for, oldest first
	atExitRecord   = "at exit"
)

type stage = int

const (
	running stage = iota
	stopped
	zombie
	gone
)

// orphaned stands for the parent of a process that init has adopted.
const orphaned = -1

// process is an entry of the process table. That of the first process starts as all zeros.
type process struct {
	c      *engine.Call
	id     int
	parent int
	group  int
	stage  stage
	news   int // the status that wait has yet to report, plus 1
	forked int // 1 for all but the first
}

func pid(id int) int { return abi.FirstPID + id }

func (p *process) fields() []*int { return []*int{&p.parent, &p.group, &p.stage, &p.news, &p.forked} }

func load(c *engine.Call, id int) *process {
	p := &process{c: c, id: id}
	abi.Ints(c, abi.Of(processRecord, id), p.fields()...)
	return p
}

// IsGone reports whether a process has ended and been waited for, or has ended with nobody to wait for it.
func IsGone(m *engine.Machine, id int) bool { return load(&engine.Call{Machine: m}, id).stage == gone }

func (p *process) save() { abi.StoreInts(p.c, abi.Of(processRecord, p.id), p.fields()...) }

func (p *process) exists() bool { return (p.id == 0 || p.forked != 0) && p.stage != gone }

func (p *process) hasParent() bool { return p.id != 0 && p.parent != orphaned }

func (p *process) parentID() int {
	switch {
	case p.id == 0:
		return pid(-1) // the shell
	case p.parent == orphaned:
		return 1
	default:
		return pid(p.parent)
	}
}

// named finds the process with an id, where 0 means the caller's. It gives nil if there is none.
func named(c *engine.Call, number int) *process {
	id := number - abi.FirstPID
	if number == 0 {
		id = c.Thread.Process()
	}
	if id < 0 || id >= engine.MaxThreads || !load(c, id).exists() {
		return nil
	}
	return load(c, id)
}

func getGroup(c *engine.Call) (int, abi.Errno) {
	if p := named(c, c.Int(0)); p != nil {
		return pid(p.group), 0
	}
	return -1, abi.ESRCH
}

func setGroup(c *engine.Call) (int, abi.Errno) {
	p := named(c, c.Int(0))
	if p == nil {
		return -1, abi.ESRCH
	}
	if p.group = p.id; c.Int(1) != 0 {
		p.group = c.Int(1) - abi.FirstPID
	}
	p.save()
	return 0, 0
}

func appendTo(c *engine.Call, key engine.Key, word uint64) {
	abi.Store(c, key, append(slices.Clip(c.Machine.Record(key)), word))
}

func fork(c *engine.Call) {
	parent := load(c, c.Thread.Process())
	child := c.Fork()
	if child == engine.NoThread {
		return
	}
	(&process{c: c, id: child, parent: parent.id, group: parent.group, forked: 1}).save()
	appendTo(c, abi.Own(c, childrenRecord), uint64(child))
	abi.Inherit(c, child, atExitRecord, actionsRecord)
	InheritMask(c, child)
	InheritName(c, child)
	c.Machine.SetStackSize(child, c.Machine.StackSize(c.Thread.ID()))
	vfs.Fork(c, child)
	ipc.Fork(c, child)
	chance.Fork(c, child)
	c.ReturnInt(pid(child))
}

func atExit(c *engine.Call) {
	abi.Noted(c)
	appendTo(c, abi.Own(c, atExitRecord), c.Arg(0))
}

// exit runs each function that atexit noted, and comes back here after it.
func exit(c *engine.Call) {
	key := abi.Own(c, atExitRecord)
	if handlers := c.Machine.Record(key); len(handlers) > 0 {
		last := len(handlers) - 1
		abi.Noted(c)
		abi.Store(c, key, handlers[:last:last])
		c.CallHandler(isa.Pointer(handlers[last]))
		return
	}
	vfs.SyncAll(c)
	exitAtOnce(c)
}

func exitAtOnce(c *engine.Call) { terminate(c, c.Thread.Process(), c.Int(0)&0xff<<8) }

// terminate ends a process with a status as wait reports it. A shell shows death by a signal as 128 plus its number.
func terminate(c *engine.Call, id, status int) {
	cleanUp(c, id, status)
	if signal := status & 0x7f; signal != 0 {
		c.EndProcess(id, 128+signal)
	} else {
		c.EndProcess(id, status>>8)
	}
}

// afterThread ends a process whose last thread has ended.
func afterThread(c *engine.Call) {
	id := c.Thread.Process()
	if len(threadsOf(c, id)) == 0 {
		vfs.SyncAll(c)
		cleanUp(c, id, 0)
	}
}

// threadsOf lists the threads of a process that have not ended.
func threadsOf(c *engine.Call, process int) (ids []int) {
	for id := range c.Machine.Threads() {
		if !c.Machine.JoinState(id).Ended && (!abi.Has(c, abi.Forks) || c.Machine.Thread(id).Process() == process) {
			ids = append(ids, id)
		}
	}
	return ids
}

// cleanUp gives back what a dying process had, and tells its parent. That matters only if others go on.
func cleanUp(c *engine.Call, id, status int) {
	if !abi.Has(c, abi.Forks) {
		return
	}
	vfs.Exit(c, id)
	ipc.Exit(c, id)
	children := abi.Of(childrenRecord, id)
	for _, number := range c.Machine.Record(children) {
		child := load(c, int(number))
		if child.parent = orphaned; child.stage == zombie {
			child.stage, child.news = gone, 0
		}
		child.save()
	}
	abi.Store(c, children, nil)
	p := load(c, id)
	p.stage = zombie
	if p.report(status); !p.hasParent() || actionOf(c, p.parent, sigChild).reapsChildren() {
		p.reap()
	}
}

// report leaves a status for the parent to wait for.
func (p *process) report(status int) {
	p.news = status + 1
	if p.save(); p.hasParent() && (p.stage == zombie || actionOf(p.c, p.parent, sigChild).flags&noChildStop == 0) {
		send(p.c, p.parent, engine.NoThread, sigChild, origin(p.id, byChild, status))
	}
}

func (p *process) reap() {
	if key := abi.Of(childrenRecord, p.parent); p.hasParent() {
		abi.Store(p.c, key, slices.DeleteFunc(slices.Clone(p.c.Machine.Record(key)), func(id uint64) bool { return int(id) == p.id }))
	}
	*p = process{c: p.c, id: p.id, stage: gone}
	p.save()
}

func assertFail(c *engine.Call) {
	c.End(engine.AssertFailed, i18n.M("sys.assertion", "expression", c.String(c.Pointer(0))))
}
