package proc

// Sending signals. One that ends, stops or continues a running process acts at once. One that has a handler is left pending
// on a thread, whose next step delivers it.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// The signals that are treated apart, as on Linux.
const (
	sigKill     = 9
	SIGPIPE     = 13
	sigAlarm    = 14
	sigChild    = 17
	sigContinue = 18
	sigStop     = 19
	sigTTYOut   = 22
	sigUrgent   = 23
	sigWindow   = 28

	firstRealTime = 34
	lastSignal    = 64
)

// The handlers that are not functions, and the flags of sigaction.
const (
	byDefault = 0
	ignore    = 1

	noChildStop = 1
	noChildWait = 2
	restart     = 0x1000_0000
	noDefer     = 0x4000_0000
	resetHand   = 0x8000_0000
)

const (
	actionsRecord = "signal actions"  // of a process: for each signal that has one, its number and its action
	pendingRecord = "signals"         // of a thread: each is its number and its sender, in rising order
	unsentRecord  = "process signals" // the same, of a process in which every thread blocks them
)

var signals = engine.Library{
	"__sigaction":  abi.Using(&engine.Builtin{Fence: true, Do: abi.Syscall(setAction), Interrupts: interrupts}, abi.Reads(1, actionSize), abi.Stores(2, actionSize)),
	"kill":         sender(kill),
	"raise":        sender(func(c *engine.Call) { sendChecked(c, c.Thread.Process(), c.Thread.ID(), c.Int(0)) }),
	"pthread_kill": sender(killThread),
	"__sigqueue":   sender(queueSignal),
}

func sender(do func(*engine.Call)) *engine.Builtin {
	return &engine.Builtin{Fence: true, Exits: engine.EndsOthers, Interrupts: interrupts, Needs: engine.NeedsUniqueIDs, Do: func(c *engine.Call) {
		abi.Noted(c)
		do(c)
		deliverAfter(c)
	}}
}

// action is laid out as a struct sigaction, with the library's function that runs a handler last.
type action struct{ handler, mask, flags, runner uint64 }

const (
	actionWords = 5
	actionSize  = 20 // of what the program sees
)

func actionOf(c *engine.Call, process, signal int) action {
	for entry := range slices.Chunk(c.Machine.Record(abi.Of(actionsRecord, process)), actionWords) {
		if int(entry[0]) == signal {
			return action{entry[1], entry[2], entry[3], entry[4]}
		}
	}
	return action{}
}

func install(c *engine.Call, signal int, a action) {
	key := abi.Own(c, actionsRecord)
	entries := slices.Collect(slices.Chunk(c.Machine.Record(key), actionWords))
	entries = slices.DeleteFunc(entries, func(entry []uint64) bool { return int(entry[0]) == signal })
	if a.handler != byDefault {
		entries = append(entries, []uint64{uint64(signal), a.handler, a.mask, a.flags, a.runner})
	}
	slices.SortFunc(entries, slices.Compare)
	abi.Store(c, key, slices.Concat(entries...))
}

func (a action) reapsChildren() bool { return a.handler == ignore || a.flags&noChildWait != 0 }

func (a action) discards(signal int) bool {
	harmless := signal == sigChild || signal == sigContinue || signal == sigUrgent || signal == sigWindow
	return a.handler == ignore || a.handler == byDefault && harmless
}

func setAction(c *engine.Call) (int, abi.Errno) {
	signal, next, previous := c.Int(0), c.Pointer(1), c.Pointer(2)
	if signal < 1 || signal > lastSignal || next != 0 && bit(signal)&unblockable != 0 {
		return -1, abi.EINVAL
	}
	old := actionOf(c, c.Thread.Process(), signal)
	if next != 0 {
		install(c, signal, action{c.Read(next, isa.U64), c.Read(next.Plus(8), isa.U64), c.Read(next.Plus(16), isa.U32), c.Arg(3)})
		if actionOf(c, c.Thread.Process(), signal).discards(signal) && abi.Has(c, abi.Masks) && !c.Machine.ReplaysFormat1() {
			discard(c, signal)
		}
	}
	if previous != 0 {
		c.Store(previous, isa.U64, old.handler)
		c.Store(previous.Plus(8), isa.U64, old.mask)
		c.Store(previous.Plus(16), isa.U32, old.flags)
	}
	return 0, 0
}

// discard drops a signal that is pending in the caller's process, now that it is ignored.
func discard(c *engine.Call, signal int) {
	keys := []engine.Key{abi.Own(c, unsentRecord)}
	for _, id := range threadsOf(c, c.Thread.Process()) {
		keys = append(keys, abi.Of(pendingRecord, id))
	}
	for _, key := range keys {
		abi.Store(c, key, slices.DeleteFunc(slices.Clone(c.Machine.Record(key)), func(entry uint64) bool { return signalOf(entry) == signal }))
	}
}

func bit(signal int) uint64 { return 1 << (signal - 1) }

const unblockable = 1<<(sigKill-1) | 1<<(sigStop-1)

// kill signals the caller's own process last, since that may end it.
func kill(c *engine.Call) {
	who, own := c.Int(0), load(c, c.Thread.Process())
	var targets []int
	if p := named(c, who); who > 0 && p != nil {
		targets = []int{p.id}
	} else if who <= 0 {
		targets = slices.DeleteFunc(members(c, who, own), func(id int) bool { return id == own.id })
		if who == 0 || pid(own.group) == -who {
			targets = append(targets, own.id)
		}
	}
	if len(targets) == 0 {
		abi.Fail(c, abi.ESRCH)
	}
	for _, id := range targets {
		sendChecked(c, id, engine.NoThread, c.Int(1))
	}
}

// queueSignal refuses a value that is wider than an int, since a pending signal has no room for a pointer.
func queueSignal(c *engine.Call) {
	if value := c.Arg(2); value != isa.I32.Wrap(value) && value != isa.U32.Wrap(value) {
		c.Limit(i18n.M("sys.signal-pointer"))
		return
	}
	kill(c)
}

// members lists the processes that kill means by 0 or a negative number.
func members(c *engine.Call, who int, own *process) (ids []int) {
	for id := range c.Machine.Threads() {
		if p := load(c, id); p.exists() && (who == -1 || who == 0 && p.group == own.group || pid(p.group) == -who) {
			ids = append(ids, id)
		}
	}
	return ids
}

func killThread(c *engine.Call) {
	switch id, ok := abi.ThreadArgument(c, 0, c.Name()); {
	case c.Arg(1) > lastSignal:
		c.ReturnInt(int(abi.EINVAL))
	case ok && !c.Machine.JoinState(id).Ended:
		sendChecked(c, c.Thread.Process(), id, c.Int(1))
	}
}

func sendChecked(c *engine.Call, process, thread, signal int) {
	if signal < 0 || signal > lastSignal {
		abi.Fail(c, abi.EINVAL)
	} else if signal != 0 {
		send(c, process, thread, signal, origin(c.Thread.Process(), causes[c.Name()], c.Int(2)))
	}
}

// Raise signals the calling thread, as its call returns.
func Raise(c *engine.Call, signal int) {
	send(c, c.Thread.Process(), c.Thread.ID(), signal, c.Thread.Process())
	deliverAfter(c)
}

// send signals one thread of a process, or with NoThread, the first that does not block the signal.
func send(c *engine.Call, process, thread, signal, from int) {
	p, a := load(c, process), actionOf(c, process, signal)
	if p.stage >= zombie {
		return
	}
	if signal == sigContinue && p.stage == stopped {
		p.stage = running
		p.report(continuedStatus)
	}
	if mayBeBlocked := abi.Has(c, abi.Masks) && !c.Machine.ReplaysFormat1(); a.discards(signal) && !mayBeBlocked && !c.Machine.Has(isa.TakesSignals) {
		return
	}
	if thread == engine.NoThread {
		thread = firstOpenTo(c, process, signal)
	}
	switch {
	case thread == engine.NoThread:
		pend(c, abi.Of(unsentRecord, process), signal, from)
	case maskOf(c, thread)&bit(signal) != 0 || a.handler > ignore:
		pend(c, abi.Of(pendingRecord, thread), signal, from)
	case a.discards(signal):
	case p.stage == stopped && signal != sigKill && signal != sigStop && !c.Machine.ReplaysFormat1():
		pend(c, abi.Of(pendingRecord, thread), signal, from) // until it is continued
	default:
		p.suffer(signal)
	}
}

func firstOpenTo(c *engine.Call, process, signal int) int {
	opens := func(id int) bool { return maskOf(c, id)&bit(signal) == 0 && id != timerOf(c, process) }
	if !c.Machine.JoinState(process).Ended && opens(process) {
		return process
	}
	ids := threadsOf(c, process)
	if at := slices.IndexFunc(ids, opens); at >= 0 {
		return ids[at]
	}
	return engine.NoThread
}

// suffer takes the default action of a signal that is not harmless.
func (p *process) suffer(signal int) {
	switch {
	case signal < sigStop || signal > sigTTYOut:
		terminate(p.c, p.id, signal)
	case p.stage == running:
		p.stage = stopped
		p.report(signal<<8 | stoppedMark)
	}
}

// A pending signal is its number above its origin, which is a value above its cause above the sender's process.
const (
	causeShift  = 13
	valueShift  = 16
	senderBits  = 48
	mostPending = 1024
)

// The causes of a signal.
const (
	byKill  = iota
	byQueue // the value is the one sent
	byThreadKill
	byKernel
	byChild // the value is its status
)

var causes = map[string]int{"__sigqueue": byQueue, "raise": byThreadKill, "pthread_kill": byThreadKill}

func origin(sender, cause, value int) int {
	return sender | cause<<causeShift | int(uint32(value))<<valueShift
}

func signalOf(entry uint64) int { return int(entry >> senderBits) }

// pend merges a standard signal with one that is already pending. Real-time signals queue up.
func pend(c *engine.Call, key engine.Key, signal, from int) {
	pending := c.Machine.Record(key)
	merges := signal < firstRealTime && slices.ContainsFunc(pending, func(entry uint64) bool { return signalOf(entry) == signal })
	if !merges && len(pending) < mostPending {
		pending = append(slices.Clone(pending), uint64(signal)<<senderBits|uint64(from))
		slices.SortStableFunc(pending, func(a, b uint64) int { return signalOf(a) - signalOf(b) })
		abi.Store(c, key, pending)
	}
}
