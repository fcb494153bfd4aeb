package stdio

// flock, and the commands of fcntl that lock a range.

import (
	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/sys/vfs"
	"molinete/internal/isa"
)

const locksFiles = abi.Opens | abi.LocksFiles

var locking = engine.Library{
	"flock": {Fence: true, Needs: locksFiles, Do: lockWhole, Waits: wholeWaits, Breaks: engine.BySignal | engine.Restarts},
	"fcntl": {
		Fence: true, Needs: locksFiles | abi.ReadsFiles, Do: controlOrLock, Waits: rangeWaits, Withdraw: vfs.StopAwaiting, DryRun: lockUses,
		Breaks: engine.ByCancel | engine.BySignal | engine.Restarts,
	},
}

const (
	withoutWaiting = 4 // of flock

	testLock, setLock, awaitLock = 5, 6, 7

	lockWhence, lockStart, lockLength, lockProcess = 2, 8, 16, 24 // in a struct flock
)

var wholeModes = map[int]int{1: vfs.ReadLock, 2: vfs.WriteLock, 8: vfs.NoLock}

func wholeWaits(c *engine.Call) (engine.Wait, bool) {
	file := vfs.Lookup(c, c.Int(0))
	if c.Phase() == 0 || file == nil {
		return engine.Wait{}, false
	}
	locks, wanted := file.Whole(wholeModes[c.Int(1)])
	return engine.Wait{Kind: vfs.OnLock}, len(locks.Against(wanted)) > 0
}

// lockWhole gives up the file's lock if it cannot change its mode at once, as Linux does.
func lockWhole(c *engine.Call) {
	abi.Noted(c)
	file := vfs.Lookup(c, c.Int(0))
	mode, valid := wholeModes[c.Int(1)&^withoutWaiting]
	if !valid {
		abi.Fail(c, abi.EINVAL)
		return
	}
	if file == nil {
		abi.Fail(c, abi.EBADF)
		return
	}
	locks, wanted := file.Whole(mode)
	switch {
	case len(locks.Against(wanted)) == 0:
	case c.Int(1)&withoutWaiting != 0:
		wanted.Mode = vfs.NoLock
		c.Note(engine.Polled)
		abi.Fail(c, abi.EAGAIN)
	default:
		wanted.Mode = vfs.NoLock
		c.Stay(1, 0)
	}
	locks.Grant(wanted)
}

func rangeWaits(c *engine.Call) (engine.Wait, bool) {
	if c.Phase() == 0 {
		return engine.Wait{}, false
	}
	locks, wanted, waits := vfs.Awaited(c, c.Thread.ID())
	return engine.Wait{Kind: vfs.OnLock}, waits && len(locks.Against(wanted)) > 0 && !locks.Deadlocks(wanted)
}

func lockUses(c *engine.Call) {
	const size = lockProcess + 4
	switch c.Int(1) {
	case testLock:
		c.StoreBytes(c.Pointer(2), c.ReadBytes(c.Pointer(2), size))
	case setLock, awaitLock:
		c.ReadBytes(c.Pointer(2), size)
	}
}

func controlOrLock(c *engine.Call) {
	abi.Noted(c)
	locks, wanted, waited := vfs.Awaited(c, c.Thread.ID())
	if waited = waited && c.Phase() > 0; waited {
		vfs.StopAwaiting(c)
	}
	switch file, command := vfs.Lookup(c, c.Int(0)), c.Int(1); {
	case file == nil:
		abi.Fail(c, abi.EBADF)
	case waited:
		lockRange(c, locks, wanted)
	case command < testLock || command > awaitLock:
		result, errno := control(c, file)
		abi.Finish(c, result, errno)
	default:
		startLocking(c, file)
	}
}

func startLocking(c *engine.Call, file *vfs.File) {
	switch wanted, valid := rangeArgument(c, file); {
	case !valid, c.Int(1) == testLock && wanted.Mode == vfs.NoLock:
		abi.Fail(c, abi.EINVAL)
	case c.Int(1) == testLock:
		describeLock(c, file.Ranges().Against(wanted))
	case wanted.Mode == vfs.ReadLock && !file.Readable(), wanted.Mode == vfs.WriteLock && !file.Writable():
		abi.Fail(c, abi.EBADF)
	default:
		lockRange(c, file.Ranges(), wanted)
	}
}

func rangeArgument(c *engine.Call, file *vfs.File) (wanted vfs.Lock, valid bool) {
	field := func(offset int64, s isa.Scalar) int { return int(int64(c.Read(c.Pointer(2).Plus(offset), s))) }
	origin, valid := file.Origin(field(lockWhence, isa.I16))
	start, length := origin+field(lockStart, isa.I64), field(lockLength, isa.I64)
	wanted = vfs.Lock{Owner: c.Thread.Process(), Mode: field(0, isa.I16), Start: min(start, start+length), End: max(start, start+length)}
	if length == 0 {
		wanted.End = vfs.Endless
	}
	return wanted, valid && wanted.Start >= 0 && uint(wanted.Mode) <= vfs.NoLock && !c.Failed()
}

func lockRange(c *engine.Call, locks vfs.Locks, wanted vfs.Lock) {
	switch {
	case len(locks.Against(wanted)) == 0:
		locks.Grant(wanted)
	case c.Int(1) == setLock:
		c.Note(engine.Polled)
		abi.Fail(c, abi.EAGAIN)
	case locks.Deadlocks(wanted):
		abi.Fail(c, abi.EDEADLK)
	default:
		locks.Await(wanted)
		c.Stay(1, 0)
	}
}

func describeLock(c *engine.Call, against []vfs.Lock) {
	to := c.Pointer(2)
	if c.Note(engine.Polled); len(against) == 0 {
		c.Store(to, isa.I16, vfs.NoLock)
		return
	}
	l := against[0]
	if l.End == vfs.Endless {
		l.End = l.Start
	}
	c.Store(to, isa.I16, uint64(l.Mode))
	c.Store(to.Plus(lockWhence), isa.I16, 0)
	c.Store(to.Plus(lockStart), isa.I64, uint64(l.Start))
	c.Store(to.Plus(lockLength), isa.I64, uint64(l.End-l.Start))
	abi.Field(lockProcess).Store(c, to, abi.FirstPID+l.Owner)
}
